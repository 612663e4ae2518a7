/** Chooses the route to a solver from what was asked for and what is installed. */
import { basename } from "node:path";
import { type UserError, userError } from "../errors.ts";
import { allSolvers, type FlatZincSolver, type Solver } from "./catalogue.ts";
import { ENGINE_IDS, engineCalled, ENGINES } from "./engines/abilities.ts";
import { engineRoute } from "./engines/route.ts";
import { installations } from "./installed.ts";
import { nativeRoute } from "./native.ts";
import { chuffedOrWider, mentioningPortfolio, portfolioRoute } from "./portfolio/route.ts";
import { findFirst, findProgram, findSavileRow, isPath } from "./programs.ts";
import { withWiderRanges } from "./ranges.ts";
import type { Backend, Route, RouteRequest } from "./route.ts";
import { savileRowRoute } from "./savilerow/route.ts";
import { splitWords } from "./words.ts";

const GET_SAVILE_ROW = "download it from savilerow.cs.st-andrews.ac.uk, install Java, " +
  "and put savilerow on PATH or its path in CONJURE_SAVILEROW";

function unavailable(message: string, remedy?: string): UserError {
  const working = new Set(installations().map(({ solver }) => `--solver=${solver}`));
  return userError(message, undefined, `${remedy ? `${remedy}. ` : ""}These work now: ${[...working].join(", ")}`);
}

function notInstalled({ name, programs, source }: Solver): UserError {
  return unavailable(`${name} is not installed: ${programs[0]} is not on PATH`, source);
}

function throughSavileRow(solver: Solver, savilerowOptions: string[], solverOptions: string[]): Route {
  const savileRow = findSavileRow();
  if (typeof savileRow === "string") {
    const need = solver.kind === "FlatZinc" ? "was asked for through Savile Row" : "needs Savile Row";
    throw unavailable(`${solver.name} ${need}, but ${savileRow}`, GET_SAVILE_ROW);
  }
  const named = savilerowOptions.includes(
    solver.programFlag ?? (solver.kind === "Minion" ? "-minion-bin" : "-fzn-bin"),
  );
  const solverProgram = named ? undefined : findFirst(solver.programs, savileRow.directories);
  if (!named && !solverProgram) throw notInstalled(solver);
  const hasMinion = savilerowOptions.includes("-minion-bin") || !!findProgram("minion", savileRow.directories);
  return savileRowRoute({ savileRow, solver, solverProgram, hasMinion, savilerowOptions, solverOptions });
}

/** A FlatZinc solver that is not in the catalogue. One that has a known file name gets that solver's constraints. */
function byExecutable(name: string, backend: Backend, solverOptions: string[], seed?: number): Route {
  const program = findProgram(name);
  if (!program && isPath(name)) throw unavailable(`the solver ${name} is not an executable file`);
  if (!program) {
    const known = [...new Set([...allSolvers(), ...ENGINE_IDS.map((id) => ENGINES[id])].map(({ name }) => name))];
    throw unavailable(
      `unknown solver ${name}`,
      `the solvers are ${known.join(", ")}, portfolio, or the path of a FlatZinc solver`,
    );
  }
  if (backend === "savilerow" || backend === "embedded") {
    throw userError(`a solver given by its executable, as ${name} is, runs only with --backend=native`);
  }
  const known = allSolvers().find(({ kind, programs }) => kind === "FlatZinc" && programs.includes(basename(program)));
  return nativeRoute(known ? known.name as FlatZincSolver : "standard", program, solverOptions, seed);
}

function defaultSolver(backend: Backend): string {
  if (backend === "savilerow") return "minion";
  return allSolvers().find(({ kind, programs }) => kind === "FlatZinc" && findFirst(programs))?.name ?? "gecode";
}

function namedPortfolio(request: RouteRequest, backend: Backend, solverOptions: readonly string[]): Route {
  if (backend === "native" || backend === "savilerow") {
    throw userError("the portfolio is of embedded engines, so it takes no other --backend and no --savilerow-options");
  }
  if (solverOptions.length === 0) return portfolioRoute(request);
  const hint = "name the solver that the options are for, as in --solver=chuffed";
  throw userError(
    "the portfolio's engines have no options in common, so it takes no --solver-options",
    undefined,
    hint,
  );
}

function hasSavileRowAndMinion(): boolean {
  const savileRow = findSavileRow();
  return typeof savileRow !== "string" && findProgram("minion", savileRow.directories) !== undefined;
}

/** Throws a UserError that says what is missing and what would work instead. */
export function chooseRoute(request: RouteRequest): Route {
  const savilerowOptions = request.savilerowOptions.flatMap((text) => splitWords(text, "--savilerow-options"));
  const solverOptions = request.solverOptions.flatMap((text) => splitWords(text, "--solver-options"));
  let { backend } = request;
  if (savilerowOptions.length > 0) {
    if (backend === "native" || backend === "embedded") {
      throw userError(`--savilerow-options does not go with --backend=${backend}, which does not run Savile Row`);
    }
    backend = "savilerow";
  }
  if (request.solver === undefined && backend === "auto" && hasSavileRowAndMinion()) {
    const minion = throughSavileRow(allSolvers().find(({ name }) => name === "minion")!, [], solverOptions);
    return withWiderRanges(mentioningPortfolio(minion), [() => portfolioRoute(request)]);
  }
  if (request.solver === undefined && (backend === "auto" || backend === "embedded")) {
    return solverOptions.length > 0 ? chuffedOrWider(solverOptions, request) : portfolioRoute(request);
  }
  if (request.solver === "portfolio") return namedPortfolio(request, backend, solverOptions);

  const asked = request.solver ?? defaultSolver(backend);
  const engine = engineCalled(asked);
  const name = engine ?? asked;
  const solver = allSolvers().find((solver) => solver.name === name);
  if (engine && !solver) {
    if (backend === "auto" || backend === "embedded") return engineRoute(engine, solverOptions, request);
    throw userError(`${name} is embedded, so it takes no other --backend and no --savilerow-options`);
  }
  if (!solver) return byExecutable(name, backend, solverOptions, request.seed);
  if (backend === "savilerow" || (backend === "auto" && solver.kind !== "FlatZinc")) {
    return throughSavileRow(solver, savilerowOptions, solverOptions);
  }
  if (solver.kind !== "FlatZinc") {
    throw unavailable(`${name} runs only through Savile Row, not with --backend=${backend}`);
  }
  const program = backend === "embedded" ? undefined : findFirst(solver.programs);
  if (program) return nativeRoute(name as FlatZincSolver, program, solverOptions, request.seed);
  if (engine && backend !== "native") return engineRoute(engine, solverOptions, request);
  throw unavailable(
    `--backend=native needs ${solver.programs[0]}, which is not on PATH`,
    `${solver.source}; --backend=embedded runs ${name} without it`,
  );
}

/** Savile Row's command line, and the form in which it prints solutions. */
import { Buffer } from "node:buffer";
import { basename, delimiter, resolve } from "node:path";
import process from "node:process";
import { userError } from "../../errors.ts";
import type { Solver } from "../catalogue.ts";
import { guardedOptions } from "../large-numbers.ts";
import { type Launch, launch, type RunningProgram } from "../process.ts";
import { isPath, type SavileRow } from "../programs.ts";
import type { SolveJob } from "../route.ts";
import { TWIN } from "./twins.ts";

export interface Setup {
  readonly savileRow: SavileRow;
  readonly solver: Solver;
  /** The solver's executable, unless the user's options name it. */
  readonly solverProgram: string | undefined;
  readonly hasMinion: boolean;
  readonly savilerowOptions: readonly string[];
  readonly solverOptions: readonly string[];
}

/**
 * Savile Row runs in a scratch directory, since it leaves files wherever it runs. Fixed names there also spare it
 * the user's, which Java cannot decode in every locale.
 */
export const FILES = {
  model: "model.eprime",
  parameters: "model.eprime-param",
  minion: "model.eprime-minion",
  sat: "model.eprime-dimacs",
  flatZinc: "model.fzn",
  symbols: "model.eprime-aux",
  info: "model.eprime-info",
} as const;

/** Programs are looked for in `first` before anywhere else. */
export function runSavileRow(
  { savileRow }: Setup,
  args: readonly string[],
  settings: Launch,
  first: readonly string[] = [],
): RunningProgram {
  const environment = { ...process.env, PATH: [...first, ...savileRow.directories].join(delimiter) };
  return launch(savileRow.program, args, { ...settings, environment });
}

export function checkSetup({ solver, solverOptions }: Setup): void {
  const spaced = [...solverOptions, solver.name === "cplex" && process.env.CPLEX_PATH || ""].find((word) =>
    /\s/.test(word)
  );
  if (spaced) throw userError(`Savile Row cannot pass on a solver option that has a space in it: "${spaced}"`);
}

export function checkJob({ name, kind, only }: Solver, job: SolveJob): void {
  if (only === "optimisation" && !job.optimising) throw userError(`${name} only solves optimisation problems`);
  if (only === "all solutions" && (job.optimising || job.solutions !== "all")) {
    throw userError(`${name} only works with --number-of-solutions=all, on a problem with no objective`);
  }
  if (kind === "MiniZinc" && !job.optimising && job.solutions !== 1) {
    throw userError(`${name} finds only one solution`);
  }
}

/** Whether further solutions are to be found by ruling out earlier ones in a propositional encoding. */
export function listsByBlocking({ kind }: Solver, job: SolveJob): boolean {
  return (kind === "SAT" || kind === "SMT") && !job.optimising && job.solutions !== 1;
}

/** Whether it is asked for all solutions, and stopped once there are enough. */
export function listsUntilStopped({ cannotCount = false }: Solver, job: SolveJob): boolean {
  return cannotCount && !job.optimising && job.solutions !== 1;
}

/** Paths in the user's options are relative to the user's directory, not to the scratch directory. */
function withAbsolutePaths(options: readonly string[]): string[] {
  return options.map((word, i) => {
    const flag = options[i - 1] ?? "";
    return /^-(out|in|record)-/.test(flag) || (flag.endsWith("-bin") && isPath(word)) ? resolve(word) : word;
  });
}

/** `filter` lets Savile Row run Minion to filter domains, as its default level does for every solver. */
export function solveArguments(setup: Setup, job: SolveJob, filter: boolean): string[] {
  const { solver, solverProgram } = setup;
  const args = ["-in-eprime", FILES.model];
  if (job.parameters) args.push("-in-param", FILES.parameters);
  args.push("-out-minion", FILES.minion, "-out-sat", FILES.sat, "-out-aux", FILES.symbols, "-out-info", FILES.info);
  args.push("-run-solver", "-S0", "-solutions-to-stdout-one-line");
  if (job.optimising) args.push("-num-solutions", "1");
  else if (job.solutions === "all" || listsUntilStopped(solver, job)) args.push("-all-solutions");
  else args.push("-num-solutions", String(job.solutions));
  args.push(...solver.flags);
  if (solver.programFlag && solverProgram) args.push(solver.programFlag, basename(solverProgram));
  if (solver.kind === "Minion") args.push("-save-symbols");
  if (solver.kind === "FlatZinc") args.push("-out-flatzinc", FILES.flatZinc);
  if (job.optimising && (solver.kind === "SAT" || solver.kind === "SMT")) args.push("-output-all-sols");
  if (listsByBlocking(solver, job)) {
    // The default level, less -deletevars: a variable that it deletes is left out of the blocking clauses.
    args.push("-O0", "-active-cse", ...filter ? ["-reduce-domains-extend", "-aggregate"] : []);
  } else if (!filter) args.push("-O1");
  const library = solver.name === "cplex" && process.env.CPLEX_PATH
    ? ["--cplex-dll", resolve(process.env.CPLEX_PATH)]
    : [];
  const chosen = solver.failsOnLargeNumbers
    ? guardedOptions(setup.solverOptions, [job.model.bytes, job.parameters?.bytes])
    : setup.solverOptions;
  const solverOptions = [...solver.options ?? [], ...library, ...chosen];
  if (solverOptions.length > 0) args.push("-solver-options", solverOptions.join(" "));
  return [...args, ...withAbsolutePaths(setup.savilerowOptions)];
}

const SOLUTION = "Solution: ";

/** The `.eprime-solution` text that a line of output holds, if it holds one. */
export function solutionIn(line: string): Uint8Array | undefined {
  if (!line.startsWith(SOLUTION)) return undefined;
  const statements = line.slice(SOLUTION.length).split(/ +(?=letting )/);
  return Buffer.from(`${statements.filter((text) => !text.startsWith(`letting ${TWIN}`)).join("\n")}\n`, "latin1");
}

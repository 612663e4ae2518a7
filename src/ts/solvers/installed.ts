/** Which solvers can run on this machine, by which routes, and in which versions. */
import { hasSimd } from "../core/module.ts";
import { VERSION } from "../version.ts";
import { allSolvers } from "./catalogue.ts";
import { ENGINES } from "./engines/abilities.ts";
import { launch, linesOf } from "./process.ts";
import { findFirst, findProgram, findSavileRow, type SavileRow } from "./programs.ts";
import type { Route } from "./route.ts";

export interface Installation {
  readonly solver: string;
  readonly backend: Route["backend"];
  /** An embedded solver has no program. */
  readonly program?: string;
  /** Undefined where the program does not say. */
  readonly version?: string;
}

export interface SolverList {
  /** Savile Row, or why it cannot run. */
  readonly savileRow: { readonly program: string; readonly version?: string } | string;
  readonly solvers: readonly Installation[];
}

/** Programs that do not answer `--version`. */
const VERSION_FLAGS: Readonly<Record<string, string[]>> = { minion: [], gecode: ["-help"], savilerow: ["-help"] };
const PATIENCE_MS = 5000;

/** Those that can be told without running anything. */
export function installations(): Installation[] {
  const savileRow = findSavileRow();
  const found: Installation[] = [];
  for (const [solver, { version, needsModernHost }] of Object.entries(ENGINES)) {
    if (!needsModernHost || hasSimd()) found.push({ solver, backend: "embedded", version });
  }
  found.push({ solver: "portfolio", backend: "embedded", version: VERSION });
  for (const { name: solver, kind, programs } of allSolvers()) {
    const native = kind === "FlatZinc" && findFirst(programs);
    if (native) found.push({ solver, backend: "native", program: native });
    const program = typeof savileRow !== "string" && kind !== "MiniZinc" && findFirst(programs, savileRow.directories);
    if (program) found.push({ solver, backend: "savilerow", program });
  }
  return found;
}

async function outputOf(program: string, args: readonly string[]): Promise<string> {
  const running = launch(program, args, { signal: AbortSignal.timeout(PATIENCE_MS) });
  let text = "";
  for await (const lines of linesOf(running.output)) text += `${lines.join("\n")}\n`;
  return text + (await running.exit()).errors;
}

async function versionOf(name: string, program: string): Promise<string | undefined> {
  const text = await outputOf(program, VERSION_FLAGS[name] ?? ["--version"]);
  return (/\bVersion:? (\d+(?:\.\d+)*)$/m.exec(text) ?? /(\d+(?:\.\d+)+|^sc\d+)/m.exec(text))?.[1];
}

/** MiniZinc gives a version only for those of its solvers that it can load. */
async function withinMiniZinc(savileRow: SavileRow): Promise<Installation[]> {
  const program = findProgram("minizinc", savileRow.directories);
  const offered = program ? await outputOf(program, ["--solvers"]) : "";
  return allSolvers().filter(({ kind }) => kind === "MiniZinc").flatMap(({ name: solver, options }) => {
    const version = new RegExp(`^ *${options!.at(-1)} (\\d[\\d.]*)`, "m").exec(offered)?.[1];
    return version ? [{ solver, backend: "savilerow" as const, program, version }] : [];
  });
}

export async function listSolvers(): Promise<SolverList> {
  const direct = Promise.all(
    installations().map(async (installation) => {
      const { solver, program } = installation;
      return program ? { ...installation, version: await versionOf(solver, program) } : installation;
    }),
  );
  const savileRow = findSavileRow();
  if (typeof savileRow === "string") return { savileRow, solvers: await direct };
  const { program } = savileRow;
  const [version, ...solvers] = await Promise.all([versionOf("savilerow", program), direct, withinMiniZinc(savileRow)]);
  return { savileRow: { program, version }, solvers: solvers.flat() };
}

/** Which solvers can run on this machine, by which routes, and in which versions. */
import { allSolvers } from "./catalogue.ts";
import { EMBEDDED_VERSIONS } from "./embedded/route.ts";
import { launch, linesOf } from "./process.ts";
import { findFirst, findSavileRow } from "./programs.ts";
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

export function installations(): Installation[] {
  const savileRow = findSavileRow();
  const found: Installation[] = [];
  for (const [solver, version] of Object.entries(EMBEDDED_VERSIONS)) {
    found.push({ solver, backend: "embedded", version });
  }
  for (const { name: solver, kind, programs } of allSolvers()) {
    const native = kind === "FlatZinc" && findFirst(programs);
    if (native) found.push({ solver, backend: "native", program: native });
    const program = typeof savileRow !== "string" && findFirst(programs, savileRow.directories);
    if (program) found.push({ solver, backend: "savilerow", program });
  }
  return found;
}

async function versionOf(name: string, program: string): Promise<string | undefined> {
  const running = launch(program, VERSION_FLAGS[name] ?? ["--version"], { signal: AbortSignal.timeout(PATIENCE_MS) });
  let text = "";
  for await (const lines of linesOf(running.output)) text += `${lines.join("\n")}\n`;
  text += (await running.exit()).errors;
  const version = /\bVersion:? (\d+(?:\.\d+)*)$/m.exec(text) ?? /^(?!.*FlatZinc version).*?(\d+\.\d+(?:\.\d+)*|^sc\d+)/m.exec(text);
  return version?.[1];
}

export async function listSolvers(): Promise<SolverList> {
  const found = findSavileRow();
  const [savileRow, solvers] = await Promise.all([
    typeof found === "string"
      ? found
      : versionOf("savilerow", found.program).then((version) => ({ program: found.program, version })),
    Promise.all(installations().map(async (installation) => {
      const { solver, program } = installation;
      return program ? { ...installation, version: await versionOf(solver, program) } : installation;
    })),
  ]);
  return { savileRow, solvers };
}

/** Compiles the program and its assets into one executable. */
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { CORE_FILES } from "./core.ts";
import { OUT, write } from "./files.ts";

/** The files in `build/out` that `assets.ts` is asked for. */
export const ASSETS = [...CORE_FILES, "build-id.txt", "minizinc.wasm"];
/** A second entry point, so that it is compiled too. */
const WORKER = "solver-worker.cjs";

function generateEntry(): string {
  const embedding = [
    ...ASSETS.map((name, i) => `import asset${i} from "./${name}" with { type: "file" };`),
    `import { useEmbeddedAssets } from "../../src/ts/assets.ts";`,
    `useEmbeddedAssets({ ${ASSETS.map((name, i) => `"${name}": asset${i}`).join(", ")},`,
    `  "${WORKER}": new URL("./${WORKER}", import.meta.url) });`,
  ];
  write(join(OUT, "embedding.js"), embedding.join("\n"));
  const path = join(OUT, "executable.js");
  write(path, `import { main } from "../../src/ts/cli/main.ts";\nmain(() => import("./embedding.js"));`);
  return path;
}

/**
 * Compiled ahead of time, neither the program nor its WebAssembly has to warm up. Bun can do that only for the
 * platform that it runs on.
 */
export const MACHINE_CODE: readonly string[] = ["--aot"];

/** Split into chunks, a command decodes only what it uses. Code that runs only at start-up is not worth compiling. */
export const BYTECODE: readonly string[] = ["--bytecode", "--minify", "--splitting", "--compile-jit-policy=20"];

/** `flags` are one of the two lists above, and any further flags for `bun build`. */
export function buildExecutable(path: string, flags: readonly string[]): void {
  // Renamed into place, so that a running copy is not disturbed and half a file is never run.
  const draft = join(dirname(path), `.${process.pid}.exe`);
  mkdirSync(dirname(path), { recursive: true });
  execFileSync(process.execPath, [
    ...["build", "--compile", "--format=esm", generateEntry(), WORKER, "--outfile", draft],
    ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig", ...flags],
  ], { cwd: OUT, stdio: ["ignore", "ignore", "inherit"] });
  renameSync(draft, path);
}

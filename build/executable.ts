/** Compiles the program and its assets into one executable. */
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { OUT, ROOT, write } from "./files.ts";

/** The files in `build/out` that `assets.ts` is asked for. */
export const ASSETS = ["core.wasm", "build-id.txt", "minizinc.wasm", "solver-worker.cjs"];

function generateEntry(): string {
  const embedding = [
    ...ASSETS.map((name, i) => `import asset${i} from "./${name}" with { type: "file" };`),
    `import { useEmbeddedAssets } from "../../src/ts/assets.ts";`,
    `useEmbeddedAssets({ ${ASSETS.map((name, i) => `"${name}": asset${i}`).join(", ")} });`,
  ];
  write(join(OUT, "embedding.js"), embedding.join("\n"));
  const path = join(OUT, "executable.js");
  write(path, `import { main } from "../../src/ts/cli/main.ts";\nmain(() => import("./embedding.js"));`);
  return path;
}

/** `flags` are further flags for `bun build`, such as another platform's `--target`. */
export function buildExecutable(path = join(ROOT, "dist/conjure"), flags: readonly string[] = []): void {
  // Renamed into place, so that a running copy is not disturbed and half a file is never run.
  const draft = join(dirname(path), `.${process.pid}.exe`);
  mkdirSync(dirname(path), { recursive: true });
  execFileSync(process.execPath, [
    // Split into chunks, a command decodes only the bytecode that it uses.
    ...[
      "build",
      "--compile",
      "--bytecode",
      "--minify",
      "--format=esm",
      "--splitting",
      generateEntry(),
      "--outfile",
      draft,
    ],
    ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig", ...flags],
  ], { cwd: OUT, stdio: ["ignore", "ignore", "inherit"] });
  renameSync(draft, path);
}

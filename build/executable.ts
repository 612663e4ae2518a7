/** Compiles the program and its assets into one executable. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { CORE_FILES } from "./core.ts";
import { WORKER_SOURCES } from "./workers.ts";
import { OUT, write } from "./files.ts";
import { blankTinyCcLibrary } from "./gpl.ts";
import { recordStarts } from "./starts.ts";

/** The files in `build/out` that `assets.ts` is asked for. */
const OWN_ASSETS = [...CORE_FILES, "build-id.txt"];
const ASSETS = [...OWN_ASSETS, "minizinc.wasm", "cp-sat.wasm", "playground.site", "notices.txt"];
/** Further entry points, so that they are compiled too. */
const WORKERS = Object.keys(WORKER_SOURCES);

const SELDOM_READ = /\.scalar$|^notices/;

/** Gives the name of the file to embed. */
function pack(name: string): string {
  if (!SELDOM_READ.test(name)) return name;
  write(join(OUT, `${name}.gz`), gzipSync(readFileSync(join(OUT, name)), { level: 9 }));
  return `${name}.gz`;
}

function generateEntry(assets: readonly string[], precompiled: boolean): string {
  const locations = [
    ...assets.map((name, i) => `"${name}": asset${i}`),
    ...WORKERS.map((name) => `"${name}": new URL("./${name}", import.meta.url)`),
  ];
  const embedding = [
    ...assets.map((name, i) => `import asset${i} from "./${pack(name)}" with { type: "file" };`),
    `import { useEmbeddedAssets } from "../../src/ts/assets.ts";`,
    `useEmbeddedAssets({ ${locations.join(", ")} }, ${precompiled});`,
  ];
  write(join(OUT, "embedding.js"), embedding.join("\n"));
  const path = join(OUT, "executable.js");
  write(path, `import { main } from "../../src/ts/cli/main.ts";\nmain(() => import("./embedding.js"));`);
  return path;
}

function compile(path: string, assets: readonly string[], flags: readonly string[]): void {
  // Renamed into place, so that a running copy is not disturbed and half a file is never run.
  const draft = join(dirname(path), `.${process.pid}.exe`);
  mkdirSync(dirname(path), { recursive: true });
  // Bun warns of assets and workers that it cannot trace, all of which `generateEntry` embeds. A failure has its output.
  execFileSync(process.execPath, [
    ...[
      "build",
      "--compile",
      "--format=esm",
      generateEntry(assets, flags.includes("--aot")),
      ...WORKERS,
      "--outfile",
      draft,
    ],
    ...["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig", ...flags],
  ], { cwd: OUT, stdio: ["ignore", "ignore", "pipe"] });
  // macOS kills an executable whose signature no longer matches.
  if (blankTinyCcLibrary(draft) && process.platform === "darwin") {
    execFileSync("codesign", ["--force", "--sign", "-", draft]);
  }
  renameSync(draft, path);
}

/** For any platform, which `flags` may name. */
export function buildAsBytecode(path: string, flags: readonly string[] = []): void {
  // Split into chunks, a command decodes only what it uses. Code that runs only at start-up is not worth compiling.
  compile(path, ASSETS, ["--bytecode", "--minify", "--splitting", "--compile-jit-policy=20", ...flags]);
}

/**
 * Compiled ahead of time, neither the program nor its WebAssembly has to warm up. Bun can do that only for the
 * platform that it runs on, and only on Linux can it record which code a start uses, to put that together.
 */
function buildAsMachineCode(path: string): void {
  // Nothing asks a function for its source, which would take 3 MB.
  const flags = ["--aot", "--no-compile-function-source"];
  const orders = process.platform === "linux"
    ? recordStarts((recorder) => compile(recorder, OWN_ASSETS, [...flags, "--aot-record-order"]))
    : [];
  compile(path, ASSETS, [...flags, ...orders.map((order) => `--aot-order=${order}`)]);
}

/** As machine code, if Bun can make that here. */
export function buildForThisMachine(path: string): void {
  try {
    buildAsMachineCode(path);
  } catch (error) {
    console.error(`${error}\nBun could not compile ahead of time here, so the executable will be slower to start`);
    buildAsBytecode(path);
  }
}

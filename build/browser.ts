/** Bundles for a browser, with the modules of `src/ts/browser/platform` in place of those that need a system. */
import { basename, join } from "node:path";
import { CORE_FILES } from "./core.ts";
import { ROOT } from "./files.ts";

interface Builder {
  onResolve(
    where: { filter: RegExp },
    resolve: (request: { path: string; importer: string }) => { path: string; external?: boolean } | undefined,
  ): void;
  onLoad(where: { filter: RegExp }, load: () => { contents: string; loader: "js" }): void;
}

/** Only the bundler's API takes plugins. This is the part of it that is used. */
declare const Bun: {
  build(settings: object): Promise<{ success: boolean; logs: unknown[]; outputs: (Blob & { path: string })[] }>;
};

const BROWSER = join(ROOT, "src/ts/browser");
const PLATFORM = join(BROWSER, "platform");

/** The assets that a browser fetches when it needs them. */
export const WASM_FILES = [...CORE_FILES, "minizinc.wasm", "cp-sat.wasm"];

const NODE_MODULES: Readonly<Record<string, string>> = {
  "node:buffer": "buffer.ts",
  "node:fs": "system.ts",
  "node:os": "system.ts",
  "node:process": "system.ts",
  "node:worker_threads": "worker-threads.ts",
};

const OWN_MODULES: Readonly<Record<string, string>> = {
  [join(ROOT, "src/ts/assets.ts")]: "assets.ts",
  [join(ROOT, "src/ts/solvers/choice.ts")]: "choice.ts",
  [join(ROOT, "src/ts/solvers/files.ts")]: "files.ts",
  [join(ROOT, "src/ts/remote/thread.ts")]: "thread.ts",
};

function swapPlatform(builder: Builder, wasmFolder: string): void {
  builder.onResolve({ filter: /^(node:|ws$)/ }, ({ path, importer }) => {
    // MiniZinc's loader asks for these only when it finds itself on Node.
    if (basename(importer) === "minizinc.js") return { path: join(PLATFORM, "system.ts") };
    return path in NODE_MODULES && !importer.startsWith(PLATFORM)
      ? { path: join(PLATFORM, NODE_MODULES[path]) }
      : undefined;
  });
  builder.onResolve({ filter: /\/(assets|choice|files|thread)\.ts$/ }, ({ path, importer }) => {
    const substitute = OWN_MODULES[join(importer, "..", path)];
    return substitute ? { path: join(PLATFORM, substitute) } : undefined;
  });
  builder.onLoad({ filter: /platform.locations\.ts$/ }, () => {
    const rows = WASM_FILES.map((name) => `"${name}": new URL("${wasmFolder}${name}", import.meta.url)`);
    return { contents: `export const LOCATIONS = { ${rows.join(", ")} };`, loader: "js" };
  });
}

/**
 * Gives the text of the library's files and of those for further entry points, by name. Each is whole in itself.
 * `wasmFolder` is the way from them to the WebAssembly.
 */
export async function bundleForBrowser(wasmFolder: string, more: readonly string[] = []): Promise<Map<string, string>> {
  const { success, logs, outputs } = await Bun.build({
    entrypoints: [...["mod.ts", "library-worker.ts", "engine-worker.ts"].map((name) => join(BROWSER, name)), ...more],
    target: "browser",
    minify: true,
    naming: "[name].[ext]",
    throw: false,
    plugins: [{ name: "platform", setup: (builder: Builder) => swapPlatform(builder, wasmFolder) }],
  });
  if (!success) throw new Error(`cannot bundle for a browser; see src/ts/browser/platform\n${logs.join("\n")}`);
  return new Map(await Promise.all(outputs.map(async (file) => [basename(file.path), await file.text()] as const)));
}

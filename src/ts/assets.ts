/** Files that ship with the program. A checkout or package has them in `build/out`; the executable embeds them. */
import { readFileSync } from "node:fs";

let embedded: Readonly<Record<string, string | URL>> = {};

/** Whether the executable holds machine code for the WebAssembly among them. */
export let isPrecompiled = false;

/** Called first by the executable's entry point, with the path of each embedded file. */
export function useEmbeddedAssets(paths: Readonly<Record<string, string | URL>>, precompiled: boolean): void {
  isPrecompiled = precompiled;
  embedded = paths;
}

export interface EmbeddedAssets {
  readonly paths: Readonly<Record<string, string>>;
  readonly precompiled: boolean;
}

/** What another thread needs to find the same files. */
export function embeddedAssets(): EmbeddedAssets {
  const paths = Object.fromEntries(Object.entries(embedded).map(([name, path]) => [name, String(path)]));
  return { paths, precompiled: isPrecompiled };
}

/** A path or a file URL. Turning one into the other takes `node:url`, which is slow to load. */
export function assetLocation(name: string): string | URL {
  return embedded[name] ?? new URL(`../../build/out/${name}`, import.meta.url);
}

/** The executable holds those that are seldom read compressed. */
export function readAsset(name: string): Uint8Array<ArrayBuffer> {
  const location = assetLocation(name);
  const bytes = readFileSync(location);
  return String(location).endsWith(".gz") ? globalThis.process.getBuiltinModule("node:zlib").gunzipSync(bytes) : bytes;
}

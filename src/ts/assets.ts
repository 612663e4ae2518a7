/** Files that ship with the program. A checkout or package has them in `build/out`; the executable embeds them. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

let embedded: Readonly<Record<string, string>> = {};

/** Called first by the executable's entry point, with the path of each embedded file. */
export function useEmbeddedAssets(paths: Readonly<Record<string, string>>): void {
  embedded = paths;
}

export function assetPath(name: string): string {
  return embedded[name] ?? fileURLToPath(new URL(`../../build/out/${name}`, import.meta.url));
}

export function readAsset(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(assetPath(name));
}

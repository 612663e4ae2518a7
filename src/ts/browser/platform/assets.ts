/** In place of `src/ts/assets.ts`: the files that ship with the program come from the server that it came from. */
import type { EmbeddedAssets } from "../../assets.ts";
import { userError } from "../../errors.ts";
import { LOCATIONS } from "./locations.ts";
import { hasSharedMemory, NO_CP_SAT } from "./shared-memory.ts";
import { notLoaded } from "./unreachable.ts";

const fetched = new Map<string, Uint8Array<ArrayBuffer>>();

export const isPrecompiled = false;

/** Every worker knows where the files are, so there is nothing to hand on. */
export function useEmbeddedAssets(): void {}

export function embeddedAssets(): EmbeddedAssets {
  return { paths: {}, precompiled: false };
}

export function assetLocation(name: string): string | URL {
  return LOCATIONS[name] ?? name;
}

export async function fetchAhead(name: string): Promise<void> {
  const response = await fetch(assetLocation(name));
  if (!response.ok) throw notLoaded(String(assetLocation(name)));
  fetched.set(name, new Uint8Array(await response.arrayBuffer()));
}

/** Waits for the server, which only a worker may do. A page must fetch ahead. */
export function readAsset(name: string): Uint8Array<ArrayBuffer> {
  if (name === "cp-sat.wasm" && !hasSharedMemory) throw userError(NO_CP_SAT);
  const ready = fetched.get(name);
  if (ready) return ready;
  const request = new XMLHttpRequest();
  request.open("GET", assetLocation(name), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    throw notLoaded(String(assetLocation(name)));
  }
  if (request.status !== 200) throw notLoaded(String(assetLocation(name)));
  return new Uint8Array(request.response);
}

/** The compiled code of each part of the core, which all its instances share. */
import { isPrecompiled, readAsset } from "../assets.ts";
import type { Part } from "./parts.ts";

const compiled: Partial<Record<Part, WebAssembly.Module>> = {};
const compiling: Partial<Record<Part, Promise<unknown>>> = {};

/** Compiles on other threads, so that a caller who starts early and awaits late pays little for it. */
export function compileCore(part: Part): Promise<unknown> {
  // Starting a thread takes longer than finding code that is there already.
  if (isPrecompiled) return Promise.resolve(coreModule(part));
  return compiling[part] ??= WebAssembly.compile(readAsset(`core-${part}.wasm`)).then((module) =>
    compiled[part] ??= module
  );
}

export function coreModule(part: Part): WebAssembly.Module {
  if (part === "values" && compiled.solving) return compiled.solving;
  return compiled[part] ??= new WebAssembly.Module(readAsset(`core-${part}.wasm`));
}

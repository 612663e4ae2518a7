/** The core's compiled code, which all its instances share. */
import { readAsset } from "../assets.ts";

let compiled: WebAssembly.Module | undefined;
let compiling: Promise<unknown> | undefined;

/** Compiles on other threads, so that a caller who starts early and awaits late pays little for it. */
export function compileCore(): Promise<unknown> {
  return compiling ??= WebAssembly.compile(readAsset("core.wasm")).then((module) => compiled ??= module);
}

export function coreModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(readAsset("core.wasm"));
}

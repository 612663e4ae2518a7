/** Runs the embedded MiniZinc on this thread, and gives all that it prints. */
import { Buffer } from "node:buffer";
import { readAsset } from "../../src/ts/assets.ts";
import { prepareRun } from "../../src/ts/solvers/embedded/minizinc.ts";

let module: WebAssembly.Module | undefined;

export async function runMiniZinc(
  args: readonly string[],
  flatZinc: Uint8Array,
  other?: WebAssembly.Module,
): Promise<string> {
  const run = await prepareRun(other ?? (module ??= new WebAssembly.Module(readAsset("minizinc.wasm"))), true);
  let printed = "";
  const ending = run(args, flatZinc, { output: (bytes) => printed += Buffer.from(bytes), now: Date.now });
  return printed + ending!.errors;
}

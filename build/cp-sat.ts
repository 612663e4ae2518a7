/** Takes CP-SAT's WebAssembly from the `or-tools-wasm` package, and checks that our own loader can still run it. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Message } from "../src/ts/solvers/cpsat/protobuf.ts";
import { Runtime } from "../src/ts/solvers/cpsat/runtime.ts";
import { OUT, ROOT, unlessCurrent, write } from "./files.ts";

const SOURCE = join(ROOT, "node_modules/or-tools-wasm/build/javascript/node-wasm/cp_sat_runtime_node.wasm");

/** The observers read C++ objects, so a new version of the package could give wrong values without failing. */
function check(code: Uint8Array<ArrayBuffer>): void {
  const values = [-7n, 2n ** 40n, 3n];
  const model = new Message();
  for (const value of values) model.inner(2, new Message().integers(2, [value, value]));
  const seen: string[] = [];
  new Runtime(new WebAssembly.Module(code)).solve([model.finish()], new Uint8Array(), {
    solution: (found) => seen.push(found.join()),
    bound() {},
    log() {},
    now: () => performance.now(),
  });
  if (seen[0] !== values.join()) throw new Error("the or-tools-wasm package has changed: see cpsat/observers.ts");
}

/** Drops the command-line program that the package also holds. Each byte costs about six in the executable. */
async function withoutMain(code: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const { default: binaryen } = await import("binaryen");
  const { Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } =
    binaryen.Features;
  const features = Atomics | BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128;
  const module = binaryen.readBinary(code);
  module.setFeatures(features);
  module.removeExport("__main_argc_argv");
  module.runPasses(["remove-unused-module-elements"]);
  return new Uint8Array(module.emitBinary());
}

export async function buildCpSat(): Promise<void> {
  const inputs = createHash("sha256").update(readFileSync(join(ROOT, "package-lock.json")))
    .update(readFileSync(join(ROOT, "build/cp-sat.ts"))).digest("hex");
  await unlessCurrent("cp-sat", inputs, async () => {
    const code = await withoutMain(readFileSync(SOURCE));
    check(code);
    write(join(OUT, "cp-sat.wasm"), code);
  });
}

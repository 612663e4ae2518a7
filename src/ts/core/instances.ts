/**
 * Instances of the core's module. One that is given back is put into its first state and used again, because
 * engines collect all garbage after every few that are made.
 */
import { instantiate, type Root } from "../../../build/out/core.js";
import { coreModule } from "./module.ts";

export interface Instance {
  readonly jobs: Root;
  readonly exports: WebAssembly.Exports;
  readonly memory: WebAssembly.Memory;
}

/** Memory never shrinks, so a larger instance is left to the collector. */
const LARGEST_SPARE = 16 * 2 ** 20;
const MOST_SPARES = 8;

const spares: Instance[] = [];
let pristine: { bytes: Uint8Array; globals: [string, unknown][] } | undefined;

function newInstance(): Instance {
  const module = coreModule();
  const instance = new WebAssembly.Instance(module);
  const { exports } = instance;
  return { jobs: instantiate(() => module, {}, () => instance), exports, memory: exports.memory as WebAssembly.Memory };
}

/** The build exports every global that can change. */
function firstState(): NonNullable<typeof pristine> {
  const { exports, memory } = newInstance();
  const globals = Object.entries(exports).flatMap(([name, value]): [string, unknown][] =>
    value instanceof WebAssembly.Global ? [[name, value.value]] : []
  );
  return { bytes: new Uint8Array(memory.buffer), globals };
}

export function takeInstance(): Instance {
  const spare = spares.pop();
  if (!spare) return newInstance();
  pristine ??= firstState();
  new Uint8Array(spare.memory.buffer).set(pristine.bytes);
  for (const [name, value] of pristine.globals) (spare.exports[name] as WebAssembly.Global).value = value;
  return spare;
}

export function giveBack(instance: Instance): void {
  if (instance.memory.buffer.byteLength <= LARGEST_SPARE && spares.length < MOST_SPARES) spares.push(instance);
}

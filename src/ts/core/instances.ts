/**
 * Instances of the core's modules. One that is given back is put into its first state and used again, because
 * engines collect all garbage after every few that are made.
 */
import { instantiate, type Root } from "../../../build/out/core.js";
import { coreModule } from "./module.ts";
import type { Part } from "./parts.ts";

export interface Instance {
  readonly module: WebAssembly.Module;
  readonly jobs: Root;
  readonly memory: WebAssembly.Memory;
  reset(): void;
}

/** Memory never shrinks, so a larger instance is left to the collector. */
const LARGEST_SPARE = 16 * 2 ** 20;
const MOST_SPARES = 8;

const spares: Instance[] = [];

function newInstance(module: WebAssembly.Module): Instance {
  const instance = new WebAssembly.Instance(module);
  const { memory, reset } = instance.exports as Pick<Instance, "memory" | "reset">;
  return { module, jobs: instantiate(() => module, {}, () => instance), memory, reset };
}

export function takeInstance(part: Part): Instance {
  const module = coreModule(part);
  const spare = spares.findIndex((instance) => instance.module === module);
  if (spare < 0) return newInstance(module);
  const [instance] = spares.splice(spare, 1);
  instance.reset();
  return instance;
}

export function giveBack(instance: Instance): void {
  if (instance.memory.buffer.byteLength <= LARGEST_SPARE && spares.push(instance) > MOST_SPARES) spares.shift();
}

/** In place of `node:os`, `node:process` and `node:fs`: the little that the engines ask of them. */

/** A browser tells no one how much memory is in use. Each engine still has the limit of its WebAssembly. */
export default { env: {}, memoryUsage: { rss: (): number => 0 } };

export function totalmem(): number {
  return Infinity;
}

/** One core is left to the page. */
export function availableParallelism(): number {
  return Math.max(2, navigator.hardwareConcurrency - 1);
}

export function getPriority(): number {
  return 0;
}

export function setPriority(): void {}

export function readFileSync(path: string): never {
  throw new Error(`a browser cannot read ${path}`);
}

/** A solver's log, where its options ask for one. */
export function writeSync(_descriptor: number, bytes: Uint8Array): void {
  console.log(new TextDecoder().decode(bytes));
}

/** One run of MiniZinc's WebAssembly build, which has Chuffed and Gecode linked in. */
import { Buffer } from "node:buffer";
import { clock, library, load } from "../../../../build/out/minizinc.js";
import { allowed, beyondAllowance } from "../../core/allowance.ts";

type Write = (stream: unknown, buffer: Int8Array, offset: number, length: number) => number;

/** The part of an Emscripten module that we use. */
export interface MiniZinc {
  readonly FS: {
    mkdirTree(path: string): void;
    readFile(path: string, options: { encoding: "utf8" }): string;
    writeFile(path: string, content: string | Uint8Array): void;
    getStream(descriptor: number): { stream_ops: { write: Write } };
  };
  callMain(args: string[]): number;
  stackSave(): number;
  stackRestore(pointer: number): void;
}

export interface Ending {
  readonly code: number;
  readonly errors: string;
}

/** The solver's only ways out while it runs. If either throws `CUT`, the run ends there and has no ending. */
export interface Hooks {
  output(bytes: Uint8Array): void;
  /** Milliseconds. A solver that has a time limit asks for them all through its search. */
  now(): number;
  /** Called before its memory grows, which is all that it does of note while it reads a model. Must not throw. */
  growing?(): void;
}

export const CUT = Symbol("cut");

export type Run = (args: readonly string[], flatZinc: Uint8Array, hooks: Hooks) => Ending | undefined;

const STDOUT = 1;
const PAGE_BYTES = 2 ** 16;
/** Half of the most that it can have, beyond which an array cannot double. */
const NEARLY_FULL = 2 ** 30;
/** Reading a model takes at least this much memory for each of its bytes. */
const GROWTH_ON_READING = 30;
/** A run that is cut may leave a file open, and the loader has 4,096 descriptors. */
const MOST_RUNS = 4000;

const OPTIONAL = "/usr/share/minizinc/std/solver_redefinitions.mzn";
/** Beyond this, looking through a model takes longer than checking the declarations that it does not need. */
const LARGEST_SEARCHED = 2 ** 18;

/** Checking the types of declarations is most of the time that a small model takes. */
function declarationsFor(flatZinc: Uint8Array): string {
  if (flatZinc.length > LARGEST_SEARCHED) return library[OPTIONAL];
  // MiniZinc may turn a constraint into one of its reified forms, or back.
  const stem = (name: string): string => name.replace(/_(reif|imp)$/, "");
  const named = new Set([...new Set(new TextDecoder().decode(flatZinc).match(/\b[a-z]\w*/g))].map(stem));
  return library[OPTIONAL].split("\n").filter((line) => named.has(stem(/\w+(?=[(;])|$/.exec(line)![0]))).join("\n");
}

interface Loaded {
  readonly minizinc: MiniZinc;
  readonly memory: WebAssembly.Memory;
  readonly firstSize: number;
  readonly stack: number;
  /** The start of its memory before any run. The rest was zeros. */
  readonly image: Uint8Array | undefined;
  runs: number;
}

let errors = "";
const spares = new WeakMap<WebAssembly.Module, Loaded>();

const BLANK_PAGE = Buffer.alloc(PAGE_BYTES);

function isBlank({ buffer }: WebAssembly.Memory, at: number): boolean {
  return BLANK_PAGE.equals(new Uint8Array(buffer, at, PAGE_BYTES));
}

function imageOf(memory: WebAssembly.Memory): Uint8Array {
  let end = memory.buffer.byteLength;
  while (isBlank(memory, end - PAGE_BYTES)) end -= PAGE_BYTES;
  return new Uint8Array(memory.buffer.slice(0, end));
}

async function loadAfresh(module: WebAssembly.Module, mayRepeat: boolean): Promise<Loaded> {
  let instance!: WebAssembly.Instance;
  const minizinc = await load({
    noInitialRun: true,
    printErr: (line: string) => errors += `${line}\n`,
    instantiateWasm: (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) =>
      done(instance = new WebAssembly.Instance(module, imports)),
  }) as MiniZinc;
  for (const [path, text] of Object.entries(library)) {
    minizinc.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    minizinc.FS.writeFile(path, text);
  }
  const memory = Object.values(instance.exports).find((exported) => exported instanceof WebAssembly.Memory)!;
  const image = mayRepeat ? imageOf(memory) : undefined;
  return { minizinc, memory, firstSize: memory.buffer.byteLength, stack: minizinc.stackSave(), image, runs: 0 };
}

/** Chuffed keeps its state in globals, so an instance is used again only with its memory put back as it was. */
function restored(module: WebAssembly.Module): Loaded | undefined {
  const loaded = spares.get(module);
  spares.delete(module);
  if (!loaded) return undefined;
  const { minizinc, memory, image = new Uint8Array(), stack } = loaded;
  const bytes = new Uint8Array(memory.buffer);
  bytes.set(image);
  // Writing to a page that was never used would have the system supply it, which is slow.
  for (let at = image.length; at < bytes.length; at += PAGE_BYTES) {
    if (!isBlank(memory, at)) bytes.fill(0, at, at + PAGE_BYTES);
  }
  minizinc.stackRestore(stack);
  return loaded;
}

/** For a run that did not fail. Memory never shrinks, so an instance that has grown is left to the collector. */
function giveBack(module: WebAssembly.Module, loaded: Loaded): void {
  const hasGrown = loaded.memory.buffer.byteLength > loaded.firstSize;
  if (loaded.image && ++loaded.runs < MOST_RUNS && !hasGrown) spares.set(module, loaded);
}

/** What it gives is good for one run. Where none is likely to follow, a copy of the memory would be wasted. */
export async function prepareRun(module: WebAssembly.Module, mayRepeat: boolean): Promise<Run> {
  const loaded = restored(module) ?? await loadAfresh(module, mayRepeat);
  const { minizinc, minizinc: { FS }, memory } = loaded;
  return (args, flatZinc, { output, now, growing }) => {
    if (GROWTH_ON_READING * flatZinc.length > allowed("solverBytes")) throw beyondAllowance();
    // Emscripten's own standard output goes a byte at a time.
    FS.getStream(STDOUT).stream_ops = {
      write(_stream, buffer, offset, length) {
        output(new Uint8Array(buffer.buffer, buffer.byteOffset + offset, length));
        return length;
      },
    };
    FS.writeFile("/model.fzn", flatZinc);
    FS.writeFile(OPTIONAL, declarationsFor(flatZinc));
    errors = "";
    let isRefused = false;
    memory.grow = (pages) => {
      growing?.();
      isRefused = memory.buffer.byteLength + PAGE_BYTES * pages > allowed("solverBytes");
      if (isRefused) throw beyondAllowance();
      return WebAssembly.Memory.prototype.grow.call(memory, pages);
    };
    const usual = clock.now;
    clock.now = now;
    try {
      const code = minizinc.callMain([...args, "/model.fzn"]);
      if (isRefused) throw beyondAllowance();
      if (code === 0) giveBack(module, loaded);
      return { code, errors };
    } catch (thrown) {
      if (thrown === CUT) return void giveBack(module, loaded);
      // The loader swallows the refusal, and the solver then fails in a way of its own.
      if (isRefused) throw beyondAllowance();
      const status = (thrown as { status?: number }).status;
      if (status !== undefined) return { code: status, errors };
      // Chuffed does not check every allocation, so running out of memory can show as any trap.
      return { code: 1, errors: `${errors}${memory.buffer.byteLength > NEARLY_FULL ? "out of memory" : thrown}\n` };
    } finally {
      clock.now = usual;
    }
  };
}

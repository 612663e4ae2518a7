/** One run of MiniZinc's WebAssembly build, which has Chuffed and Gecode linked in. */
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

/** Chuffed keeps its state in globals, so an instance is good for one run. */
export async function prepareRun(module: WebAssembly.Module): Promise<Run> {
  let errors = "";
  let instance: WebAssembly.Instance;
  const minizinc = await load({
    noInitialRun: true,
    printErr: (line: string) => errors += `${line}\n`,
    instantiateWasm: (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) =>
      done(instance = new WebAssembly.Instance(module, imports)),
  }) as MiniZinc;
  const { FS } = minizinc;
  for (const [path, text] of Object.entries(library)) {
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, text);
  }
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
    const memory = Object.values(instance.exports).find((exported) => exported instanceof WebAssembly.Memory)!;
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
      return { code, errors };
    } catch (thrown) {
      if (thrown === CUT) return undefined;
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

/**
 * CP-SAT's WebAssembly, with the little of Emscripten that it needs. The package's own loader starts four threads that
 * the solver never uses, and makes every call asynchronous, which Node 20 cannot do with this build.
 */
import { allowed, beyondAllowance } from "../../core/allowance.ts";
import { observe } from "./observers.ts";

interface Exports {
  readonly __indirect_function_table: WebAssembly.Table;
  __wasm_call_ctors(): void;
  _emscripten_stack_restore(top: number): void;
  _emscripten_thread_init(thread: number, ...settings: number[]): void;
  _emscripten_tls_init(): void;
  emscripten_stack_get_end(): number;
  emscripten_stack_init(): void;
  emscripten_stack_set_limits(top: number, end: number): void;
  malloc(size: number): number;
  free(address: number): void;
  get_sat_parameters_schema(): number;
  solve_model_with_callback_events(...args: number[]): number;
}

export interface Listener {
  /** The value of every variable, in a view that lasts only for the call. */
  solution(values: BigInt64Array): void;
  bound(bound: number): void;
  log(bytes: Uint8Array): void;
  /** The solver's clock, in milliseconds, which it looks at all the time. Undefined stops it. */
  now(): number | undefined;
}

type Import = (...args: number[]) => number | void;

const PAGE = 1 << 16;
const [FIRST_PAGES, MOST_PAGES] = [256, 32768];
/** It was linked with 64 KB, and nothing checks for an overflow. */
const STACK_BYTES = 1 << 23;
/** Loading and presolving a model takes at least this much memory for each of its bytes. */
const GROWTH_ON_LOADING = 20;
const SOLUTIONS_AND_BOUNDS = 3;
/** The solver is stopped by moving its clock beyond this, so it must have a time limit that is no longer. */
export const LONGEST_SECONDS = 1e9;
/** The solver may look at the clock a million times a second. While it does, most looks get the last reading. */
const [BUSY_MS, MOST_SKIPS] = [0.5, 15];
/** Imports whose effects nothing here depends on. */
const IGNORED =
  /^_embind_|^_emscripten_thread_mailbox|^environ_get|^emscripten_(asm_const|stack_|errn)|^_(tz|local|gm)/;

/** Gives the memory, and the pages that it may grow to. Where that many are refused, as on phones, it asks for half. */
function reserve(pages: number): [WebAssembly.Memory, number] {
  const maximum = Math.max(2 * FIRST_PAGES, pages);
  try {
    return [new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared: true }), maximum];
  } catch (error) {
    if (!(error instanceof RangeError) || maximum === 2 * FIRST_PAGES) throw error;
    return reserve(maximum >> 1);
  }
}

/** Good for any number of solves, until one of them throws. */
export class Runtime {
  /** Whether it has been refused memory. */
  isFull = false;
  private readonly memory: WebAssembly.Memory;
  private readonly mostPages: number;
  private view: DataView;
  private readonly exports: Exports;
  private listener: Listener | undefined;
  private time = 0;
  private skips = 0;

  /** A shared memory reserves at once all the address space that it may come to need, which is `mostBytes`. */
  constructor(module: WebAssembly.Module, mostBytes = Infinity) {
    [this.memory, this.mostPages] = reserve(Math.min(MOST_PAGES, Math.floor(mostBytes / PAGE)));
    this.view = new DataView(this.memory.buffer);
    const known = this.system();
    const imports: Record<string, WebAssembly.ModuleImports> = { env: { memory: this.memory } };
    for (const { module: from, name, kind } of WebAssembly.Module.imports(module)) {
      if (kind === "function") (imports[from] ??= {})[name] = known[name] ?? this.standIn(name);
    }
    const exports = this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports;
    exports.emscripten_stack_init();
    const statics = new Uint8Array(this.memory.buffer, 0, exports.emscripten_stack_get_end());
    exports.__wasm_call_ctors();
    const stack = this.allocate(STACK_BYTES + 16) + 15 & ~15;
    exports.emscripten_stack_set_limits(stack + STACK_BYTES, stack);
    exports._emscripten_stack_restore(stack + STACK_BYTES);
    observe(statics, exports.__indirect_function_table, () => this.view, {
      solution: (values) => this.listener!.solution(values),
      bound: (bound) => this.listener!.bound(bound),
    });
  }

  /** The text of `sat_parameters.proto`. */
  parameterSchema(): string {
    const rest = new Uint8Array(this.memory.buffer, this.exports.get_sat_parameters_schema());
    return new TextDecoder().decode(rest.slice(0, rest.indexOf(0)));
  }

  /** Takes the pieces of a CpModelProto and a SatParameters, and gives a CpSolverResponse. */
  solve(model: readonly Uint8Array[], parameters: Uint8Array, listener: Listener): Uint8Array {
    const size = model.reduce((sum, piece) => sum + piece.length, 0);
    if (GROWTH_ON_LOADING * size > allowed("solverBytes")) throw beyondAllowance();
    const lengthAt = this.allocate(4 + size + parameters.length);
    let at = lengthAt + 4;
    for (const piece of [...model, parameters]) {
      new Uint8Array(this.memory.buffer).set(piece, at);
      at += piece.length;
    }
    [this.listener, this.skips] = [listener, 0];
    const request = [lengthAt + 4, size, lengthAt + 4 + size, parameters.length, SOLUTIONS_AND_BOUNDS, lengthAt];
    const reply = this.exports.solve_model_with_callback_events(...request);
    this.listener = undefined;
    if (!reply) throw new Error("it gave no answer");
    // A count of events comes first. Each has a byte for its kind, and then a length, as the response has.
    let end = reply + 4;
    for (let events = this.view.getUint32(reply, true); events > 0; events--) {
      end += 5 + this.view.getUint32(end + 1, true);
    }
    const response = new Uint8Array(this.memory.buffer, end + 4, this.view.getUint32(end, true)).slice();
    this.exports.free(reply);
    this.exports.free(lengthAt);
    return response;
  }

  private allocate(size: number): number {
    const address = this.exports.malloc(size);
    if (!address) throw new Error("out of memory");
    return address;
  }

  private standIn(name: string): Import {
    if (IGNORED.test(name)) return () => 0;
    // These calls would catch a C++ exception. The solver recovers from none, so one simply ends the solve.
    if (name.startsWith("invoke_")) {
      const functions: Import[] = [];
      return (index, ...args) => (functions[index] ??= this.exports.__indirect_function_table.get(index))(...args);
    }
    return () => {
      throw new Error(`it called ${name}`);
    };
  }

  private system(): Record<string, Import> {
    return {
      _emscripten_init_main_thread_js: (thread) => {
        this.exports._emscripten_thread_init(thread, 0, 1, 1, STACK_BYTES, 0);
        this.exports._emscripten_tls_init();
      },
      emscripten_num_logical_cores: () => 1,
      emscripten_get_heap_max: () => this.mostPages * PAGE,
      emscripten_resize_heap: (size) => Number(this.grow(size >>> 0)),
      emscripten_get_now: () => this.milliseconds(),
      emscripten_date_now: () => this.milliseconds(),
      clock_time_get: (_clock, _precision, at) => {
        const nanoseconds = this.milliseconds() * 1e6;
        this.view.setUint32(at, nanoseconds % 2 ** 32, true);
        this.view.setUint32(at + 4, nanoseconds / 2 ** 32, true);
        return 0;
      },
      environ_sizes_get: (count, size) => {
        for (const at of [count, size]) this.view.setUint32(at, 0, true);
        return 0;
      },
      // Leaving the bytes as they are keeps a search repeatable.
      random_get: () => 0,
      fd_write: (_descriptor, pieces, count, writtenAt) => {
        let written = 0;
        for (let at = pieces; at < pieces + 8 * count; at += 8) {
          const [start, length] = [this.view.getUint32(at, true), this.view.getUint32(at + 4, true)];
          this.listener?.log(new Uint8Array(this.memory.buffer, start, length).slice());
          written += length;
        }
        this.view.setUint32(writtenAt, written, true);
        return 0;
      },
    };
  }

  private milliseconds(): number {
    if (!this.listener || this.skips-- > 0) return this.time;
    const now = this.listener.now() ?? 2000 * LONGEST_SECONDS;
    this.skips = now - this.time < BUSY_MS ? MOST_SKIPS : 0;
    return this.time = now;
  }

  private grow(size: number): boolean {
    const [had, needed] = [this.view.byteLength / PAGE, Math.ceil(size / PAGE)];
    const tries = size > allowed("solverBytes")
      ? []
      : [Math.max(needed, Math.min(this.mostPages, had + (had >> 1))), needed];
    for (const pages of tries) {
      try {
        this.memory.grow(pages - had);
        this.view = new DataView(this.memory.buffer);
        return true;
      } catch {
        continue;
      }
    }
    this.isFull = true;
    return false;
  }
}

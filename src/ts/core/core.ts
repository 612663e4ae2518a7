/** One instance of the WebAssembly core: sends it terms, runs its jobs, and turns its traps into errors. */
import { InternalError, OutOfMemory, OutOfRange, TooLarge, userError } from "../errors.ts";
import type { Span } from "../syntax/source.ts";
import { allowed } from "./allowance.ts";
import { giveBack, type Instance, takeInstance } from "./instances.ts";
import { OPERATORS, VARIABLE_KINDS } from "./operators.ts";
import type { Job, Part } from "./parts.ts";
import type { Term, Variable } from "./term.ts";
import { Reader, Writer } from "./wire.ts";

const TAGS = new Map(Object.keys(OPERATORS).map((op, tag) => [op, tag]));
const NO_REQUEST = new Uint8Array();
const PAGE_BYTES = 2 ** 16;
const BLAME_USER = 1;
const BLAME_OURSELVES = 2;
const BLAME_RANGE = 3;
const BLAME_SIZE = 4;

export class Core {
  private held: Instance | undefined;
  private readonly variables = new Map<Variable, number>();
  private readonly spans: (Span | undefined)[] = [undefined];

  constructor(part: Part = "solving") {
    this.held = takeInstance(part);
    const bytes = allowed("coreBytes");
    if (bytes < Infinity) this.run("limitMemory", new Writer().int(bytes));
  }

  run(job: Job, request?: Writer): Reader {
    const { jobs } = this.instance;
    try {
      return new Reader(jobs[job](request ? request.finish() : NO_REQUEST));
    } catch (trap) {
      throw this.explain(trap);
    }
  }

  /** A part of the core's memory, which is good until the next job. */
  view(address: number, size: number): Uint8Array {
    return new Uint8Array(this.instance.memory.buffer, address >>> 0, size);
  }

  /** Optional, and worth it where many cores are made one after another. Replies stay valid. */
  close(): void {
    if (this.held) giveBack(this.held);
    this.held = undefined;
  }

  private get instance(): Instance {
    if (!this.held) throw new InternalError("the core was used after it was closed");
    return this.held;
  }

  /** How large the core's memory has grown, in bytes. */
  get memorySize(): number {
    return this.instance.memory.buffer.byteLength;
  }

  /** The span that the core knows by this number. */
  span(id: number): Span | undefined {
    return this.spans[id];
  }

  /** Appends a term to a request for this instance. Variables keep their identity from one request to the next. */
  writeTerm(request: Writer, root: Term): Writer {
    const positions = new Map<Term, number>();
    const pending = [root];
    while (pending.length > 0) {
      const term = pending[pending.length - 1];
      const height = pending.length;
      const parts = typeof term.payload === "object" && !this.variables.has(term.payload)
        ? [term.payload.type]
        : term.args;
      for (let i = parts.length - 1; i >= 0; i--) if (!positions.has(parts[i])) pending.push(parts[i]);
      if (pending.length > height) continue;
      pending.pop();
      if (positions.has(term)) continue;
      this.writeNode(request, term, positions);
      positions.set(term, positions.size);
    }
    return request.int(-1);
  }

  private writeNode(request: Writer, { op, args, payload, span }: Term, positions: Map<Term, number>): void {
    request.int(TAGS.get(op)!).int(span ? this.spans.push(span) - 1 : 0);
    if (payload === undefined) request.ints(args.map((arg) => positions.get(arg)!));
    else if (typeof payload === "bigint") request.long(payload);
    else if (typeof payload === "string") request.text(payload);
    else if (this.variables.has(payload)) request.int(this.variables.get(payload)!);
    else {
      request.int(this.variables.size).text(payload.name).int(VARIABLE_KINDS.indexOf(payload.kind));
      request.int(positions.get(payload.type)!);
      this.variables.set(payload, this.variables.size);
    }
  }

  private lastFailure(): [blame?: number, message?: string, span?: Span] {
    try {
      const reply = new Reader(this.instance.jobs.lastFailure(NO_REQUEST));
      return [reply.int(), reply.text(), this.span(reply.int())];
    } catch {
      // A full memory has no room even for this question.
      return [];
    }
  }

  /** A limit on address space may stop it far short of 4 GB. */
  private canGrow(): boolean {
    try {
      return this.instance.memory.grow(Math.min(this.memorySize, 2 ** 30) / PAGE_BYTES) > 0;
    } catch {
      return false;
    }
  }

  private explain(trap: unknown): Error {
    if (trap instanceof RangeError && /stack/i.test(trap.message)) {
      return userError("expressions or values are nested too deeply to process");
    }
    const [blame, message = "", span] = this.lastFailure();
    if (blame === BLAME_USER) return userError(message, span);
    if (blame === BLAME_RANGE) return new OutOfRange([{ severity: "error", message, span }]);
    if (blame === BLAME_SIZE) return new TooLarge([{ severity: "error", message, span }]);
    if (blame === BLAME_OURSELVES) return new InternalError(message, span);
    // The allocator traps without a word when memory cannot grow, and no one block is larger than 1 GB.
    if (this.memorySize >= 3 * 2 ** 30 || !this.canGrow()) return new OutOfMemory();
    return new InternalError(`the core stopped: ${trap instanceof Error ? trap.stack : trap}`);
  }
}

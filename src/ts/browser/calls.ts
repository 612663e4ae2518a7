/** Calls from a page to the functions of a worker. */
import { InternalError } from "../errors.ts";
import { errorOf, type Failure, failureOf } from "../solvers/engines/protocol.ts";
import { notLoaded } from "./platform/unreachable.ts";

type Functions = Readonly<Record<string, (...args: never[]) => unknown>>;

interface Call {
  readonly id: number;
  readonly name: string;
  readonly args: never[];
}

type Reply = { readonly id: number } & ({ readonly result: unknown } | { readonly failure: Failure });

/** What the unanswered calls to a worker throw when it is ended. */
export class Ended extends Error {}

/** In a worker: answers calls to these functions. */
export function serve(functions: Functions): void {
  addEventListener("message", async ({ data: { id, name, args } }: MessageEvent<Call>) => {
    try {
      postMessage({ id, result: await functions[name](...args) } satisfies Reply);
    } catch (error) {
      postMessage({ id, failure: failureOf(error) } satisfies Reply);
    }
  });
}

/** The page's end. The worker starts with the first call, and starts afresh with the first after `end`. */
export class Caller<Served extends Functions> {
  private readonly start: () => Worker;
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private worker: Worker | undefined;
  private calls = 0;

  constructor(start: () => Worker) {
    this.start = start;
  }

  call<Name extends keyof Served & string>(
    name: Name,
    ...args: Parameters<Served[Name]>
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    return new Promise((resolve, reject) => {
      const id = this.calls++;
      (this.worker ??= this.connect()).postMessage({ id, name, args });
      this.waiting.set(id, { resolve, reject });
    });
  }

  /** Ends the worker, whatever it is doing. */
  end(reason: Error = new Ended()): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private connect(): Worker {
    const worker = this.start();
    worker.onerror = (event) => this.end(workerFailure(event));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const call = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ("failure" in data) call?.reject(errorOf(data.failure));
      else call?.resolve(data.result);
    };
    return worker;
  }
}

/** The event has no message if the worker's script never arrived. */
export function workerFailure(event: ErrorEvent): Error {
  event.preventDefault();
  return event.message ? new InternalError(event.message) : notLoaded("a worker's script");
}

/** One call to a worker, from the caller's side: its news in order, and the ways in which it is stopped. */
import { userError } from "../errors.ts";
import { Breaks } from "../solvers/pace.ts";
import { MOST_UNREAD, type News, type Request, type Thread, weightOf } from "./messages.ts";
import type { CallOptions } from "./options.ts";
import { backgroundTimer, pool, type Tenant } from "./pool.ts";

/** A worker that is busy in the core hears no order to stop, so it is ended this long after one. */
const PATIENCE_MS = { solve: 700, explain: 2000 };
/** Where it was the caller's own thread that was busy for that long, this lets the worker's answer in first. */
const LAST_WORDS_MS = 20;

type Reason = "timeLimit" | "signal" | "caller";

export class Call implements Tenant {
  /** Why it was told to stop, if that was before it had ended. */
  stoppedBy: Reason | undefined;
  private readonly request: Request;
  private readonly signal: AbortSignal | undefined;
  private readonly unread: News[] = [];
  private readonly breaks = new Breaks();
  private readonly onAbort = (): void => this.stop("signal");
  private thread: Thread | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private wake: (() => void) | undefined;
  private weightRead = 0;
  private hasEnded = false;

  constructor(request: Request, { signal, timeLimit = Infinity }: CallOptions) {
    if (typeof timeLimit !== "number" || !(timeLimit >= 0)) {
      throw userError(`\`timeLimit\` takes a number of seconds from 0 up, not the ${typeof timeLimit} ${timeLimit}`);
    }
    [this.request, this.signal] = [request, signal];
    signal?.addEventListener("abort", this.onAbort);
    if (timeLimit < Infinity) this.timer = backgroundTimer(() => this.stop("timeLimit"), 1000 * timeLimit);
    if (signal?.aborted) this.onAbort();
    else pool.enter(this);
  }

  begin(thread: Thread): void {
    thread.post(this.request);
    this.thread = thread;
    thread.hold(this.wake !== undefined);
  }

  receive(news: News): void {
    this.unread.push(news);
    // Only a caller who is waiting keeps the process alive.
    if (this.wake) this.thread?.hold(false);
    this.wake?.();
    this.wake = undefined;
    if (news.kind !== "end") return;
    [this.hasEnded, this.thread] = [true, undefined];
    clearTimeout(this.timer);
    this.signal?.removeEventListener("abort", this.onAbort);
  }

  /** Not to be called after it has given the end. */
  async next(): Promise<News> {
    if (this.unread.length === 0) {
      this.thread?.hold(true);
      await new Promise<void>((resolve) => this.wake = resolve);
    }
    if (this.breaks.isDue) await this.breaks.take();
    const news = this.unread.shift()!;
    if (news.kind === "solution" && (this.weightRead += weightOf(news.solution)) >= MOST_UNREAD / 2) {
      this.thread?.post({ kind: "read", weight: this.weightRead });
      this.weightRead = 0;
    }
    return news;
  }

  stop(reason: Reason): void {
    if (this.hasEnded || this.stoppedBy) return;
    this.stoppedBy = reason;
    if (!this.thread) return this.cut();
    this.thread.post({ kind: "stop" });
    clearTimeout(this.timer);
    this.timer = backgroundTimer(() => {
      this.timer = backgroundTimer(() => this.cut(), LAST_WORDS_MS);
    }, PATIENCE_MS[this.request.kind]);
  }

  /** Stops it, and waits until its solver has gone. */
  async close(): Promise<void> {
    this.stop("caller");
    while (!this.hasEnded) await this.next();
  }

  private cut(): void {
    this.receive({ kind: "end", ending: { kind: "cut" } });
    pool.evict(this);
  }
}

/** The library's workers. Each call has one to itself, which is then kept, with all that it has compiled, for the next. */
import { failureOf } from "../solvers/engines/protocol.ts";
import type { News, Thread } from "./messages.ts";
import { startThread } from "./thread.ts";

/** So many new calls run at once. The rest wait, so that a burst of short ones does not start a thread for each. */
const MOST_NEW = 4;
/**
 * A call is no longer new this long after its first solution, or after that long for each call that is under way. The
 * latter grows so that more threads are not heaped on a machine which is too busy to finish any call.
 */
const [AFTER_SOLUTION_MS, SILENT_MS] = [300, 1000];
const BETWEEN_STARTS_MS = 10;
/** All idle workers but one are ended after this long. */
const IDLE_MS = 30_000;

export interface Tenant {
  begin(thread: Thread): void;
  receive(news: News): void;
}

/** Says whether a timer keeps the process alive. A browser's is a number, and has no say. */
function hold(timer: ReturnType<typeof setTimeout>, isHeld: boolean): void {
  (timer as { ref?(): void; unref?(): void })[isHeld ? "ref" : "unref"]?.();
}

/** A timer that does not keep the process alive. */
export function backgroundTimer(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const LONGEST_TIMER = 2 ** 31 - 1;
  const timer = setTimeout(action, Math.min(milliseconds, LONGEST_TIMER));
  hold(timer, false);
  return timer;
}

class Pool {
  /** The latest is last. */
  private readonly idle = new Map<Thread, ReturnType<typeof setTimeout>>();
  private readonly busy = new Map<Thread, Tenant>();
  private readonly waiting = new Set<Tenant>();
  /** The workers of the new calls, each with the timer that ends that. */
  private readonly fresh = new Map<Thread, { timer: ReturnType<typeof setTimeout>; isSilent: boolean }>();
  /** Deno blocks while it starts a thread, so the event loop has a turn between one and the next. */
  private hasJustStarted = false;

  enter(tenant: Tenant): void {
    this.waiting.add(tenant);
    this.admit();
  }

  /** Takes a call off the queue, or ends its worker whatever that is doing. */
  evict(tenant: Tenant): void {
    this.waiting.delete(tenant);
    for (const [thread, holder] of this.busy) if (holder === tenant) this.discard(thread);
    this.admit();
  }

  private admit(): void {
    for (const tenant of this.waiting) {
      if ((this.fresh.size >= MOST_NEW || this.hasJustStarted) && this.idle.size === 0) break;
      this.waiting.delete(tenant);
      this.lodge(tenant);
    }
    // No worker holds the process for a call that has none yet.
    for (const { timer } of this.fresh.values()) hold(timer, this.waiting.size > 0);
    [...this.busy.keys()].forEach((thread, place) => thread.post({ kind: "share", place, searches: this.busy.size }));
  }

  private keepNew(thread: Thread, milliseconds: number, isSilent = true): void {
    this.age(thread);
    this.fresh.set(thread, { timer: setTimeout(() => (this.age(thread), this.admit()), milliseconds), isSilent });
  }

  private age(thread: Thread): void {
    clearTimeout(this.fresh.get(thread)?.timer);
    this.fresh.delete(thread);
  }

  private lodge(tenant: Tenant): void {
    let thread: Thread | undefined;
    try {
      thread = this.takeIdle() ?? this.start();
      this.busy.set(thread, tenant);
      this.keepNew(thread, SILENT_MS * Math.max(MOST_NEW, this.busy.size));
      // The worker may choose how many engines to start before it next hears of its share.
      thread.post({ kind: "share", place: this.busy.size - 1, searches: this.busy.size });
      tenant.begin(thread);
    } catch (error) {
      if (thread) this.discard(thread);
      tenant.receive({ kind: "end", ending: { kind: "failed", failure: failureOf(error) } });
    }
  }

  private takeIdle(): Thread | undefined {
    for (const [thread, timer] of [...this.idle].reverse()) {
      clearTimeout(timer);
      this.idle.delete(thread);
      if (!thread.isOutdated()) return thread;
      thread.end();
    }
  }

  private start(): Thread {
    this.hasJustStarted = true;
    setTimeout(() => (this.hasJustStarted = false, this.admit()), BETWEEN_STARTS_MS);
    const thread: Thread = startThread((news) => this.receive(thread, news), (error) => {
      const tenant = this.busy.get(thread);
      this.discard(thread);
      tenant?.receive({ kind: "end", ending: { kind: "failed", failure: failureOf(error) } });
      this.admit();
    });
    return thread;
  }

  private receive(thread: Thread, news: News): void {
    if (news.kind === "solution" && this.fresh.get(thread)?.isSilent) {
      this.keepNew(thread, AFTER_SOLUTION_MS, false);
      this.admit();
    }
    this.busy.get(thread)?.receive(news);
    if (news.kind !== "end" || !this.busy.delete(thread)) return;
    this.age(thread);
    // After a fault of ours, or with its memory full, a worker is not to be relied on.
    if (news.ending.kind === "failed" && !("diagnostics" in news.ending.failure)) thread.end();
    else this.idle.set(thread, backgroundTimer(() => this.idle.size > 1 && this.discard(thread), IDLE_MS));
    this.admit();
  }

  private discard(thread: Thread): void {
    clearTimeout(this.idle.get(thread));
    this.idle.delete(thread);
    this.busy.delete(thread);
    this.age(thread);
    thread.end();
  }
}

export const pool = new Pool();

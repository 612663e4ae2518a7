/**
 * Resources that are written out moment by moment, as a time-indexed model has them. Each such fact bounds a sum of
 * windows, and those that are one sum slid along in time are rolled up into a load at every moment.
 */
import { range } from "../../value/ranges";
import { Certainty } from "../finding";
import { Cell, Form, hasKind, Kind, nodeOf, TRUE } from "../normal/form";
import { addTerm, beginSum, compare, finishComparison } from "../normal/linear";
import { both, partAs, widthAs } from "../normal/logic";
import { isSame } from "../normal/same";
import { timeOf } from "./clauses";
import { Fact } from "./schedule";

/** Each sum that is tried as a resource is held against all the others, so only this many may fail. */
const MOST_FAILURES = 8;

/** A demand that counts if a time lies between two constants, and a condition holds. */
class Window {
  time: Cell | null = null;
  low: i64 = 0;
  high: i64 = 0;
  condition: Form = TRUE;

  constructor(public demand: i64) {}

  /** False if the term is no such thing. */
  read(term: Form): bool {
    for (let i = 0; i < widthAs(Kind.And, term); i++) {
      const literal = partAs(Kind.And, term, i);
      const node = nodeOf(literal);
      const isBound = node.kind == Kind.AtMost && node.count == 1 && abs(node.weight(0)) == 1;
      const time = isBound ? timeOf(node.arg(0)) : null;
      if (time === null) this.condition = both(this.condition, literal);
      else if (!this.bound(time, node.weight(0), node.constant)) return false;
    }
    return this.time !== null;
  }

  private bound(time: Cell, sign: i64, constant: i64): bool {
    if (this.time === null) {
      this.time = time;
      this.low = time.low;
      this.high = time.high;
    }
    if (sign > 0) this.high = min(this.high, -constant);
    else this.low = max(this.low, constant);
    return this.time == time;
  }
}

/** What is running at one moment. */
class Snapshot {
  windows: Window[] = [];
  /** By how much the windows are wider than single times, in all. */
  width: i64 = 0;
  isRolledUp: bool = false;
  private byTime: Map<i32, Window[]> | null = null;

  constructor(public fact: Fact, public capacity: i64) {}

  /** Whether the other follows from this one at some moment. Near the ends of the horizon, its windows are cut short. */
  covers(other: Snapshot): bool {
    let least = i64.MIN_VALUE;
    let most = i64.MAX_VALUE;
    for (let i = 0; i < other.windows.length; i++) {
      const window = other.windows[i];
      const own = this.windowLike(window);
      if (own === null) return false;
      least = max(least, window.high - own.high);
      most = min(most, window.low - own.low);
    }
    return least <= most && other.capacity >= this.capacity;
  }

  /** The same at every moment. */
  rolledUp(): Fact {
    const moment = new Cell(-1, -1, range(i32.MIN_VALUE, i32.MAX_VALUE), i32.MIN_VALUE, i32.MAX_VALUE).form;
    const now = this.windows[0].high;
    const start = beginSum();
    addTerm(-this.capacity);
    for (let i = 0; i < this.windows.length; i++) {
      const window = this.windows[i];
      const started = compare(Kind.AtMost, window.time!.form, moment, now - window.high);
      const running = compare(Kind.AtMost, moment, window.time!.form, window.low - now);
      addTerm(both(window.condition, both(started, running)), window.demand);
    }
    return this.fact.saying(finishComparison(Kind.AtMost, start), Certainty.Suggested);
  }

  private windowLike(window: Window): Window | null {
    if (this.byTime === null) this.byTime = byTime(this.windows);
    if (!this.byTime!.has(window.time!.number)) return null;
    const own = this.byTime!.get(window.time!.number);
    for (let i = 0; i < own.length; i++) {
      if (own[i].demand == window.demand && isSame(own[i].condition, window.condition)) return own[i];
    }
    return null;
  }
}

function byTime(windows: Window[]): Map<i32, Window[]> {
  const lists = new Map<i32, Window[]>();
  for (let i = 0; i < windows.length; i++) {
    const time = windows[i].time!.number;
    if (!lists.has(time)) lists.set(time, []);
    lists.get(time).push(windows[i]);
  }
  return lists;
}

function snapshotOf(fact: Fact): Snapshot | null {
  if (!hasKind(fact.form, Kind.AtMost)) return null;
  const node = nodeOf(fact.form);
  for (let i = 0; i < node.count; i++) {
    if (node.weight(i) <= 0 || !hasKind(node.arg(i), Kind.And) && !hasKind(node.arg(i), Kind.AtMost)) return null;
  }
  const snapshot = new Snapshot(fact, -node.constant);
  for (let i = 0; i < node.count; i++) {
    const window = new Window(node.weight(i));
    if (!window.read(node.arg(i)) || window.time!.number < 0) return null;
    snapshot.windows.push(window);
    snapshot.width += window.high - window.low;
  }
  return snapshot;
}

/** The load at every moment that a fact is one moment of, or null. */
export function loadLike(fact: Fact): Fact | null {
  const snapshot = snapshotOf(fact);
  if (snapshot === null || !snapshot.width) return null;
  return snapshot.rolledUp();
}

export class Profiles {
  /** One for each resource, and the facts that they stand for. */
  loads: Fact[] = [];
  covered: Set<Fact> = new Set();

  constructor(facts: Fact[]) {
    const snapshots: Snapshot[] = [];
    for (let i = 0; i < facts.length; i++) {
      const snapshot = snapshotOf(facts[i]);
      if (snapshot !== null) snapshots.push(snapshot);
    }
    // The widest has no window cut short.
    snapshots.sort((a: Snapshot, b: Snapshot): i32 => {
      const lead = a.width != b.width ? a.width - b.width : a.capacity - b.capacity;
      return i32(lead < 0) - i32(lead > 0);
    });
    for (let i = 0, failures = 0; i < snapshots.length && snapshots[i].width > 0 && failures < MOST_FAILURES; i++) {
      if (!snapshots[i].isRolledUp) failures += i32(!this.rollUp(snapshots[i], snapshots));
    }
  }

  /** Gives the facts with the loads in place of those that they cover. */
  apply(facts: Fact[]): Fact[] {
    if (!this.loads.length) return facts;
    const kept = this.loads.slice();
    for (let i = 0; i < facts.length; i++) {
      if (this.covered.has(facts[i])) facts[i].conjunct.isRecognised = true;
      else kept.push(facts[i]);
    }
    return kept;
  }

  /** It is a resource if it covers a sum for at least half of the horizon. */
  private rollUp(widest: Snapshot, snapshots: Snapshot[]): bool {
    const covered: Snapshot[] = [];
    for (let i = 0; i < snapshots.length; i++) {
      if (!snapshots[i].isRolledUp && widest.covers(snapshots[i])) covered.push(snapshots[i]);
    }
    const time = widest.windows[0].time!;
    if (2 * <i64> covered.length <= time.high - time.low) return false;
    this.loads.push(widest.rolledUp());
    for (let i = 0; i < covered.length; i++) {
      covered[i].isRolledUp = true;
      this.covered.add(covered[i].fact);
    }
    return true;
  }
}

/**
 * Tabu search for a placement that breaks nothing. Among conflicts alone it is TabuCol (Hertz and de Werra). Whatever is
 * still broken at a local minimum gains weight, as in Morris's breakout method.
 */
import { below } from "../../random";
import { Bag } from "./lists";
import { Placement } from "./placement";

/** A value that was left is tabu for up to this many steps, and this many more for each item in a conflict (Galinier and Hao). */
const TENURE = 10;
const TENURE_PER_TROUBLED = 0.6;
/** A step looks at no more items of a broken row than this, and at no more partners for each. */
const MOST_CANDIDATES = 24;
const MOST_PARTNERS = 400;
/** Conflicts lose half of the weight that they have gained after this many presses, so that old ones do not rule. */
const PRESSES_REMEMBERED = 2000;

export class Repair {
  steps: i32 = 0;
  /** Whether conflicts gain weight too. Some graphs yield only with that, and others only without. */
  weighsConflicts: bool = false;
  private tabuUntil: StaticArray<i32>;
  private candidates: Bag;
  private presses: i32 = 0;
  /** The fewest conflicts since the start. A tabu move that beats it is allowed. */
  private fewest: f64 = Infinity;
  /** The best move of the step in hand, and how many have been as good. */
  private least: f64 = 0;
  private ties: i32 = 0;
  private item: i32 = 0;
  private to: i32 = 0;
  private other: i32 = 0;

  constructor(private placement: Placement) {
    this.tabuUntil = new StaticArray<i32>(placement.assignment.options);
    this.candidates = new Bag(placement.values.length);
  }

  restart(): void {
    this.fewest = Infinity;
    this.placement.resetWeights();
    if (this.steps < 1 << 30) return;
    this.steps = 0;
    this.tabuUntil.fill(0);
  }

  /** The placement breaks something. */
  step(): void {
    const placement = this.placement;
    const troubled = placement.conflicts.troubled;
    const swapsAll = placement.assignment.isInjective;
    this.steps++;
    this.least = Infinity;
    this.ties = 0;
    this.listCandidates();
    for (let i = 0; i < troubled.count; i++) this.tryShifts(troubled.at(i));
    if (troubled.count && (swapsAll || !placement.rows.isEmpty)) this.trySwaps(troubled.any());
    for (let i = 0; i < this.candidates.count; i++) {
      if (!troubled.has(this.candidates.at(i))) this.tryShifts(this.candidates.at(i));
      this.trySwaps(this.candidates.at(i));
    }
    if (this.ties) this.make();
    if (this.least >= 0) this.press();
    placement.effort += 20;
  }

  private make(): void {
    const placement = this.placement;
    const from = placement.values[this.item];
    const slack = this.weighsConflicts ? 0 : <i32> (TENURE_PER_TROUBLED * placement.conflicts.troubled.count);
    const until = this.steps + 1 + below(this.weighsConflicts ? 3 : TENURE) + slack;
    this.tabuUntil[this.item * placement.stride + from] = until;
    if (this.other >= 0) this.tabuUntil[this.other * placement.stride + this.to] = until;
    placement.move(this.item, this.to, this.other);
    this.fewest = min(this.fewest, placement.conflicts.total);
  }

  private press(): void {
    const placement = this.placement;
    placement.rows.press();
    placement.sides.press();
    if (!this.weighsConflicts) return;
    placement.conflicts.press();
    if (++this.presses % PRESSES_REMEMBERED == 0) placement.conflicts.forget(0.5);
  }

  /** The items that could mend one broken row or side. */
  private listCandidates(): void {
    const placement = this.placement;
    const rows = placement.rows.violated;
    const sides = placement.sides.violated;
    this.candidates.clear();
    if (!rows.count && !sides.count) return;
    if (below(rows.count + sides.count) < rows.count) return this.listOfRow(rows.any());
    const side = sides.any();
    const items = placement.sides.all[side].items;
    if (placement.sides.parts[side] >= 0) this.listOfClass(placement.sides.parts[side], true);
    else {for (let i = 0; i < min(2 * items.length, MOST_CANDIDATES); i++) {
        this.candidates.set(items[below(items.length)], true);
      }}
    if (placement.sides.all[side].readsUsage) this.listOfClass(placement.used.any(), true);
  }

  private listOfRow(number: i32): void {
    const placement = this.placement;
    const assignment = placement.assignment;
    const row = assignment.rows[number];
    const isTooHigh = placement.rows.isTooHigh(number);
    const length = row.end - row.first;
    let i = 0;
    for (let at = below(length); i < length && this.candidates.count < MOST_CANDIDATES; i++, at = (at + 1) % length) {
      const term = assignment.terms[row.first + at] + max(row.part, 0);
      const shouldGo = assignment.coefficients[row.first + at] > 0 == isTooHigh;
      const item = term / placement.stride;
      const value = term % placement.stride;
      if (term < assignment.options) {
        this.candidates.set(item, this.candidates.has(item) || placement.values[item] == value == shouldGo);
      } else if (placement.used.has(value) == shouldGo) this.listOfClass(value, shouldGo);
    }
    placement.effort += 2 * i;
  }

  private listOfClass(value: i32, areMembers: bool): void {
    const values = this.placement.values;
    for (let i = 0, item = below(values.length); i < values.length; i++, item = (item + 1) % values.length) {
      if (values[item] == value == areMembers && this.candidates.count < MOST_CANDIDATES) {
        this.candidates.set(item, true);
      }
    }
    this.placement.effort += values.length;
  }

  private tryShifts(item: i32): void {
    const placement = this.placement;
    const conflicts = placement.conflicts;
    const open = placement.open;
    const isMain = placement.mains.has(item);
    const count = isMain ? open.count : placement.assignment.items.all[item].count;
    const from = unchecked(placement.values[item]);
    const relief = placement.rows.penalty + placement.sides.penalty;
    const first = item * placement.stride;
    for (let i = 0; i < count; i++) {
      const to = isMain ? open.at(i) : i;
      const clash = conflicts.ofShift(item, from, to);
      if (clash - relief > this.least || to == from || !placement.hasRoom(item, to)) continue;
      if (unchecked(this.tabuUntil[first + to]) > this.steps) {
        if (this.weighsConflicts || conflicts.isEmpty || conflicts.total + clash >= this.fewest) continue;
      }
      this.consider(item, to, -1, clash);
    }
    placement.effort += 2 + (count >> 1);
  }

  private trySwaps(item: i32): void {
    const placement = this.placement;
    const mains = placement.mains;
    if (!mains.has(item)) return;
    const from = placement.values[item];
    const count = min(mains.count, MOST_PARTNERS);
    for (let i = 0, at = below(mains.count); i < count; i++, at = at + 1 == mains.count ? 0 : at + 1) {
      const other = mains.at(at);
      const to = unchecked(placement.values[other]);
      if (to == from || !placement.allows(item, to) || !placement.allows(other, from)) continue;
      if (unchecked(this.tabuUntil[item * placement.stride + to]) > this.steps) continue;
      if (unchecked(this.tabuUntil[other * placement.stride + from]) > this.steps) continue;
      this.consider(
        item,
        to,
        other,
        placement.conflicts.isEmpty ? 0 : placement.conflicts.ofSwap(item, other, from, to),
      );
    }
    placement.effort += 2 * count;
  }

  private consider(item: i32, to: i32, other: i32, clash: f64): void {
    const placement = this.placement;
    let change = clash + placement.tryRows(item, to, other);
    if (change - placement.sides.penalty > this.least) return;
    if (!placement.sides.isEmpty) {
      placement.trySides(item, to, other);
      change += placement.sides.penaltyChange;
    }
    // To swap two items that weigh the same is to stand still.
    if (change > this.least || other >= 0 && !change && placement.conflicts.isEmpty && placement.sides.isEmpty) return;
    this.ties = change < this.least ? 1 : this.ties + 1;
    this.least = change;
    if (this.ties > 1 && below(this.ties)) return;
    this.item = item;
    this.to = to;
    this.other = other;
  }
}

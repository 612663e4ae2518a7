/** The columns that are kept for one line. Those that its fixed options allow come first. */
import { spend } from "../network/propagate";
import { belowLong, scramble } from "../random";
import { Column } from "./column";
import { Master } from "./master";
import { FREE, Pricer } from "./pricing";

/** The column that has been idle longest makes way for a new one. */
const COLUMNS = 64;
/** A column that has had no share for this many rounds is put aside until the next dive. */
const MOST_IDLE = 5;
/** Chance adds up to this much to an option's share, which settles a mix that is half one thing and half another. */
const NOISE = 0.1;
/** A new column has to be cheaper by this much. */
const LEAST_SAVING = 1e-2;
/** Each search steers the counters' multipliers, so one that finds nothing is worth repeating. */
const MOST_TRIES = 100;

export class Pool {
  columns: Column[] = [];
  /** How many are in play. */
  count: i32 = 0;
  /** The column of the best solution, which is always kept. */
  held: Column = changetype<Column>(0);
  /** Whether every position is fixed. */
  isClosed: bool = false;
  /** No column costs less at the prices of the last search, as far as that could tell. */
  leastCost: f64 = 0;
  /** Seeds the noise of a dive. */
  private whim: u64 = 0;
  private round: i32 = 0;

  constructor(public pricer: Pricer, private master: Master) {
    const mostLinks = pricer.mostLinks;
    for (let i = 0; i < COLUMNS; i++) this.columns.push(new Column(pricer.fixed.length, mostLinks));
    this.held = this.columns[0];
  }

  /** The column with the greatest share. */
  get favourite(): Column {
    let favourite = this.columns[0];
    for (let i = 1; i < this.count; i++) if (this.columns[i].share > favourite.share) favourite = this.columns[i];
    return favourite;
  }

  /** That of the mix, without its links. */
  get cost(): f64 {
    let cost: f64 = 0;
    for (let i = 0; i < this.count; i++) cost += this.columns[i].share * this.columns[i].cost;
    return cost;
  }

  /** Holds the cheapest column that the fixed options allow. False if it finds none. */
  holdCheapest(): bool {
    for (let tries = MOST_TRIES; tries; tries--) {
      if (this.pricer.search(this.master.prices, Infinity) == Infinity) continue;
      this.held = this.add();
      return true;
    }
    return false;
  }

  /** Comes after options have been fixed or freed. The share of the columns that no longer fit goes to the held one. */
  restrict(): void {
    const columns = this.columns;
    let rest: f64 = 1;
    this.count = 0;
    this.pricer.bonuses.fill(0);
    this.whim = belowLong(i64.MAX_VALUE);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (column.usedAt >= 0 && this.pricer.allows(column)) {
        this.bringIn(i);
        column.bonus = 0;
        if (column != this.held) rest -= column.share;
      } else if (column.share) this.master.setShare(column, 0);
    }
    this.master.setShare(this.held, max(rest, 0));
    this.isClosed = !this.pricer.fixed.includes(FREE);
  }

  /** Favours each option by this much times its share of the mix, which draws the mix towards one column. */
  attract(strength: f64): void {
    const pricer = this.pricer;
    const bonuses = pricer.bonuses;
    for (let i = 0; i < bonuses.length; i++) {
      unchecked(bonuses[i] = strength * NOISE * <f64> <u8> scramble(this.whim + i) / 256);
    }
    spend((bonuses.length + this.count * pricer.fixed.length) >> 1);
    for (let i = 0; i < this.count; i++) {
      const column = this.columns[i];
      for (let at = 0; at < column.options.length && column.share; at++) {
        unchecked(bonuses[at * pricer.optionCount + column.options[at]] += strength * column.share);
      }
    }
    for (let i = 0; i < this.count; i++) pricer.favour(this.columns[i]);
  }

  /** Looks for a column that is cheaper than all those in play, and puts those that have long been idle aside. */
  generate(): void {
    const prices = this.master.prices;
    const columns = this.columns;
    let least = Infinity;
    this.round++;
    for (let i = this.count - 1; i >= 0; i--) {
      const column = columns[i];
      const cost = column.costAt(prices);
      if (column.share > 0 || cost < least) column.usedAt = this.round;
      least = min(least, cost);
      if (this.round - column.usedAt <= MOST_IDLE) continue;
      columns[i] = columns[--this.count];
      columns[this.count] = column;
    }
    const cost = this.isClosed ? Infinity : this.pricer.search(prices, least - LEAST_SAVING);
    if (cost < Infinity) this.add();
    this.leastCost = min(least, cost);
  }

  /** The path that the pricer has just found. */
  private add(): Column {
    const columns = this.columns;
    let idlest = columns[0] == this.held ? 1 : 0;
    for (let i = idlest + 1; i < columns.length; i++) {
      const column = columns[i];
      if (column == this.held || column.share > columns[idlest].share) continue;
      if (column.share < columns[idlest].share || column.usedAt < columns[idlest].usedAt) idlest = i;
    }
    const column = columns[idlest];
    const share = column.share;
    if (share) this.master.setShare(column, 0);
    this.pricer.fill(column);
    if (share) this.master.setShare(column, share);
    column.usedAt = this.round;
    if (idlest >= this.count) this.bringIn(idlest);
    return column;
  }

  private bringIn(i: i32): void {
    const column = this.columns[i];
    this.columns[i] = this.columns[this.count];
    this.columns[this.count++] = column;
  }
}

/**
 * Makes whole solutions of the relaxation. A dive solves it, and then favours each option by its share of the mix, more
 * and more, until every line has one column. After the first, a dive frees only some lines or a stretch of the best.
 */
import { below, coin } from "../random";
import { Column } from "./column";
import { Generator } from "./generator";
import { FREE } from "./pricing";

/** A column with this share of its line is the line. */
const WHOLE = 0.99;
/** Costs are integers, so two that are this close are the same. */
const SAME_COST = 0.3;
/** The relaxation counts as solved within this share of its cost, or after this many rounds. */
const RELATIVE_GAP = 0.002;
const MOST_ROUNDS = 100;
/** The attraction starts at this share of the finest cost, and grows by this factor in each round. */
const FIRST_ATTRACTION = 0.02;
const ATTRACTION_GROWTH = 1.03;
/** The share of the solution that a dive frees at first, at least, and how much that changes after each dive. */
const FIRST_FREEDOM = 0.5;
const LEAST_FREEDOM = 0.1;
const FREEDOM_STEP = 1.1;

export class Diving {
  /** The column of each line at the end of the last dive. */
  result: Column[] = [];
  /** What the relaxation costs at least, with nothing fixed. The searches are not exact, so this proves nothing. */
  rootCost: f64 = -Infinity;
  dives: i32 = 0;
  isUnderWay: bool = false;
  /** The cost of the held columns, which are the best solution; infinite until there is one. */
  private bestCost: f64 = Infinity;
  private rounds: i32 = 0;
  /** 0 until the relaxation is solved. */
  private attraction: f64 = 0;
  private freesAll: bool = true;
  /** For dives that free lines, and those that free a stretch. */
  private freedoms: StaticArray<f64> = new StaticArray<f64>(2).fill(FIRST_FREEDOM);
  private freesStretch: bool = false;

  /** Each pool holds a column. */
  constructor(private generator: Generator) {
    for (let line = 0; line < generator.pools.length; line++) this.result.push(generator.pools[line].held);
  }

  /** The held columns have become the best solution. */
  noteBest(): void {
    for (let line = 0; line < this.result.length; line++) this.result[line] = this.generator.pools[line].held;
    this.bestCost = this.generator.master.costOf(this.result);
  }

  begin(): void {
    const pools = this.generator.pools;
    const length = pools[0].pricer.fixed.length;
    this.freesStretch = coin();
    const freedom = this.dives ? this.freedoms[i32(this.freesStretch)] : 1;
    const width = this.freesStretch ? <i32> Math.ceil(freedom * length) : length;
    const start = below(length);
    let wanted = this.freesStretch ? pools.length : <i32> Math.ceil(freedom * pools.length);
    this.freesAll = width == length && wanted == pools.length;
    for (let line = 0; line < pools.length; line++) {
      const pool = pools[line];
      const isFreed = below(pools.length - line) < wanted;
      wanted -= i32(isFreed);
      for (let i = 0; i < length; i++) {
        const position = (start + i) % length;
        pool.pricer.fixed[position] = isFreed && i < width ? FREE : pool.held.options[position];
      }
      pool.restrict();
    }
    this.attraction = this.rounds = 0;
    this.isUnderWay = true;
  }

  /** Does one round. Says whether the dive has ended in a result that is at least as good as the best. */
  step(): bool {
    const generator = this.generator;
    generator.round();
    if (this.attraction) return this.attract();
    if (this.freesAll) this.rootCost = max(this.rootCost, generator.bound);
    if (generator.bound > this.bestCost + SAME_COST) return this.end(this.bestCost, false);
    const isSolved = generator.cost - generator.bound < SAME_COST + RELATIVE_GAP * abs(generator.cost);
    if (isSolved || ++this.rounds == MOST_ROUNDS) this.attraction = FIRST_ATTRACTION * generator.finestCost;
    return false;
  }

  private attract(): bool {
    const generator = this.generator;
    const pools = generator.pools;
    let isWhole = true;
    this.attraction *= ATTRACTION_GROWTH;
    for (let line = 0; line < pools.length; line++) {
      this.result[line] = pools[line].favourite;
      if (this.result[line].share < WHOLE) isWhole = false;
      if (!pools[line].isClosed) pools[line].attract(this.attraction);
    }
    const cost = generator.master.costOf(this.result);
    // Lines that are whole may still move, while the prices catch up with a link that they break.
    const isSettled = isWhole && cost < generator.cost + SAME_COST || this.attraction > generator.penalty;
    return isSettled && this.end(cost, true);
  }

  /** A part with nothing better in it was too small, and one whose dive lost its way was too large. */
  private end(cost: f64, hasResult: bool): bool {
    const factor = cost > this.bestCost + SAME_COST ? 1 / FREEDOM_STEP : FREEDOM_STEP;
    const kind = i32(this.freesStretch);
    if (this.dives++) this.freedoms[kind] = min(max(this.freedoms[kind] * factor, LEAST_FREEDOM), 1);
    this.isUnderWay = false;
    return hasResult && cost < this.bestCost + SAME_COST;
  }
}

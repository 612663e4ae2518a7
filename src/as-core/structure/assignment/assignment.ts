/**
 * An instance as an assignment: items with a cost for each value, costs and conflicts of pairs, rows that bound linear
 * sums, and whatever else is left to be judged. It may leave solutions out, so nothing can be proved with it.
 */
import { Cell, Form } from "../normal/form";
import { Instance } from "../normal/instance";
import { Items } from "./items";
import { Pairs, TableStore } from "./pairs";

/** A sum over the options that are taken and the classes that are used, which must stay within its bounds. */
export class Row {
  constant: f64 = 0;
  low: f64 = -Infinity;
  high: f64 = Infinity;
  /** The mean size of its coefficients, which is what breaking it by one step amounts to. */
  unit: f64 = 1;
  /** Whether the objective is the greatest of such sums. */
  isPeak: bool = false;
  /** The part that it is about, if it is one of a row for each part; or -1. */
  part: i32 = -1;
  /** Its terms are those from `first` up to `end`. Rows for each part share them. */
  first: i32 = 0;
  end: i32 = 0;
  readsItems: bool = false;
}

/** A condition, or with a weight a term of the objective, that is in no table. */
export class Judged {
  items: i32[] = [];
  readsUsage: bool = false;
  /** Whether it stands once for each part. */
  isOfParts: bool = false;

  constructor(public form: Form, public weight: f64) {}
}

export class Assignment {
  /** How many options there are. A term of a row is about an option, or about the use of class `term - options`. */
  options: i32;
  /** The objective is this constant, plus the costs of options, classes, pairs and judged terms. */
  constant: f64 = 0;
  costs: StaticArray<f64> | null = null;
  usageCosts: StaticArray<f64>;
  store: TableStore;
  pairCosts: Pairs;
  /** Or it is the constant plus this multiple of the peak: the greatest of a floor, the heights and the peak rows. */
  peakWeight: f64 = 0;
  floor: f64 = -Infinity;
  heights: StaticArray<f64> | null = null;
  /** The most that the objective may be. */
  ceiling: f64 = Infinity;

  isBarred: StaticArray<bool>;
  conflicts: Pairs;
  rows: Row[] = [];
  terms: i32[] = [];
  coefficients: f64[] = [];
  /** Whether some term is about the use of a class. */
  hasUsageRows: bool = false;
  judged: Judged[] = [];
  /** Whether no two main items may have the same value. */
  isInjective: bool = false;
  /** Whether each main item is only a name for the best of the classes that are open. */
  isNearest: bool = false;
  /** Whether a class may count as used while it is empty. */
  mayOpenEmpty: bool = false;
  /** Whether no class may be empty. */
  usesEveryClass: bool = false;
  /** The most classes that may be used. */
  mostUsed: i32;

  /** The turns of the loops that were grounded for it alone, as if those over parts were unrolled. */
  steps: i64 = 0;

  /** The derived cells, and what each is. */
  derived: Cell[] = [];
  definitions: Form[] = [];

  constructor(public instance: Instance, public items: Items) {
    const options = items.all.length * items.stride;
    const store = new TableStore();
    this.options = options;
    this.store = store;
    this.usageCosts = new StaticArray<f64>(items.stride);
    this.isBarred = new StaticArray<bool>(options);
    this.pairCosts = new Pairs(store, false);
    this.conflicts = new Pairs(store, true);
    this.mostUsed = items.classes;
    for (let i = 0; i < items.all.length; i++) {
      this.isBarred.fill(true, i * items.stride + items.all[i].count, (i + 1) * items.stride);
    }
  }

  get hasUsageCosts(): bool {
    for (let i = 0; i < this.usageCosts.length; i++) if (this.usageCosts[i]) return true;
    return false;
  }

  get hasEvenUsageCosts(): bool {
    for (let i = 1; i < this.items.classes; i++) if (this.usageCosts[i] != this.usageCosts[0]) return false;
    return true;
  }

  /** Whether it matters which classes are used. */
  get choosesClasses(): bool {
    return this.hasUsageCosts || this.mostUsed < this.items.classes || this.mayOpenEmpty;
  }

  /** Whether the objective hangs on more than the peak or the classes that are used. */
  get hasItemCosts(): bool {
    for (let i = 0; i < this.judged.length; i++) if (this.judged[i].weight) return true;
    return this.costs !== null || this.pairCosts.all.length > 0;
  }

  addCost(term: i32, cost: f64): void {
    if (term >= this.options) this.usageCosts[term - this.options] += cost;
    else if (cost) {
      if (this.costs === null) this.costs = new StaticArray<f64>(this.options);
      this.costs![term] += cost;
    }
  }

  raise(option: i32, height: f64): void {
    if (this.heights === null) this.heights = new StaticArray<f64>(this.options).fill(-Infinity);
    this.heights![option] = max(this.heights![option], height);
  }
}

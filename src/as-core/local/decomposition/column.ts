/** One way to fill a line, as the linear programme sees it. */
import { Step } from "./automaton";

export class Column {
  options: StaticArray<u8>;
  cost: f64 = 0;
  /** The links that it adds to, and how much to each. One may come more than once. */
  count: i32 = 0;
  links: StaticArray<i32>;
  weights: StaticArray<f64>;
  /** What its options are favoured by. */
  bonus: f64 = 0;
  /** How much of its line it makes up in the mix. */
  share: f64 = 0;
  /** The last round in which it was made or had a share; -1 if it has never been filled. */
  usedAt: i32 = -1;

  constructor(length: i32, mostLinks: i32) {
    this.options = new StaticArray<u8>(length);
    this.links = new StaticArray<i32>(mostLinks);
    this.weights = new StaticArray<f64>(mostLinks);
  }

  clear(): void {
    this.cost = 0;
    this.count = 0;
  }

  add(step: Step): void {
    this.options[step.position] = <u8> step.option;
    this.cost += step.cost;
    for (let i = 0; i < step.links.length; i++) {
      this.links[this.count] = step.links[i];
      this.weights[this.count++] = step.weights[i];
    }
  }

  /** Its cost, with that of its links at these prices. @inline */
  costAt(prices: StaticArray<f64>): f64 {
    let cost = this.cost - this.bonus;
    for (let i = 0; i < this.count; i++) cost += unchecked(prices[this.links[i]] * this.weights[i]);
    return cost;
  }
}

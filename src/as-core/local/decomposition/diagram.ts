/** A decision diagram: a graph with a layer for each position of a line, whose paths are the ways to fill the line. */
import { spend } from "../network/propagate";
import { scramble } from "../random";
import { Numbering } from "./numbering";

/** The work of writing an arc, and of merging it. */
const ARC_WORK = 5;

/** Every arc leads to a lower state. The first states end a path, and the last one begins it. */
export class Diagram {
  constructor(
    /** A state's arcs go from its entry to the next. */
    public firstArcs: StaticArray<i32>,
    public targets: StaticArray<i32>,
    /** For each arc, the number of its step in the line's list. */
    public steps: StaticArray<u16>,
    /** What it costs to end in each of the first states. */
    public finalCosts: StaticArray<f64>,
  ) {}

  get stateCount(): i32 {
    return this.firstArcs.length - 1;
  }

  get root(): i32 {
    return this.firstArcs.length - 2;
  }
}

/** A diagram that is being written from its root on, a layer at a time and a state at a time. */
export class DiagramDraft {
  /** The states of the layer that arcs are being drawn to. */
  next: Numbering;
  private layerStarts: StaticArray<i32>;
  private layerCount: i32 = 0;
  private firstArcs: StaticArray<i32>;
  private stateCount: i32 = 0;
  private targets: StaticArray<i32>;
  private steps: StaticArray<u16>;
  private arcCount: i32 = 0;
  private arcLimit: i32 = 0;
  private finalCosts: StaticArray<f64>;
  /** The state that each one becomes, or -1 if no path through it reaches the end; and the first to become each. */
  private merged: StaticArray<i32>;
  private originals: StaticArray<i32>;

  constructor(length: i32, mostWidth: i32, public mostArcs: i32) {
    this.next = new Numbering(mostWidth);
    this.layerStarts = new StaticArray<i32>(length + 2);
    this.firstArcs = new StaticArray<i32>(mostArcs + 2);
    this.targets = new StaticArray<i32>(mostArcs);
    this.steps = new StaticArray<u16>(mostArcs);
    this.finalCosts = new StaticArray<f64>(mostWidth);
    this.merged = new StaticArray<i32>(mostArcs + 1);
    this.originals = new StaticArray<i32>(mostArcs + 1);
  }

  /** No arc may be added once it is. */
  get isFull(): bool {
    return this.arcCount == this.arcLimit || this.next.count == this.next.room;
  }

  begin(arcLimit: i32 = i32.MAX_VALUE): void {
    this.arcLimit = min(arcLimit, this.mostArcs);
    this.layerCount = this.stateCount = this.arcCount = 0;
    this.next.clear();
    this.next.numberOf(0);
  }

  /** Gives the width of the layer, whose states then come in the order of their numbers. */
  beginLayer(): i32 {
    const width = this.next.count;
    this.layerStarts[this.layerCount++] = this.stateCount;
    this.layerStarts[this.layerCount] = this.stateCount + width;
    this.next.clear();
    return width;
  }

  beginState(): void {
    this.firstArcs[this.stateCount++] = this.arcCount;
  }

  /** Says whether the state with that key is new. It then has the last number in `next`. */
  addArc(step: i32, key: u64): bool {
    const count = this.next.count;
    this.steps[this.arcCount] = <u16> step;
    unchecked(this.targets[this.arcCount++] = this.layerStarts[this.layerCount] + this.next.numberOf(key));
    return this.next.count > count;
  }

  /** For each state of the last layer, in place of `beginState`. */
  addEnd(cost: f64): void {
    this.finalCosts[this.stateCount - this.layerStarts[this.layerCount - 1]] = cost;
    this.beginState();
  }

  /** Drops dead ends, and merges the states that have the same ways to go on. Null if there is no path. */
  finish(): Diagram | null {
    spend(this.arcCount * ARC_WORK);
    this.firstArcs[this.stateCount] = this.arcCount;
    const endCount = this.mergeLayer(this.layerCount - 1, 0);
    let count = endCount;
    for (let layer = this.layerCount - 2; layer >= 0; layer--) count = this.mergeLayer(layer, count);
    if (this.merged[0] < 0) return null;
    const firstArcs = new StaticArray<i32>(count + 1);
    for (let state = 0; state < count; state++) {
      firstArcs[state + 1] = firstArcs[state] + this.copyArcs(this.originals[state], null, 0);
    }
    const arcs = firstArcs[count];
    const finalCosts = new StaticArray<f64>(endCount);
    const diagram = new Diagram(firstArcs, new StaticArray<i32>(arcs), new StaticArray<u16>(arcs), finalCosts);
    const firstEnd = this.layerStarts[this.layerCount - 1];
    for (let state = 0; state < endCount; state++) {
      finalCosts[state] = this.finalCosts[this.originals[state] - firstEnd];
    }
    for (let state = endCount; state < count; state++) this.copyArcs(this.originals[state], diagram, firstArcs[state]);
    return diagram;
  }

  /** Numbers its distinct states from `first` on, and gives the next number. */
  private mergeLayer(layer: i32, first: i32): i32 {
    const distinct = this.next;
    const start = this.layerStarts[layer];
    distinct.clear();
    for (let state = start; state < this.layerStarts[layer + 1]; state++) {
      let isLive = layer == this.layerCount - 1 && this.finalCosts[state - start] < Infinity;
      let key = isLive ? reinterpret<u64>(this.finalCosts[state - start]) : 0;
      for (let arc = this.firstArcs[state], end = this.firstArcs[state + 1]; arc < end; arc++) {
        const target = unchecked(this.merged[this.targets[arc]]);
        if (target < 0) continue;
        key = scramble(key + (<u64> target << 16 | unchecked(this.steps[arc])) + 1);
        isLive = true;
      }
      this.merged[state] = isLive ? first + distinct.numberOf(key) : -1;
      if (isLive) this.originals[this.merged[state]] = state;
    }
    return first + distinct.count;
  }

  /** Gives the number of the state's live arcs. With no diagram, it only counts them. */
  private copyArcs(state: i32, diagram: Diagram | null, at: i32): i32 {
    let count = 0;
    for (let arc = this.firstArcs[state], end = this.firstArcs[state + 1]; arc < end; arc++) {
      const target = unchecked(this.merged[this.targets[arc]]);
      if (target < 0) continue;
      if (diagram !== null) {
        unchecked(diagram.targets[at + count] = target);
        unchecked(diagram.steps[at + count] = this.steps[arc]);
      }
      count++;
    }
    return count;
  }
}

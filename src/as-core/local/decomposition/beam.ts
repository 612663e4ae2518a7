/** Beam search for a cheap path in a diagram under counters that the diagram knows nothing of. */
import { spend } from "../network/propagate";
import { scramble } from "../random";
import { Step } from "./automaton";
import { Counter } from "./counter";
import { Diagram } from "./diagram";
import { Numbering } from "./numbering";
import { Workspace } from "./pricing";

/** The labels that go on from each position. */
const WIDTH = 20;
/** The work of extending a label by one arc, besides a unit for each counter. */
const LABEL_WORK = 5;

/** The beginning of a path. */
class Label {
  state: i32 = 0;
  cost: f64 = 0;
  /** No more than the cost of any path that begins so. */
  bound: f64 = 0;
  /** Its last step, and the place in the beam of the label that it extends. */
  step: i32 = 0;
  parent: i32 = 0;
  totals: StaticArray<i32>;

  constructor(counters: i32) {
    this.totals = new StaticArray<i32>(counters);
  }
}

export class Beam {
  private beam: Label[] = [];
  private size: i32 = 0;
  private candidates: Label[] = [];
  private distinct: Numbering;
  /** For each position and place in the beam: the label's step and parent. */
  private history: StaticArray<i32>;

  constructor(private length: i32, optionCount: i32, mostCounters: i32) {
    this.distinct = new Numbering(WIDTH * optionCount);
    this.history = new StaticArray<i32>(2 * WIDTH * length);
    for (let i = 0; i < WIDTH; i++) this.beam.push(new Label(mostCounters));
    for (let i = 0; i <= this.distinct.room; i++) this.candidates.push(new Label(mostCounters));
  }

  /** As the pricer's, which has filled in the workspace. */
  search(diagram: Diagram, steps: Step[], counters: Counter[], space: Workspace, limit: f64): f64 {
    const root = this.beam[0];
    root.state = diagram.root;
    root.cost = 0;
    root.totals.fill(0);
    this.size = 1;
    for (let position = 0; position < this.length && this.size; position++) {
      this.distinct.clear();
      for (let i = 0; i < this.size; i++) this.extend(i, diagram, steps, counters, space, limit);
      this.narrow(position, position + 1 < this.length ? WIDTH : 1);
    }
    if (!this.size) return Infinity;
    for (let position = this.length - 1, place = 0; position >= 0; position--) {
      const at = 2 * (position * WIDTH + place);
      space.path[position] = this.history[at];
      place = this.history[at + 1];
    }
    return this.beam[0].bound;
  }

  private extend(place: i32, diagram: Diagram, steps: Step[], counters: Counter[], space: Workspace, limit: f64): void {
    const label = this.beam[place];
    const candidates = this.candidates;
    for (let arc = diagram.firstArcs[label.state], end = diagram.firstArcs[label.state + 1]; arc < end; arc++) {
      const count = this.distinct.count;
      const next = unchecked(candidates[count]);
      next.step = unchecked(diagram.steps[arc]);
      next.state = unchecked(diagram.targets[arc]);
      next.cost = label.cost + unchecked(space.stepCosts[next.step]);
      let bound = next.cost + unchecked(space.toGo[next.state]);
      if (bound == Infinity) continue;
      spend(LABEL_WORK + counters.length);
      const step = unchecked(steps[next.step]);
      let key = <u64> next.state;
      for (let i = 0; i < counters.length; i++) {
        const counter = unchecked(counters[i]);
        const total = unchecked(next.totals[i] = label.totals[i] + step.amounts[counter.index]);
        bound += counter.boundAt(step.position + 1, total);
        // Labels that differ only in a counter which has never mattered are taken for one.
        if (counter.misses) key = scramble(key + 1) + <u64> total;
      }
      if (bound >= limit) continue;
      next.bound = bound;
      next.parent = place;
      const number = this.distinct.numberOf(key);
      if (number < count && bound < candidates[number].bound) swap(candidates, number, candidates, count);
    }
  }

  /** Makes the candidates with the least bounds the beam. */
  private narrow(position: i32, width: i32): void {
    const candidates = this.candidates;
    const count = this.distinct.count;
    if (count > width) selectLeast(candidates, count, width);
    this.size = min(count, width);
    for (let i = 0; i < this.size; i++) {
      this.history[2 * (position * WIDTH + i)] = candidates[i].step;
      this.history[2 * (position * WIDTH + i) + 1] = candidates[i].parent;
      swap(this.beam, i, candidates, i);
    }
  }
}

/** @inline */
function swap(first: Label[], i: i32, second: Label[], j: i32): void {
  const label = unchecked(first[i]);
  unchecked(first[i] = second[j]);
  unchecked(second[j] = label);
}

/** Quickselect: brings the `wanted` least of the first `count` labels to the front. */
function selectLeast(labels: Label[], count: i32, wanted: i32): void {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = labels[wanted - 1].bound;
    let i = low;
    let j = high;
    while (i <= j) {
      while (unchecked(labels[i].bound) < pivot) i++;
      while (unchecked(labels[j].bound) > pivot) j--;
      if (i <= j) swap(labels, i++, labels, j--);
    }
    if (j < wanted - 1) low = i;
    if (i > wanted - 1) high = j;
  }
}

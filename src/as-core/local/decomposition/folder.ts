/** Folds a counter into a diagram: makes their product, whose paths have the counter's cost too. */
import { Step } from "./automaton";
import { Counter, NO_PLATEAU } from "./counter";
import { Diagram, DiagramDraft } from "./diagram";

/** A shortest path through more arcs than this, before they are merged, takes longer than a beam search. */
const MOST_ARCS = 40_000;

/** The states of the product at one position. Each is one of the diagram, with the total so far, or with the final one once its cost is settled. */
class Layer {
  states: StaticArray<i32>;
  totals: StaticArray<i32>;
  settled: StaticArray<bool>;

  constructor(room: i32) {
    this.states = new StaticArray<i32>(room);
    this.totals = new StaticArray<i32>(room);
    this.settled = new StaticArray<bool>(room);
  }
}

export class Folder {
  private layer: Layer;
  private next: Layer;
  /** The least and the most that a path from each state adds. */
  private least: StaticArray<i32>;
  private most: StaticArray<i32>;

  constructor(private draft: DiagramDraft, private length: i32, mostStates: i32) {
    this.layer = new Layer(draft.next.room);
    this.next = new Layer(draft.next.room);
    this.least = new StaticArray<i32>(mostStates);
    this.most = new StaticArray<i32>(mostStates);
  }

  /** Null if that is too large, or has no path. */
  fold(counter: Counter, diagram: Diagram, steps: Step[]): Diagram | null {
    const draft = this.draft;
    this.measure(counter.index, diagram, steps);
    this.next.states[0] = diagram.root;
    this.next.totals[0] = 0;
    this.next.settled[0] = false;
    draft.begin(MOST_ARCS);
    for (let position = 0; position < this.length; position++) {
      const layer = this.next;
      this.next = this.layer;
      this.layer = layer;
      for (let i = 0, width = draft.beginLayer(); i < width; i++) {
        if (!this.expand(i, counter, diagram, steps)) return null;
      }
    }
    for (let i = 0, width = draft.beginLayer(); i < width; i++) {
      draft.addEnd(diagram.finalCosts[this.next.states[i]] + counter.costOf(this.next.totals[i]));
    }
    return draft.finish();
  }

  private expand(i: i32, counter: Counter, diagram: Diagram, steps: Step[]): bool {
    const draft = this.draft;
    const state = this.layer.states[i];
    draft.beginState();
    for (let arc = diagram.firstArcs[state], end = diagram.firstArcs[state + 1]; arc < end; arc++) {
      if (draft.isFull) return false;
      const target = diagram.targets[arc];
      let total = this.layer.totals[i];
      let isSettled = this.layer.settled[i];
      if (!isSettled) {
        total += steps[diagram.steps[arc]].amounts[counter.index];
        if (counter.boundBetween(total + this.least[target], total + this.most[target]) == Infinity) continue;
        const plateau = counter.plateauOf(total + this.least[target], total + this.most[target]);
        isSettled = plateau != NO_PLATEAU;
        if (isSettled) total = plateau;
      }
      if (!draft.addArc(diagram.steps[arc], <u64> target << 33 | <u64> isSettled << 32 | <u32> total)) continue;
      const added = draft.next.count - 1;
      this.next.states[added] = target;
      this.next.totals[added] = total;
      this.next.settled[added] = isSettled;
    }
    return true;
  }

  private measure(counter: i32, diagram: Diagram, steps: Step[]): void {
    for (let state = 0; state < diagram.stateCount; state++) {
      const isEnd = state < diagram.finalCosts.length;
      let least = isEnd ? 0 : i32.MAX_VALUE;
      let most = isEnd ? 0 : i32.MIN_VALUE;
      for (let arc = diagram.firstArcs[state], end = diagram.firstArcs[state + 1]; arc < end; arc++) {
        const amount = steps[diagram.steps[arc]].amounts[counter];
        least = min(least, amount + this.least[diagram.targets[arc]]);
        most = max(most, amount + this.most[diagram.targets[arc]]);
      }
      this.least[state] = least;
      this.most[state] = most;
    }
  }
}

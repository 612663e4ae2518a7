/** Covers the graph of disjunctions with cliques, and reads each as an exclusive group with lengths and set-up times. */
import { Certainty } from "../finding";
import { Disjunctions } from "./disjunctions";
import { ANY_OPTION, Exclusive, NO_LAG, Precedence, Schedule, Task, Use } from "./schedule";

/** How far a chain of precedences is followed from a task. A job has fewer operations than this. */
const LONGEST_CHAIN = 128;
/** Visits of neighbours, in all. A graph that is no union of a few cliques would take a cubic number. */
const MOST_VISITS: i64 = 100_000_000;

export class Exclusives {
  /** For each edge: whether a group has it, and whether one that is `Equivalent` does. */
  isCovered: StaticArray<bool>;
  isReplaced: StaticArray<bool>;
  /** The halves of edges at each vertex. Half `h` leaves `ends[h]` for `ends[h ^ 1]`. */
  private first: StaticArray<i32>;
  private halves: StaticArray<i32>;
  /** For each task, those that it is chained to, either way. Two of them never overlap, edge or no edge. */
  private chained: Task[][] = [];
  /** For each vertex: how many members of the clique in hand it can stand beside, and the last of them to say so. */
  private support: StaticArray<i32>;
  private supporter: StaticArray<i32>;
  private places: StaticArray<i32>;
  private stamp: i32 = 0;
  private opened: i32 = 0;
  private visits: i64 = 0;

  constructor(private graph: Disjunctions, private schedule: Schedule) {
    const count = graph.tasks.length;
    const ends = graph.ends;
    const first = new StaticArray<i32>(count + 2);
    const halves = new StaticArray<i32>(ends.length);
    for (let h = 0; h < ends.length; h++) first[ends[h] + 2]++;
    for (let v = 0; v < count; v++) first[v + 2] += first[v + 1];
    for (let h = 0; h < ends.length; h++) halves[first[ends[h] + 1]++] = h;
    this.first = first;
    this.halves = halves;
    this.isCovered = new StaticArray<bool>(graph.facts.length);
    this.isReplaced = new StaticArray<bool>(graph.facts.length);
    this.support = new StaticArray<i32>(count);
    this.supporter = new StaticArray<i32>(count);
    this.places = new StaticArray<i32>(count).fill(-1);
  }

  cover(): void {
    if (this.isCovered.length) this.findChains();
    for (let edge = 0; edge < this.isCovered.length && this.visits < MOST_VISITS; edge++) {
      if (!this.isCovered[edge]) this.addGroup(this.cliqueAround(edge), edge);
    }
  }

  private findChains(): void {
    const tasks = this.schedule.tasks;
    const seen = new StaticArray<i32>(tasks.length);
    const pending: Task[] = [];
    for (let i = 0; i < tasks.length; i++) this.chained.push([]);
    for (let i = 0; i < tasks.length; i++) {
      pending.length = 0;
      pending.push(tasks[i]);
      for (let at = 0; at < pending.length && at < LONGEST_CHAIN; at++) {
        const outgoing = pending[at].outgoing;
        for (let j = 0; j < outgoing.length; j++) {
          const next = outgoing[j].to;
          if (!isLink(outgoing[j]) || seen[next.number] == i + 1 || next == tasks[i]) continue;
          seen[next.number] = i + 1;
          pending.push(next);
          this.chained[i].push(next);
          this.chained[next.number].push(tasks[i]);
        }
      }
    }
  }

  private credit(vertex: i32): void {
    const last = unchecked(this.supporter[vertex]);
    if (last == this.stamp) return;
    unchecked(this.support[vertex] = last > this.opened ? this.support[vertex] + 1 : 1);
    unchecked(this.supporter[vertex] = this.stamp);
  }

  private creditTask(task: Task): void {
    const tasks = this.graph.tasks;
    for (let v = this.graph.firstVertex[task.number]; v < tasks.length && tasks[v] == task; v++) this.credit(v);
  }

  private admit(vertex: i32, clique: i32[]): void {
    const graph = this.graph;
    const task = graph.tasks[vertex];
    this.places[vertex] = clique.length;
    clique.push(vertex);
    this.stamp++;
    for (let i = this.first[vertex]; i < this.first[vertex + 1]; i++) {
      this.credit(unchecked(graph.ends[this.halves[i] ^ 1]));
    }
    this.visits += this.first[vertex + 1] - this.first[vertex];
    // Two options of one choice never meet.
    const rivals = task.choice === null ? [task] : task.choice!.tasks;
    for (let i = 0; i < rivals.length && graph.options[vertex] != ANY_OPTION; i++) {
      for (let k = 0; k < task.optionCount; k++) {
        if (k != graph.options[vertex]) this.credit(graph.firstVertex[rivals[i].number] + 1 + k);
      }
    }
    const chained = this.chained[task.number];
    for (let i = 0; i < chained.length; i++) this.creditTask(chained[i]);
  }

  private cliqueAround(edge: i32): i32[] {
    const ends = this.graph.ends;
    const clique: i32[] = [];
    this.opened = this.stamp;
    this.admit(ends[2 * edge], clique);
    this.admit(ends[2 * edge + 1], clique);
    for (let end = 0; end < 2; end++) {
      for (let i = this.first[clique[end]]; i < this.first[clique[end] + 1]; i++) {
        const vertex = ends[this.halves[i] ^ 1];
        const isSupported = this.supporter[vertex] > this.opened && this.support[vertex] == clique.length;
        if (isSupported && this.places[vertex] < 0) this.admit(vertex, clique);
      }
    }
    return clique;
  }

  private addGroup(clique: i32[], seed: i32): void {
    const graph = this.graph;
    const size = clique.length;
    const gaps = new StaticArray<i64>(size * size).fill(NO_LAG);
    const edges: i32[] = [];
    const group = new Exclusive(graph.facts[seed].conjunct.statement, Certainty.Equivalent);
    group.isBetweenNeighbours = true;
    for (let a = 0; a < size; a++) {
      for (let i = this.first[clique[a]]; i < this.first[clique[a] + 1]; i++) {
        const half = this.halves[i];
        const b = this.places[graph.ends[half ^ 1]];
        const isChained = graph.facts[half >> 1].isChained;
        // The gap between neighbours bounds that between others only as the least over all that could come between.
        if (isChained && (b < 0 || graph.hasInstantLinks)) group.certainty = Certainty.Suggested;
        if (b < 0) continue;
        if (!isChained) group.isBetweenNeighbours = false;
        const lag = graph.lags[half];
        // Two disjunctions on one pair come to the greater lags only if each rules out the other's opposite.
        if (gaps[a * size + b] != NO_LAG && min(lag, gaps[a * size + b]) + graph.lags[half ^ 1] <= 0) {
          group.certainty = Certainty.Suggested;
        }
        gaps[a * size + b] = max(gaps[a * size + b], lag);
        group.certainty = max(group.certainty, graph.facts[half >> 1].certainty);
        if (half & 1) edges.push(half >> 1);
      }
    }
    for (let a = 0; a < size; a++) {
      this.places[clique[a]] = -1;
      group.uses.push(new Use(graph.tasks[clique[a]], graph.options[clique[a]], 0, 0));
    }
    fitIntervals(group, gaps);
    for (let i = 0; i < edges.length; i++) {
      this.isCovered[edges[i]] = true;
      if (group.certainty == Certainty.Equivalent) this.isReplaced[edges[i]] = true;
    }
    this.schedule.exclusives.push(group);
  }
}

function isLink(precedence: Precedence): bool {
  return precedence.least >= 0 && precedence.fact.certainty != Certainty.Suggested;
}

/** Gives each use the longest length that its offset allows, and says whether any gap is longer still. */
function fitLengths(uses: Use[], gaps: StaticArray<i64>): bool {
  let hasSetups = false;
  for (let a = 0; a < uses.length; a++) {
    let least = -NO_LAG;
    let most = NO_LAG;
    for (let b = 0; b < uses.length; b++) {
      const gap = unchecked(gaps[a * uses.length + b]);
      if (gap == NO_LAG) continue;
      least = min(least, gap + uses[b].offset - uses[a].offset);
      most = max(most, gap + uses[b].offset - uses[a].offset);
    }
    uses[a].length = least;
    if (most > least) hasSetups = true;
  }
  return hasSetups;
}

/** Where the cells are ends, a gap hangs on the later task: each starts before its cell by the least gap into it. */
function offsetAsEnds(uses: Use[], gaps: StaticArray<i64>): void {
  for (let b = 0; b < uses.length; b++) {
    let least = -NO_LAG;
    for (let a = 0; a < uses.length; a++) {
      if (gaps[a * uses.length + b] != NO_LAG) least = min(least, gaps[a * uses.length + b]);
    }
    uses[b].offset = -least;
  }
}

function totalLength(uses: Use[]): f64 {
  let total: f64 = 0;
  for (let i = 0; i < uses.length; i++) total += <f64> uses[i].length;
  return total;
}

function fitIntervals(group: Exclusive, gaps: StaticArray<i64>): void {
  const uses = group.uses;
  let hasSetups = fitLengths(uses, gaps);
  if (hasSetups) {
    const asStarts = totalLength(uses);
    offsetAsEnds(uses, gaps);
    hasSetups = fitLengths(uses, gaps);
    if (hasSetups && totalLength(uses) <= asStarts) {
      for (let i = 0; i < uses.length; i++) uses[i].offset = 0;
      fitLengths(uses, gaps);
    }
  }
  for (let a = 0; a < uses.length; a++) {
    if (uses[a].length < 0) group.certainty = Certainty.Suggested;
    if (!uses[a].length || hasSetups) group.certainty = max(group.certainty, Certainty.Implied);
    for (let b = 0; b < uses.length; b++) {
      const at = a * uses.length + b;
      if (gaps[at] == NO_LAG && !isKeptApart(uses[a], uses[b])) group.certainty = Certainty.Suggested;
      gaps[at] = gaps[at] == NO_LAG ? 0 : gaps[at] + uses[b].offset - uses[a].offset - uses[a].length;
    }
  }
  if (hasSetups) group.setups = gaps;
}

/** For two uses with no edge: whether they never meet, or a chain from the first surely waits for its end. */
function isKeptApart(a: Use, b: Use): bool {
  if (a.task == b.task || a.task.choice == b.task.choice && a.option != b.option && min(a.option, b.option) >= 0) {
    return true;
  }
  if (!a.offset && !b.offset) return waitsForEnd(a);
  // Ends: the chain's last link holds the later task's length.
  return a.offset == -a.length && b.offset == -b.length && waitsForStart(b);
}

function waitsForEnd(use: Use): bool {
  const outgoing = use.task.outgoing;
  for (let i = 0; i < outgoing.length; i++) {
    for (let k = 0; k < outgoing[i].to.optionCount && isLink(outgoing[i]); k++) {
      const isPossible = outgoing[i].to.choice != use.task.choice || use.option == k || use.option == ANY_OPTION;
      const lag = use.option == ANY_OPTION ? outgoing[i].least : outgoing[i].lag(use.option, k);
      if (isPossible && lag < use.length) return false;
    }
  }
  return true;
}

function waitsForStart(use: Use): bool {
  const incoming = use.task.incoming;
  for (let i = 0; i < incoming.length; i++) if (isLink(incoming[i]) && incoming[i].least < use.length) return false;
  return true;
}

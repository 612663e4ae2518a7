/** The graph of pairs of tasks that must not overlap. A vertex is a task under one of its options, or under any. */
import { Form } from "../normal/form";
import { earlierOf, laterOf } from "./clauses";
import { ANY_OPTION, Fact, NO_LAG, Task } from "./schedule";
import { anyHolds, IMPOSSIBLE, lagOf, Tasks } from "./tasks";

/** An edge takes about 60 bytes. */
const MOST_EDGES = 1_500_000;
/** How many pairs of options may be tried in all, which takes about a second. */
const MOST_TRIALS: i64 = 40_000_000;

export class Disjunctions {
  /** For each vertex. */
  tasks: Task[] = [];
  options: i32[] = [];
  /** For each edge, its two ends, and then the lag from each to the other. */
  ends: i32[] = [];
  lags: i64[] = [];
  facts: Fact[] = [];
  /** The facts that it says all of. */
  taken: Fact[] = [];
  /** For each task, its vertex under any option; those under each option follow it. */
  firstVertex: StaticArray<i32>;
  /** Whether two neighbours in a queue can have one time, so that others may pass between them. */
  hasInstantLinks: bool = false;
  private trials: i64 = 0;

  constructor(private all: Tasks) {
    const tasks = all.schedule.tasks;
    this.firstVertex = new StaticArray<i32>(tasks.length);
    for (let i = 0; i < tasks.length; i++) {
      this.firstVertex[i] = this.tasks.length;
      for (let k = ANY_OPTION, count = tasks[i].choice === null ? 0 : tasks[i].optionCount; k < count; k++) {
        this.tasks.push(tasks[i]);
        this.options.push(k);
      }
    }
  }

  /** `forth` and `back` are opposite orders, and `whole` is the clause that they make with the escapes. */
  add(fact: Fact, whole: Form, forth: Form, back: Form, escapes: Form[]): bool {
    const all = this.all;
    const a = all.of(earlierOf(forth));
    const b = all.of(laterOf(forth));
    if (a === null || b === null || !all.isAbout(whole, a, b, 4)) return false;
    const countOfA = all.readsChoiceOf(a) ? a.optionCount : 0;
    const countOfB = all.readsChoiceOf(b) ? b.optionCount : 0;
    const before = this.facts.length;
    if ((this.trials += countOfA * countOfB) > MOST_TRIALS || before > MOST_EDGES) return false;
    for (let i = countOfA ? 0 : ANY_OPTION; i < countOfA; i++) {
      if (countOfA) a.select(i);
      for (let j = countOfB ? 0 : ANY_OPTION; j < countOfB; j++) {
        if (countOfB && a.choice == b.choice && i != j) continue;
        if (countOfB) b.select(j);
        if (anyHolds(escapes)) continue;
        const there = lagOf(forth);
        const home = lagOf(back);
        if (fact.isChained && min(there, home) <= 0) this.hasInstantLinks = true;
        if (there == NO_LAG || home == NO_LAG || there + home <= 0) continue;
        if (there == IMPOSSIBLE || home == IMPOSSIBLE) return this.withdraw(before);
        this.ends.push(this.firstVertex[a.number] + 1 + i);
        this.ends.push(this.firstVertex[b.number] + 1 + j);
        this.lags.push(there);
        this.lags.push(home);
        this.facts.push(fact);
      }
    }
    this.taken.push(fact);
    return true;
  }

  private withdraw(edges: i32): bool {
    this.facts.length = edges;
    this.ends.length = this.lags.length = 2 * edges;
    return false;
  }
}

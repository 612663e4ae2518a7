/**
 * Bounds a makespan by the work on each machine and resource. Any set of tasks starts no earlier than its least head,
 * takes its work divided by the capacity, and leaves at least its least tail.
 */
import { INT_LIMIT, Value } from "../../value/value";
import { atMostZero } from "../network/compare";
import { canBe, NARROW } from "../network/domain";
import { boundTimes, floorDivide, lowPlus } from "../network/interval";
import { highOf, Linear, lowOf } from "../network/linear";
import { entriesOf, FALSE, isVariable, Kind, Node, nodeOf, operandAt, resolve, TRUE } from "../network/node";
import { admits, post } from "../network/propagate";
import { isInRange } from "../range";
import { NO_PATH, Precedences } from "./precedences";

/** Each head is tried as the least of a set, which is quadratic; so for many tasks only this many are. */
const MOST_THRESHOLDS = 256;

/** A task at its shortest, which leads to the makespan. */
class Work {
  constructor(public start: Value, public presence: Value, public head: i64, public amount: i64, public tail: i64) {}
}

function dividedUp(amount: i64, capacity: i64): i64 {
  return -floorDivide(-amount, capacity);
}

/** The best bound of the sets that a least head and a least tail pick out. For one machine, that is Jackson's. */
function boundOfSets(tasks: Work[], capacity: i64): i64 {
  tasks.sort((a, b) => i32(a.tail < b.tail) - i32(a.tail > b.tail));
  const heads = tasks.map<i64>((task) => task.head).sort();
  let bound = NO_PATH;
  for (let i = 0; i < heads.length; i += 1 + heads.length / MOST_THRESHOLDS) {
    let work: i64 = 0;
    for (let j = 0; j < tasks.length; j++) {
      if (tasks[j].head < heads[i]) continue;
      work = lowPlus(work, tasks[j].amount);
      bound = max(bound, lowPlus(lowPlus(heads[i], dividedUp(work, capacity)), tasks[j].tail));
    }
  }
  return bound;
}

/** Whether the literals test one variable, and one of them holds whatever its value. */
function isExhaustive(options: Work[]): bool {
  const test = nodeOf(options[0].presence);
  const variable = test.count == 3 ? operandAt(test, 1) : 0;
  for (let i = 0; i < options.length; i++) {
    if (options[i].presence == (options[0].presence ^ 1)) return true;
    const node = nodeOf(options[i].presence);
    if (node.count != 3 || node.kind != Kind.Equal && node.kind != Kind.AtMost || operandAt(node, 1) != variable) {
      return false;
    }
  }
  if (highOf(variable) - NARROW > lowOf(variable)) return false;
  for (let value = lowOf(variable); value <= highOf(variable); value++) {
    let isCovered = !canBe(resolve(variable), value);
    for (let i = 0; i < options.length && !isCovered; i++) isCovered = admits(options[i].presence, value);
    if (!isCovered) return false;
  }
  return true;
}

export class Loads {
  bound: i64 = NO_PATH;
  /** Of the machines that have optional tasks: how many there are, their sure tasks, and the others by their starts. */
  private machines: i64 = 0;
  private pooled: Work[] = [];
  private options: Map<Value, Work[]> = new Map();

  constructor(private graph: Precedences, private heads: i64[], private tails: i64[], private makespan: Value) {}

  /** Of a NoOverlap or a Cumulative that is posted. */
  add(node: Node): void {
    const isMachine = node.kind == Kind.NoOverlap;
    const capacity = isMachine ? 1 : highOf(operandAt(node, 5));
    const tasks = this.tasksOf(node, isMachine ? null : entriesOf(node, 4));
    const sure = tasks.filter((task) => task.presence == TRUE);
    if (capacity < 1) return;
    this.bound = max(this.bound, boundOfSets(sure, capacity));
    if (!isMachine || sure.length == tasks.length) return;
    this.postLoad(tasks);
    this.machines++;
    for (let i = 0; i < tasks.length; i++) {
      const task = tasks[i];
      if (task.presence == TRUE) this.pooled.push(task);
      else if (this.options.has(task.start)) this.options.get(task.start).push(task);
      else this.options.set(task.start, [task]);
    }
  }

  /** Machines that share tasks are together one resource, on which each task does the least of its options. */
  addChoices(): void {
    const choices = this.options.values();
    for (let i = 0; i < choices.length; i++) {
      if (!isExhaustive(choices[i])) continue;
      const least = choices[i][0];
      for (let j = 1; j < choices[i].length; j++) {
        least.amount = min(least.amount, choices[i][j].amount);
        least.tail = min(least.tail, choices[i][j].tail);
      }
      this.pooled.push(least);
    }
    if (this.machines) this.bound = max(this.bound, boundOfSets(this.pooled, this.machines));
  }

  private tasksOf(node: Node, demands: Value[] | null): Work[] {
    const starts = entriesOf(node, 0);
    const durations = entriesOf(node, 1);
    const presences = entriesOf(node, 3);
    const tasks: Work[] = [];
    for (let i = 0; i < starts.length; i++) {
      const vertex = isVariable(starts[i]) && presences[i] != FALSE ? this.graph.find(starts[i]) : -1;
      if (vertex < 0 || this.tails[vertex] == NO_PATH) continue;
      const duration = lowOf(durations[i]);
      const amount = boundTimes(duration, demands ? lowOf(demands[i]) : 1);
      if (amount > 0) {
        tasks.push(new Work(starts[i], presences[i], this.heads[vertex], amount, this.tails[vertex] - duration));
      }
    }
    return tasks;
  }

  /** What a machine is given must fit before the makespan. Solvers relax this well, and its disjunctions badly. */
  private postLoad(tasks: Work[]): void {
    let head = INT_LIMIT;
    let tail = INT_LIMIT;
    let most: i64 = 0;
    for (let i = 0; i < tasks.length; i++) {
      head = min(head, tasks[i].head);
      tail = min(tail, tasks[i].tail);
      most = lowPlus(most, tasks[i].amount);
    }
    // Each task's path bounds the makespan even where it is absent, so this holds of an idle machine too.
    const reach = lowPlus(
      lowPlus(abs(head), abs(tail)),
      lowPlus(most, max(-lowOf(this.makespan), highOf(this.makespan))),
    );
    if (!isInRange(reach)) return;
    const excess = new Linear().add(head + tail).add(this.makespan, -1);
    for (let i = 0; i < tasks.length; i++) excess.add(tasks[i].presence, tasks[i].amount);
    post(atMostZero(excess));
  }
}

/** No-overlap and cumulative constraints: their nodes, the forms that FlatZinc solvers have, and their decompositions. */
import { Value } from "../../value/value";
import { extreme, operand, operands, times, unfolded, unfoldedAll } from "../network/arithmetic";
import { atMost, less } from "../network/compare";
import { leastOfAll } from "../network/decompositions";
import { global, repeats } from "../network/globals";
import { boundTimes, highPlus } from "../network/interval";
import { allConstants, current, highOf, isLiteral, Linear, linearOf, lowOf, plus, scaled } from "../network/linear";
import { all, any, both, either } from "../network/logic";
import { arrayOf, FALSE, isConstant, isVariable, Kind, nodeOf, not, operandAt, resolve, TRUE } from "../network/node";
import { isInRange } from "../range";
import { target } from "../target";

/** A global on fewer tasks than this is no stronger than its decomposition. */
export const FEWEST_TASKS = 3;
/** Beyond this many tasks, a Boolean for each pair costs a solver more than it learns from them. */
const MOST_PAIRED = 400;

/** An amount as a literal, and what the amount is where that holds. Elsewhere it is 0 or less. */
class Switched {
  on: Value = TRUE;

  constructor(public amount: Value) {
    for (let form = linearOf(amount); form.size == 1; form = linearOf(this.amount)) {
      const node = nodeOf(form.variable(0));
      if (node.isBoolean && form.low() <= 0) {
        this.on = both(this.on, less(0, this.amount));
        this.amount = form.high();
      } else if (!form.constant && node.kind == Kind.Times && isLiteral(operandAt(node, 0))) {
        const factor = resolve(operandAt(node, 1));
        // An equation may have merged the product with its own factor.
        if (factor == form.variable(0)) break;
        this.on = both(this.on, operandAt(node, 0));
        this.amount = scaled(factor, form.weight(0));
      } else break;
    }
  }
}

/** Every duration here is positive. A task that would have none is absent. */
export class Tasks {
  constructor(
    public starts: Value[] = [],
    public durations: Value[] = [],
    public presences: Value[] = [],
    public demands: Value[] = [],
  ) {}

  get length(): i32 {
    return this.starts.length;
  }

  add(start: Value, duration: Value, presence: Value = TRUE, demand: Value = 1): void {
    const length = new Switched(duration);
    presence = all([presence, length.on, less(0, length.amount)]);
    if (lowOf(demand) >= 0) {
      const height = new Switched(demand);
      presence = highOf(demand) ? both(presence, height.on) : FALSE;
      if (lowOf(height.amount) >= 0) demand = height.amount;
    }
    if (presence == FALSE) return;
    this.starts.push(start);
    this.durations.push(current(extreme(Kind.Max, [length.amount, 1])));
    this.presences.push(presence);
    this.demands.push(current(demand));
  }

  end(task: i32): Value {
    return plus(this.starts[task], this.durations[task]);
  }

  latestEnd(): i64 {
    let latest = i64.MIN_VALUE;
    for (let i = 0; i < this.length; i++) latest = max(latest, highOf(this.end(i)));
    return latest;
  }

  /** The first four operands of a NoOverlap or a Cumulative. */
  intervals(): Value[] {
    const ends = new Array<Value>(this.length);
    for (let i = 0; i < ends.length; i++) if (!isConstant(this.durations[i])) ends[i] = this.end(i);
    return [integers(this.starts), integers(this.durations), integers(ends), arrayOf(this.presences, true)];
  }

  /** With the forms that its sums stand for, so that a decomposition needs no variables for them. */
  unfolded(): Tasks {
    return new Tasks(unfoldedAll(this.starts), unfoldedAll(this.durations), this.presences, unfoldedAll(this.demands));
  }

  /** Whether no two overlap. */
  areApart(): Value {
    const conditions: Value[] = [];
    for (let i = 0; i < this.length; i++) {
      for (let j = 0; j < i; j++) {
        if (this.presences[i] == not(this.presences[j])) continue;
        conditions.push(any([
          not(this.presences[i]),
          not(this.presences[j]),
          atMost(this.end(i), this.starts[j]),
          atMost(this.end(j), this.starts[i]),
        ]));
      }
    }
    return all(conditions);
  }

  private loadAt(moment: Value): Value {
    const load = new Linear();
    for (let i = 0; i < this.length; i++) {
      const runs = all([this.presences[i], atMost(this.starts[i], moment), less(moment, this.end(i))]);
      load.add(times(runs, this.demands[i]));
    }
    return load.toValue();
  }

  /** A load can only rise where a task starts, or where one with a negative demand ends. */
  areWithin(capacity: Value): Value {
    const conditions = [atMost(0, capacity)];
    for (let i = 0; i < this.length; i++) {
      if (highOf(this.demands[i]) > 0) conditions.push(atMost(this.loadAt(this.starts[i]), capacity));
      if (lowOf(this.demands[i]) < 0) conditions.push(atMost(this.loadAt(this.end(i)), capacity));
    }
    return all(conditions);
  }
}

function integers(values: Value[]): Value {
  return arrayOf(operands(values), false);
}

function filled(length: i32, value: Value): Value[] {
  return new Array<Value>(length).fill(value);
}

export function noOverlap(tasks: Tasks, posted: bool): Value {
  return posted && tasks.length >= FEWEST_TASKS ? global(Kind.NoOverlap, tasks.intervals()) : tasks.areApart();
}

export function cumulative(tasks: Tasks, capacity: Value, posted: bool): Value {
  if (!posted || tasks.length < FEWEST_TASKS || leastOfAll(tasks.demands) < 0) return tasks.areWithin(capacity);
  const conditions = [atMost(0, capacity)];
  let most: i64 = 0;
  for (let i = 0; i < tasks.length; i++) {
    conditions.push(either(not(tasks.presences[i]), atMost(tasks.demands[i], capacity)));
    most = highPlus(most, highOf(tasks.demands[i]));
  }
  if (most > lowOf(capacity)) {
    conditions.push(global(Kind.Cumulative, tasks.intervals().concat([integers(tasks.demands), operand(capacity)])));
  }
  return all(conditions);
}

/** Solvers add up demands, and multiply them by times, without looking out for overflow. */
function hasSmallEnergy(tasks: Tasks, capacity: Value): bool {
  let energy: i64 = 0;
  for (let i = 0; i < tasks.length; i++) {
    energy = highPlus(energy, boundTimes(highOf(tasks.demands[i]), highOf(tasks.durations[i])));
  }
  const span = highPlus(max(0, tasks.latestEnd()), max(0, -leastOfAll(tasks.starts)));
  return isInRange(energy) && isInRange(boundTimes(max(1, highOf(capacity)), span));
}

/** In a form that a FlatZinc solver has, or FALSE if the target has none for these tasks. */
function plainCumulative(tasks: Tasks, capacity: Value): Value {
  if (!hasSmallEnergy(tasks, capacity)) return FALSE;
  const starts = tasks.starts.slice();
  const durations = tasks.durations.slice();
  const isFixed = allConstants(durations) && allConstants(tasks.demands) && isConstant(capacity);
  if (isFixed && !allConstants(tasks.presences) && target.takes(Kind.OptionalCumulative)) {
    const presences = arrayOf(tasks.presences, true);
    return global(Kind.OptionalCumulative, [
      integers(starts),
      integers(durations),
      integers(tasks.demands),
      presences,
      capacity,
    ]);
  }
  const varies = !allConstants(tasks.demands) || !allConstants(tasks.presences);
  const kind = varies ? Kind.VariableCumulative : isFixed ? Kind.FixedCumulative : Kind.ElasticCumulative;
  if (!target.takes(kind)) return FALSE;
  const demands = new Array<Value>(tasks.length);
  for (let i = 0; i < demands.length; i++) demands[i] = times(tasks.presences[i], tasks.demands[i]);
  if (varies && !isConstant(capacity)) {
    // Gecode would write a sum for every moment, so one long task takes what the capacity falls short of its most.
    starts.push(leastOfAll(tasks.starts));
    durations.push(tasks.latestEnd() - leastOfAll(tasks.starts));
    demands.push(plus(highOf(capacity), capacity, -1));
    capacity = highOf(capacity);
  }
  return global(kind, [integers(starts), integers(durations), integers(demands), capacity]);
}

/** Without the tasks that have turned out to be absent. */
function presentTasks(starts: Value[], durations: Value[], presences: Value[], demands: Value[]): Tasks {
  const tasks = new Tasks();
  for (let i = 0; i < starts.length; i++) tasks.add(starts[i], durations[i], presences[i], demands[i]);
  return tasks;
}

export function splitNoOverlap(starts: Value[], durations: Value[], _ends: Value[], presences: Value[]): Value {
  const tasks = presentTasks(starts, durations, presences, filled(starts.length, 1));
  if (tasks.length < FEWEST_TASKS || !hasSmallEnergy(tasks, 1)) return tasks.unfolded().areApart();
  const kind = allConstants(tasks.presences) ? Kind.Unary : Kind.OptionalUnary;
  if (allConstants(tasks.durations) && target.takes(kind) && tasks.length <= MOST_PAIRED) {
    const lists = [integers(tasks.starts), integers(tasks.durations)];
    return global(kind, kind == Kind.Unary ? lists : lists.concat([arrayOf(tasks.presences, true)]));
  }
  const resource = plainCumulative(tasks, 1);
  if (resource != FALSE && tasks.length > MOST_PAIRED) return resource;
  // The pairs give a solver orders to learn about, and the resource counts the work that is left.
  return both(tasks.unfolded().areApart(), resource == FALSE ? TRUE : resource);
}

export function suitsCumulative(
  starts: Value[],
  durations: Value[],
  _ends: Value[],
  presences: Value[],
  demands: Value[],
  capacity: Value,
): bool {
  return hasSmallEnergy(new Tasks(starts, durations, presences, demands), capacity);
}

export function splitCumulative(
  starts: Value[],
  durations: Value[],
  _ends: Value[],
  presences: Value[],
  demands: Value[],
  capacity: Value,
): Value {
  const tasks = presentTasks(starts, durations, presences, demands);
  const plain = tasks.length < FEWEST_TASKS ? FALSE : plainCumulative(tasks, capacity);
  return plain == FALSE ? tasks.unfolded().areWithin(unfolded(capacity)) : plain;
}

/** Gecode refuses a variable that stands in two places. */
export function suitsPlainCumulative(starts: Value[], _durations: Value[], _demands: Value[], _capacity: Value): bool {
  return !repeats(starts.filter((start) => isVariable(start)));
}

export function splitPlainCumulative(starts: Value[], durations: Value[], demands: Value[], capacity: Value): Value {
  return new Tasks(starts, durations, filled(starts.length, TRUE), demands).unfolded().areWithin(unfolded(capacity));
}

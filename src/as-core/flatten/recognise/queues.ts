/**
 * Recognises a machine that is written as a queue of varying length: up to the length, each position's task ends before
 * the next one's starts. No two tasks in the queue then overlap, which is posted beside the constraints.
 */
import { mark, release } from "../../base/memory";
import { INT_LIMIT, UNDEFINED, Value } from "../../value/value";
import { FEWEST_TASKS, noOverlap, Tasks } from "../globals/schedules";
import { unfolded } from "../network/arithmetic";
import { atMost, equal } from "../network/compare";
import { greatestOfAll, leastOfAll } from "../network/decompositions";
import { canBe, NARROW } from "../network/domain";
import { Linear, linearOf, lowOf, plus } from "../network/linear";
import { any, both, disjunctsOf } from "../network/logic";
import {
  FALSE,
  holdsOnlyConstants,
  isLinear,
  isNegated,
  isVariable,
  Kind,
  network,
  Node,
  nodeOf,
  nodesByAge,
  operandAt,
  referenceTo,
  resolve,
  resolveAll,
  TRUE,
} from "../network/node";
import { post } from "../network/propagate";
import { target } from "../target";
import { Probe, WIDEST } from "./probe";
import { cellsOf } from "./rows";
import { agrees } from "./weights";

/** Of a task and a position, in all the queues. Each is probed a few times, which takes about a second. */
const MOST_PLACES: i64 = 1_000_000;
const NO_LENGTH: i64 = -INT_LIMIT;

/** A literal that holds once a length has reached a threshold. Without a length, it always holds. */
class Rule {
  constructor(public literal: Value, public length: Value, public threshold: i64) {}
}

/** Of a constraint that is one literal, perhaps excused by a length being short. Null for any other node. */
function ruleOf(node: Node): Rule | null {
  if (node.entailed || !node.isBoolean || node.kind == Kind.Array || isVariable(resolve(referenceTo(node)))) {
    return null;
  }
  const literal = referenceTo(node) ^ resolve(referenceTo(node)) ^ 1;
  if (node.kind != Kind.Or && node.kind != Kind.And) return new Rule(literal, 0, NO_LENGTH);
  if (node.count != 2) return null;
  const disjuncts = disjunctsOf(literal);
  for (let i = 0; disjuncts && i < 2; i++) {
    const test = nodeOf(disjuncts[i]);
    if (isNegated(disjuncts[i]) || test.kind != Kind.AtMost || test.count != 3) continue;
    return new Rule(disjuncts[1 - i], resolve(operandAt(test, 1)), 1 - operandAt(test, 0));
  }
  return null;
}

/** The one variable that decides the position of an Element, or 0. */
function keyOf(element: Value): Value {
  if (!isVariable(element) || nodeOf(element).kind != Kind.Element) return 0;
  const position = linearOf(unfolded(operandAt(nodeOf(element), 0)));
  return position.size == 1 ? position.variable(0) : 0;
}

/** The time that a rule says is the later, if a variable picks it; or 0. */
function laterIn(rule: Rule): Value {
  const node = nodeOf(rule.literal);
  for (let i = 1; node.kind == Kind.AtMost && node.count <= WIDEST && i < node.count; i += 2) {
    const time = operandAt(node, i);
    const isLater = operandAt(node, i + 1) == (isNegated(rule.literal) ? 1 : -1);
    if (isLater && keyOf(time) && !holdsOnlyConstants(nodeOf(operandAt(nodeOf(time), 1)))) return time;
  }
  return 0;
}

function add(rules: Map<Value, Rule[]>, key: Value, rule: Rule): void {
  if (rules.has(key)) rules.get(key).push(rule);
  else rules.set(key, [rule]);
}

class Queue {
  /** The positions that are chained, and the length from which each is in use. */
  private cells: Value[] = [];
  private thresholds: i64[] = [NO_LENGTH];
  private length: Value = 0;
  /** For each task from `first` on: its start, and its end as a variable plus a constant. */
  private first: i64;
  private starts: Value[];
  private ends: Value[];
  private lags: i64[];
  private probe: Probe = new Probe();

  constructor(private row: Value[], private count: i32) {
    this.first = leastOfAll(row);
    this.starts = new Array<Value>(count).fill(UNDEFINED);
    this.ends = new Array<Value>(count).fill(UNDEFINED);
    this.lags = new Array<i64>(count);
  }

  /** `orders` has, for a variable, the rules in which it picks the later time. */
  isChainedBy(orders: Map<Value, Rule[]>): bool {
    const row = this.row;
    this.cells.push(row[0]);
    for (let at = 1; at < row.length && at == this.cells.length && orders.has(row[at]); at++) {
      const rules = orders.get(row[at]);
      for (let i = 0; i < rules.length && at == this.cells.length; i++) {
        const rule = rules[i];
        const isInTurn = rule.threshold >= this.thresholds[at - 1] && (!this.length || rule.length == this.length);
        if (!isInTurn || !this.follows(rule, row[at - 1], row[at])) continue;
        this.length = rule.length;
        this.cells.push(row[at]);
        this.thresholds.push(rule.threshold);
      }
    }
    if (this.cells.length < FEWEST_TASKS || !this.length) return false;
    this.thresholds[0] = max(NO_LENGTH, this.thresholds[1] - 1);
    return true;
  }

  /** `rules` has, for a variable, the rules in which it picks anything. */
  post(rules: Map<Value, Rule[]>): void {
    const tasks = new Tasks();
    for (let task = 0; task < this.count; task++) {
      const places: Value[] = [];
      let shortest = INT_LIMIT;
      for (let at = 0; at < this.cells.length; at++) {
        const region = mark();
        const duration = this.durationAt(at, task, rules);
        release(region);
        if (duration == INT_LIMIT) continue;
        // The order of neighbours passes along the queue only if no task ends before it starts.
        if (duration < 0) return;
        shortest = min(shortest, duration);
        const isUsed = this.thresholds[at] == NO_LENGTH ? TRUE : atMost(this.thresholds[at], this.length);
        places.push(both(isUsed, equal(this.cells[at], this.first + task)));
      }
      if (places.length) tasks.add(this.starts[task], shortest, any(places));
    }
    if (tasks.length >= FEWEST_TASKS) post(noOverlap(tasks, true));
  }

  /** The rule as a form that is at most zero, where the cell holds the task. */
  private formIf(rule: Rule, cell: Value, task: i32): Linear {
    this.probe.variable = cell;
    this.probe.value = this.first + task;
    const form = this.probe.formOf(nodeOf(rule.literal));
    return isNegated(rule.literal) ? form.negate().add(1) : form;
  }

  /** Whether the rule puts the end of any task at one cell before the start of any at the next, as the others do. */
  private follows(rule: Rule, earlier: Value, later: Value): bool {
    const time = laterIn(rule);
    const starts = this.starts.slice();
    const ends = this.ends.slice();
    const lags = this.lags.slice();
    for (let task = 0; task < this.count; task++) {
      if (canBe(earlier, this.first + task)) {
        const end = this.formIf(rule, earlier, task).add(time).normalise();
        if (end.size != 1 || end.weight(0) != 1 || nodeOf(end.variable(0)).kind != Kind.Decision) return false;
        if (ends[task] != UNDEFINED && (ends[task] != end.variable(0) || lags[task] != end.constant)) return false;
        ends[task] = end.variable(0);
        lags[task] = end.constant;
      }
      if (!canBe(later, this.first + task)) continue;
      this.probe.variable = later;
      this.probe.value = this.first + task;
      const start = resolve(this.probe.simplified(time));
      if (start == resolve(time) || !agrees(starts, task, start)) return false;
    }
    this.starts = starts;
    this.ends = ends;
    this.lags = lags;
    return true;
  }

  /** How long at least the task takes in this position. INT_LIMIT if it is never there, and negative if unknown. */
  private durationAt(at: i32, task: i32, rulesByCell: Map<Value, Rule[]>): i64 {
    const cell = this.cells[at];
    if (!canBe(cell, this.first + task)) return INT_LIMIT;
    if (this.starts[task] == UNDEFINED || this.ends[task] == UNDEFINED) return -1;
    const span = plus(plus(this.ends[task], this.lags[task]), this.starts[task], -1);
    let duration = lowOf(span);
    const rules = rulesByCell.has(cell) ? rulesByCell.get(cell) : new Array<Rule>();
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if (rule.length && (rule.length != this.length || rule.threshold > this.thresholds[at])) continue;
      const node = nodeOf(rule.literal);
      this.probe.variable = cell;
      this.probe.value = this.first + task;
      if (rule.length && this.probe.valueOf(rule.literal) == FALSE) return INT_LIMIT;
      if (node.kind != Kind.AtMost && (node.kind != Kind.Equal || isNegated(rule.literal))) continue;
      const form = this.formIf(rule, cell, task);
      duration = max(duration, lowOf(plus(span, form.toValue())));
      if (node.kind == Kind.Equal) duration = max(duration, lowOf(plus(span, form.toValue(), -1)));
    }
    return duration;
  }
}

/** For each variable, the rules that are an Element that it picks, or that compare one. */
function rulesByKey(nodes: Node[]): Map<Value, Rule[]> {
  const rules = new Map<Value, Rule[]>();
  for (let i = 0; i < nodes.length; i++) {
    const rule = ruleOf(unchecked(nodes[i]));
    if (!rule || nodeOf(rule.literal).count > WIDEST) continue;
    const node = nodeOf(rule.literal);
    let key = keyOf(rule.literal & ~1);
    for (let j = 1; !key && isLinear(node.kind) && j < node.count; j += 2) key = keyOf(operandAt(node, j));
    if (key) add(rules, key, rule);
  }
  return rules;
}

/** `rows` are the innermost matrices of the finds. */
export function recogniseQueues(rows: Value[]): void {
  if (rows.length < 2 || !target.takes(Kind.NoOverlap) && !target.takes(Kind.Unary)) return;
  const nodes = nodesByAge();
  const orders = new Map<Value, Rule[]>();
  for (let i = 0; i < nodes.length; i++) {
    const region = mark();
    const rule = ruleOf(unchecked(nodes[i]));
    const later = rule ? laterIn(rule) : 0;
    if (later) add(orders, keyOf(later), rule!);
    else release(region);
  }
  let rules: Map<Value, Rule[]> | null = null;
  for (let i = 0, placesLeft = MOST_PLACES; i < rows.length && orders.size && !network.failed; i++) {
    const row = resolveAll(cellsOf(rows[i]));
    if (row.length < FEWEST_TASKS || !orders.has(row[1]) || greatestOfAll(row) - NARROW > leastOfAll(row)) continue;
    const count = <i32> (greatestOfAll(row) - leastOfAll(row)) + 1;
    if ((placesLeft -= <i64> count * row.length) < 0) return;
    const queue = new Queue(row, count);
    if (!queue.isChainedBy(orders)) continue;
    if (!rules) rules = rulesByKey(nodes);
    network.origin = nodeOf(orders.get(row[1])[0].literal).origin;
    queue.post(rules);
  }
}

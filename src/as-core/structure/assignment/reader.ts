/** Puts each condition, and each term of the objective, in the simplest table of an assignment that can hold it. */
import { Op } from "../../generated/op";
import { sizeOfRanges, valueAt } from "../../value/ranges";
import { UNDEFINED } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import {
  cellOf,
  collectionOf,
  Form,
  hasKind,
  highOf,
  isComparison,
  isConstant,
  Kind,
  lowOf,
  Node,
  nodeOf,
  TRUE,
  UNBOUNDED,
} from "../normal/form";
import { compare, guarded, holds, plus, product } from "../normal/linear";
import { both, partAs, widthAs } from "../normal/logic";
import { Assumptions, restate } from "../normal/restate";
import { Assignment, Judged } from "./assignment";
import { Atoms, NONE } from "./atoms";
import { Items } from "./items";
import { Table } from "./pairs";
import { Scope } from "./scope";
import { Sum } from "./sums";

/** In all the tables of pairs. A cell takes 16 bytes. */
export const MOST_TABLE_CELLS: i64 = 3_000_000;

export class Reader {
  /** How much of the instance is in tables that suit it, and how much is not, in nodes of its forms. */
  native: i64 = 0;
  foreign: i64 = 0;
  /** Whether the objective has a value. */
  isSound: bool = true;
  sum: Sum;
  private items: Items;
  private atoms: Atoms;
  private scope: Scope;
  private tables: Map<u64, Table> = new Map();
  private tableRoom: i64 = MOST_TABLE_CELLS;
  /** Set by `readsTwoOptions`: the options, and the form's value for neither, the first, the second and both. */
  private one: i32 = 0;
  private other: i32 = 0;
  private truths: f64[] = [0, 0, 0, 0];

  constructor(private assignment: Assignment) {
    this.items = assignment.items;
    this.sum = new Sum(assignment);
    this.atoms = new Atoms(assignment.items);
    this.scope = new Scope(assignment.items);
  }

  require(form: Form, isOfParts: bool = false): void {
    if (form == TRUE) return;
    if (hasKind(form, Kind.And)) {
      for (let i = 0; i < nodeOf(form).count; i++) this.require(nodeOf(form).arg(i), isOfParts);
    } else if (isConstant(form)) this.isSound = false;
    else if (isApplicationOf(form, Op.AllDiff) && !isOfParts && this.requireDistinct(nodeOf(form).arg(0))) return;
    else if (!isOfParts && this.bar(form) || this.addConflict(form, isOfParts)) this.native += nodeOf(form).size;
    else if (this.addRow(form, isOfParts)) this.count(form, !this.sum.isArithmetic);
    else this.judge(form, 0, isOfParts);
  }

  /** Of a list of cells. False if it is something else. */
  requireDistinct(form: Form): bool {
    if (!hasKind(form, Kind.Collection)) return false;
    const list = collectionOf(form);
    if (list.isWhole && this.atoms.areAllMain(list.members)) return this.assignment.isInjective = true;
    if (!list.members.length) return true;
    for (let i = 0; i < list.members.length; i++) {
      const member = list.members[i];
      if (!hasKind(member, Kind.Cell) || cellOf(member).ranges != cellOf(list.members[0]).ranges) return false;
    }
    const ranges = cellOf(list.members[0]).ranges;
    for (let value = 0; value < min(sizeOfRanges(ranges), this.items.stride); value++) {
      const sum = this.sum.clear();
      for (let i = 0; i < list.members.length; i++) {
        if (!sum.add(both(list.guards[i], compare(Kind.Equal, list.members[i], valueAt(ranges, value))), 1)) {
          return false;
        }
      }
      sum.bound(-Infinity, 1);
    }
    this.native += list.members.length;
    return true;
  }

  aim(objective: Form): void {
    const isScaled = hasKind(objective, Kind.Sum) && nodeOf(objective).count == 1;
    const weight = isScaled ? <f64> nodeOf(objective).weight(0) : 1;
    if (!this.addPeak(isScaled ? nodeOf(objective).arg(0) : objective, weight)) return this.addCost(objective, 1);
    this.assignment.peakWeight = abs(weight);
    if (isScaled) this.assignment.constant = <f64> nodeOf(objective).constant;
  }

  addCost(form: Form, weight: f64, isOfParts: bool = false): void {
    const assignment = this.assignment;
    if (form == UNDEFINED) this.isSound = false;
    else if (isConstant(form)) {
      const cost = this.sum.exact(weight * <f64> form);
      if (!isOfParts) assignment.constant += cost;
      else for (let value = 0; value < this.items.classes; value++) assignment.usageCosts[value] += cost;
    } else if (hasKind(form, Kind.Sum)) {
      const sum = nodeOf(form);
      this.addCost(sum.constant, weight, isOfParts);
      for (let i = 0; i < sum.count; i++) this.addCost(sum.arg(i), weight * <f64> sum.weight(i), isOfParts);
    } else if (!isOfParts && this.scope.of(form).readsPart) this.addCostOfParts(form, weight);
    else if (this.addLinearCost(form, weight, isOfParts) || this.addPairCost(form, weight, isOfParts)) {
      this.native += nodeOf(form).size;
    } else if (!this.distribute(nodeOf(form), weight, isOfParts)) this.judge(form, weight, isOfParts);
  }

  private count(form: Form, isNative: bool): void {
    if (isNative) this.native += nodeOf(form).size;
    else this.foreign += nodeOf(form).size;
  }

  /** A condition that cannot be judged is left to the evaluator. */
  private judge(form: Form, weight: f64, isOfParts: bool): void {
    const scope = this.scope.of(form);
    this.foreign += max(nodeOf(form).size, scope.items.length);
    if (scope.isUnknown) {
      if (weight) this.isSound = false;
      return;
    }
    const judged = new Judged(form, weight);
    judged.items = scope.items.slice();
    judged.readsUsage = scope.readsUsage;
    judged.isOfParts = isOfParts;
    this.assignment.judged.push(judged);
  }

  private bar(form: Form): bool {
    // The scope of `apart` is the whole partition, which is slow to list for every edge of a graph.
    if (this.atoms.likeness(form) || !this.scope.of(form).isOver(1)) return false;
    const owner = this.scope.items[0];
    const first = owner * this.items.stride;
    const literal = this.atoms.literal(form);
    if (literal != NONE && literal & 1) return this.assignment.isBarred[literal >> 1] = true;
    const item = this.items.all[owner];
    if (!this.sum.affords(form, item.count)) return false;
    for (let value = 0; value < item.count; value++) {
      item.show(value);
      if (!this.sum.evaluate(form)) this.assignment.isBarred[first + value] = true;
    }
    return true;
  }

  private addConflict(form: Form, isOfParts: bool): bool {
    const conflicts = this.assignment.conflicts;
    const store = this.assignment.store;
    const stride = this.items.stride;
    // Among flags a conflict is a short row like any other.
    if (stride == 2 && !isOfParts && this.addsUp(form)) return false;
    if (this.readsTwoOptions(form)) {
      const truths = this.truths;
      if (!truths[0] || !truths[1] || !truths[2] || truths[3]) return false;
      if (isOfParts) conflicts.add(this.one / stride, this.other / stride, store.same, 1);
      else conflicts.gather(this.one, this.other, stride, 1);
      return true;
    }
    if (isOfParts) return false;
    const likeness = this.atoms.likeness(form);
    if (likeness) conflicts.add(this.atoms.first, this.atoms.second, likeness > 0 ? store.different : store.same, 1);
    const table: Table | null = likeness ? null : this.tableOf(form, true);
    if (table !== null) conflicts.add(this.scope.items[0], this.scope.items[1], table, 1);
    return likeness != 0 || table !== null;
  }

  private addsUp(form: Form): bool {
    const node = nodeOf(form);
    if (node.kind != Kind.Or && node.kind != Kind.AtMost && node.kind != Kind.Equal) return false;
    for (let i = 0; i < node.count; i++) if (this.atoms.literal(node.arg(i)) == NONE) return false;
    return true;
  }

  private addRow(form: Form, isOfParts: bool): bool {
    const node = nodeOf(form);
    const sum = this.sum.clear(isOfParts);
    if (node.kind == Kind.AtMost || node.kind == Kind.Equal) {
      if (node.holdsIfUndefined || !sum.addTermsOf(node, 1)) return false;
      sum.bound(node.kind == Kind.Equal ? 0 : -Infinity, 0);
      return true;
    }
    if (node.kind == Kind.Unequal) {
      // A sum that cannot be negative is often said not to be 0.
      if (node.hasPartialSide || node.constant || !sum.addTermsOf(node, node.weight(0) > 0 ? 1 : -1)) return false;
      for (let i = 0; i < sum.terms.length; i++) if (sum.coefficients[i] < 0 || sum.constant) return false;
    } else for (let i = 0; i < widthAs(Kind.Or, form); i++) if (!sum.add(partAs(Kind.Or, form, i), 1)) return false;
    sum.bound(1, Infinity);
    return true;
  }

  private readsTwoOptions(form: Form): bool {
    const node = nodeOf(form);
    const kind = node.kind;
    if (node.count != 2 || kind != Kind.And && kind != Kind.Or && !isComparison(kind)) return false;
    const one = this.atoms.literal(node.arg(0));
    const other = one == NONE ? NONE : this.atoms.literal(node.arg(1));
    if (other == NONE || (one >> 1) / this.items.stride == (other >> 1) / this.items.stride) return false;
    this.one = one >> 1;
    this.other = other >> 1;
    for (let taken = 0; taken < 4; taken++) {
      const a = (taken ^ one) & 1;
      const b = (taken >> 1 ^ other) & 1;
      if (!isComparison(kind)) this.truths[taken] = kind == Kind.And ? a & b : a | b;
      else this.truths[taken] = f64(holds(kind, node.constant + node.weight(0) * a + node.weight(1) * b));
    }
    return true;
  }

  /** Of a form over two items, which are left in the scope: its values or, for a condition, where it is false. */
  private tableOf(form: Form, isCondition: bool): Table | null {
    if (!this.scope.of(form).isOver(2)) return null;
    const key = this.scope.shape + u64(isCondition);
    if (this.tables.has(key)) return this.tables.get(key);
    const first = this.items.all[this.scope.items[0]];
    const second = this.items.all[this.scope.items[1]];
    const size = first.count * second.count;
    if (size > this.tableRoom || !this.sum.affords(form, size)) return null;
    this.tableRoom -= size;
    const cells = new StaticArray<f64>(size);
    for (let i = 0; i < size; i++) {
      if (i % second.count == 0) first.show(i / second.count);
      second.show(i % second.count);
      const value = this.sum.evaluate(form);
      if (value == UNDEFINED) return null;
      cells[i] = <f64> (isCondition ? value ^ 1 : value);
    }
    const table = this.assignment.store.of(cells, first.count, second.count);
    this.tables.set(key, table);
    return table;
  }

  /** Only a term that has the part's flag as a factor is known to be summed over the parts. */
  private addCostOfParts(form: Form, weight: f64): void {
    const assumptions = new Assumptions();
    assumptions.assume(this.items.partIsUsed, 0);
    if (restate(form) != 0) this.isSound = false;
    this.items.partIsUsed.substitute = 1;
    const member = restate(form);
    assumptions.withdraw();
    this.addCost(member, weight, true);
  }

  private addLinearCost(form: Form, weight: f64, isOfParts: bool): bool {
    const sum = this.sum.clear(isOfParts);
    if (!sum.add(form, weight)) return false;
    this.addCost(<i64> sum.constant, 1, isOfParts);
    for (let i = 0; i < sum.terms.length; i++) this.addOptionCost(sum.terms[i], sum.coefficients[i], isOfParts);
    for (let i = 0; i < sum.undefinedAt.length; i++) this.assignment.isBarred[sum.undefinedAt[i]] = true;
    return true;
  }

  /** An item is in just one part. */
  private addOptionCost(option: i32, cost: f64, isOfParts: bool): void {
    if (isOfParts) this.assignment.constant += cost;
    else this.assignment.addCost(option, cost);
  }

  private addPairCost(form: Form, weight: f64, isOfParts: bool): bool {
    const assignment = this.assignment;
    const pairs = assignment.pairCosts;
    const stride = this.items.stride;
    this.sum.exact(weight);
    if (this.readsTwoOptions(form)) {
      const truths = this.truths;
      const together = weight * (truths[3] - truths[1] - truths[2] + truths[0]);
      this.addCost(<i64> truths[0], weight, isOfParts);
      this.addOptionCost(this.one, weight * (truths[1] - truths[0]), isOfParts);
      this.addOptionCost(this.other, weight * (truths[2] - truths[0]), isOfParts);
      if (isOfParts) pairs.add(this.one / stride, this.other / stride, assignment.store.same, together);
      else pairs.gather(this.one, this.other, stride, together);
      return true;
    }
    if (isOfParts) return false;
    const likeness = this.atoms.likeness(form);
    if (likeness < 0) assignment.constant += weight;
    if (likeness) pairs.add(this.atoms.first, this.atoms.second, assignment.store.same, weight * likeness);
    const table: Table | null = likeness ? null : this.tableOf(form, false);
    if (table !== null) pairs.add(this.scope.items[0], this.scope.items[1], table, weight);
    return likeness != 0 || table !== null;
  }

  /** Multiplies out a flag times a sum, as nested sums over a set give, and a flag's conjunction with itself. */
  private distribute(node: Node, weight: f64, isOfParts: bool): bool {
    if (node.kind == Kind.And && node.count == 2 && node.arg(0) == node.arg(1)) {
      this.addCost(node.arg(0), weight, isOfParts);
      return true;
    }
    if (node.kind != Kind.Product && node.kind != Kind.Guarded && node.kind != Kind.And || node.count != 2) {
      return false;
    }
    const factor = node.arg(0);
    if (this.atoms.literal(factor) == NONE || !hasKind(node.arg(1), Kind.Sum)) return false;
    const sum = nodeOf(node.arg(1));
    this.addCost(factor, weight * <f64> sum.constant, isOfParts);
    for (let i = 0; i < sum.count; i++) {
      const term = node.kind == Kind.Guarded ? guarded(factor, sum.arg(i)) : product(factor, sum.arg(i));
      this.addCost(term, weight * <f64> sum.weight(i), isOfParts);
    }
    return true;
  }

  /** Whether the objective is a multiple of the greatest of some linear sums. They are then added. */
  private addPeak(form: Form, weight: f64): bool {
    const sums: Form[] = [];
    if (!this.listPeak(form, weight > 0 ? 1 : -1, sums)) return false;
    for (let i = 0; i < sums.length; i++) {
      if (!this.sum.clear(this.scope.of(sums[i]).readsPart).add(sums[i], 1)) return false;
    }
    for (let i = 0; i < sums.length; i++) this.addToPeak(sums[i]);
    return true;
  }

  /** Lists the forms whose greatest is `sign` times the form. False if it is not such a maximum. */
  private listPeak(form: Form, sign: i64, sums: Form[]): bool {
    if (hasKind(form, Kind.Max) && sign > 0) {
      const node = nodeOf(form);
      for (let i = 0; i < node.count; i++) if (!this.listPeak(node.arg(i), 1, sums)) sums.push(node.arg(i));
      return true;
    }
    if (!isApplicationOf(form, sign > 0 ? Op.Max : Op.Min) || !hasKind(nodeOf(form).arg(0), Kind.Collection)) {
      return false;
    }
    const list = collectionOf(nodeOf(form).arg(0));
    const isOfParts = list.members.length == 1 && list.guards[0] == this.items.partIsUsed.form;
    if (isOfParts) {
      sums.push(plus(0, list.members[0], sign));
      return true;
    }
    // A member that is absent counts as the least that any can be.
    let least = UNBOUNDED;
    for (let i = 0; i < list.members.length; i++) {
      least = min(least, sign > 0 ? lowOf(list.members[i]) : -highOf(list.members[i]));
    }
    if (list.isPartial || abs(least) >= UNBOUNDED || list.keys && list.sort == Op.TFunction) return false;
    for (let i = 0; i < list.members.length; i++) {
      sums.push(plus(least, guarded(list.guards[i], plus(-least, list.members[i], sign))));
    }
    return true;
  }

  private addToPeak(form: Form): void {
    const assignment = this.assignment;
    const scope = this.scope.of(form);
    const sum = this.sum.clear(scope.readsPart);
    if (!sum.add(form, 1)) this.isSound = false;
    if (!sum.terms.length && !sum.undefinedAt.length) assignment.floor = max(assignment.floor, sum.constant);
    else if (!scope.isOver(1)) sum.bound(-Infinity, Infinity, true);
    else {
      const first = scope.items[0] * this.items.stride;
      for (let value = 0; value < this.items.all[scope.items[0]].count; value++) {
        assignment.raise(first + value, sum.constant + sum.coefficientOf(first + value));
      }
      for (let i = 0; i < sum.undefinedAt.length; i++) assignment.isBarred[sum.undefinedAt[i]] = true;
    }
    if (!isConstant(form)) this.count(form, scope.isOver(1) || !sum.isArithmetic);
  }
}

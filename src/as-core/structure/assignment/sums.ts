/** Writes a form as a linear sum over options and used classes, by trying each value where it has to. */
import { mark, release } from "../../base/memory";
import { Op } from "../../generated/op";
import { UNDEFINED, Value } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { Form, hasKind, isConstant, isFlag, Kind, Node, nodeOf } from "../normal/form";
import { valueOf } from "../normal/value";
import { Assignment, Row } from "./assignment";
import { Atoms, NONE } from "./atoms";
import { Items } from "./items";
import { Scope } from "./scope";

/** Nodes that may be evaluated to fill tables: about half a second. */
const MOST_EVALUATED: i64 = 40_000_000;
/** Totals are kept as doubles, and thousands of numbers of this size still add up exactly. */
const LARGEST: f64 = 1e12;

export class Sum {
  constant: f64 = 0;
  terms: i32[] = [];
  coefficients: f64[] = [];
  /** The options under which it is undefined. */
  undefinedAt: i32[] = [];
  /** Whether it is about the part in hand, which is written as class 0. */
  isOfPart: bool = false;
  /** Whether it does arithmetic with the value of an item, which is then more of a number than a choice. */
  isArithmetic: bool = false;
  isInexact: bool = false;
  private room: i64 = MOST_EVALUATED;
  private items: Items;
  private atoms: Atoms;
  private scope: Scope;
  /** For each term, its place, if `terms` agrees. */
  private places: StaticArray<i32>;

  constructor(private assignment: Assignment) {
    this.items = assignment.items;
    this.atoms = new Atoms(assignment.items);
    this.scope = new Scope(assignment.items);
    this.places = new StaticArray<i32>(assignment.options + assignment.items.stride);
  }

  clear(isOfPart: bool = false): Sum {
    this.constant = 0;
    this.terms.length = this.coefficients.length = this.undefinedAt.length = 0;
    this.isOfPart = isOfPart;
    this.isArithmetic = false;
    return this;
  }

  /** Whether there is room to evaluate a form this many more times. */
  affords(form: Form, times: i64): bool {
    if (times * nodeOf(form).size > this.room) return false;
    this.room -= times * nodeOf(form).size;
    return true;
  }

  evaluate(form: Form): Value {
    const start = mark();
    const value = valueOf(form);
    release(start);
    if (value != UNDEFINED) this.exact(<f64> value);
    return value;
  }

  exact(number: f64): f64 {
    if (abs(number) > LARGEST) this.isInexact = true;
    return number;
  }

  addTerm(term: i32, coefficient: f64): void {
    if (!this.exact(coefficient)) return;
    const place = this.places[term];
    if (place < this.terms.length && this.terms[place] == term) this.coefficients[place] += coefficient;
    else {
      this.places[term] = this.terms.length;
      this.terms.push(term);
      this.coefficients.push(coefficient);
    }
  }

  coefficientOf(term: i32): f64 {
    const place = this.places[term];
    return place < this.terms.length && this.terms[place] == term ? this.coefficients[place] : 0;
  }

  /** Adds the sum that a linear node has. False if it is not linear in the options. */
  addTermsOf(node: Node, weight: f64): bool {
    this.constant += this.exact(weight * <f64> node.constant);
    for (let i = 0; i < node.count; i++) if (!this.add(node.arg(i), weight * <f64> node.weight(i))) return false;
    return true;
  }

  add(form: Form, weight: f64): bool {
    if (isConstant(form)) {
      this.constant += form == UNDEFINED ? 0 : this.exact(weight * <f64> form);
      return form != UNDEFINED;
    }
    if (hasKind(form, Kind.Sum)) return this.addTermsOf(nodeOf(form), weight);
    const literal = this.atoms.literal(form);
    if (literal != NONE && this.items.hasLeaders && this.items.isLeading(literal >> 1)) {
      return this.addLiteral(this.assignment.options, (literal >> 1) % this.items.stride << 1 | literal & 1, weight);
    }
    if (literal != NONE) return this.isOfPart == this.isAboutPart(form) && this.addLiteral(0, literal, weight);
    if (this.isOfPart) return false;
    const options = this.assignment.options;
    const usage = this.atoms.usage(form);
    if (usage != NONE) return this.addLiteral(options, usage, weight);
    if (isApplicationOf(form, Op.Card) && this.atoms.isUsedSet(nodeOf(form).arg(0))) {
      for (let value = 0; value < this.items.classes; value++) this.addTerm(options + value, weight);
      return true;
    }
    if (!this.scope.of(form).isOver(1)) return false;
    if (hasKind(form, Kind.Cell) && !isFlag(form)) this.isArithmetic = true;
    return this.addEachValue(form, this.scope.items[0], weight);
  }

  /** Makes it a row, or one for each part. A row that no assignment could break is left out. */
  bound(low: f64, high: f64, isPeak: bool = false): void {
    const assignment = this.assignment;
    for (let i = 0; i < this.undefinedAt.length; i++) assignment.isBarred[this.undefinedAt[i]] = true;
    if (!isPeak && this.extreme(-1) >= low && this.extreme(1) <= high) return;
    // A part that is empty is no part, and has no bounds to keep.
    if (this.isOfPart && !isPeak && !assignment.usesEveryClass && (this.constant < low || this.constant > high)) {
      const shift = this.constant - (this.constant < low ? low : high);
      this.addTerm(assignment.options, shift);
      this.constant -= shift;
    }
    const first = assignment.terms.length;
    let size: f64 = 0;
    let readsItems = false;
    for (let i = 0; i < this.terms.length; i++) {
      if (!this.coefficients[i]) continue;
      assignment.terms.push(this.terms[i]);
      assignment.coefficients.push(this.coefficients[i]);
      size += abs(this.coefficients[i]);
      if (this.terms[i] < assignment.options) readsItems = true;
      else assignment.hasUsageRows = true;
    }
    const end = assignment.terms.length;
    for (let part = 0; part < (this.isOfPart ? this.items.classes : 1); part++) {
      const row = new Row();
      row.constant = this.constant;
      row.low = low;
      row.high = high;
      row.unit = end > first ? size / (end - first) : 1;
      row.isPeak = isPeak;
      row.part = this.isOfPart ? part : -1;
      row.first = first;
      row.end = end;
      row.readsItems = readsItems;
      assignment.rows.push(row);
    }
    if (!readsItems && !isPeak && end - first == this.items.classes) this.limitUse(low, high);
  }

  private limitUse(low: f64, high: f64): void {
    const each = this.coefficients[0];
    for (let i = 0; i < this.terms.length; i++) if (this.coefficients[i] != each) return;
    const most = Math.floor(((each > 0 ? high : low) - this.constant) / each);
    this.assignment.mostUsed = <i32> max(min(most, <f64> this.assignment.mostUsed), 1);
  }

  /** A bound on how far it can go in a direction. An item's options mostly come together, and it takes only one. */
  private extreme(sign: f64): f64 {
    let total = sign * this.constant;
    let best: f64 = 0;
    for (let i = 0, last = NONE; i < this.terms.length; i++) {
      const item = this.terms[i] < this.assignment.options ? this.terms[i] / this.items.stride : NONE;
      if (item != last || item == NONE) best = 0;
      last = item;
      total += max(sign * this.coefficients[i] - best, 0);
      best = max(best, sign * this.coefficients[i]);
    }
    return sign * total;
  }

  private isAboutPart(literal: Form): bool {
    return nodeOf(literal).count > 0 && this.scope.of(literal).readsPart;
  }

  private addLiteral(first: i32, literal: i32, weight: f64): bool {
    if (literal & 1) this.constant += weight;
    this.addTerm(first + (literal >> 1), literal & 1 ? -weight : weight);
    return true;
  }

  private addEachValue(form: Form, owner: i32, weight: f64): bool {
    const item = this.items.all[owner];
    if (!this.affords(form, item.count)) return false;
    for (let value = 0; value < item.count; value++) {
      item.show(value);
      const result = this.evaluate(form);
      if (result == UNDEFINED) this.undefinedAt.push(owner * this.items.stride + value);
      else this.addTerm(owner * this.items.stride + value, weight * <f64> result);
    }
    return true;
  }
}

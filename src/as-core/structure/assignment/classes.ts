/**
 * Grounds the statements that loop over the parts of a partition or over the values in use, which the normal form leaves
 * opaque. A loop over parts is taken once, for a part that stands for each of them.
 */
import { keep, Lifetime } from "../../base/memory";
import { loadedProgram } from "../../eval/program";
import * as mk from "../../generated/make";
import {
  AnyBinder,
  AnyFold,
  AnyObjective,
  AnyUnary,
  Constraint,
  Each,
  For,
  Letting,
  List,
  Members,
} from "../../generated/nodes";
import { Op } from "../../generated/op";
import {
  arg,
  arity,
  bind,
  boundValue,
  kindOf,
  mentions,
  MENTIONS_FIND,
  opOf,
  Term,
  VariableKind,
} from "../../term/arena";
import { memberTypeOf, sortOf } from "../../term/typing";
import { equal } from "../../value/order";
import { expandRanges } from "../../value/ranges";
import { item, Shape, shapeOf, UNDEFINED, Value } from "../../value/value";
import { cellOf, Collection, collectionOf, FALSE, Form, Kind, nodeOf, opaque, TRUE } from "../normal/form";
import { Grounder } from "../normal/ground";
import { Instance } from "../normal/instance";
import { compare, plus } from "../normal/linear";
import { either, not } from "../normal/logic";
import { Sink, unroll, Unrolled } from "../normal/unroll";
import { Atoms } from "./atoms";
import { Items } from "./items";

/** Its operator, but Parts for a find that is a set of sets, which gets here only as the parts of a partition. */
function roleOf(term: Term): Op {
  const isFind = opOf(term) == Op.Var && kindOf(term) == VariableKind.Find;
  return isFind && sortOf(term) == Op.TSet && opOf(memberTypeOf(term)) == Op.TSet ? Op.Parts : opOf(term);
}

function occurrences(op: Op, term: Term): i32 {
  if (!mentions(term, MENTIONS_FIND)) return 0;
  let count = i32(roleOf(term) == op);
  for (let i = 0; i < arity(term) && count < 2; i++) count += occurrences(op, arg(term, i));
  return count;
}

function isLoopOverParts(list: Term): bool {
  if (opOf(list) != Op.For || opOf(For.list(list)) != Op.Members) return false;
  return roleOf(Members.collection(For.list(list))) == Op.Parts && occurrences(Op.Parts, list) == 1;
}

/** Passes on the members of a conjunction, each of which may be a loop over the parts. */
class Conjuncts extends Sink {
  constructor(private grounder: ClassGrounder) {
    super();
  }

  accept(guard: Form, member: Form): void {
    this.grounder.conditions.push(either(not(guard), member));
    this.kept++;
  }

  override acceptTerm(grounder: Grounder, guard: Form, member: Term): void {
    if (guard != TRUE) return this.accept(guard, grounder.ground(member));
    this.grounder.require(member);
    this.kept++;
  }
}

export class ClassGrounder extends Grounder {
  /** What the statements ask, and what they ask of each part. */
  conditions: Form[] = [];
  ofEachPart: Form[] = [];
  /** Whether a loop over parts may be taken for one of them here. */
  private isOnePart: bool = false;
  private usedSet: Form = 0;
  private part: Collection | null = null;
  private atoms: Atoms;
  /** In an objective, a factor of every term that is summed over the parts. */
  private partIsUsed: Form = TRUE;

  constructor(instance: Instance, private items: Items) {
    super();
    this.atoms = new Atoms(items);
    for (let i = 0; i < instance.variables.length; i++) this.forms.set(instance.variables[i], instance.meanings[i]);
    const program = loadedProgram();
    for (let i = 0; i < arity(program); i++) {
      const statement = arg(program, i);
      if (opOf(statement) == Op.Letting) this.lettings.set(Letting.variable(statement), Letting.value(statement));
    }
  }

  /** Whether grounding a statement again could give more than before. */
  static concerns(statement: i32): bool {
    const term = arg(loadedProgram(), statement);
    return occurrences(Op.Parts, term) + occurrences(Op.RangeOf, term) + occurrences(Op.ToSet, term) > 0;
  }

  constrain(statement: i32): void {
    this.budget.beginStatement();
    this.require(Constraint.condition(arg(loadedProgram(), statement)));
  }

  /**
   * Takes a loop over every value of the main items once, if it only bounds a sum over the items that have the value.
   * That is for one that was too large to unroll.
   */
  constrainEachClass(statement: i32): bool {
    const term = Constraint.condition(arg(loadedProgram(), statement));
    if (opOf(term) != Op.And || opOf(AnyFold.list(term)) != Op.Each) return false;
    const loop = AnyFold.list(term);
    const body = AnyBinder.body(loop);
    if (opOf(body) != Op.List || arity(body) != 1 || !this.isKnown(Each.domain(loop))) return false;
    if (!this.areAllClasses(this.ground(Each.domain(loop)))) return false;
    const variable = AnyBinder.variable(loop);
    const outer = boundValue(variable);
    this.budget.beginStatement();
    this.symbolicBindings++;
    bind(variable, this.items.part.form);
    const form = this.ground(List.member(body, 0));
    bind(variable, outer);
    this.symbolicBindings--;
    if (!this.isCapacity(form)) return false;
    this.ofEachPart.push(form);
    return true;
  }

  /** Turned so that less is better. A sum, maximum or minimum over the parts has the one part as its only member. */
  objective(position: i32): Form {
    const statement = arg(loadedProgram(), position);
    this.budget.beginStatement();
    this.isOnePart = true;
    this.partIsUsed = this.items.partIsUsed.form;
    const form = this.ground(AnyObjective.objective(statement));
    this.isOnePart = false;
    return plus(0, form, opOf(statement) == Op.Minimise ? 1 : -1);
  }

  override ground(term: Term): Form {
    const op = roleOf(term);
    if (op == Op.Card && roleOf(AnyUnary.operand(term)) == Op.Parts) {
      const wasOnePart = this.isOnePart;
      this.isOnePart = false;
      const count = super.ground(term);
      this.isOnePart = wasOnePart;
      return count;
    }
    const form = super.ground(term);
    if (op != Op.Parts && op != Op.RangeOf && op != Op.ToSet || !this.atoms.isUsedSet(form)) return form;
    const stored = collectionOf(nodeOf(form).arg(0));
    return op != Op.Parts ? this.valuesInUse(stored) : this.isOnePart ? this.onePart(stored) : form;
  }

  require(term: Term): void {
    const isDenial = opOf(term) == Op.Not && opOf(AnyUnary.operand(term)) == Op.Or;
    const list = isDenial ? AnyFold.list(AnyUnary.operand(term)) : opOf(term) == Op.And ? AnyFold.list(term) : mk.None;
    const isOfEachPart = isLoopOverParts(list);
    if (opOf(term) == Op.And && !isOfEachPart) {
      const unrolled = unroll(this, list, TRUE, new Conjuncts(this));
      if (unrolled != Unrolled.Whole) this.conditions.push(unrolled == Unrolled.Partly ? opaque(true) : FALSE);
      return;
    }
    this.isOnePart = isOfEachPart;
    this.partIsUsed = TRUE;
    (this.isOnePart ? this.ofEachPart : this.conditions).push(this.ground(term));
    this.isOnePart = false;
  }

  private areAllClasses(values: Value): bool {
    const all = this.items.all;
    let main = 0;
    while (!all[main].isMain) main++;
    const cell = all[main].cell;
    const part = this.items.part;
    // The part's label has to be able to stand for any of them.
    return cell !== null && cell.low >= part.low && cell.high <= part.high && values != UNDEFINED &&
      shapeOf(values) == Shape.Ranges && equal(values, cell.ranges);
  }

  /** Whether each of its terms tests an item against the part, which `Atoms` takes for class 0. */
  private isCapacity(form: Form): bool {
    if (!this.atoms.isCapacityOf(form, 0)) return false;
    for (let i = 0; i < nodeOf(form).count; i++) {
      const test = nodeOf(nodeOf(form).arg(i));
      if (test.kind != Kind.Equal || test.count != 2) return false;
    }
    return true;
  }

  private onePart(partition: Collection): Form {
    if (this.part === null) {
      const part = this.part = new Collection(Op.TSet);
      part.keys = partition.keys;
      for (let i = 0; i < partition.members.length; i++) {
        part.push(compare(Kind.Equal, partition.members[i], this.items.part.form), item(partition.keys, i));
      }
      keep(Lifetime.Job);
    }
    const parts = new Collection(Op.TSet);
    parts.push(this.partIsUsed, this.part!.form);
    this.formsMade++;
    return parts.form;
  }

  private valuesInUse(list: Collection): Form {
    if (this.usedSet) return this.usedSet;
    const set = new Collection(Op.TSet);
    set.keys = expandRanges(cellOf(list.members[0]).ranges);
    for (let i = 0; i < this.items.classes; i++) set.push(this.items.newUsageFlag(i).form, item(set.keys, i));
    keep(Lifetime.Job);
    return this.usedSet = set.form;
  }
}

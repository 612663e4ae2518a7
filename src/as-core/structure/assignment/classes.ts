/**
 * Grounds the statements that loop over the parts of a partition or over the values in use, which the normal form leaves
 * opaque. A loop over parts is taken once, for a part that stands for each of them.
 */
import { keep, Lifetime } from "../../base/memory";
import { loadedProgram } from "../../eval/program";
import { AnyFold, AnyObjective, AnyUnary, Constraint, For, Letting, Members } from "../../generated/nodes";
import { Op } from "../../generated/op";
import { arg, arity, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { expandRanges } from "../../value/ranges";
import { item } from "../../value/value";
import { cellOf, Collection, collectionOf, Form, Kind, nodeOf, TRUE } from "../normal/form";
import { Grounder } from "../normal/ground";
import { Instance } from "../normal/instance";
import { compare, plus } from "../normal/linear";
import { Atoms } from "./atoms";
import { Items } from "./items";

function occurrences(op: Op, term: Term): i32 {
  if (!mentions(term, MENTIONS_FIND)) return 0;
  let count = i32(opOf(term) == op);
  for (let i = 0; i < arity(term) && count < 2; i++) count += occurrences(op, arg(term, i));
  return count;
}

function isLoopOverParts(list: Term): bool {
  if (opOf(list) != Op.For || opOf(For.list(list)) != Op.Members) return false;
  return opOf(Members.collection(For.list(list))) == Op.Parts && occurrences(Op.Parts, list) == 1;
}

export class ClassGrounder extends Grounder {
  /** What the statements ask, and what they ask of each part. */
  conditions: Form[] = [];
  ofEachPart: Form[] = [];
  /** Whether a loop over parts may be taken for one of them here. */
  private isOnePart: bool = false;
  private usedSet: Form = 0;
  private atoms: Atoms;
  /** In an objective, a factor of every term that is summed over the parts. */
  private partIsUsed: Form = TRUE;

  constructor(instance: Instance, private items: Items) {
    super();
    this.atoms = new Atoms(items);
    for (let i = 0; i < instance.variables.length; i++) this.forms.set(instance.variables[i], instance.finds.forms[i]);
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
    const op = opOf(term);
    if (op == Op.Card && opOf(AnyUnary.operand(term)) == Op.Parts) {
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

  private require(term: Term): void {
    if (opOf(term) == Op.And && opOf(AnyFold.list(term)) == Op.List) {
      for (let i = 0; i < arity(AnyFold.list(term)); i++) this.require(arg(AnyFold.list(term), i));
      return;
    }
    this.isOnePart = opOf(term) == Op.And && isLoopOverParts(AnyFold.list(term));
    this.partIsUsed = TRUE;
    (this.isOnePart ? this.ofEachPart : this.conditions).push(this.ground(term));
    this.isOnePart = false;
  }

  private onePart(partition: Collection): Form {
    const part = new Collection(Op.TSet);
    part.keys = partition.keys;
    for (let i = 0; i < partition.members.length; i++) {
      part.push(compare(Kind.Equal, partition.members[i], this.items.part.form), item(partition.keys, i));
    }
    const parts = new Collection(Op.TSet);
    parts.push(this.partIsUsed, part.form);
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

/** The loaded program and its parameters in normal form: the finds as cells, and the constraints as conjuncts. */
import { keep, Lifetime, mark, release } from "../../base/memory";
import { Domain } from "../../eval/domain";
import { domainsOfFinds } from "../../eval/parameters";
import { loadedProgram } from "../../eval/program";
import * as mk from "../../generated/make";
import { AnyFold, AnyObjective, Constraint, Find, Imply, Letting, Not } from "../../generated/nodes";
import { isObjectiveOp, Op } from "../../generated/op";
import { arg, arity, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { workOn } from "../../term/places";
import { memberType, memberTypeOf, sortOf } from "../../term/typing";
import { fresh } from "../../term/variables";
import { countOf, item, UNDEFINED, Value } from "../../value/value";
import { apply, operatorOf } from "./apply";
import { Finds } from "./finds";
import {
  Cell,
  cellOf,
  collectionOf,
  FALSE,
  Form,
  hasKind,
  isConstant,
  isFlag,
  isOpaque,
  Kind,
  nodeOf,
  opaque,
  TRUE,
} from "./form";
import { Grounder } from "./ground";
import { plus, times } from "./linear";
import { both, either, not } from "./logic";
import { isOverMoments } from "./moments";
import { listConnections } from "./relations";
import { Sink, unroll, Unrolled } from "./unroll";

/** A count of steps stops here, so that the counts of all statements can be added. */
const MOST_STEPS: i64 = 1 << 40;

/** A condition that every solution meets, for every value of any moment in it. It is never an And. */
export class Conjunct {
  /** Whether some structure accounts for it. */
  isRecognised: bool = false;

  /** `statement` is a position in the program. */
  constructor(public form: Form, public statement: i32) {}
}

/** Whether it says that a count of conjunctions is 0, as `|a intersect b| = 0` does. */
function deniesEach(form: Form): bool {
  if (!hasKind(form, Kind.Equal) || nodeOf(form).constant) return false;
  const node = nodeOf(form);
  for (let i = 0; i < node.count; i++) if (node.weight(i) != 1 || !hasKind(node.arg(i), Kind.And)) return false;
  return true;
}

/** Whether it says that a count of disjunctions is all of them, as the size of a union that leaves nothing out does. */
function asksForEach(form: Form): bool {
  if (!hasKind(form, Kind.Equal) && !hasKind(form, Kind.AtMost)) return false;
  const node = nodeOf(form);
  const sign: i64 = node.constant > 0 ? -1 : 1;
  if (node.constant != -sign * node.count || sign > 0 && node.kind == Kind.AtMost) return false;
  let disjunctions = 0;
  for (let i = 0; i < node.count; i++) {
    if (node.weight(i) != sign || !isFlag(node.arg(i))) return false;
    disjunctions += i32(hasKind(node.arg(i), Kind.Or));
  }
  return disjunctions > 0;
}

/** The set of the parts of a partition, for a variable that is a set of sets. */
function partsOf(partition: Form, variable: Term): Form {
  return apply(operatorOf(mk.Parts(fresh(mk.TPartition(memberType(memberTypeOf(variable)))))), [partition]);
}

class Requiring extends Sink {
  constructor(private instance: Instance, private isNegated: bool) {
    super();
  }

  accept(guard: Form, member: Form): void {
    this.instance.addConjuncts(guard, this.isNegated ? not(member) : member);
  }

  override acceptTerm(_grounder: Grounder, guard: Form, member: Term): void {
    const count = this.instance.conjuncts.length;
    this.instance.require(member, this.isNegated, guard);
    this.kept += this.instance.conjuncts.length - count;
  }

  override rolledUp(loop: Term, ranges: Value): Form {
    if (countOf(ranges) != 2 || !this.instance.isOverMoments(loop)) return 0;
    this.instance.moments = max(this.instance.moments, item(ranges, 1) - item(ranges, 0) + 1);
    return new Cell(-1, -1, ranges, item(ranges, 0), item(ranges, 1)).form;
  }
}

export class Instance {
  finds: Finds = new Finds();
  /** The variable and the statement of each find. */
  variables: Term[] = [];
  declarations: i32[] = [];
  /** What each variable stands for: the form of its find, or the parts of the partition that it is narrowed to. */
  meanings: Form[] = [];
  conjuncts: Conjunct[] = [];
  /** In order of priority, turned so that less is better. */
  objectives: Form[] = [];
  objectiveStatement: i32 = -1;
  /** For each statement, the turns of its loops, as if those over time were unrolled too. */
  steps: i64[] = [];
  /** The most values that a moment in the statement in hand stands for. */
  moments: i64 = 1;
  private grounder: Grounder = new Grounder();
  private statement: i32 = 0;
  private fixed: Value[] | null = null;
  private narrowed: (Domain | null)[] | null = null;
  private momentLoops: Map<Term, bool> = new Map();

  /**
   * Of the loaded program, whose parameters are bound. `fixed` has the value of each find, or UNDEFINED for one that is
   * to be laid out. `isSkipped` says which constraints and objectives to leave out. `isHopeful` takes a matrix
   * to be defined whenever the member that is read is, which suits only a search that proves nothing. So does
   * `narrowed`, which has a domain of partitions for each set of sets that is to be laid out as one.
   */
  static normalise(
    fixed: Value[] | null = null,
    isSkipped: bool[] | null = null,
    isHopeful: bool = false,
    narrowed: (Domain | null)[] | null = null,
  ): Instance {
    const instance = new Instance();
    const program = loadedProgram();
    instance.fixed = fixed;
    instance.narrowed = narrowed;
    instance.grounder.isHopeful = isHopeful;
    for (let i = 0; i < arity(program); i++) {
      workOn(arg(program, i));
      if (isSkipped !== null && isSkipped[i]) instance.steps.push(0);
      else instance.add(arg(program, i), i);
    }
    workOn(0);
    return instance;
  }

  isOverMoments(loop: Term): bool {
    if (!this.momentLoops.has(loop)) {
      this.momentLoops.set(loop, isOverMoments(loop));
      keep(Lifetime.Job);
    }
    return this.momentLoops.get(loop);
  }

  /** Adds the conjuncts of "if the guard holds, so does the term", or its negation. */
  require(term: Term, isNegated: bool, guard: Form): void {
    const grounder = this.grounder;
    const op = grounder.isKnown(term) ? Op.None : opOf(term);
    if (op == Op.Not) this.require(Not.operand(term), !isNegated, guard);
    else if (op == Op.Imply && !isNegated) {
      const condition = grounder.ground(Imply.left(term));
      if (condition != FALSE) this.require(Imply.right(term), false, both(guard, condition));
    } else if (isNegated ? op == Op.Or && opOf(AnyFold.list(term)) == Op.List : op == Op.And) {
      const unrolled = unroll(grounder, AnyFold.list(term), guard, new Requiring(this, isNegated));
      if (unrolled != Unrolled.Whole) this.addConjuncts(TRUE, unrolled == Unrolled.Partly ? opaque(true) : FALSE);
    } else this.addConjuncts(guard, isNegated ? not(grounder.ground(term)) : grounder.ground(term));
  }

  addConjuncts(guard: Form, form: Form): void {
    if (form == TRUE) return;
    if (hasKind(form, Kind.And)) {
      for (let i = 0; i < nodeOf(form).count; i++) this.addConjuncts(guard, nodeOf(form).arg(i));
    } else if (deniesEach(form)) {
      for (let i = 0; i < nodeOf(form).count; i++) this.addConjuncts(guard, not(nodeOf(form).arg(i)));
    } else if (asksForEach(form)) {
      for (let i = 0; i < nodeOf(form).count; i++) this.addConjuncts(guard, nodeOf(form).arg(i));
    } else if (form == FALSE && hasKind(guard, Kind.Or)) this.addConjuncts(TRUE, not(guard));
    else {
      this.conjuncts.push(new Conjunct(either(not(guard), form), this.statement));
      if (hasKind(form, Kind.Or) && hasKind(nodeOf(form).arg(0), Kind.AtMost)) this.grounder.budget.allowDisjunction();
      const denied = hasKind(form, Kind.Not) && guard == TRUE ? nodeOf(form).arg(0) : form == FALSE ? guard : TRUE;
      if (hasKind(denied, Kind.Cell)) cellOf(denied).isDenied = true;
    }
  }

  private add(statement: Term, position: i32): void {
    const grounder = this.grounder;
    const op = opOf(statement);
    grounder.budget.beginStatement();
    this.statement = position;
    this.moments = 1;
    if (op == Op.Find) this.declare(Find.variable(statement));
    else if (op == Op.Letting && mentions(Letting.variable(statement), MENTIONS_FIND)) {
      grounder.lettings.set(Letting.variable(statement), Letting.value(statement));
    } else if (op == Op.Constraint) this.constrain(Constraint.condition(statement));
    else if (isObjectiveOp(op)) this.aim(AnyObjective.objective(statement), op == Op.Minimise ? 1 : -1);
    this.steps.push(min(times(grounder.budget.steps, this.moments), MOST_STEPS));
  }

  private declare(variable: Term): void {
    const find = this.variables.length;
    const partitions = this.narrowed === null ? changetype<Domain | null>(0) : this.narrowed![find];
    const domain = partitions === null ? domainsOfFinds()[find] : partitions;
    const value = this.fixed === null ? UNDEFINED : this.fixed![find];
    const form = value == UNDEFINED ? this.finds.add(domain) : this.finds.fix(domain, value);
    this.meanings.push(partitions === null ? form : partsOf(form, variable));
    this.grounder.forms.set(variable, this.meanings[find]);
    this.variables.push(variable);
    this.declarations.push(this.statement);
    const connections: Form[] = [];
    listConnections(form, domain, connections);
    for (let i = 0; i < connections.length; i++) this.addConjuncts(TRUE, connections[i]);
  }

  /** A constraint that is too large leaves one opaque conjunct, and gives its memory back. */
  private constrain(condition: Term): void {
    const earlier = this.conjuncts;
    const start = mark();
    this.conjuncts = [];
    this.require(condition, false, TRUE);
    const added = this.conjuncts;
    this.conjuncts = earlier;
    if (this.grounder.budget.isSpent) {
      release(start);
      this.addConjuncts(TRUE, opaque(true));
    } else for (let i = 0; i < added.length; i++) earlier.push(added[i]);
  }

  private aim(objective: Term, sign: i64): void {
    this.objectiveStatement = this.statement;
    const form = this.grounder.ground(objective);
    if (sortOf(objective) != Op.TTuple) this.objectives.push(plus(0, form, sign));
    else if (hasKind(form, Kind.Collection) && !isOpaque(form)) {
      const parts = collectionOf(form).members;
      for (let i = 0; i < parts.length; i++) this.objectives.push(plus(0, parts[i], sign));
    } else this.objectives.push(isConstant(form) && form != UNDEFINED ? 0 : opaque(false));
  }
}

/** The loaded specification and its parameters as a network: holders for the finds, constraints, and objectives. */
import { tooLarge } from "../base/failure";
import { end, keep, Lifetime, mark, release } from "../base/memory";
import { domainsOfFinds } from "../eval/parameters";
import { loadedProgram } from "../eval/program";
import * as mk from "../generated/make";
import { AnyObjective, Constraint as ConstraintStatement, Find, Letting } from "../generated/nodes";
import { isObjectiveOp, Op } from "../generated/op";
import { arg, arity, bind, int, mentions, MENTIONS_FIND, opOf, Term } from "../term/arena";
import { typeOf } from "../term/typing";
import { UNDEFINED } from "../value/value";
import { beginContext, context } from "./compile/context";
import { compile, resolved } from "./compile/expressions";
import { fallBack } from "./compile/fallback";
import { gatherNodes } from "./compile/group";
import { Definitions } from "./definitions";
import { Derivation } from "./derived/derivation";
import { isTooLargeToHold } from "./extent";
import { Grid } from "./grid/grid";
import { findGrids } from "./grid/shapes";
import { finishExcess, plus } from "./network/arithmetic";
import { Constraint, PenaltyGroup } from "./network/constraint";
import { asNode, draft, finishSum } from "./network/draft";
import { link } from "./network/link";
import { all } from "./network/logic";
import { Cell, Form, isConstant, Kind, Node, nodeOf, times, WIDE } from "./network/node";
import { splitConjuncts, Violations } from "./network/violation";
import { Holder } from "./state/holder";
import { Allowance, Layout } from "./state/layout";

const TOO_LARGE = "this is too large for local search";

const MOST_GUIDED = 100_000;

/** One part of the objective, turned so that less is better. */
export class Goal {
  /** A cell outside the state. The goal's constraints hold if its value is no more than this. */
  limit: Cell = new Cell(-WIDE, WIDE, 0);
  /**
   * The sum of all that the goal takes only the greatest of, if it does. A greatest value ignores most changes, and
   * this shows which of them lead somewhere.
   */
  guide: Node | null = null;

  constructor(public node: Node) {
    this.limit.value = this.limit.total = node.high;
  }
}

export class Model {
  layout: Layout;
  variables: Term[] = [];
  finds: Holder[] = [];
  constraints: Constraint[] = [];
  groups: PenaltyGroup[] = [];
  goals: Goal[] = [];
  grids: Grid[] = [];
  /** Each after its inputs. */
  nodes: Node[] = [];
  /** As in `Linked`. */
  earlyLevels: i32 = 0;
  cheapLevels: i32 = 0;
  /** Whether some constraint cannot hold with the room that the finds have. */
  hopeless: bool = false;
  bytes: usize = 0;
  /** The constraints and objectives, each with the conjuncts that it asks for; the domains' come last. */
  statements: Term[] = [];
  conjuncts: Form[][] = [];
  private objectives: Form[] = [];

  constructor(allowance: Allowance) {
    this.layout = new Layout(allowance);
  }

  /** Gives the statement at which the network grew too large, or 0. */
  compile(evaluated: Term[]): Term {
    const program = loadedProgram();
    for (let i = 0; i < arity(program); i++) {
      const statement = arg(program, i);
      const op = opOf(statement);
      const fallbacks = context.fallbacks;
      if (op == Op.Find) {
        const domain = domainsOfFinds()[this.finds.length];
        if (isTooLargeToHold(domain)) tooLarge(TOO_LARGE, statement);
        const holder = this.layout.add(domain);
        this.variables.push(Find.variable(statement));
        this.finds.push(holder);
        bind(Find.variable(statement), holder.form);
      } else if (op == Op.Letting && mentions(Letting.variable(statement), MENTIONS_FIND)) {
        context.lettings.set(Letting.variable(statement), Letting.value(statement));
      } else if (op == Op.Constraint || isObjectiveOp(op)) this.add(statement, evaluated.includes(statement));
      if (context.exhausted) return statement;
      if (context.fallbacks > fallbacks) context.delegated.push(statement);
    }
    return 0;
  }

  /** With `audited`, even what is known to hold is computed. */
  finish(audited: bool, derives: bool): void {
    const asserted = new Set<Form>();
    for (let i = 0; i < this.conjuncts.length; i++) {
      for (let j = 0; j < this.conjuncts[i].length; j++) asserted.add(this.conjuncts[i][j]);
    }
    const definitions = new Definitions(this.layout, asserted);
    definitions.apply(context.equations);
    const required: Form[] = [];
    splitConjuncts(all(this.layout.requirements), required);
    this.conjuncts.push(required);
    if (derives) new Derivation(this.layout.cells, definitions).apply(this.conjuncts.flat(), this.objectives);
    const wanted = this.layout.cells.map<Node>((cell: Cell) => cell);
    const violations = new Violations();
    const checked: Form[] = [];
    for (let i = 0; i < this.conjuncts.length; i++) {
      const group = new PenaltyGroup();
      for (let j = 0; j < this.conjuncts[i].length; j++) {
        const conjunct = this.conjuncts[i][j];
        if (audited) wanted.push(asNode(conjunct));
        checked.push(definitions.remainderOf(conjunct));
        this.constrain(violations.of(checked[checked.length - 1]), group);
      }
    }
    this.grids = findGrids(this.finds, checked);
    const early = this.constraints.map<Node>((constraint: Constraint) => constraint.violation);
    for (let i = 0; i < this.objectives.length; i++) this.aimAt(this.objectives[i], wanted);
    for (let i = 0; i < this.finds.length; i++) gatherNodes(this.finds[i].form, wanted);
    for (let i = 0; i < this.constraints.length; i++) wanted.push(this.constraints[i].violation);
    const linked = link(early, wanted);
    this.nodes = linked.nodes;
    this.earlyLevels = linked.earlyLevels;
    this.cheapLevels = linked.cheapLevels;
    this.bytes = context.bytes;
  }

  private add(statement: Term, evaluated: bool): void {
    if (opOf(statement) == Op.Constraint) {
      const condition = ConstraintStatement.condition(statement);
      context.need(evaluated ? fallBack(condition) : compile(condition));
    } else {
      const objective = resolved(AnyObjective.objective(statement));
      const type = typeOf(objective);
      const parts = opOf(type) == Op.TTuple ? arity(type) : 1;
      for (let i = 0; i < parts && !context.stuck; i++) {
        const part = opOf(type) != Op.TTuple
          ? objective
          : opOf(objective) == Op.Tuple
          ? arg(objective, i)
          : mk.Field(objective, int(i));
        const form = evaluated ? fallBack(part) : compile(part);
        if (form == UNDEFINED) context.need(0);
        this.objectives.push(form == UNDEFINED ? 0 : plus(0, form, opOf(statement) == Op.Minimise ? 1 : -1));
      }
    }
    if (context.exhausted) return;
    const conjuncts: Form[] = [];
    splitConjuncts(context.takeConditions(0), conjuncts);
    this.statements.push(statement);
    this.conjuncts.push(conjuncts);
  }

  private constrain(violation: Form, group: PenaltyGroup): void {
    if (!violation) return;
    const node = asNode(violation);
    if (node.low > 0 && !group.isBound) this.hopeless = true;
    if (node.constraint !== null) return;
    if (!this.groups.length || this.groups[this.groups.length - 1] != group) this.groups.push(group);
    const constraint = new Constraint(node, group);
    node.constraint = constraint;
    this.constraints.push(constraint);
  }

  /** A greatest value is bounded part by part, which shows progress that the whole would hide. */
  private aimAt(objective: Form, wanted: Node[]): void {
    const goal = new Goal(asNode(objective));
    const group = new PenaltyGroup(true);
    this.goals.push(goal);
    wanted.push(goal.node);
    wanted.push(goal.limit);
    const guide = guideFor(goal.node);
    if (!isConstant(guide)) wanted.push(goal.guide = nodeOf(guide));
    let node = goal.node;
    let sign: i64 = 1;
    while (
      (node.kind == Kind.Defined || node.kind == Kind.Sum) && node.count == 1 && !node.bias && abs(node.weight(0)) == 1
    ) {
      sign *= node.weight(0);
      node = node.input(0);
    }
    const byParts = node.kind == Kind.Extreme && node.weight(0) == sign;
    const parts = byParts ? node.count : 1;
    for (let i = 0; i < parts; i++) {
      draft.begin().add(byParts ? node.input(i).form : objective, byParts ? sign : 1).add(goal.limit.form, -1);
      this.constrain(finishExcess(), group);
    }
  }
}

function guideFor(goal: Node): Form {
  const nodes = [goal];
  const weights: i64[] = [1];
  const parts: Form[] = [];
  const shares: i64[] = [];
  for (let at = 0; at < nodes.length && at < MOST_GUIDED; at++) {
    const node = nodes[at];
    const isSum = node.kind == Kind.Sum || node.kind == Kind.Defined;
    if (!isSum && (node.kind != Kind.Extreme || node.weight(0) > 0 != weights[at] > 0)) continue;
    for (let i = 0; i < node.count; i++) {
      if (isSum) nodes.push(node.input(i));
      else parts.push(node.input(i).form);
      (isSum ? weights : shares).push(isSum ? times(weights[at], node.weight(i)) : weights[at]);
    }
  }
  draft.begin();
  for (let i = 0; i < parts.length; i++) draft.add(parts[i], shares[i]);
  return finishSum();
}

/** Makes the network smaller until it fits: first by giving partitions less room and listing sparse sets, then by leaving statements to the evaluator. */
export function buildModel(allowance: Allowance, audited: bool): Model {
  const evaluated = new Array<Term>(arity(loadedProgram()));
  let given = 0;
  while (true) {
    const start = mark();
    beginContext();
    const model = new Model(allowance);
    const layout = context.layout = model.layout;
    const culprit = model.compile(evaluated);
    if (!culprit) model.finish(audited, allowance.derives);
    if (layout.narrowed && (culprit != 0 || model.hopeless || context.coverings < layout.narrowed)) {
      allowance.narrows = false;
    } else if (!culprit) {
      keep(Lifetime.Parameters);
      return model;
    } else if (layout.isRoomy) allowance.roomy = false;
    else if (layout.lavish && !allowance.frugal) allowance.frugal = true;
    else if (opOf(culprit) == Op.Find || evaluated.includes(culprit)) {
      tooLarge(TOO_LARGE, culprit);
    } else evaluated[given++] = culprit;
    end(Lifetime.Job);
    release(start);
  }
}

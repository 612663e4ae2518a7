/**
 * Says what the specification itself makes of some routes. The search has only tables, which may leave things out; a
 * statement that one of its solutions turns out to break is watched from then on.
 */
import { end, Lifetime, mark, release } from "../../../base/memory";
import { evaluate } from "../../../eval/evaluate";
import { forgetInvariants } from "../../../eval/invariants";
import { loopTurns } from "../../../eval/lists";
import { contains } from "../../../eval/membership";
import { domainsOfFinds } from "../../../eval/parameters";
import { loadedProgram } from "../../../eval/program";
import { AnyObjective, Constraint, Letting } from "../../../generated/nodes";
import { isObjectiveOp, Op } from "../../../generated/op";
import { Encoding, Plan } from "../../../structure/routes/encoding";
import { Role } from "../../../structure/routes/scan";
import { arg, arity, bind, boundValue, mentions, MENTIONS_FIND, opOf, Term } from "../../../term/arena";
import { isBox, item, UNDEFINED, Value } from "../../../value/value";
import { degreeOfViolation } from "../degree";
import { Completion } from "./completion";

/** The work of a turn of the evaluator's loops, and of writing out one stop. */
const WORK_OF_TURN = 15;

/** Which statements to look at. */
export enum Scope {
  Objective,
  Watched,
  /** Those that read no follower. */
  Plain,
  All,
}

/** `known` has the answer for the followers themselves, and grows. */
function readsFollower(term: Term, known: Map<Term, bool>): bool {
  if (!mentions(term, MENTIONS_FIND)) return false;
  if (known.has(term)) return known.get(term);
  let reads = false;
  for (let i = 0; i < arity(term) && !reads && opOf(term) != Op.Var; i++) reads = readsFollower(arg(term, i), known);
  known.set(term, reads);
  return reads;
}

/** For each statement, whether it reads one of these finds, perhaps through lettings. */
function readersOf(variables: Term[], isWanted: bool[]): bool[] {
  const known = new Map<Term, bool>();
  for (let i = 0; i < variables.length; i++) known.set(variables[i], isWanted[i]);
  const program = loadedProgram();
  const readers = new Array<bool>(arity(program));
  for (let i = 0; i < readers.length; i++) {
    const statement = arg(program, i);
    const isLetting = opOf(statement) == Op.Letting;
    readers[i] = readsFollower(isLetting ? Letting.value(statement) : statement, known);
    if (isLetting && readers[i]) known.set(Letting.variable(statement), true);
  }
  return readers;
}

/** For each statement, whether it is a constraint that no chain of followers links to the objective. */
function apartFromObjective(encoding: Encoding): bool[] {
  const variables = encoding.instance.variables;
  const program = loadedProgram();
  const readers: bool[][] = [];
  for (let find = 0; find < variables.length; find++) {
    const isWanted = new Array<bool>(variables.length);
    isWanted[find] = true;
    if (encoding.roles[find] == Role.Follower) readers.push(readersOf(variables, isWanted));
  }
  const isApart = new Array<bool>(arity(program));
  for (let i = 0; i < isApart.length; i++) isApart[i] = opOf(arg(program, i)) == Op.Constraint;
  const pending = [encoding.instance.objectiveStatement];
  while (pending.length && pending[0] >= 0) {
    const statement = pending.pop();
    for (let f = 0; f < readers.length; f++) {
      for (let i = 0; i < isApart.length && readers[f][statement]; i++) {
        if (!isApart[i] || !readers[f][i]) continue;
        isApart[i] = false;
        pending.push(i);
      }
    }
  }
  return isApart;
}

export class Judge {
  /** By statement, of the routes that were last assessed. That of a find is for its domain. */
  degrees: f64[];
  /** Their objectives, turned so that less is better, and whether those are defined. */
  objectives: i64[];
  hasObjectives: bool = false;
  isWatched: bool[];
  watched: i32 = 0;
  isObjectiveWatched: bool = false;
  work: i64 = 0;
  /** By statement. */
  private isFreeOfFollowers: bool[] = [];
  private isApartFromObjective: bool[];
  private lettingsOfFollowers: i32[] = [];
  private overflow: f64 = 0;

  constructor(private encoding: Encoding) {
    const instance = encoding.instance;
    this.degrees = new Array<f64>(instance.steps.length);
    this.isWatched = new Array<bool>(instance.steps.length);
    this.objectives = new Array<i64>(instance.objectives.length);
    this.isApartFromObjective = apartFromObjective(encoding);
    const readers = readersOf(instance.variables, encoding.roles.map<bool>((role: Role) => role == Role.Follower));
    const program = loadedProgram();
    for (let i = 0; i < arity(program); i++) {
      const op = opOf(arg(program, i));
      if (op == Op.Letting && readers[i]) this.lettingsOfFollowers.push(i);
      this.isFreeOfFollowers.push((op == Op.Constraint || isObjectiveOp(op)) && !readers[i]);
    }
  }

  get isWatching(): bool {
    return this.watched > 0 || this.isObjectiveWatched;
  }

  /** The value of every find. For the objective alone, the followers that it does not hang on are left at their least. */
  valuesOf(plan: Plan, scope: Scope = Scope.All): Value[] {
    const values = this.encoding.write(plan);
    this.overflow = 0;
    if (!values.includes(UNDEFINED)) return values;
    forgetInvariants();
    const isSkipped = scope == Scope.Objective ? this.isApartFromObjective : this.isFreeOfFollowers;
    const completion = new Completion(values, isSkipped);
    this.overflow = completion.overflow;
    this.work += completion.work;
    return values;
  }

  /** Gives one measure of all the violations in scope. It ends the lifetime of whatever was kept for the job. */
  assess(plan: Plan, scope: Scope): f64 {
    const start = mark();
    const turns = loopTurns;
    const variables = this.encoding.instance.variables;
    const earlier = variables.map<Value>((variable: Term) => boundValue(variable));
    const isComplete = this.needsFollowers(scope);
    const values = isComplete ? this.valuesOf(plan, scope) : this.encoding.write(plan);
    for (let i = 0; i < values.length; i++) bind(variables[i], values[i]);
    forgetInvariants();
    this.degrees.fill(0);
    this.hasObjectives = !this.objectives.length;
    const violation = isComplete && values.includes(UNDEFINED) ? 1 : this.examine(values, scope, isComplete);
    for (let i = 0; i < values.length; i++) bind(variables[i], earlier[i]);
    this.work += (loopTurns - turns + this.encoding.stops.length) * WORK_OF_TURN;
    end(Lifetime.Job);
    release(start);
    return violation;
  }

  /** Followers that cannot meet one statement may be left breaking any other that reads them. */
  watch(statement: i32): void {
    const program = loadedProgram();
    const readsFollowers = this.readsFollowers(statement);
    for (let i = 0; i < arity(program); i++) {
      const isChecked = opOf(arg(program, i)) == Op.Constraint || opOf(arg(program, i)) == Op.Find;
      if (this.isWatched[i] || !isChecked || i != statement && !(readsFollowers && this.readsFollowers(i))) continue;
      this.isWatched[i] = true;
      this.watched++;
    }
  }

  private readsFollowers(statement: i32): bool {
    const find = this.encoding.instance.declarations.indexOf(statement);
    return find < 0 ? !this.isFreeOfFollowers[statement] : this.encoding.roles[find] == Role.Follower;
  }

  private isAfterObjective(scope: Scope): bool {
    return this.objectives.length > 0 && scope != Scope.Plain && (scope != Scope.Watched || this.isObjectiveWatched);
  }

  private needsFollowers(scope: Scope): bool {
    if (this.isAfterObjective(scope) && this.readsFollowers(this.encoding.instance.objectiveStatement)) return true;
    for (let i = 0; scope == Scope.Watched && i < this.isWatched.length; i++) {
      if (this.isWatched[i] && this.readsFollowers(i)) return true;
    }
    return scope == Scope.All;
  }

  /** The square root lets a statement in small units be heard beside one in large. */
  private examine(values: Value[], scope: Scope, isComplete: bool): f64 {
    const program = loadedProgram();
    let violation: f64 = 0;
    for (let i = 0, find = 0; i < arity(program); i++) {
      const statement = arg(program, i);
      const op = opOf(statement);
      const isInScope = scope == Scope.All || scope == Scope.Watched && this.isWatched[i] ||
        scope == Scope.Plain && !this.readsFollowers(i);
      if (op == Op.Find) {
        if (isInScope && !contains(domainsOfFinds()[find], values[find])) this.degrees[i] = max(this.overflow, 1);
        find++;
      } else if (op == Op.Constraint && isInScope) this.degrees[i] = degreeOfViolation(Constraint.condition(statement));
      else if (isObjectiveOp(op) && this.isAfterObjective(scope)) violation += this.measure(statement) ? 0 : 1;
      else if (op == Op.Letting && mentions(Letting.variable(statement), MENTIONS_FIND)) {
        const isKnown = isComplete || !this.lettingsOfFollowers.includes(i);
        if (isKnown) bind(Letting.variable(statement), evaluate(Letting.value(statement)));
      }
      violation += Math.sqrt(this.degrees[i]);
    }
    return violation;
  }

  private measure(objective: Term): bool {
    const value = evaluate(AnyObjective.objective(objective));
    const sign = opOf(objective) == Op.Minimise ? 1 : -1;
    for (let i = 0; value != UNDEFINED && i < this.objectives.length; i++) {
      this.objectives[i] = sign * (isBox(value) ? item(value, i) : value);
    }
    return this.hasObjectives = value != UNDEFINED;
  }
}

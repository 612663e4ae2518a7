/** All that the models of one specification have in common: its subjects, and its statements made total. */
import * as mk from "../generated/make";
import {
  AnyDeclaration,
  AnyObjective,
  Branching,
  Constraint,
  Find,
  Given,
  Letting,
  LettingEnum,
  Unnamed,
} from "../generated/nodes";
import { isDeclarationOp, isTypeDeclarationOp, Op } from "../generated/op";
import { favourCells } from "../representations/representation";
import { intRange } from "../rewrite/domains";
import { arg, arity, int, kindOf, mentions, MENTIONS_FIND, nameOf, opOf, Term, VariableKind } from "../term/arena";
import { workOn } from "../term/places";
import { Catalogue } from "./catalogue";
import { definedness, total } from "./definedness";
import { disjointFinds, withDisjoint } from "./disjoint";
import { lexLeader } from "./lex-leader";
import { takeName } from "./names";
import { OccurrenceMarker } from "./occurrences";
import { Preparer } from "./prepare";
import { withRequired } from "./required";
import { Occurrence, Role } from "./subject";
import { Breaking, SymmetryBreaker } from "./unnamed";

/** A total term with the condition for its being defined, and the statement it came from. */
export class Part {
  constructor(public value: Term, public defined: Term, public statement: Term) {}
}

export class Plan {
  constraints: Part[] = [];
  objective: Part | null = null;
  branching: Part[] = [];
  /** The statement, if there is one. */
  heuristic: Term = 0;
  private preparer: Preparer;
  private names: Map<Term, string> = new Map();
  private finds: Term[] = [];
  private unnamed: Term[] = [];
  private unnamedStatements: Term[] = [];
  private sizes: Term[] = [];

  constructor(public catalogue: Catalogue) {
    this.preparer = new Preparer(catalogue);
  }

  /** `interchangeable` has the positions, among the unnamed types, of those that `Breaking.Cheaply` is for. */
  read(program: Term, breaking: Breaking, interchangeable: i32[]): void {
    favourCells(breaking == Breaking.Cheaply);
    // The user's names are taken first, so that no generated name can displace one.
    for (let i = 0; i < arity(program); i++) {
      const op = opOf(arg(program, i));
      if (!isDeclarationOp(op)) continue;
      const variable = AnyDeclaration.variable(arg(program, i));
      this.names.set(variable, takeName(isTypeDeclarationOp(op) ? `${nameOf(variable)}_EnumSize` : nameOf(variable)));
    }
    this.catalogue.disjoint = disjointFinds(program);
    for (let i = 0; i < arity(program); i++) this.add(arg(program, i));
    if (breaking == Breaking.None || !this.unnamed.length) return;
    const breaker = new SymmetryBreaker(this.unnamed, this.sizes, this.finds);
    const statement = mk.Tuple(breaker.finds);
    const values = this.part(statement, statement).value;
    if (breaking == Breaking.Cheaply) return this.breakCheaply(breaker, values, interchangeable);
    const constraints = breaker.constraints(breaking, values);
    // There is one constraint for each type, or one for all.
    for (let i = 0; i < constraints.length; i++) {
      this.constraints.push(new Part(constraints[i], mk.True, this.unnamedStatements[i]));
    }
  }

  private breakCheaply(breaker: SymmetryBreaker, values: Term, types: i32[]): void {
    const domains: Term[] = [];
    for (let f = 0; f < breaker.finds.length; f++) {
      domains.push(total(this.catalogue.subjectOf(breaker.finds[f])!.domain));
    }
    for (let i = 0; i < types.length; i++) {
      const constraint = lexLeader(values, mk.DTuple(domains), breaker.shape(types[i]), this.sizes[types[i]]);
      this.constraints.push(new Part(constraint, mk.True, this.unnamedStatements[types[i]]));
    }
  }

  private add(statement: Term): void {
    workOn(statement);
    const op = opOf(statement);
    const variable = isDeclarationOp(op) ? AnyDeclaration.variable(statement) : 0;
    switch (op) {
      case Op.Given:
        return this.declare(variable, Role.Given, this.preparer.domain(Given.domain(statement)));
      case Op.Find:
        this.finds.push(variable);
        return this.declare(variable, Role.Find, this.preparer.domain(Find.domain(statement)));
      case Op.GivenEnum:
        return this.declare(variable, Role.Given, intRange(int(0), mk.None));
      case Op.LettingEnum:
        return this.preparer.enumeration(variable, LettingEnum.memberCount(statement));
      case Op.Letting:
        return this.preparer.letting(variable, this.names.get(variable), Letting.value(statement), false);
      case Op.Unnamed:
        this.preparer.letting(variable, this.names.get(variable), Unnamed.size(statement), true);
        this.unnamed.push(variable);
        this.unnamedStatements.push(statement);
        this.sizes.push(this.preparer.expression(variable));
        break;
      case Op.Constraint:
        this.constraints.push(this.part(Constraint.condition(statement), statement));
        break;
      case Op.Minimise:
      case Op.Maximise:
        this.objective = this.part(AnyObjective.objective(statement), statement);
        break;
      case Op.Branching:
        for (let i = 0; i < arity(statement); i++) this.branchOn(Branching.item(statement, i), statement);
        break;
      case Op.Heuristic:
        this.heuristic = statement;
    }
  }

  private declare(variable: Term, role: Role, domain: Term): void {
    this.catalogue.add(variable, this.names.get(variable), role, domain);
  }

  private branchOn(item: Term, statement: Term): void {
    if (!mentions(item, MENTIONS_FIND)) return;
    const isName = opOf(item) == Op.Var && kindOf(item) == VariableKind.Find;
    this.branching.push(isName ? new Part(item, mk.True, statement) : this.part(item, statement, true));
  }

  private part(term: Term, statement: Term, inCut: bool = false): Part {
    const marker = new OccurrenceMarker(this.catalogue, new Occurrence(statement, inCut));
    const marked = marker.mark(this.preparer.expression(term));
    const value = opOf(statement) == Op.Constraint ? withRequired(total(withDisjoint(marked))) : total(marked);
    return new Part(value, definedness(marked), statement);
  }
}

/** All that the models of one specification have in common: its subjects, and its statements made total. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { intRange } from "../rewrite/domains";
import { arg, arity, int, kindOf, mentions, MENTIONS_FIND, nameOf, opOf, Term, VariableKind } from "../term/arena";
import { Catalogue } from "./catalogue";
import { definedness, total } from "./definedness";
import { takeName } from "./names";
import { OccurrenceMarker } from "./occurrences";
import { Preparer } from "./prepare";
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
  heuristic: Term = 0;
  private preparer: Preparer;
  private names: Map<Term, string> = new Map();
  private finds: Term[] = [];
  private unnamed: Term[] = [];
  private sizes: Term[] = [];

  constructor(public catalogue: Catalogue) {
    this.preparer = new Preparer(catalogue);
  }

  read(program: Term, breaking: Breaking): void {
    // The user's names are taken first, so that no generated name can displace one.
    for (let i = 0; i < arity(program); i++) {
      const op = opOf(arg(program, i));
      if (op < Op.Given || op > Op.Unnamed) continue;
      const variable = arg(arg(program, i), 0);
      this.names.set(variable, takeName(op >= Op.GivenEnum ? `${nameOf(variable)}_EnumSize` : nameOf(variable)));
    }
    for (let i = 0; i < arity(program); i++) this.add(arg(program, i));
    if (breaking == Breaking.None || !this.unnamed.length) return;
    const breaker = new SymmetryBreaker(this.unnamed, this.sizes, this.finds);
    const statement = mk.Tuple(breaker.finds);
    const constraints = breaker.constraints(breaking, this.part(statement, statement).value);
    for (let i = 0; i < constraints.length; i++) this.constraints.push(new Part(constraints[i], mk.True, statement));
  }

  private add(statement: Term): void {
    const op = opOf(statement);
    const first = arity(statement) ? arg(statement, 0) : 0;
    switch (op) {
      case Op.Given:
      case Op.Find:
        if (op == Op.Find) this.finds.push(first);
        this.declare(first, op == Op.Find ? Role.Find : Role.Given, this.preparer.domain(arg(statement, 1)));
        break;
      case Op.GivenEnum:
        this.declare(first, Role.Given, intRange(int(0), mk.None));
        break;
      case Op.LettingEnum:
        this.preparer.enumeration(first, arity(statement) - 1);
        break;
      case Op.Letting:
      case Op.Unnamed:
        this.preparer.letting(first, this.names.get(first), arg(statement, 1), op == Op.Unnamed);
        if (op == Op.Letting) break;
        this.unnamed.push(first);
        this.sizes.push(this.preparer.expression(first));
        break;
      case Op.Constraint:
        this.constraints.push(this.part(first, statement));
        break;
      case Op.Minimise:
      case Op.Maximise:
        this.objective = this.part(first, statement);
        break;
      case Op.Branching:
        for (let i = 0; i < arity(statement); i++) this.branchOn(arg(statement, i), statement);
        break;
      case Op.Heuristic:
        this.heuristic = first;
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
    return new Part(total(marked), definedness(marked), statement);
  }
}

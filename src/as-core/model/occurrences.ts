/** Numbers the places in a statement where a model has a choice of representation. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { isGridType } from "../rewrite/predicates";
import { arg, argsOf, arity, int, kindOf, nameOf, node, opOf, Term, VariableKind } from "../term/arena";
import { typeOf } from "../term/typing";
import { Catalogue } from "./catalogue";
import { Occurrence, Role } from "./subject";

export class OccurrenceMarker {
  /** Equal subterms of one statement are one occurrence, which keeps nested lettings linear. */
  private done: Map<Term, Term> = new Map();

  constructor(private catalogue: Catalogue, private occurrence: Occurrence) {}

  mark(term: Term): Term {
    const op = opOf(term);
    if (op == Op.Var) {
      const subject = this.catalogue.subjectOf(term);
      if (!subject || subject.options.length == 1) return term;
      return mk.Occurs(int(subject.number), int(subject.occurrences.push(this.occurrence) - 1), term);
    }
    if (!arity(term)) return term;
    if (this.done.has(term)) return this.done.get(term);
    const args = argsOf(term);
    const choice = op == Op.Each && !isGridType(typeOf(args[1])) ? this.choiceFor(term) : 0;
    for (let i = 0; i < args.length; i++) args[i] = this.mark(args[i]);
    const result = choice ? mk.EachAs(args[0], args[1], choice, args[2]) : node(op, args);
    this.done.set(term, result);
    return result;
  }

  private choiceFor(each: Term): Term {
    const variable = arg(each, 0);
    const role = kindOf(variable) == VariableKind.Auxiliary ? Role.Auxiliary : Role.Quantified;
    const subject = this.catalogue.add(variable, nameOf(variable), role, arg(each, 1));
    subject.occurrences.push(this.occurrence);
    return mk.Undecided(int(subject.number));
  }
}

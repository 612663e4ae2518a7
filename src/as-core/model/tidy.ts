/**
 * The last simplifications, which need to know the loops around a term: conditions that always hold there go, and so
 * does each `catchUndef` with nothing to catch.
 */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { masked } from "../generated/rules";
import { comparisonsFor } from "../rewrite/domains";
import { normalise } from "../rewrite/engine";
import { withoutDominated } from "../rewrite/folds";
import { Scope } from "../rewrite/proofs";
import { arg, argsOf, arity, int, lastArg, node, opOf, Term } from "../term/arena";
import { typeOf } from "../term/typing";
import { isClosed } from "../term/variables";

const tidied = new Map<Term, Term>();

export function tidy(term: Term): Term {
  return new Tidier().tidy(term);
}

class Tidier extends Scope {
  tidy(term: Term): Term {
    if (!arity(term)) return term;
    if (!isClosed(term)) return normalise(this.simplify(term));
    // What is closed owes nothing to the loops around it.
    if (!tidied.has(term)) tidied.set(term, normalise(new Tidier().simplify(term)));
    return tidied.get(term);
  }

  private simplify(term: Term): Term {
    const op = opOf(term);
    if (op == Op.Loop) {
      const domain = normalise(this.withDefinedBounds(this.tidy(arg(term, 1))));
      this.enter(arg(term, 0), domain);
      const body = this.tidy(arg(term, 2));
      this.leave();
      return mk.Loop(arg(term, 0), domain, body);
    }
    const args = argsOf(term);
    for (let i = 0; i < args.length; i++) args[i] = this.tidy(args[i]);
    const a = args[0];
    const b = args[args.length - 1];
    switch (op) {
      case Op.Lt:
      case Op.Leq:
        if (this.isAtMost(a, b, i64(op == Op.Lt))) return mk.True;
        if (this.isAtMost(b, a, i64(op == Op.Leq))) return mk.False;
        break;
      case Op.Eq:
      case Op.Neq:
        if (typeOf(a) == mk.TInt && (this.isAtMost(a, b, 1) || this.isAtMost(b, a, 1))) {
          return op == Op.Eq ? mk.False : mk.True;
        }
        break;
      case Op.InDomain:
        return this.isInside(a, b) ? mk.True : mk.Inside(a, b, this.tidy(normalise(comparisonsFor(a, b))));
      case Op.CatchUndef:
        if (this.isDefined(a)) return a;
        break;
      case Op.Min:
      case Op.Max:
        if (opOf(a) == Op.List) return withoutDominated(op, argsOf(a), this);
    }
    return node(op, args);
  }

  /** A loop runs even where a false guard masks it, so an undefined bound must not stop Savile Row. */
  private withDefinedBounds(domain: Term): Term {
    const op = opOf(domain);
    if (!arity(domain)) return domain;
    const args = argsOf(domain);
    for (let i = op == Op.Loop || op == Op.When ? args.length - 1 : 0; i < args.length; i++) {
      if (op != Op.Range && op != Op.List) args[i] = this.withDefinedBounds(args[i]);
      else if (!this.isDefined(args[i])) args[i] = masked(args[i]);
    }
    return node(op, args);
  }

  private isDefined(term: Term): bool {
    const op = opOf(term);
    if (!arity(term) || op == Op.ToInt || op == Op.CatchUndef) return true;
    const a = arg(term, 0);
    const b = lastArg(term);
    if (op == Op.When) return this.isDefined(b);
    if (op == Op.Loop) {
      this.enter(a, arg(term, 1));
      const defined = this.isDefined(b);
      this.leave();
      return defined;
    }
    if (op == Op.Index) {
      const matrix = this.domainOf(a);
      if (!matrix || !this.isInside(b, arg(matrix, 0))) return false;
    }
    if ((op == Op.Div || op == Op.Mod) && !this.isAtMost(int(1), b) && !this.isAtMost(b, int(-1))) return false;
    if ((op == Op.Min || op == Op.Max) && opOf(a) != Op.List && !(opOf(a) == Op.Concat && opOf(arg(a, 0)) == Op.List)) {
      return false;
    }
    for (let i = 0; i < arity(term); i++) if (!this.isDefined(arg(term, i))) return false;
    return true;
  }
}

/** A scalar term with no incremental form, which the evaluator works out again whenever anything in it changes. */
import { end, Lifetime, mark, release } from "../../base/memory";
import { evaluate } from "../../eval/evaluate";
import * as mk from "../../generated/make";
import { Op } from "../../generated/op";
import { arg, argsOf, arity, bind, boundValue, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { typeOf } from "../../term/typing";
import { freeVariables } from "../../term/variables";
import { UNDEFINED } from "../../value/value";
import { product } from "../network/arithmetic";
import { draft } from "../network/draft";
import { not, same } from "../network/logic";
import { Form, Node, WIDE } from "../network/node";
import { context } from "./context";
import { currentValue, gatherNodes } from "./group";

export class Fallback {
  private variables: Term[];
  private forms: Form[] = [];
  /** In pairs, each after those that it uses: the variable and the value of a letting that depends on a find. */
  private lettings: Term[] = [];

  constructor(private term: Term) {
    this.variables = argsOf(freeVariables(term));
    this.addFinds(term, new Set<Term>());
    for (let i = 0; i < this.variables.length; i++) this.forms.push(boundValue(this.variables[i]));
  }

  /** An undefined Boolean gives 0, and an undefined integer -WIDE. */
  evaluate(): i64 {
    // Ending the job's lifetime also makes the evaluator forget what it knew of the finds' last values.
    end(Lifetime.Job);
    const start = mark();
    let defined = true;
    for (let i = 0; i < this.variables.length; i++) {
      const value = currentValue(this.forms[i]);
      if (value == UNDEFINED) defined = false;
      bind(this.variables[i], value);
    }
    for (let i = 0; i < this.lettings.length && defined; i += 2) bind(this.lettings[i], evaluate(this.lettings[i + 1]));
    const result = defined ? evaluate(this.term) : UNDEFINED;
    end(Lifetime.Job);
    release(start);
    return result != UNDEFINED ? result : typeOf(this.term) == mk.TBool ? 0 : -WIDE;
  }

  compile(): Form {
    const nodes: Node[] = [];
    for (let i = 0; i < this.forms.length; i++) gatherNodes(this.forms[i], nodes);
    context.proceed(nodes.length >> 2);
    draft.begin();
    for (let i = 0; i < nodes.length; i++) if (!draft.weightOf(nodes[i])) draft.append(nodes[i], 1);
    if (typeOf(this.term) == mk.TBool) return draft.finishDelegate(0, 1, this);
    const value = draft.finishDelegate(-WIDE, WIDE, this);
    const defined = not(same(value, -WIDE));
    context.need(defined);
    return product(defined, value);
  }

  private addFinds(term: Term, seen: Set<Term>): void {
    if (!mentions(term, MENTIONS_FIND) || seen.has(term)) return;
    seen.add(term);
    if (context.lettings.has(term)) {
      this.addFinds(context.lettings.get(term), seen);
      this.lettings.push(term);
      this.lettings.push(context.lettings.get(term));
    } else if (opOf(term) == Op.Var) this.variables.push(term);
    else for (let i = 0; i < arity(term); i++) this.addFinds(arg(term, i), seen);
  }
}

export function fallBack(term: Term): Form {
  context.fallbacks++;
  return new Fallback(term).compile();
}

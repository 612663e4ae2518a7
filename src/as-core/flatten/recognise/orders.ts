/**
 * Spares most models the search for a schedule, which takes about as long as flattening. Tasks contend only through a
 * comparison of two unknown times that does not simply hold, or whose times are themselves picked by a find; or
 * through a sum at every moment.
 */
import * as mk from "../../generated/make";
import { AnyComparison, Index } from "../../generated/nodes";
import { isExpressionOp, isListOp, Op } from "../../generated/op";
import { isOverMoments } from "../../structure/normal/moments";
import { arg, arity, mentions, MENTIONS_FIND, opOf, Term } from "../../term/arena";
import { typeOf } from "../../term/typing";

/** What a side of a comparison adds up. */
class Terms {
  /** Integer finds and their cells. */
  times: i32 = 0;
  /** Whether a find picks a time, or adds something else, as a flag does in an integer programme. */
  isSwitched: bool = false;

  add(term: Term): void {
    if (!mentions(term, MENTIONS_FIND)) return;
    const op = opOf(term);
    if (op == Op.Var || op == Op.Index) {
      let matrix = term;
      for (; opOf(matrix) == Op.Index; matrix = Index.matrix(matrix)) {
        if (mentions(Index.index(matrix), MENTIONS_FIND)) this.isSwitched = true;
      }
      if (mentions(matrix, MENTIONS_FIND) && typeOf(term) != mk.TBool) this.times++;
    } else if (isExpressionOp(op) && typeOf(term) == mk.TBool) this.isSwitched = true;
    else {
      if (op == Op.Min || op == Op.Max) this.isSwitched = true;
      for (let i = 0; i < arity(term); i++) this.add(arg(term, i));
    }
  }
}

/** `holds` says that the term is simply required. */
function hasContention(term: Term, holds: bool, seen: Set<Term>): bool {
  if (!mentions(term, MENTIONS_FIND) || !holds && seen.has(term)) return false;
  if (!holds) seen.add(term);
  const op = opOf(term);
  if (op == Op.Each && holds && isOverMoments(term)) return true;
  if (op == Op.Lt || op == Op.Leq || op == Op.Eq) {
    const terms = new Terms();
    terms.add(AnyComparison.left(term));
    terms.add(AnyComparison.right(term));
    if (terms.times >= 2 && (terms.isSwitched || !holds && op != Op.Eq)) return true;
  }
  const passesOn = holds && (op == Op.And || op == Op.Constraint || isListOp(op));
  for (let i = 0; i < arity(term); i++) if (hasContention(arg(term, i), passesOn, seen)) return true;
  return false;
}

export function mayHoldSchedule(program: Term): bool {
  const seen = new Set<Term>();
  for (let i = 0; i < arity(program); i++) {
    if (opOf(arg(program, i)) == Op.Constraint && hasContention(arg(program, i), true, seen)) return true;
  }
  return false;
}

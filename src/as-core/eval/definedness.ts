/** Recognises terms that are defined whatever their quantified variables hold, so that a search may stop early. */
import * as mk from "../generated/make";
import { Op } from "../generated/op";
import { arg, arity, boundValue, kindOf, opOf, Term, VariableKind } from "../term/arena";
import { sortOf, typeOf } from "../term/typing";
import { UNDEFINED } from "../value/value";

/** May say no of a term that is in fact always defined. */
export function isSurelyDefined(term: Term): bool {
  const op = opOf(term);
  if (op == Op.None) return true;
  if (op != Op.Range && typeOf(term) == mk.TBool) return true;
  switch (op) {
    case Op.Var:
      return kindOf(term) != VariableKind.Letting || boundValue(term) != UNDEFINED;
    case Op.Int:
    case Op.Empty:
      return true;
    case Op.Field:
      return sortOf(arg(term, 0)) == Op.TTuple && isSurelyDefined(arg(term, 0));
    case Op.DInt:
    case Op.Range:
    case Op.DTuple:
    case Op.List:
    case Op.Concat:
    case Op.Each:
    case Op.For:
    case Op.When:
    case Op.Members:
    case Op.Subsets:
    case Op.Sum:
    case Op.Product:
    case Op.Minus:
    case Op.Negate:
    case Op.Card:
    case Op.Defined:
    case Op.RangeOf:
    case Op.Parts:
      for (let i = 0; i < arity(term); i++) if (!isSurelyDefined(arg(term, i))) return false;
      return true;
    default:
      return false;
  }
}

/** A term as it is built, for traces and internal errors. */
import { Op, opName } from "../generated/op";
import { arg, arity, intValue, nameOf, opOf, Term, textValue } from "./arena";

export function dump(term: Term, depth: i32 = 12): string {
  const op = opOf(term);
  if (op == Op.Int) return intValue(term).toString();
  if (op == Op.Text) return textValue(term);
  if (op == Op.Var) return nameOf(term).length ? nameOf(term) : `q${(term >> 3).toString(36)}`;
  if (!arity(term)) return opName(op);
  if (!depth) return "...";
  const args = new Array<string>();
  for (let i = 0; i < arity(term); i++) args.push(dump(arg(term, i), depth - 1));
  return `${opName(op)}(${args.join(", ")})`;
}

/**
 * A term at any stage of refinement, for questions, traces and internal errors. What Essence has a notation for is
 * written in it, and the rest as the rules write it. Equal terms give equal text in every run, which replay relies on.
 */
import { Op, opName } from "../generated/op";
import { arg, argsOf, arity, intValue, nameOf, opOf, Term, textValue } from "./arena";

/** The symbol between an operator's operands, or between the members of its list. */
function infixOf(op: Op): string {
  switch (op) {
    case Op.And:
      return " /\\ ";
    case Op.Or:
      return " \\/ ";
    case Op.Sum:
      return " + ";
    case Op.Product:
      return " * ";
    case Op.Imply:
      return " -> ";
    case Op.Minus:
      return " - ";
    case Op.Eq:
      return " = ";
    case Op.Neq:
      return " != ";
    case Op.Lt:
      return " < ";
    case Op.Leq:
      return " <= ";
    case Op.In:
      return " in ";
    case Op.SubsetEq:
      return " subsetEq ";
  }
  return "";
}

/** The operands to write around the operator's symbol. None if it is to be written as a call. */
function infixOperands(term: Term): Term[] {
  if (!infixOf(opOf(term)).length) return [];
  if (arity(term) > 1) return argsOf(term);
  return opOf(arg(term, 0)) == Op.List && arity(arg(term, 0)) > 1 ? argsOf(arg(term, 0)) : [];
}

class Dumper {
  /** Variables without a name are numbered as they are met. */
  private nameless: Term[] = [];

  show(term: Term, depth: i32): string {
    const op = opOf(term);
    if (op == Op.Int) return intValue(term).toString();
    if (op == Op.Text) return textValue(term);
    if (op == Op.Var) return this.variable(term);
    if (!arity(term)) return opName(op);
    if (!depth--) return "...";
    const operands = infixOperands(term);
    if (operands.length) return this.joined(operands, infixOf(op), depth, true);
    const a = arg(term, 0);
    switch (op) {
      case Op.List:
        return `[${this.joined(argsOf(term), ", ", depth)}]`;
      case Op.DInt:
        return `int(${this.joined(argsOf(term), ", ", depth)})`;
      case Op.Range:
        return this.joined(argsOf(term), "..", depth).replaceAll("None..", "..").replaceAll("..None", "..");
      case Op.Index:
        if (opOf(a) == Op.Tabulate) return `Tabulate(${this.show(a, depth)})[${this.show(arg(term, 1), depth)}]`;
        return `${this.show(a, depth)}[${this.show(arg(term, 1), depth)}]`;
      case Op.Card:
        return `|${this.show(a, depth)}|`;
      case Op.Tabulate:
        // A matrix of the model, spelled out element by element.
        if (opOf(arg(term, 2)) == Op.Index && arg(arg(term, 2), 1) == a) return this.show(arg(arg(term, 2), 0), depth);
    }
    // A representation's first argument is the domain that it stands for, which only hides its fields.
    const hidesDomain = arity(term) > 1 && opOf(a) >= Op.DSet && opOf(a) <= Op.DPermutation;
    return `${opName(op)}(${this.joined(argsOf(term).slice(hidesDomain ? 1 : 0), ", ", depth)})`;
  }

  private joined(terms: Term[], separator: string, depth: i32, bracketing: bool = false): string {
    const texts = new Array<string>();
    for (let i = 0; i < terms.length; i++) {
      const text = this.show(terms[i], depth);
      texts.push(bracketing && infixOperands(terms[i]).length ? `(${text})` : text);
    }
    return texts.join(separator);
  }

  private variable(term: Term): string {
    if (nameOf(term).length) return nameOf(term);
    if (!this.nameless.includes(term)) this.nameless.push(term);
    return `q${this.nameless.indexOf(term) + 1}`;
  }
}

export function dump(term: Term, depth: i32 = 12): string {
  return new Dumper().show(term, depth);
}

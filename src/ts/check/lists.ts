/** Builds the core's lists, and sees checked operands as lists. */
import { intTerm, type Term, term, type Variable, varTerm } from "../core/term.ts";
import type { Span } from "../syntax/source.ts";
import type { Context, Operand } from "./context.ts";
import { listOf, type Type, Unknown } from "./types.ts";

/** A list term, with the type of its members. */
export interface List {
  readonly list: Term;
  readonly element: Type;
}

export function listTerm(members: readonly Term[], element: Type, span?: Span): Term {
  return members.length === 0 ? term("Empty", [element], span) : term("List", members, span);
}

export function membersOf(collection: Term): Term {
  return collection.op === "ToMatrix" ? collection.args[0] : term("Members", [collection], collection.span);
}

export function fieldTerm(value: Term, position: number, span?: Span): Term {
  return term("Field", [value, intTerm(position)], span);
}

/** A bound variable that the user did not name. */
export function hiddenVariable(name: string, type: Type): Term {
  const variable: Variable = { name, kind: "quantified", type };
  return varTerm(variable);
}

/** The list of the values of a domain. */
export function valuesOfDomain(domain: Term, type: Type): Term {
  const value = hiddenVariable("value", type);
  return term("Each", [value, domain, term("List", [value])], domain.span);
}

/** The elements of a matrix, the members of a set or multiset, or the values of a sequence. */
export function expectList(context: Context, operand: Operand, role: string): List {
  const sorts = ["TMatrix", "TSet", "TMSet", "TSequence"] as const;
  const type = context.expectSort(operand, sorts, listOf(new Unknown()), "a list, a set or a multiset", role);
  const [list, element] = [membersOf(operand.term), type.args.at(-1)!];
  if (type.op !== "TSequence") return { list, element };
  const pair = hiddenVariable("pair", term("TTuple", [term("TInt"), element]));
  return { list: term("For", [pair, list, term("List", [fieldTerm(pair, 1)])], operand.span), element };
}

/** As `expectList`, where the members must have the type `element`. */
export function expectListOf(context: Context, operand: Operand, element: Type, role: string): Term {
  const found = expectList(context, operand, role);
  const hint = found.element.op === "TMatrix" ? "`flatten(...)` lists the elements of all the rows" : undefined;
  context.expect({ ...operand, type: found.element }, element, `each member of ${role}`, hint);
  return found.list;
}

/** The list that joins the first `depth + 1` dimensions of a matrix, or as many as it has. */
export function flattened(matrix: Term, type: Type, depth: number): List & { depth: number } {
  let [list, element, joined] = [membersOf(matrix), type.args[1], 0];
  for (; joined < depth && element.op === "TMatrix"; joined++) {
    const row = hiddenVariable("row", element);
    [list, element] = [term("For", [row, list, membersOf(row)], matrix.span), element.args[1]];
  }
  return { list, element, depth: joined };
}

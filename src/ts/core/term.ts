/** Checked terms: what the front end hands to the core. `operators.ts` says what each constructor means. */
import type { Span } from "../syntax/source.ts";
import type { Op, VARIABLE_KINDS } from "./operators.ts";

/** Identity matters: two variables with one name are different variables. */
export interface Variable {
  readonly name: string;
  readonly kind: (typeof VARIABLE_KINDS)[number];
  /** The declared type, with its enumerated types and field names. */
  readonly type: Term;
}

/** Terms may be shared; a shared term crosses to the core once. */
export interface Term {
  readonly op: Op;
  readonly args: readonly Term[];
  /** The number of an Int, the string of a Text, the variable of a Var. */
  readonly payload?: bigint | string | Variable;
  readonly span?: Span;
}

const NO_ARGS: readonly Term[] = [];

export function term(op: Op, args = NO_ARGS, span?: Span): Term {
  return { op, args, payload: undefined, span };
}

export function intTerm(value: bigint | number, span?: Span): Term {
  return { op: "Int", args: NO_ARGS, payload: BigInt(value), span };
}

export function textTerm(text: string): Term {
  return { op: "Text", args: NO_ARGS, payload: text, span: undefined };
}

export function varTerm(variable: Variable, span?: Span): Term {
  return { op: "Var", args: NO_ARGS, payload: variable, span };
}

export const NONE: Term = term("None");

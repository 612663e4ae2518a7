/** One call of a built-in function, with the steps that checking its arguments is made of. */
import type { Op } from "../core/operators.ts";
import { type Term, term } from "../core/term.ts";
import type { ExpressionOf } from "../syntax/ast.ts";
import type { Context, Operand, Typed } from "./context.ts";
import { checkExpression } from "./expressions.ts";
import { expectList, expectListOf, type List } from "./lists.ts";
import { listOf, type Type, typeOf, Unknown } from "./types.ts";

export interface Builtin {
  /** The argument lists that it takes, as a hint shows them. */
  readonly forms: readonly string[];
  check(call: Call): Typed;
}

export type Builtins = Readonly<Record<string, Builtin>>;

const ORDINALS = ["first", "second", "third", "fourth"];
const SORT_NAMES: Partial<Record<Op, string>> = { TMSet: "multiset" };

export class Call {
  readonly context: Context;
  readonly syntax: ExpressionOf<"call">;
  private readonly checked: Operand[] = [];

  constructor(context: Context, syntax: ExpressionOf<"call">) {
    this.context = context;
    this.syntax = syntax;
  }

  /** Checked on first use, because some arguments are domains or the names of fields. */
  argument(i: number): Operand {
    return this.checked[i] ??= checkExpression(this.context, this.syntax.args[i]);
  }

  role(i: number): string {
    return `the ${this.syntax.args.length > 1 ? `${ORDINALS[i]} ` : ""}argument of \`${this.syntax.callee.name}\``;
  }

  /** The term of an argument that must have this type. */
  typed(i: number, type: Type): Term {
    return this.context.require(this.argument(i), type, this.role(i));
  }

  /** An argument whose type must be one of `sorts`. */
  sorted(i: number, ...sorts: Op[]): Operand {
    const names = sorts.map((sort) => `a ${SORT_NAMES[sort] ?? sort.slice(1).toLowerCase()}`);
    const wanted = names.length === 1 ? names[0] : `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
    const parts = sorts[0] === "TFunction" ? [new Unknown(), new Unknown()] : [new Unknown()];
    const fallback = sorts[0] === "TMatrix" ? listOf(parts[0]) : typeOf(sorts[0], ...parts);
    this.context.expectSort(this.argument(i), sorts, fallback, wanted, this.role(i));
    return this.argument(i);
  }

  list(i: number): List {
    return expectList(this.context, this.argument(i), this.role(i));
  }

  listOf(i: number, element: Type): Term {
    return expectListOf(this.context, this.argument(i), element, this.role(i));
  }

  result(op: Op, args: readonly Term[], type: Type): Typed {
    return { term: term(op, args, this.syntax), type };
  }
}

/** Types during checking: the core's type terms, with unknowns that unification fills in. */
import type { Op } from "../core/operators.ts";
import { type Term, term, textTerm, type Variable } from "../core/term.ts";
import { printName, tagged } from "../syntax/names.ts";

export type Type = Term;

export const BOOL: Type = term("TBool");
export const INT: Type = term("TInt");
/** The type of an expression whose mistake is already reported. It agrees with every type. */
export const MISTAKEN: Type = term("None");

/**
 * A type that its context has yet to settle, such as the members of `{}`. It reads as what it was unified with, and
 * otherwise as `int`, so terms that hold it need no later pass. With `fields`, it is a variant that has at least those.
 */
export class Unknown implements Term {
  declare readonly payload: undefined;
  link: Type | undefined;
  readonly fields: Map<string, Type> | undefined;
  private labels: readonly Term[] = [];

  constructor(fields?: Map<string, Type>) {
    this.fields = fields;
  }

  get op(): Op {
    return this.link ? resolve(this).op : this.fields ? "TVariant" : "TInt";
  }

  get args(): readonly Term[] {
    if (this.link) return resolve(this).args;
    // Terms are told apart by identity, so the labels are remade only when a field has been added.
    if (this.fields && this.fields.size > this.labels.length) this.labels = labelled("TVariant", this.fields).args;
    return this.labels;
  }
}

export function resolve(type: Type): Type {
  let root = type;
  while (root instanceof Unknown && root.link) root = root.link;
  if (type instanceof Unknown && type !== root) type.link = root;
  return root;
}

/** A tag is a matter of checking alone: the core sees a plain integer. */
export function intType(tag: string | undefined): Type {
  return tag === undefined ? INT : Object.assign(term("TInt"), { tag });
}

export function tagOf(type: Type): string | undefined {
  return type === INT ? undefined : (resolve(type) as { tag?: string }).tag;
}

/** The type of arithmetic on these operands: that of the first integer among them. */
export function arithmeticType(operands: readonly { readonly type: Type }[]): Type {
  for (let i = 0; i < operands.length; i++) {
    const { type } = operands[i];
    if (type === INT || (type.op === "TInt" && !isOpen(type))) return resolve(type);
  }
  return INT;
}

export function isMistaken(type: Type): boolean {
  return resolve(type) === MISTAKEN;
}

/** Whether nothing at all is known of the type. */
export function isOpen(type: Type): boolean {
  const root = resolve(type);
  return root instanceof Unknown && !root.fields;
}

/** Whether the test holds of the type or of any type inside it. */
export function containsType(type: Type, test: (part: Type) => boolean, seen?: Set<Type>): boolean {
  const root = resolve(type);
  if (root.args.length === 0) return test(root);
  seen ??= new Set();
  if (seen.has(root)) return false;
  seen.add(root);
  return test(root) || root.args.some((part) => containsType(part, test, seen));
}

/** Whether some part of the type is left to the context, as in that of `{}`. */
export function isUnsettled(type: Type): boolean {
  return containsType(type, (part) => part instanceof Unknown);
}

export function typeOf(op: Op, ...parts: Type[]): Type {
  return term(op, parts);
}

export function listOf(element: Type): Type {
  return typeOf("TMatrix", INT, element);
}

export function sortedByName<Value>(fields: Iterable<[string, Value]>): [string, Value][] {
  return [...fields].sort(([a], [b]) => a < b ? -1 : 1);
}

export function labelled(op: "TRecord" | "TVariant", fields: Iterable<[string, Type]>): Type {
  return term(op, sortedByName(fields).map(([name, type]) => term("Label", [textTerm(name), type])));
}

export function fieldsOf(type: Type): Map<string, Type> {
  return new Map(type.args.map(({ args: [name, field] }) => [name.payload as string, field]));
}

/** The variable of an enumerated or unnamed type. */
export function enumVariable(type: Type): Variable {
  return type.args[0].payload as Variable;
}

/** The type of what a generator draws from a collection; undefined for any other type. */
export function memberType({ op, args }: Type): Type | undefined {
  switch (op) {
    case "TMatrix":
    case "TSet":
    case "TMSet":
    case "TRelation":
      return args.at(-1);
    case "TFunction":
      return term("TTuple", args);
    case "TSequence":
      return typeOf("TTuple", INT, args[0]);
    case "TPermutation":
      return typeOf("TTuple", args[0], args[0]);
    case "TPartition":
      return typeOf("TSet", args[0]);
    default:
      return undefined;
  }
}

/** Makes two types equal if their unknowns allow it. */
export function unify(first: Type, second: Type): boolean {
  if (first === second) return true;
  const a = resolve(first);
  const b = resolve(second);
  if (a === b) return true;
  if (a instanceof Unknown && !isOpen(b)) return bind(a, b);
  if (b instanceof Unknown) return bind(b, a);
  if (a === MISTAKEN || b === MISTAKEN) return true;
  if (a.op !== b.op || a.payload !== b.payload || a.args.length !== b.args.length) return false;
  if (a.op === "TInt") return tagOf(a) === tagOf(b);
  if (a.op === "TMatrix") return indicesAgree(a.args[0], b.args[0]) && unify(a.args[1], b.args[1]);
  return a.args.every((part, i) => unify(part, b.args[i]));
}

/** The variables of the types that have indexed a matrix for which a list stood. That gives their members an order. */
export const NUMBERED_TYPES = new WeakSet<Variable>();

/** A list counts from 1, as an enumerated type does, so it can stand for a matrix indexed by one, or by a tag. */
function indicesAgree(a: Type, b: Type): boolean {
  const standsFor = (list: Type, other: Type) =>
    list.op === "TInt" && tagOf(list) === undefined && (other.op === "TEnum" || other.op === "TInt");
  if (unify(a, b)) return true;
  if (!standsFor(a, b) && !standsFor(b, a)) return false;
  for (const index of [a, b]) if (index.op === "TEnum") NUMBERED_TYPES.add(enumVariable(index));
  return true;
}

function bind(unknown: Unknown, type: Type): boolean {
  if (type.args.length > 0 && containsType(type, (part) => part === unknown)) return false;
  if (unknown.fields && type !== MISTAKEN) {
    for (const [name, field] of unknown.fields) {
      const declared = variantField(type, name);
      if (!declared || !unify(declared, field)) return false;
    }
  }
  unknown.link = type;
  return true;
}

/** The type of a variant's field. A variant that is still unknown gains the field. */
export function variantField(type: Type, name: string): Type | undefined {
  const root = resolve(type);
  if (root instanceof Unknown && root.fields && !root.fields.has(name)) root.fields.set(name, new Unknown());
  return root.op === "TVariant" ? fieldsOf(root).get(name) : undefined;
}

const DEEPEST_PRINTED = 8;

/** The type as a user would write it, with `?` for what is unknown. */
export function printType(type: Type): string {
  return print(type, "?", DEEPEST_PRINTED);
}

/** The domain of all the values of a type. */
export function printUnboundedDomain(type: Type): string {
  return print(type, "int", Infinity);
}

function print(type: Type, unknown: string, depth: number): string {
  if (isOpen(type) || isMistaken(type)) return unknown;
  if (depth < 0) return "...";
  const { op, args } = type;
  const inner = (part: Type) => print(part, unknown, depth - 1);
  switch (op) {
    case "TInt":
      return tagged("int", tagOf(type));
    case "TEnum":
      return printName(enumVariable(type).name);
    case "TTuple":
      return `${args.length < 2 ? "tuple " : ""}(${args.map(inner).join(", ")})`;
    case "TRecord":
    case "TVariant": {
      const fields = [...fieldsOf(type)].map(([name, field]) => `${printName(name)} : ${inner(field)}`);
      return `${op.slice(1).toLowerCase()} {${fields.join(", ")}}`;
    }
    case "TMatrix": {
      const indices = [];
      for (; type.op === "TMatrix"; type = type.args[1]) indices.push(inner(type.args[0]));
      return `matrix indexed by [${indices.join(", ")}] of ${inner(type)}`;
    }
    case "TFunction":
      return `function ${inner(args[0])} --> ${inner(args[1])}`;
    case "TRelation":
      return `relation of (${isOpen(args[0]) ? unknown : args[0].args.map(inner).join(" * ")})`;
    case "TPartition":
      return `partition from ${inner(args[0])}`;
    default:
      return op.slice(1).toLowerCase() + (args.length > 0 ? ` of ${inner(args[0])}` : "");
  }
}

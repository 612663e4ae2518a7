/** How a declared domain is laid out as a table: a column for each key and part, then the value. */
import type { Specification } from "../check/mod.ts";
import { enumVariable, INT, type Type } from "../check/types.ts";
import type { Term, Variable } from "../core/term.ts";

export interface Column {
  readonly name: string;
  /** Other headers that it answers to. */
  readonly aliases: readonly string[];
  /** A collection here is written in one cell. A column without a type holds any label that tells parts apart. */
  readonly type?: Type;
  readonly domain?: Term;
  /** A field of a record or variant is found only by its header. */
  readonly isField?: boolean;
  /** Without this column of positions, the rows are taken in order. */
  readonly isOptional?: boolean;
}

/** A value that lies in one row: in the column of this number, or spread over several. */
export type Cells = number | { readonly type: Type; readonly parts: readonly Cells[] };

/** A shape has the columns from `from` to the last. Those of a key end where its `inner` shape starts. */
export type Shape =
  & { readonly type: Type; readonly from: number }
  & (
    | { readonly kind: "value"; readonly cells: Cells }
    /** A set, multiset or relation, with a row for each member. */
    | { readonly kind: "members"; readonly cells: Cells }
    /** A matrix, function, sequence or permutation; or a collection of collections, whose key only numbers them. */
    | { readonly kind: "keyed"; readonly key: Cells; readonly inner: Shape; readonly isTotal: boolean }
  );

/** A given or a find. */
export interface Subject {
  readonly name: string;
  readonly variable: Variable;
  /** Whether it is a given enumerated type, whose table lists its members. */
  readonly isType: boolean;
  readonly columns: readonly Column[];
  readonly shape: Shape;
}

export function isScalar({ op }: Type): boolean {
  return op === "TInt" || op === "TBool" || op === "TEnum";
}

function fitsInRow(type: Type): boolean {
  return isScalar(type) || type.op === "TRecord" || type.op === "TVariant" || type.op === "TTuple";
}

export function fieldName(label: Term): string {
  return label.args[0].payload as string;
}

/** The types of the parts of a tuple, record or variant. */
export function partTypes(type: Type): Type[] {
  return type.args.map((part) => type.op === "TTuple" ? part : part.args[1]);
}

export function innermost(shape: Shape): Shape & { kind: "value" | "members" } {
  return shape.kind === "keyed" ? innermost(shape.inner) : shape;
}

/** Types keep their fields in alphabetical order, and people expect the order that they wrote. */
function writtenOrder({ op, args }: Type, { span }: Term): number[] {
  const order = args.map((_, i) => i);
  if (op === "TTuple" || !span) return order;
  const words = span.source.text.slice(span.start, span.end).match(/(?<=[{,]\s*"?)[^\s"{},:][^"{},:]*(?="?\s*:)/g);
  const positions = args.map((label) => words?.findIndex((word) => word.trim() === fieldName(label)) ?? 0);
  return order.sort((a, b) => positions[a] - positions[b]);
}

class Layout {
  readonly columns: Column[] = [];
  private readonly subject: string;
  private readonly domainNames: ReadonlyMap<Term, string>;

  constructor(subject: string, domainNames: ReadonlyMap<Term, string>) {
    this.subject = subject;
    this.domainNames = domainNames;
  }

  shape(type: Type, domain: Term): Shape {
    const from = this.columns.length;
    const [first, last] = [type.args[0], type.args.at(-1)!];
    const element = domain.args.at(-1)!;
    const keyed = (key: Cells, isTotal: boolean, inner = this.shape(last, element)): Shape => {
      return { kind: "keyed", type, from, key, inner, isTotal };
    };
    switch (type.op) {
      case "TMatrix": {
        const isOptional = from === 0 && first.op === "TInt" && fitsInRow(last);
        return keyed(this.add({ ...this.named(first, domain.args[0], "index"), isOptional }), true);
      }
      case "TFunction": {
        const isTotal = domain.args[0].args.some((attribute) => fieldName(attribute) === "total");
        return keyed(this.cells(first, domain.args[1], "key"), isTotal);
      }
      case "TSequence":
        return keyed(this.add({ name: "position", aliases: ["index"], type: INT, isOptional: fitsInRow(last) }), true);
      case "TPermutation":
        return keyed(this.cells(first, element, "point"), false, this.value(first, element));
      case "TPartition": {
        const part = this.add({ name: "part", aliases: [this.subject, "group"] });
        return keyed(part, false, this.members({ ...type, op: "TSet" }, element));
      }
      case "TSet":
      case "TMSet":
      case "TRelation":
        return this.members(type, element);
      default:
        return this.value(type, domain);
    }
  }

  private members(type: Type, element: Term): Shape {
    const [from, member] = [this.columns.length, type.args[0]];
    if (fitsInRow(member)) {
      return {
        kind: "members",
        type,
        from,
        cells: this.cells(member, element, this.subject, [this.subject, "member"]),
      };
    }
    const key = this.add({ name: "part", aliases: ["group"] });
    return { kind: "keyed", type, from, key, inner: this.shape(member, element), isTotal: false };
  }

  private value(type: Type, domain: Term): Shape {
    const from = this.columns.length;
    if (fitsInRow(type) && !isScalar(type)) {
      return { kind: "value", type, from, cells: this.cells(type, domain, this.subject) };
    }
    const aliases = [this.named(type, domain, "value").name, "value"];
    return { kind: "value", type, from, cells: this.add({ name: this.subject, aliases, type, domain }) };
  }

  /** A column is called after its domain, if that has a name. */
  private named(type: Type, domain: Term, otherwise: string): Column {
    const name = this.domainNames.get(domain) ?? (type.op === "TEnum" ? enumVariable(type).name : otherwise);
    return { name, aliases: [], type, domain };
  }

  private cells(type: Type, domain: Term, otherwise: string, aliases: string[] = [], field?: string): Cells {
    if (isScalar(type) || !fitsInRow(type) || type.args.length === 0) {
      const column = { ...this.named(type, domain, otherwise), aliases };
      return this.add(field === undefined ? column : { ...column, name: field, isField: true });
    }
    const [types, parts] = [partTypes(type), [] as Cells[]];
    for (const i of writtenOrder(type, domain)) {
      const own = type.op === "TTuple" ? undefined : fieldName(type.args[i]);
      const path = field === undefined ? own : `${field}.${own ?? i + 1}`;
      parts[i] = this.cells(types[i], domain.args[i], `${otherwise} ${i + 1}`, [], path);
    }
    return { type, parts };
  }

  /** A repeated name is numbered, as in `City` and `City 2`. */
  private add(column: Column): number {
    let name = column.name;
    for (let copy = 2; this.columns.some((other) => other.name === name); copy++) name = `${column.name} ${copy}`;
    return this.columns.push(
      name === column.name ? column : { ...column, name, aliases: [column.name, ...column.aliases] },
    ) - 1;
  }
}

export function subjectsOf(specification: Specification, role: "givens" | "finds"): Subject[] {
  const { globals, enums } = specification;
  const domainNames = new Map<Term, string>();
  for (const [name, binding] of globals) {
    if (binding.kind === "domain" && !domainNames.has(binding.domain.term)) domainNames.set(binding.domain.term, name);
  }
  const domains = new Map(
    specification.program.args.filter(({ op }) => op === "Given" || op === "Find")
      .map(({ args: [variable, domain] }) => [variable.payload, domain]),
  );
  return specification[role].map((variable): Subject => {
    const { name } = variable;
    const type = enums.get(variable)?.domain.type;
    if (type) {
      const columns = [{ name, aliases: [`${name}s`, "name", "member", "members", "id"], type }];
      return { name, variable, isType: true, columns, shape: { kind: "members", type, from: 0, cells: 0 } };
    }
    const layout = new Layout(name, domainNames);
    const shape = layout.shape(variable.type, domains.get(variable)!);
    return { name, variable, isType: false, columns: layout.columns, shape };
  });
}

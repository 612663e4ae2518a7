/** Plain values by their types: their entries, and their text as Essence. */
import { fieldsOf, type Type } from "../check/types.ts";
import type { Value, Values } from "../pipeline/plain-values.ts";
import { printName } from "../syntax/names.ts";

export type Entry = readonly [key: Value, value: Value];

export function integerOf(number: bigint): number | bigint {
  return Number.isSafeInteger(Number(number)) ? Number(number) : number;
}

/** JSON has only strings for keys. */
function keyOf(text: string, type: Type): Value {
  if (type.op === "TInt" && /^-?\d+$/.test(text)) return integerOf(BigInt(text));
  return type.op === "TBool" ? text === "true" : text;
}

/** Of a matrix, a function, a sequence, or the points that a permutation moves. */
export function entriesOf(value: Value, type: Type): Entry[] {
  if (!Array.isArray(value)) return Object.entries(value).map(([key, item]) => [keyOf(key, type.args[0]), item]);
  if (type.op === "TSequence") return value.map((item, i) => [i + 1, item]);
  if (type.op !== "TPermutation") return value as Entry[];
  return (value as Value[][]).flatMap((cycle) =>
    cycle.map((point, i): Entry => [point, cycle[(i + 1) % cycle.length]])
  );
}

/** The types of those entries. */
export function entryTypes({ op, args }: Type, integer: Type): [key: Type, value: Type] {
  return op === "TSequence" ? [integer, args[0]] : [args[0], args.at(-1)!];
}

/** A matrix is shown without its indices, unless it is `forReading`, where it is the function of them. */
export function essenceOf(value: Value, type: Type, forReading = false): string {
  const inner = (part: Value, type: Type): string => essenceOf(part, type, forReading);
  if (typeof value !== "object") return typeof value === "string" ? printName(value) : `${value}`;
  const [first, second] = type.args;
  const listed = (items: Value = value): string => (items as Value[]).map((item) => inner(item, first)).join(", ");
  switch (forReading && type.op === "TMatrix" && first.op !== "TBool" ? "TFunction" : type.op) {
    case "TTuple": {
      const fields = (value as Value[]).map((field, i) => inner(field, type.args[i]));
      return `${fields.length < 2 ? "tuple" : ""}(${fields.join(", ")})`;
    }
    case "TRecord":
    case "TVariant": {
      const fields = Object.entries(value as Values).map(([name, field]) =>
        `${printName(name)} = ${inner(field, fieldsOf(type).get(name)!)}`
      );
      return `${type.op.slice(1).toLowerCase()} {${fields.join(", ")}}`;
    }
    case "TMatrix":
      return `[${Object.values(value).map((item) => inner(item, second)).join(", ")}]`;
    case "TFunction": {
      const pairs = entriesOf(value, type).map(([key, item]) => `${inner(key, first)} --> ${inner(item, second)}`);
      return `function(${pairs.join(", ")})`;
    }
    case "TSet":
      return `{${listed()}}`;
    case "TPartition":
      return `partition(${(value as Value[]).map((part) => `{${listed(part)}}`).join(", ")})`;
    case "TPermutation":
      return `permutation(${(value as Value[]).map((cycle) => `(${listed(cycle)})`).join(", ")})`;
    default:
      return `${type.op.slice(1).toLowerCase()}(${listed()})`;
  }
}

/** `m[1, 2]` from `m[1]`, or `f(a, b)` from `f`. The type is that of the whole. */
export function selecting(whole: string, type: Type, key: string): string {
  if (type.op === "TMatrix") return whole.endsWith("]") ? `${whole.slice(0, -1)}, ${key}]` : `${whole}[${key}]`;
  if (/^T(Tuple|Record|Variant)$/.test(type.op)) return `${whole}[${key}]`;
  return type.args[0].op === "TTuple" && type.op === "TFunction" && key[0] === "(" ? whole + key : `${whole}(${key})`;
}

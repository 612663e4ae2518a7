/** Reads the plain values of a solution by their shapes. */
import type { Value, Values } from "../pipeline/plain-values.ts";
import type { Shape } from "./shapes.ts";

export type Pair = readonly [Value, Value];

export function isScalar({ op }: Shape): boolean {
  return op === "TInt" || op === "TBool" || op === "TEnum";
}

export function isMapping({ op }: Shape): boolean {
  return op === "TMatrix" || op === "TFunction";
}

export function isBag({ op }: Shape): boolean {
  return op === "TSet" || op === "TMSet";
}

export function hasFields({ op }: Shape): boolean {
  return op === "TTuple" || op === "TRecord" || op === "TVariant";
}

/** The members of a collection, or the images of a mapping. */
export function innerOf({ parts }: Shape): Shape {
  return parts.at(-1)!;
}

export function itemsOf(value: Value): readonly Value[] {
  return value as readonly Value[];
}

/** In the order of the shape's parts. A variant has only one. */
export function fieldsOf(value: Value, { op, parts }: Shape): readonly (Value | undefined)[] {
  if (op === "TTuple") return itemsOf(value);
  return parts.map(({ field }) => Object.hasOwn(value as Values, field!) ? (value as Values)[field!] : undefined);
}

/** The (argument, image) pairs of a matrix or function, in order. */
export function pairsOf(value: Value, { parts: [from] }: Shape): readonly Pair[] {
  // An object lists first the keys that look like natural numbers, even if they are names.
  return Array.isArray(value) ? value : Object.entries(value as Values).sort(([a], [b]) => from.compare(a, b));
}

/** As Essence writes it, but for a reader: names are not quoted, and a matrix has no index domain. */
export function textOf(value: Value, shape: Shape): string {
  const { op, parts } = shape;
  const inner = innerOf(shape);
  const list = (items: readonly Value[]): string => items.map((item) => textOf(item, inner)).join(", ");
  switch (op) {
    case "TTuple":
      return `(${itemsOf(value).map((field, i) => textOf(field, parts[i])).join(", ")})`;
    case "TRecord":
    case "TVariant": {
      const fields = fieldsOf(value, shape)
        .flatMap((field, i) => field === undefined ? [] : `${parts[i].field} = ${textOf(field, parts[i])}`);
      return `${op.slice(1).toLowerCase()} {${fields.join(", ")}}`;
    }
    case "TMatrix":
      return `[${list(pairsOf(value, shape).map(([, cell]) => cell))}]`;
    case "TFunction":
      return `function(${
        pairsOf(value, shape).map(([x, y]) => `${textOf(x, parts[0])} --> ${textOf(y, inner)}`).join(", ")
      })`;
    case "TSet":
      return `{${list(itemsOf(value))}}`;
    case "TPartition":
      return `partition(${itemsOf(value).map((part) => `{${list(itemsOf(part))}}`).join(", ")})`;
    case "TPermutation":
      return `permutation(${itemsOf(value).map((cycle) => `(${list(itemsOf(cycle))})`).join(", ")})`;
    case "TMSet":
    case "TSequence":
    case "TRelation":
      return `${op.slice(1).toLowerCase()}(${list(itemsOf(value))})`;
    default:
      return String(value);
  }
}

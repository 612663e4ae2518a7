/** Finds the cells of an outline in the values of a solution. */
import type { Cell } from "../pipeline/outline.ts";
import type { Value, Values } from "../pipeline/plain-values.ts";
import type { Keys } from "./cube.ts";
import { POSITION, type Shape } from "./shapes.ts";
import { fieldsOf, hasFields, innerOf, isMapping, itemsOf } from "./values.ts";

type Step = (value: Value) => Value | undefined;

/** A cell in the user's terms. */
export interface Located {
  readonly find: string;
  /** The indices and arguments that lead to it, and their domains. */
  readonly keys: Keys;
  readonly axes: readonly Shape[];
  /** The fields that do. */
  readonly fields: readonly string[];
  /** Of its value. Nothing if it only says whether there is one, or how many. */
  readonly shape?: Shape;
  /** As an integer. Nothing where a function has no image. */
  read(values: Values): number | undefined;
}

function scalarsOf(shape: Shape): Shape[] {
  return hasFields(shape) ? shape.parts.toSorted((a, b) => a.position - b.position).flatMap(scalarsOf) : [shape];
}

function keyOf(value: Value, shape: Shape): string {
  if (!hasFields(shape)) return String(value);
  const fields = fieldsOf(value, shape).map((field, i) => [field!, shape.parts[i]] as const);
  return fields.sort(([, a], [, b]) => a.position - b.position).map((pair) => keyOf(...pair)).join("\n");
}

/** Each collection is indexed once, however many of its cells are read. */
const indices = new WeakMap<object, Map<string, Value>>();

/** An image, whether a member is there, or the number of the part that it is in. */
function lookUp(collection: Value, shape: Shape, key: string): Value | undefined {
  if (!Array.isArray(collection)) {
    return Object.hasOwn(collection as Values, key) ? (collection as Values)[key] : undefined;
  }
  if (!indices.has(collection)) {
    const entry = (member: Value, image: Value): [string, Value] => [keyOf(member, shape.parts[0]), image];
    const entries = collection.flatMap((item, i) =>
      isMapping(shape)
        ? [entry(item[0], item[1])]
        : shape.op === "TPartition"
        ? itemsOf(item).map((member) => entry(member, i + 1))
        : shape.op === "TPermutation"
        ? itemsOf(item).map((member, at) => entry(member, item[(at + 1) % item.length]))
        : [entry(item, true)]
    );
    indices.set(collection, new Map(entries));
  }
  return indices.get(collection)!.get(key) ?? (shape.op === "TPermutation" ? key : undefined);
}

/** Whether the core lays a collection out by its possible members, and not by position. */
function hasKeys(shape: Shape): boolean {
  const isKey = (key: Shape): boolean =>
    key.op !== "TVariant" && (hasFields(key) ? key.parts.every(isKey) : !key.parts.length);
  return shape.op !== "TSequence" && shape.op !== "TMSet" && isKey(shape.parts[0]);
}

export function locate({ find, aspect, path, member }: Cell, whole: Shape): Located {
  const [keys, fields]: string[][] = [[], []];
  const [axes, steps]: [Shape[], Step[]] = [[], []];
  let shape = whole;
  let isLabel = false;
  for (let at = 0; at < path.length;) {
    const outer = shape;
    if (hasFields(outer)) {
      const position = path[at++];
      const index = outer.parts.findIndex((part) => part.position === position);
      steps.push((value) => fieldsOf(value, outer)[index]);
      fields.push((shape = outer.parts[index]).field ?? String(position + 1));
      continue;
    }
    if (hasKeys(outer)) {
      const scalars = scalarsOf(outer.parts[0]);
      const key = scalars.map((scalar) => scalar.textOf(path[at++]));
      keys.push(...key);
      axes.push(...scalars);
      steps.push((value) => lookUp(value, outer, key.join("\n")));
    } else {
      const position = path[at++];
      keys.push(String(position + 1));
      axes.push(POSITION);
      steps.push((value) => itemsOf(value)[position]);
    }
    [shape, isLabel] = [innerOf(outer), outer.op === "TPartition"];
  }
  const scalars = aspect === "member" ? scalarsOf(innerOf(shape)) : [];
  const sought = scalars.map((scalar, i) => scalar.textOf(member[i])).join("\n");
  const read = (values: Values): number | undefined => {
    const value = steps.reduce<Value | undefined>(
      (value, step) => value === undefined ? value : step(value),
      values[find],
    );
    if (aspect === "presence") return Number(value !== undefined);
    if (value === undefined || aspect === "hidden") return undefined;
    if (aspect === "member") return Number(Object.values(value).some((item) => keyOf(item, innerOf(shape)) === sought));
    return aspect === "length" ? itemsOf(value).length : isLabel ? Number(value) : shape.numberOf(String(value));
  };
  return { find, keys, axes, fields, shape: aspect === "value" && !isLabel ? shape : undefined, read };
}

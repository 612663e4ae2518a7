/**
 * A value as cells along axes, however its domain nests them: a matrix of functions, a function of tuples and a
 * relation with as many columns all come out alike.
 */
import type { Value } from "../pipeline/plain-values.ts";
import { POSITION, type Shape } from "./shapes.ts";
import { innerOf, isBag, isMapping, isScalar, itemsOf, pairsOf } from "./values.ts";

/** The text of a member of each axis. */
export type Keys = readonly string[];
type Entry = readonly [Keys, Value];

/** An axis of integers is drawn whole if it is this short, or has at most this many for each that is used. */
const [SHORT_AXIS, SPARSEST_AXIS] = [64, 4];

/** The axes that a scalar, or a tuple of them, gives. */
function axesOf(key: Shape): readonly Shape[] | undefined {
  return isScalar(key) ? [key] : key.op === "TTuple" && key.parts.every(isScalar) ? key.parts : undefined;
}

function keysOf(key: Value): Keys {
  return Array.isArray(key) ? key.map(String) : [String(key)];
}

interface Layout {
  readonly axes: readonly Shape[];
  /** Nothing where the cells are the members of a relation, which are true, and all others false. */
  readonly cell?: Shape;
  entries(value: Value): Entry[];
}

function layoutOf(shape: Shape, isOutermost = false): Layout {
  const inner = innerOf(shape);
  const columns = (shape.op === "TRelation" || shape.op === "TSet") && axesOf(inner);
  if (columns && columns.length > 1) {
    return { axes: columns, entries: (value) => itemsOf(value).map((tuple) => [keysOf(tuple), true]) };
  }
  const isRows = isOutermost && (isBag(shape) || shape.op === "TSequence") && isMapping(inner);
  const axes = isRows ? [POSITION] : isMapping(shape) && axesOf(shape.parts[0]);
  if (!axes) return { axes: [], cell: shape, entries: (value) => [[[], value]] };
  const rest = layoutOf(inner);
  const pairs = (value: Value) => isRows ? itemsOf(value).map((row, i) => [i + 1, row]) : pairsOf(value, shape);
  return {
    axes: [...axes, ...rest.axes],
    cell: rest.cell,
    entries: (value) =>
      pairs(value).flatMap(([key, image]) =>
        rest.entries(image).map(([keys, cell]): Entry => [[...keysOf(key), ...keys], cell])
      ),
  };
}

export function axesIn(shape: Shape): readonly Shape[] {
  return layoutOf(shape, true).axes;
}

export function product(axes: readonly Keys[]): Keys[] {
  return axes.reduce<Keys[]>((all, axis) => all.flatMap((keys) => axis.map((key) => [...keys, key])), [[]]);
}

export function sizeOf(axes: readonly Keys[]): number {
  return axes.reduce((size, { length }) => size * length, 1);
}

export class Cube {
  readonly axes: readonly Shape[];
  /** Nothing for a relation. */
  readonly cell: Shape | undefined;
  readonly entries: readonly Entry[];
  private readonly cells: ReadonlyMap<string, Value>;

  constructor(value: Value, shape: Shape) {
    const { axes, cell, entries } = layoutOf(shape, true);
    [this.axes, this.cell, this.entries] = [axes, cell, entries(value)];
    this.cells = new Map(this.entries.map(([keys, cell]) => [keys.join("\n"), cell]));
  }

  /** Nothing where a function has no image. */
  at(keys: Keys): Value | undefined {
    return this.cells.get(keys.join("\n")) ?? (this.cell ? undefined : false);
  }

  /**
   * The members along the first `count` axes: all of them if that makes at most so many cells, and otherwise those
   * that are used. Nothing if these are too many as well.
   */
  members(mostCells: number, count = this.axes.length): { members: Keys[]; areSomeLeftOut: boolean } | undefined {
    const axes = this.axes.slice(0, count);
    const used = axes.map(({ compare }, d) => [...new Set(this.entries.map(([keys]) => keys[d]))].sort(compare));
    const whole = axes.map((axis, d) => {
      const all = axis.members();
      const isSparse = axis.op === "TInt" && all && all.length > Math.max(SHORT_AXIS, SPARSEST_AXIS * used[d].length);
      // What is left when a constraint is given up may lie outside its domain.
      return !all || isSparse ? used[d] : [...new Set([...all, ...used[d]])].sort(axis.compare);
    });
    const members = [whole, used].find((each) => sizeOf(each) <= mostCells && sizeOf(each) > 0);
    const isWhole = (axis: Shape, d: number): boolean =>
      axis === POSITION || members![d].length >= (axis.members()?.length ?? Infinity);
    return members && { members, areSomeLeftOut: !axes.every(isWhole) };
  }
}

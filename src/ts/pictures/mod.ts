/** A picture of each find of a solution, chosen by its domain. */
import type { Value, Values } from "../pipeline/plain-values.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { Violation } from "../planning/violations.ts";
import { type Edge, graphOf } from "./graph.ts";
import { collectionOf } from "./groups.ts";
import { Marks } from "./marks.ts";
import { type Shape, Shapes } from "./shapes.ts";
import { type Drawing, svgOf } from "./svg.ts";
import { tableOf } from "./tables.ts";
import { innerOf, isScalar, itemsOf, pairsOf, textOf } from "./values.ts";

export interface Figure {
  readonly name: string;
  /** Missing for a scalar, and for a value that is too large or has no picture. Its lines take `currentColor`. */
  readonly drawing?: Drawing;
  /** The value in words, cut short if it is long. */
  readonly text: string;
}

export interface Picture extends Omit<Figure, "drawing"> {
  readonly svg?: string;
}

const LONGEST_TEXT = 4000;
/** No picture has room for more scalars than this. */
const MOST_SCALARS = 40_000;

/** Undefined unless the domain is of permutations, or of functions or binary relations on one domain. */
function graphFor(value: Value, shape: Shape, marks: Marks): Drawing | undefined {
  const inner = innerOf(shape);
  const nodesOf = (node: Shape): readonly string[] => isScalar(node) && node.members() || [];
  if (shape.op === "TPermutation") {
    const edges = itemsOf(value).flatMap((cycle) => {
      const points = itemsOf(cycle).map((point) => textOf(point, inner));
      return points.map((point, i): Edge => [point, points[(i + 1) % points.length]]);
    });
    return graphOf(nodesOf(inner), edges, false, marks);
  }
  const ends = shape.op === "TFunction" ? shape.parts : shape.op === "TRelation" ? inner.parts : [];
  if (ends.length !== 2 || ends[0].identity !== ends[1].identity) return undefined;
  const pairs = shape.op === "TFunction" ? pairsOf(value, shape) : itemsOf(value).map(itemsOf);
  const edges = pairs.map(([from, to]): Edge => [textOf(from, ends[0]), textOf(to, ends[1])]);
  return graphOf(ends.flatMap(nodesOf), edges, shape.op === "TRelation", marks);
}

function countScalars(value: Value): number {
  return typeof value === "object"
    ? Object.values(value).reduce((sum: number, item) => sum + countScalars(item), 0)
    : 1;
}

function drawingOf(value: Value, shape: Shape, marks: Marks): Drawing | undefined {
  if (isScalar(shape) || countScalars(value) > MOST_SCALARS) return undefined;
  const isPath = shape.op === "TSequence" && innerOf(shape).op === "TTuple";
  return graphFor(value, shape, marks) ?? (isPath ? undefined : tableOf(value, shape, marks)) ??
    collectionOf(value, shape, 0, marks);
}

/** Draws any number of solutions of one instance. */
export class Illustrator {
  private readonly shapes: Shapes;

  /** The problem has its parameters. */
  constructor(problem: Problem) {
    this.shapes = new Shapes(problem);
  }

  /** In the order of the finds, with what the violations are about marked. */
  figures(values: Values, violations: readonly Violation[] = []): Figure[] {
    return [...this.shapes.finds].filter(([name]) => Object.hasOwn(values, name)).map(([name, shape]) => {
      const whole = textOf(values[name], shape);
      const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole;
      return { name, text, drawing: drawingOf(values[name], shape, new Marks(name, violations)) };
    });
  }
}

export function pictureOf({ name, text, drawing }: Figure): Picture {
  return { name, text, svg: drawing && svgOf(drawing, `${name}: ${text.slice(0, 200)}`, 2) };
}

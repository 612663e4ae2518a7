/** The pictures of a solution: one of each find, chosen by its domain, and charts of its tasks and routes. */
import { UserError } from "../errors.ts";
import { outlineOf } from "../pipeline/outline.ts";
import type { Value, Values } from "../pipeline/plain-values.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { Violation } from "../planning/violations.ts";
import type { InputFile, UnreadFile } from "../syntax/source.ts";
import { Gantt } from "./gantt.ts";
import { type Edge, graphOf } from "./graph.ts";
import { collectionOf } from "./groups.ts";
import { Marks } from "./marks.ts";
import { roundsOf } from "./rounds.ts";
import { type Shape, Shapes } from "./shapes.ts";
import { type Drawing, svgOf } from "./svg.ts";
import { tableOf } from "./tables.ts";
import { hasFields, innerOf, isScalar, itemsOf, pairsOf, textOf } from "./values.ts";

export interface Figure {
  readonly name: string;
  /** Missing for a scalar, and for a value that is too large or has no picture. Its lines take `currentColor`. */
  readonly drawing?: Drawing;
  /** The value in words, cut short if it is long. Empty for a chart. */
  readonly text: string;
}

export interface Picture extends Omit<Figure, "drawing"> {
  readonly svg?: string;
}

const LONGEST_TEXT = 4000;
/** No picture has room for more scalars than this. */
const MOST_SCALARS = 40_000;
const MOST_TASKS = 5000;
/** The search for structure reads the data a second time. A schedule that can be drawn has less than this. */
const LARGEST_OUTLINED = 8 * 2 ** 20;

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

function hasIntegers(shape: Shape): boolean {
  return shape.op === "TInt" || (hasFields(shape) ? shape.parts : shape.parts.slice(-1)).some(hasIntegers);
}

/** Draws any number of solutions of one instance. */
export class Illustrator {
  private readonly shapes: Shapes;
  private readonly routes: readonly string[] = [];
  private readonly gantt: Gantt | undefined;

  /** The problem has these parameters. */
  constructor(problem: Problem, parameters?: InputFile | UnreadFile) {
    this.shapes = new Shapes(problem);
    const size = !parameters ? 0 : "size" in parameters ? parameters.size : parameters.bytes.length;
    if (size > LARGEST_OUTLINED || ![...this.shapes.finds.values()].some(hasIntegers)) return;
    try {
      const outline = outlineOf(problem.specification, parameters);
      this.routes = outline.routes;
      if (outline.tasks.length > 0 && outline.tasks.length <= MOST_TASKS) this.gantt = new Gantt(outline, this.shapes);
    } catch (error) {
      // The finds can be drawn even where the search for structure meets a limit.
      if (!(error instanceof UserError)) throw error;
    }
  }

  /** The charts of time, and then the finds in their order, with what the violations are about marked. */
  figures(values: Values, violations: readonly Violation[] = []): Figure[] {
    const finds = [...this.shapes.finds].filter(([name]) => Object.hasOwn(values, name));
    const marks = new Map(finds.map(([name]) => [name, new Marks(name, violations)]));
    const figures = finds.map(([name, shape]) => {
      const whole = textOf(values[name], shape);
      const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT)}…` : whole;
      return { name, text, drawing: drawingOf(values[name], shape, marks.get(name)!) };
    });
    const drawn = finds.filter((_, i) => figures[i].drawing);
    const chart = this.gantt?.draw(values, (find) => marks.get(find)!);
    // Beside a Gantt chart a sequence is a machine's queue, which the chart shows already.
    const lanes = drawn.filter(([name]) => !chart || this.routes.includes(name)).flatMap((route) =>
      drawn.flatMap((amount) => {
        if (amount === route) return [];
        const drawing = roundsOf(values, route, amount, this.routes.includes(route[0]), marks.get(amount[0])!);
        return drawing ? { name: `${amount[0]} along ${route[0]}`, text: "", drawing } : [];
      })
    );
    return [...chart ? [{ name: "Schedule", text: "", drawing: chart }] : [], ...lanes, ...figures];
  }
}

export function pictureOf({ name, text, drawing }: Figure): Picture {
  return { name, text, svg: drawing && svgOf(drawing, text ? `${name}: ${text.slice(0, 200)}` : name, 2) };
}

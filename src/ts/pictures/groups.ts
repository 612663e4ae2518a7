/** Collections as coloured groups of their members, and sequences as paths through theirs. */
import type { Value } from "../pipeline/plain-values.ts";
import type { Marks } from "./marks.ts";
import type { Shape } from "./shapes.ts";
import {
  arrowhead,
  chip,
  CHIP_HEIGHT,
  chipWidth,
  type Drawing,
  element,
  flowed,
  hue,
  label,
  LINE,
  moved,
  PAGE_WIDTH,
  stacked,
} from "./svg.ts";
import { innerOf, isBag, isScalar, itemsOf, textOf } from "./values.ts";

const PADDING = 7;
const WIDEST_GROUP = 340;
const STEP = 26;
const MOST_MEMBERS = 1000;

function nothing(): Drawing {
  return { width: 50, height: CHIP_HEIGHT, content: label("empty", 25, CHIP_HEIGHT / 2, { "fill-opacity": 0.6 }) };
}

export function chipsOf(
  members: readonly string[],
  colour: (member: string) => string,
  limit: number,
  marks?: Marks,
): Drawing {
  const chips = members.map((text) => {
    const width = chipWidth(text);
    return {
      width,
      height: CHIP_HEIGHT,
      content: chip(text, width / 2, CHIP_HEIGHT / 2, colour(text), marks?.cover([text])),
    };
  });
  return flowed(chips, 5, limit);
}

function groupOf(members: readonly string[], colour: number, limit: number, marks?: Marks): Drawing {
  const inside = members.length > 0 ? chipsOf(members, () => hue(colour), limit, marks) : nothing();
  const [width, height] = [inside.width + 2 * PADDING, inside.height + 2 * PADDING];
  const frame = {
    width,
    height,
    rx: CHIP_HEIGHT / 2 + PADDING,
    fill: hue(colour),
    "fill-opacity": 0.2,
    stroke: hue(colour),
  };
  return {
    width,
    height,
    content: element("rect", { ...frame, "stroke-width": 1.5 }) + moved(inside, PADDING, PADDING),
  };
}

function groupsOf(groups: readonly (readonly string[])[]): Drawing {
  return groups.length > 0 ? flowed(groups.map((members, i) => groupOf(members, i, WIDEST_GROUP)), 10) : nothing();
}

/** A long path turns at each edge and runs back. */
function pathOf(stops: readonly string[], colour: number, marks?: Marks): Drawing {
  if (stops.length === 0) return nothing();
  const wraps = stops.reduce((length, text) => length + chipWidth(text) + STEP, -STEP) > PAGE_WIDTH;
  const cell = stops.reduce((most, text) => Math.max(most, chipWidth(text)), 0);
  const lines = Math.ceil(stops.length / Math.max(2, Math.floor((PAGE_WIDTH + STEP) / (cell + STEP))));
  const across = Math.ceil(stops.length / lines);
  let end = -STEP;
  const points = stops.map((text, i) => {
    const half = chipWidth(text) / 2;
    if (!wraps) return { x: (end += STEP + 2 * half) - half, y: CHIP_HEIGHT / 2, half };
    const line = Math.floor(i / across);
    const column = line % 2 ? across - 1 - i % across : i % across;
    return { x: column * (cell + STEP) + cell / 2, y: line * (CHIP_HEIGHT + STEP) + CHIP_HEIGHT / 2, half };
  });
  const arrows = points.slice(1).map((to, i) => {
    const from = points[i];
    const [dx, dy] = [Math.sign(to.x - from.x), Math.sign(to.y - from.y)];
    const [x1, y1] = [from.x + dx * (from.half + 2), from.y + dy * (CHIP_HEIGHT / 2 + 2)];
    const [x, y] = [to.x - dx * (to.half + 2), to.y - dy * (CHIP_HEIGHT / 2 + 2)];
    return element("line", { x1, y1, x2: x - 7 * dx, y2: y - 7 * dy, ...LINE }) + arrowhead(x, y, Math.atan2(dy, dx));
  });
  return {
    width: wraps ? across * (cell + STEP) - STEP : end,
    height: points.at(-1)!.y + CHIP_HEIGHT / 2,
    content: [
      ...arrows,
      ...points.map(({ x, y }, i) => chip(stops[i], x, y, hue(colour), marks?.cover([String(i + 1)]))),
    ].join(""),
  };
}

/** A collection, or a collection of those. */
export function collectionOf(value: Value, shape: Shape, colour: number, marks?: Marks): Drawing | undefined {
  if (!Array.isArray(value) || value.flat(2).length > MOST_MEMBERS) return undefined;
  const inner = innerOf(shape);
  const texts = (items: Value, shape: Shape): string[] => itemsOf(items).map((item) => textOf(item, shape));
  if (shape.op === "TSequence") return pathOf(texts(value, inner), colour, marks);
  if (shape.op === "TPartition") return groupsOf(value.map((part) => texts(part, inner)));
  if (!isBag(shape)) return undefined;
  if (isBag(inner)) return groupsOf(value.map((members) => texts(members, innerOf(inner))));
  if (value.length > 0 && (inner.op === "TSequence" || inner.op === "TPartition")) {
    return stacked(value.map((item, i) => collectionOf(item, inner, i)!), 16);
  }
  return isScalar(inner) || inner.op === "TTuple" || value.length === 0
    ? groupOf(texts(value, inner), colour, PAGE_WIDTH, marks)
    : undefined;
}

/** Lanes along one axis of time: bars for tasks, stops for routes, and steps for what is in use. */
import {
  BROKEN,
  type Drawing,
  element,
  escaped,
  HEADING,
  INK,
  label,
  LINE,
  mark,
  moved,
  widest,
  widthOf,
} from "./svg.ts";

export interface Bar {
  readonly text: string;
  readonly start: number;
  /** The same as the start for a stop. */
  readonly end: number;
  readonly fill: string;
  /** Shown on hovering, before the times. */
  readonly title: string;
  readonly isMarked: boolean;
}

export type Lane =
  & { readonly name: string }
  & (
    | { readonly kind: "tasks" | "stops"; readonly bars: readonly Bar[] }
    | { readonly kind: "usage"; readonly capacity: number; readonly uses: readonly Use[] }
  );

export interface Use {
  readonly start: number;
  readonly end: number;
  readonly amount: number;
}

/** Gives the distance of a time from the start of the axis. */
type Scale = (time: number) => number;

/** The axis is stretched until most bars have room for their labels, within these widths. */
const [NARROWEST, WIDEST] = [460, 2400];
const SHARE_LABELLED = 0.9;
const [BAR_HEIGHT, STOP_HEIGHT, USAGE_HEIGHT, AXIS_HEIGHT] = [26, 18, 56, 22];
const [LANE_GAP, PADDING, TICK_SPACING] = [8, 8, 70];
/** About what a screen shows at once. */
const TALLEST_WITH_ONE_AXIS = 480;
const IN_USE = "#7fb0e4";
const FAINT = { stroke: "currentColor", "stroke-opacity": 0.12 };

/** Puts each interval in the first row where it meets no other. */
function rowsOf(intervals: readonly (readonly [from: number, to: number])[]): number[] {
  const [ends, rows]: number[][] = [[], []];
  for (const i of [...intervals.keys()].sort((a, b) => intervals[a][0] - intervals[b][0])) {
    const free = ends.findIndex((end) => end <= intervals[i][0]);
    ends[rows[i] = free < 0 ? ends.length : free] = intervals[i][1];
  }
  return rows;
}

function titled({ title, start, end }: Bar, content: string): string {
  return element(
    "g",
    {},
    element("title", {}, escaped(`${title}: ${start}${end > start ? ` to ${end}` : ""}`)) + content,
  );
}

function tasksOf(bars: readonly Bar[], x: Scale): Drawing {
  // A task that takes no time is in no other's way.
  const lasting = bars.filter(({ start, end }) => end > start);
  const rows = rowsOf(lasting.map(({ start, end }) => [start, end]));
  const content = [...lasting, ...bars.filter(({ start, end }) => end <= start)].map((bar, i) => {
    const [y, width] = [(rows[i] ?? 0) * (BAR_HEIGHT + 2), Math.max(2, x(bar.end) - x(bar.start) - 1)];
    const frame = { x: x(bar.start) + 0.5, y, width, height: BAR_HEIGHT };
    const fits = bar.text !== "" && widthOf(bar.text) <= width;
    const text = fits ? label(bar.text, frame.x + width / 2, y + BAR_HEIGHT / 2, { fill: INK }) : "";
    return titled(bar, element("rect", { ...frame, rx: 3, fill: bar.fill }) + text + (bar.isMarked ? mark(frame) : ""));
  });
  return { width: 0, height: (Math.max(0, ...rows) + 1) * (BAR_HEIGHT + 2) - 2, content: content.join("") };
}

/** Labels that would meet are put one above another. */
function stopsOf(stops: readonly Bar[], x: Scale): Drawing {
  const spans = stops.map(({ text, start }) => [x(start) - PADDING, x(start) + widthOf(text)] as const);
  const rows = rowsOf(spans);
  const y = (Math.max(0, ...rows) + 1) * STOP_HEIGHT + 7;
  const road = element("path", { d: `M${stops.map(({ start }) => `${x(start).toFixed(1)} ${y}`).join("L")}`, ...LINE });
  const content = stops.map((stop, i) => {
    const [cx, above] = [x(stop.start), y - 16 - rows[i] * STOP_HEIGHT];
    const stem = rows[i] > 0 ? element("line", { x1: cx, x2: cx, y1: above + 8, y2: y, ...FAINT }) : "";
    const dot = element("circle", { cx, cy: y, r: 6, fill: stop.fill, stroke: "currentColor", "stroke-opacity": 0.6 });
    const frame = stop.isMarked ? mark({ x: cx - 8, y: y - 8, width: 16, height: 16 }) : "";
    return titled(stop, stem + dot + frame + label(stop.text, cx - 6, above, { "text-anchor": "start" }));
  });
  return { width: Math.max(...spans.map(([, to]) => to)), height: y + 9, content: road + content.join("") };
}

/** The sum of the uses from each moment at which it changes. */
function levelsOf(uses: readonly Use[]): Use[] {
  const changes = new Map<number, number>();
  for (const { start, end, amount } of uses.filter(({ start, end }) => end > start)) {
    changes.set(start, (changes.get(start) ?? 0) + amount).set(end, (changes.get(end) ?? 0) - amount);
  }
  const times = [...changes.keys()].filter((time) => changes.get(time) !== 0).sort((a, b) => a - b);
  let amount = 0;
  return times.slice(0, -1).map((start, i) => ({ start, end: times[i + 1], amount: amount += changes.get(start)! }));
}

function usageOf(uses: readonly Use[], capacity: number, x: Scale, length: number): Drawing {
  const levels = levelsOf(uses).filter(({ amount }) => amount > 0);
  const most = levels.reduce((most, { amount }) => Math.max(most, amount), Math.max(1, capacity));
  const y = (amount: number): number => USAGE_HEIGHT * (1 - amount / most);
  const steps = levels.map(({ start, end, amount }) => {
    const frame = { x: x(start), y: y(amount), width: x(end) - x(start), height: USAGE_HEIGHT - y(amount) };
    const fits = widthOf(String(amount)) < frame.width && frame.height >= 14;
    const look = amount > capacity ? { fill: BROKEN, "fill-opacity": 0.6, class: "broken" } : { fill: IN_USE };
    const text = fits ? label(String(amount), frame.x + frame.width / 2, USAGE_HEIGHT - 8, { fill: INK }) : "";
    const title = element("title", {}, `${amount} of ${capacity}: ${start} to ${end}`);
    return element("g", {}, title + element("rect", { ...frame, ...look }) + text);
  });
  const limit = `limit ${capacity}`;
  const content = steps.join("") +
    element("line", { x2: length, y1: y(capacity), y2: y(capacity), ...LINE, "stroke-dasharray": "5 3" }) +
    label(limit, length + 6, y(capacity), { ...HEADING, "text-anchor": "start" });
  return { width: length + 6 + widthOf(limit), height: USAGE_HEIGHT, content };
}

/** The width of the axis. */
function lengthFor(lanes: readonly Lane[], span: number): number {
  const needs = lanes.flatMap((lane) =>
    lane.kind !== "tasks"
      ? []
      : lane.bars.flatMap(({ text, start, end }) => end > start ? (widthOf(text) + 4) * span / (end - start) : [])
  ).sort((a, b) => a - b);
  const stops = lanes.map((lane) =>
    lane.kind === "stops" ? lane.bars.length * widest(lane.bars.map(({ text }) => text)) : 0
  );
  return Math.min(WIDEST, Math.max(NARROWEST, needs[Math.floor(SHARE_LABELLED * needs.length)] ?? 0, ...stops));
}

export function timelineOf(lanes: readonly Lane[]): Drawing {
  const all = lanes.flatMap((lane): readonly Omit<Use, "amount">[] => lane.kind === "usage" ? lane.uses : lane.bars);
  const last = all.reduce((most, { end }) => Math.max(most, end), -Infinity);
  const earliest = all.reduce((least, { start }) => Math.min(least, start), last);
  // An axis starts at 0 unless that would leave most of it empty.
  const first = earliest > 0 && earliest < last / 2 ? 0 : earliest;
  const span = Math.max(1, last - first);
  const length = lengthFor(lanes, span);
  const x: Scale = (time) => (time - first) * length / span;
  const left = widest(lanes.map(({ name }) => name)) + 14;

  let [y, width, content] = [AXIS_HEIGHT + LANE_GAP / 2, length + widthOf(String(last)), ""];
  for (const lane of lanes) {
    if (lane.kind === "usage") y += LANE_GAP;
    const drawn = lane.kind === "usage"
      ? usageOf(lane.uses, lane.capacity, x, length)
      : (lane.kind === "tasks" ? tasksOf : stopsOf)(lane.bars, x);
    const middle = lane.kind === "stops" ? drawn.height - 9 : drawn.height / 2;
    content += label(lane.name, -14, y + middle, { "text-anchor": "end" }) + moved(drawn, 0, y);
    y += drawn.height + LANE_GAP;
    content += element("line", { x2: length, y1: y - LANE_GAP / 2, y2: y - LANE_GAP / 2, ...FAINT });
    width = Math.max(width, drawn.width);
  }

  const rough = Math.max(1, span * Math.max(TICK_SPACING, widthOf(String(last)) + 20) / length);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= rough)!;
  const round = Array.from({ length: Math.floor(span / step) + 1 }, (_, i) => (Math.ceil(first / step) + i) * step);
  // The end is what a planner looks for, so it has a tick of its own.
  const ticks = [...round.filter((time) => x(last) - x(time) > widthOf(String(last)) + PADDING), last];
  const axisAt = (y: number): string =>
    ticks.map((time) =>
      label(String(time), x(time), y, time === last ? { "font-weight": 600, "font-size": 12 } : HEADING)
    ).join("");
  const rules = ticks.map((time) =>
    element("line", { x1: x(time), x2: x(time), y1: AXIS_HEIGHT - 4, y2: y - LANE_GAP / 2, ...FAINT })
  );
  const isTall = y > TALLEST_WITH_ONE_AXIS;
  content = rules.join("") + axisAt(8) + (isTall ? axisAt(y + 8) : "") + content;
  return { width: left + width, height: y + (isTall ? AXIS_HEIGHT : 0), content: moved({ content }, left, 0) };
}

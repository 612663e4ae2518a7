/** The elements, measures and colours that all pictures share. Any text that reaches a picture is escaped here. */

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly content: string;
}

export const FONT_SIZE = 13;
/** For text on a coloured shape, whatever the page's theme. Other text and lines take the page's colour. */
export const INK = "#1d2433";
/** Pictures wrap at about this width. */
export const PAGE_WIDTH = 720;

export const HEADING = { "fill-opacity": 0.7, "font-size": 12 };
/** Of what a broken constraint is about. It shows on white and on black. */
export const BROKEN = "#e5322d";

const LINE_HEIGHT = 20;
// deno-fmt-ignore
const HUES = [
  "#a8cdf0", "#f9c58d", "#b3dea3", "#f4a9a8", "#cdb8e8", "#f5e18b",
  "#9adcd5", "#f3b9db", "#d6bfa6", "#c3cbd6", "#d5e68f", "#aab4f2",
];
export const HUE_COUNT = HUES.length;

export function hue(index: number): string {
  return HUES[index % HUES.length];
}

/** From pale at 0 to deep at 1. */
export function shade(fraction: number): string {
  const channels = [[238, 92], [245, 160], [252, 222]].map(([from, to]) => Math.round(from + (to - from) * fraction));
  return `rgb(${channels})`;
}

/** XML has no way to write most control characters. */
export function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === "number" ? Math.round(value * 10) / 10 : escaped(value)}"`
  );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** An estimate, since there is no font to ask. */
export function widthOf(text: string): number {
  const ems = (character: string): number =>
    character >= "\u2e80"
      ? 1.2
      : /[mwMW]/.test(character)
      ? 0.92
      : /[A-Z]/.test(character)
      ? 0.72
      : /[ijlt., ]/.test(character)
      ? 0.36
      : 0.62;
  return [...text].reduce((width, character) => width + FONT_SIZE * ems(character), 0);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
}

/** Centred on the point, unless the attributes say otherwise. */
export function label(text: string, x: number, y: number, attributes: Attributes = {}): string {
  const position = { x, y: y + 0.35 * FONT_SIZE, "text-anchor": "middle", fill: "currentColor" };
  return element("text", { ...position, ...attributes }, escaped(text));
}

export function textBox(text: string, attributes: Attributes = {}): Drawing {
  const content = text && label(text, 0, LINE_HEIGHT / 2, { "text-anchor": "start", ...attributes });
  return { width: widthOf(text) * (attributes["font-weight"] ? 1.12 : 1), height: LINE_HEIGHT, content };
}

/** A frame around what a broken constraint is about. */
export function mark(box: Readonly<Record<"x" | "y" | "width" | "height", number>>): string {
  return element("rect", { rx: 3, ...box, fill: "none", stroke: BROKEN, "stroke-width": 2.5, class: "broken" });
}

export const CHIP_HEIGHT = 26;

export function chipWidth(text: string): number {
  return Math.max(CHIP_HEIGHT, widthOf(text) + 16);
}

/** A label on a rounded shape, centred on the point. */
export function chip(text: string, x: number, y: number, fill: string, isMarked = false): string {
  const [width, height] = [chipWidth(text), CHIP_HEIGHT];
  const frame = { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 };
  return element("rect", { ...frame, fill }) + label(text, x, y, { fill: INK }) + (isMarked ? mark(frame) : "");
}

export const LINE = { stroke: "currentColor", "stroke-opacity": 0.6, "stroke-width": 1.4, fill: "none" };

/** With its tip at the point. */
export function arrowhead(x: number, y: number, angle: number): string {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${(angle * 180 / Math.PI).toFixed(1)})`;
  return element("path", { d: "M0 0L-8 -4L-8 4Z", transform, fill: "currentColor", "fill-opacity": 0.8 });
}

export function moved({ content }: Pick<Drawing, "content">, x: number, y: number): string {
  return element("g", { transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})` }, content);
}

/** One below another, each after its heading if there are any. */
export function stacked(
  rows: readonly Drawing[],
  gap: number,
  headings: readonly string[] = [],
  isMarked = (_row: number) => false,
): Drawing {
  const left = headings.length > 0 ? widest(headings) + 12 : 0;
  let [y, width, content] = [0, 0, ""];
  rows.forEach((row, i) => {
    if (left) content += label(headings[i], left - 12, y + Math.min(row.height, 40) / 2, { "text-anchor": "end" });
    content += moved(row, left, y);
    if (isMarked(i)) content += mark({ x: 0, y, width: left + row.width, height: row.height });
    y += row.height + gap;
    width = Math.max(width, left + row.width);
  });
  return { width, height: Math.max(0, y - gap), content };
}

/** With remarks below it. */
export function noted(drawing: Drawing, ...notes: (string | false | undefined)[]): Drawing {
  return stacked([drawing, ...notes.flatMap((note) => note ? textBox(note, HEADING) : [])], 4);
}

/** Side by side, in as many lines as it takes. */
export function flowed(items: readonly Drawing[], gap: number, limit = PAGE_WIDTH): Drawing {
  let [x, y, width, height, content] = [0, 0, 0, 0, ""];
  for (const item of items) {
    if (x > 0 && x + item.width > limit) [x, y] = [0, height + gap];
    content += moved(item, x, y);
    width = Math.max(width, x + item.width);
    height = Math.max(height, y + item.height);
    x += item.width + gap;
  }
  return { width, height, content };
}

export function svgOf(drawing: Drawing, description: string, margin: number, attributes: Attributes = {}): string {
  const [width, height] = [drawing.width, drawing.height].map((size) => Math.ceil(size + 2 * margin));
  return element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": description,
    "font-family": "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif",
    "font-size": FONT_SIZE,
    ...attributes,
  }, moved(drawing, margin, margin));
}

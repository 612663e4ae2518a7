/** The pictures of one solution as a file that needs nothing else. */
import type { Figure } from "./mod.ts";
import { type Drawing, element, escaped, FONT_SIZE, INK, stacked, svgOf, textBox } from "./svg.ts";

const LINE_HEIGHT = 18;
const LINE_LENGTH = 90;
const MARGIN = 16;

function paragraph(text: string): Drawing {
  const lines = text.match(new RegExp(`.{1,${LINE_LENGTH}}(?: |$)|.{${LINE_LENGTH}}`, "gu")) ?? [];
  const style = { fill: "currentColor", "font-family": "ui-monospace, Menlo, Consolas, monospace" };
  return {
    width: Math.max(0, ...lines.map((line) => line.length)) * 0.61 * FONT_SIZE,
    height: lines.length * LINE_HEIGHT,
    content: lines.map((line, i) => element("text", { y: i * LINE_HEIGHT + FONT_SIZE, ...style }, escaped(line))).join(
      "",
    ),
  };
}

function section({ name, text, drawing }: Figure): Drawing {
  return stacked([textBox(name, { "font-weight": 600 }), drawing ?? paragraph(text)], 6);
}

/** On white, since a viewer's background is not known. */
export function svgDocument(title: string, figures: readonly Figure[]): string {
  const all = stacked(figures.map(section), 18);
  const [width, height] = [all.width, all.height].map((size) => Math.ceil(size) + 2 * MARGIN);
  const paper = element("rect", { x: -MARGIN, y: -MARGIN, width, height, rx: 8, fill: "white" });
  return `${svgOf({ ...all, content: paper + all.content }, title, MARGIN, { color: INK })}\n`;
}

export function htmlDocument(title: string, figures: readonly Figure[]): string {
  const sections = figures.map(({ name, text, drawing }) => {
    const words = `<pre>${escaped(text)}</pre>`;
    const details = text && `\n<details><summary>As text</summary>${words}</details>`;
    const body = drawing ? `<figure>${svgOf(drawing, name, 2)}</figure>${details}` : words;
    return `<h2>${escaped(name)}</h2>\n${body}\n`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<style>
:root { color-scheme: light dark; font-family: system-ui, sans-serif }
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem } h2 { font-size: 1.1rem; margin-top: 2rem }
figure { margin: 0; overflow-x: auto }
pre { white-space: pre-wrap; overflow-wrap: anywhere } summary { cursor: pointer; opacity: 0.7 }
</style>
<h1>${escaped(title)}</h1>
${sections.join("")}</html>
`;
}

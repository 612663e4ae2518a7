/** A report as one web page, with no script and nothing to fetch: a cactus plot, the tables, and the objectives. */
import { cactusPlot } from "./cactus.ts";
import type { Comparison } from "./comparison.ts";
import { escaped, svg } from "./drawing.ts";
import { historyPlots } from "./history.ts";
import type { Row } from "./rows.ts";
import type { Table } from "./tables.ts";

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
section { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .6rem; text-align: left; border-bottom: 1px solid #8884 }
.number { text-align: right }
.unfinished { background: #d55e0022 }
.best { font-weight: bold }`;

function section({ title, headings, isNumeric, rows, notes }: Table): string {
  const cells = (tag: "th" | "td", texts: readonly string[], best: readonly number[] = []): string =>
    texts.map((text, i) => {
      const classes = [isNumeric[i] && "number", best.includes(i) && "best"].filter(Boolean).join(" ");
      return `<${tag}${classes && ` class="${classes}"`}>${escaped(text)}</${tag}>`;
    }).join("");
  return [
    `<h2>${title}</h2>\n<section><table>\n<tr>${cells("th", headings)}</tr>`,
    ...rows.map((row) =>
      `<tr${row.isUnfinished ? ' class="unfinished"' : ""}>${cells("td", row.cells, row.best)}</tr>`
    ),
    "</table></section>",
    ...notes.map((note) => `<p>${note}</p>`),
  ].join("\n");
}

function histories(rows: readonly Row[]): string {
  const plots = historyPlots(rows).map(({ row: { model, parameters, solver, seed }, plot }) => {
    const title = [model, parameters, solver, seed !== null && `seed ${seed}`].filter(Boolean).join(", ");
    return `<h3>${escaped(title)}</h3>\n${svg(plot, false)}`;
  });
  return plots.length === 0 ? "" : `<h2>Objective over time</h2>\n${plots.join("")}`;
}

export function html(rows: readonly Row[], { scores }: Comparison, tables: readonly Table[]): string {
  const plot = cactusPlot(scores);
  const finished = rows.filter((row) => row.status === "OK").length;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Conjure report</title>
<style>${STYLE}
</style>
<h1>Conjure report</h1>
<p>${finished} of ${rows.length} runs finished. In the plot, lower and further right is better.</p>
${plot ? svg(plot, false) : "<p>No instance was solved, so there is nothing to plot.</p>"}
${tables.map(section).join("\n")}
${histories(rows)}</html>
`;
}

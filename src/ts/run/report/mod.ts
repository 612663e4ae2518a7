/** A report in each of its formats, and its plots as files. */
import { basename } from "node:path";
import { userError } from "../../errors.ts";
import { STATS } from "../names.ts";
import { cactusPlot } from "./cactus.ts";
import { compare, type Comparison } from "./comparison.ts";
import { svg } from "./drawing.ts";
import { historyPlots } from "./history.ts";
import { html } from "./html.ts";
import type { Row } from "./rows.ts";
import { comparingTables, runsTable, tableCalled, type TableName } from "./tables.ts";
import { aligned, csv, latex, totals } from "./text.ts";

export type Format = "table" | "csv" | "json" | "html" | "latex" | "svg";

/** JSON has no Infinity, so a median that did not finish is null there. */
function json(runs: readonly Row[], { cells, scores }: Comparison): string {
  const configurations = scores.map((score) => ({ ...score, solved: score.solved.length }));
  return `${JSON.stringify({ format: "conjure-report", version: 1, runs, cells, configurations }, null, 2)}\n`;
}

/** With `only`, that table alone. */
export function report(rows: readonly Row[], format: Format, only?: TableName): string {
  const comparison = compare(rows);
  if (only && (format === "json" || format === "svg")) {
    throw userError(`--table does not go with --format=${format}, which is not made of tables`);
  }
  const chosen = only && tableCalled(only, rows, comparison);
  if (only === "gaps" && chosen!.rows.length === 0) throw userError("no run has an objective, so there are no gaps");
  switch (format) {
    case "json":
      return json(rows, comparison);
    case "csv":
      return csv(chosen && only !== "runs" ? chosen : runsTable(rows, true));
    case "latex":
      return (chosen ? [chosen] : comparingTables(comparison)).map(latex).join("\n");
    case "html":
      return html(rows, comparison, chosen ? [chosen] : [...comparingTables(comparison).reverse(), runsTable(rows)]);
    case "table": {
      if (chosen) return aligned(chosen);
      const comparing = comparingTables(comparison).map((table) => `${table.title}\n${aligned(table)}`);
      return [aligned(runsTable(rows)), totals(comparison), ...comparing].join("\n");
    }
    case "svg": {
      const plot = cactusPlot(comparison.scores);
      if (!plot) throw userError("no instance was solved, so there is nothing to plot");
      return svg(plot, true);
    }
  }
}

/** By file name: the cactus plot, and the objective of each run over time. */
export function plotFiles(rows: readonly Row[]): Map<string, string> {
  const cactus = cactusPlot(compare(rows).scores);
  const files = new Map(cactus ? [["cactus.svg", svg(cactus, true)]] : []);
  for (const { row, plot } of historyPlots(rows)) {
    const stem = basename(row.file, STATS);
    // Runs in different directories may have one name.
    let name = `${stem}.svg`;
    for (let copy = 2; files.has(name); copy++) name = `${stem}.${copy}.svg`;
    files.set(name, svg(plot, true));
  }
  return files;
}

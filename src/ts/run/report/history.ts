/** A plot of one run's objective and bound over time. */
import { readStats, type Stats } from "../stats.ts";
import { escaped, GRID, type Plot, stroke } from "./drawing.ts";
import type { Row } from "./rows.ts";

const PLOT = { width: 860, height: 230, left: 100, right: 845, top: 15, bottom: 190 };
const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** Of a tuple objective, the first part is drawn. Nothing for a run with no history, or one edited past reading. */
function historyPlot({ history, totalTime }: Stats): Plot | undefined {
  const moments = (Array.isArray(history) ? history : []).map((moment) => ({
    seconds: Number(moment?.seconds),
    objective: Number(moment?.objective?.[0]),
    bound: Number(moment?.bound),
    label: `${moment?.objective} at ${moment?.seconds} s${moment?.foundBy ? `, by ${moment.foundBy}` : ""}`,
  })).filter(({ seconds, objective }) => Number.isFinite(seconds + objective));
  if (moments.length === 0) return undefined;
  const { width, height, left, right, top, bottom } = PLOT;
  const values = moments.flatMap(({ objective, bound }) => Number.isFinite(bound) ? [objective, bound] : [objective]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const end = Math.max(Number(totalTime) || 0, moments.at(-1)!.seconds, 0.001);
  const x = (seconds: number): string => (left + (right - left) * seconds / end).toFixed(1);
  const y = (value: number): string => (bottom - (bottom - top) * (value - least) / (most - least || 1)).toFixed(1);
  const steps = (what: "objective" | "bound", pen: number): string => {
    const [first, ...rest] = moments.filter((moment) => Number.isFinite(moment[what]));
    if (!first) return "";
    const path = rest.map((moment) => `H${x(moment.seconds)}V${y(moment[what])}`).join("");
    const d = `M${x(first.seconds)} ${y(first[what])}${path}H${right}`;
    return `<path d="${d}" ${stroke(pen)}><title>${what}</title></path>`;
  };
  const levels = new Set(TICKS.map((part) => Math.round(least + part * (most - least))));
  const found = moments.filter((moment, i) => moment.objective !== moments[i - 1]?.objective);
  const marks = [
    ...[...levels].flatMap((level) => [
      `<path ${GRID} d="M${left} ${y(level)}H${right}"/>`,
      `<text x="${left - 8}" y="${y(level)}" dy="4" text-anchor="end">${level}</text>`,
    ]),
    ...TICKS.map((part) =>
      `<text x="${x(part * end)}" y="${bottom + 20}" text-anchor="end">${Number((part * end).toPrecision(3))} s</text>`
    ),
    steps("bound", 1),
    steps("objective", 0),
    ...found.map(({ seconds, objective, label }) =>
      `<circle cx="${x(seconds)}" cy="${y(objective)}" r="3" fill="currentColor"><title>${
        escaped(label)
      }</title></circle>`
    ),
  ];
  const key = ["best solution", ...values.length > moments.length ? ["bound"] : []];
  return { label: "The objective and its bound over time", width, height, marks, key };
}

/** A plot for each run that has a history. */
export function historyPlots(rows: readonly Row[]): { row: Row; plot: Plot }[] {
  return rows.flatMap((row) => {
    const stats = row.objective === null ? undefined : readStats(row.file);
    const plot = stats && historyPlot(stats);
    return plot ? [{ row, plot }] : [];
  });
}

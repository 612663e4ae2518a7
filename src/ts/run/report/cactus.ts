/** A cactus plot: how many instances each configuration solves within each time. */
import type { Score } from "./comparison.ts";
import { colour, escaped, GRID, type Plot, stroke } from "./drawing.ts";
import { shortNames } from "./tables.ts";

const PLOT = { width: 860, height: 420, left: 70, right: 845, top: 15, bottom: 370 };
const SHORTEST_TIME = 0.001;

/** 1, 2 and 5 times the powers of ten that span a range, or only the powers if it is wide. */
function timeTicks(least: number, most: number): number[] {
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(least)); power <= Math.floor(Math.log10(most)) + 1; power++) {
    for (const digit of most / least > 1000 ? [1] : [1, 2, 5]) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.slice(
    Math.max(0, ticks.findLastIndex((tick) => tick <= least)),
    ticks.findIndex((tick) => tick > most) + 1,
  );
}

/** Nothing if no instance was solved. */
export function cactusPlot(scores: readonly Score[]): Plot | undefined {
  const key = shortNames(scores.map(({ configuration }) => configuration));
  // The scores are in order, so those that solved nothing come last, and the others keep their pens.
  const finished = scores.map(({ solved }, i) => ({ name: key[i], seconds: solved })).filter(({ seconds }) =>
    seconds.length > 0
  );
  if (finished.length === 0) return undefined;
  const { width, height, left, right, top, bottom } = PLOT;
  const least = Math.max(SHORTEST_TIME, Math.min(...finished.map(({ seconds }) => seconds[0])));
  const ticks = timeTicks(least, Math.max(least, ...finished.map(({ seconds }) => seconds.at(-1)!)));
  const most = finished[0].seconds.length;
  const x = (count: number): string => (left + (right - left) * count / most).toFixed(1);
  const y = (time: number): string =>
    (bottom - (bottom - top) * Math.log(Math.max(time, SHORTEST_TIME) / ticks[0]) / Math.log(ticks.at(-1)! / ticks[0]))
      .toFixed(
        1,
      );
  const step = Math.ceil(most / 10);
  const counts = Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => i * step);
  const line = ({ name, seconds }: typeof finished[number], i: number): string => {
    const dots = most > 100 ? [] : seconds.map((time, j) => `<circle cx="${x(j + 1)}" cy="${y(time)}" r="3"/>`);
    const points = seconds.map((time, j) => `${x(j + 1)},${y(time)}`).join(" ");
    return `<g fill="${colour(i)}"><title>${escaped(name)}</title><polyline points="${points}" ${stroke(i)}/>${
      dots.join("")
    }</g>`;
  };
  const marks = [
    ...ticks.map((tick) => `<path ${GRID} d="M${left} ${y(tick)}H${right}"/>`),
    ...ticks.map((tick) => `<text x="${left - 8}" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`),
    ...counts.map((count) => `<text x="${x(count)}" y="${bottom + 20}" text-anchor="middle">${count}</text>`),
    `<text x="${(left + right) / 2}" y="${height - 6}" text-anchor="middle">instances solved</text>`,
    `<text transform="translate(16 ${
      (top + bottom) / 2
    }) rotate(-90)" text-anchor="middle">seconds allowed for each</text>`,
    ...finished.map(line),
  ];
  return { label: "Cactus plot of the time that each solved instance took", width, height, marks, key };
}

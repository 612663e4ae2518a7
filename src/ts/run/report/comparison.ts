/**
 * Compares configurations over instances. Repeats are first reduced to one figure for each instance, so that every
 * instance counts once. A run that did not finish is slower than any that did, and one that was interrupted is left out.
 */
import { grouped, type Row } from "./rows.ts";

/** What one configuration did on one instance. Infinity stands for no result. */
export interface Cell {
  readonly instance: string;
  readonly configuration: string;
  readonly runs: number;
  readonly finished: number;
  /** The median. */
  readonly seconds: number;
  /** The status of a run that did not finish. */
  readonly failure?: string;
  /** The mean, where a run that did not finish counts twice its limit. Missing if no limit is known. */
  readonly par2?: number;
  /** The median. Missing unless some run found a solution with an objective. */
  readonly gap?: number;
}

export interface Score {
  readonly configuration: string;
  readonly instances: number;
  /** The median seconds of each instance that it solved, ascending. */
  readonly solved: readonly number[];
  readonly runs: number;
  readonly finished: number;
  /** These three are over the instances that are `shared`. */
  readonly median: number;
  readonly par2?: number;
  readonly gap?: number;
}

export interface Comparison {
  readonly instances: readonly string[];
  readonly cells: readonly Cell[];
  /** The best first. */
  readonly scores: readonly Score[];
  /** How many instances every configuration was run on. If none, each is scored on its own. */
  readonly shared: number;
  readonly interrupted: number;
}

const PENALTY = 2;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a < b ? -1 : Number(a > b));
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function mean(values: readonly (number | undefined)[]): number | undefined {
  return values.includes(undefined) ? undefined : sum(values as number[]) / values.length;
}

/** For a run that failed and records no limit: the longest that any run was allowed, or else ran before it timed out. */
function usualLimit(rows: readonly Row[]): number | undefined {
  const longest = (values: (number | null)[]) => values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0);
  return longest(rows.map(({ limit }) => limit)) ||
    longest(rows.map(({ status, seconds }) => status === "TimeOut" ? seconds : null)) || undefined;
}

function cellOf(repeats: readonly Row[], usual: number | undefined, hasObjective: boolean): Cell {
  const [{ instance, configuration }] = repeats;
  const times = repeats.map(({ status, seconds }) => status === "OK" ? seconds ?? 0 : Infinity);
  const penalties = repeats.map(({ limit }) => limit ?? usual).map((limit) => limit && PENALTY * limit);
  return {
    ...{ instance, configuration, runs: repeats.length },
    finished: times.filter(Number.isFinite).length,
    seconds: median(times),
    failure: repeats.find(({ status }) => status !== "OK")?.status,
    par2: mean(times.map((time, i) => time < Infinity ? time : penalties[i])),
    gap: hasObjective ? median(repeats.map(({ gap }) => gap ?? Infinity)) : undefined,
  };
}

function scoreOf(cells: readonly Cell[], shared: ReadonlySet<string>): Score {
  const scored = shared.size > 0 ? cells.filter(({ instance }) => shared.has(instance)) : cells;
  const gaps = scored.flatMap(({ gap }) => gap ?? []);
  return {
    configuration: cells[0].configuration,
    instances: cells.length,
    solved: cells.map(({ seconds }) => seconds).filter(Number.isFinite).sort((a, b) => a - b),
    runs: sum(cells.map(({ runs }) => runs)),
    finished: sum(cells.map(({ finished }) => finished)),
    median: median(scored.map(({ seconds }) => seconds)),
    par2: mean(scored.map(({ par2 }) => par2)),
    gap: gaps.length > 0 ? median(gaps) : undefined,
  };
}

export function compare(all: readonly Row[]): Comparison {
  const rows = all.filter(({ status }) => status !== "Interrupted");
  const usual = usualLimit(rows);
  const optimised = new Set(all.filter(({ gap }) => gap !== null).map(({ instance }) => instance));
  const cells = [...grouped(rows, (row) => JSON.stringify([row.instance, row.configuration])).values()]
    .map((repeats) => cellOf(repeats, usual, optimised.has(repeats[0].instance)));
  const [byInstance, byConfiguration] = [
    grouped(cells, (cell) => cell.instance),
    grouped(cells, (cell) => cell.configuration),
  ];
  const shared = new Set(
    [...byInstance].filter(([, some]) => some.length === byConfiguration.size).map(([name]) => name),
  );
  return {
    instances: [...byInstance.keys()].sort(new Intl.Collator("en", { numeric: true }).compare),
    cells,
    scores: [...byConfiguration.values()].map((own) => scoreOf(own, shared))
      .sort((a, b) => b.solved.length - a.solved.length || sum(a.solved) - sum(b.solved)),
    shared: shared.size,
    interrupted: all.length - rows.length,
  };
}

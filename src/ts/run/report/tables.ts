/** The tables of a report, as cells of text that each format lays out. */
import { counted } from "../log.ts";
import type { Cell, Comparison } from "./comparison.ts";
import type { Row } from "./rows.ts";

export type TableName = "runs" | "times" | "gaps" | "summary";

export interface Table {
  readonly title: string;
  readonly headings: readonly string[];
  /** For each column. */
  readonly isNumeric: readonly boolean[];
  readonly rows: readonly Line[];
  readonly notes: readonly string[];
}

export interface Line {
  readonly cells: readonly string[];
  /** The columns that hold the best figure of the line. */
  readonly best?: readonly number[];
  readonly isUnfinished?: boolean;
}

/** New columns come last, since scripts may count them. */
const COLUMNS = ["model", "parameters", "solver", "status", "seconds", "solutions", "objective", "nodes"] as const;
const SHOWN = [...COLUMNS, "seed"] as const;
const EVERY = [...COLUMNS, "file", "seed", "configuration", "gap"] as const;
const NUMERIC: ReadonlySet<keyof Row> = new Set(["seconds", "solutions", "objective", "nodes", "seed", "gap"]);

const seconds = (value: number | undefined): string => Number.isFinite(value) ? value!.toFixed(3) : "-";
const percent = (gap: number | undefined): string =>
  gap === undefined ? "-" : gap < Infinity ? `${(100 * gap).toFixed(2)}%` : "none";

export function runsTable(rows: readonly Row[], isFull = false): Table {
  const columns = isFull ? EVERY : SHOWN;
  const text = (row: Row, column: keyof Row): string =>
    column === "seconds" ? row.seconds?.toFixed(3) ?? "" : String(row[column] ?? "");
  return {
    title: "Runs",
    headings: columns,
    isNumeric: columns.map((column) => NUMERIC.has(column)),
    rows: rows.map((row) => ({ cells: columns.map((column) => text(row, column)), isUnfinished: row.status !== "OK" })),
    notes: [],
  };
}

/** What tells the configurations apart: a model or a route that all of them have is left out. */
export function shortNames(names: readonly string[]): string[] {
  return [/^[^,]*, /, / \((?:embedded|native|savilerow)\)/].reduce((names, pattern) => {
    const isCommon = new Set(names.map((name) => pattern.exec(name)?.[0])).size === 1;
    return isCommon ? names.map((name) => name.replace(pattern, "")) : names;
  }, [...names]);
}

function byInstance(
  { instances, cells, scores }: Comparison,
  title: string,
  valueOf: (cell: Cell) => number | undefined,
  show: (cell: Cell) => string,
): Table {
  const configurations = scores.map(({ configuration }) => configuration);
  const found = new Map(cells.map((cell) => [JSON.stringify([cell.instance, cell.configuration]), cell]));
  const rows = instances.flatMap((instance) => {
    const own = configurations.map((configuration) => found.get(JSON.stringify([instance, configuration])));
    const values = own.map((cell) => cell && valueOf(cell));
    if (values.every((value) => value === undefined)) return [];
    const least = Math.min(...values.map((value) => value ?? Infinity));
    const best = values.flatMap((value, i) => value === least && least < Infinity && own.length > 1 ? [i + 1] : []);
    return [{ cells: [instance, ...own.map((cell) => cell ? show(cell) : "-")], best }];
  });
  return {
    title,
    headings: ["instance", ...shortNames(configurations)],
    isNumeric: [false, ...configurations.map(() => true)],
    rows,
    notes: [],
  };
}

function timeOf({ seconds: median, failure, finished, runs }: Cell): string {
  return (median < Infinity ? seconds(median) : failure!) +
    (finished > 0 && finished < runs ? ` (${finished}/${runs})` : "");
}

function summaryTable({ scores, instances, shared, interrupted }: Comparison): Table {
  const names = shortNames(scores.map(({ configuration }) => configuration));
  const hasGaps = scores.some(({ gap }) => gap !== undefined);
  const headings = [
    "configuration",
    "instances",
    "solved",
    "runs",
    "finished",
    "median",
    "PAR2",
    ...hasGaps ? ["gap"] : [],
  ];
  const notes = [
    shared === 0 && scores.length > 1 && "No instance was given to every configuration, so each is scored on its own.",
    shared > 0 && shared < instances.length &&
    `The median, PAR2 and gap are over the ${counted(shared, "instance")} that every configuration was given.`,
    interrupted > 0 &&
    `Left out: ${counted(interrupted, "interrupted run")}. --resume does ${interrupted === 1 ? "it" : "them"} again.`,
  ];
  return {
    title: "Summary",
    headings,
    isNumeric: headings.map((_, i) => i > 0),
    rows: scores.map(({ instances, solved, runs, finished, median, par2, gap }, i) => ({
      cells: [
        names[i],
        ...[instances, solved.length, runs, finished].map(String),
        seconds(median),
        seconds(par2),
        ...hasGaps ? [percent(gap)] : [],
      ],
    })),
    notes: notes.filter((note) => note !== false),
  };
}

export function tableCalled(name: TableName, rows: readonly Row[], comparison: Comparison): Table {
  if (name === "runs") return runsTable(rows);
  if (name === "summary") return summaryTable(comparison);
  return name === "times"
    ? byInstance(comparison, "Median seconds", (cell) => cell.seconds, timeOf)
    : byInstance(comparison, "Median gap to the best found", (cell) => cell.gap, (cell) => percent(cell.gap));
}

/** All that compare configurations. Without objectives there are no gaps. */
export function comparingTables(comparison: Comparison): Table[] {
  return (["times", "gaps", "summary"] as const).map((name) => tableCalled(name, [], comparison))
    .filter(({ rows, notes }) => rows.length + notes.length > 0);
}

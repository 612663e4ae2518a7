/** The `.stats.json` file that each run leaves. */
import { hostname } from "node:os";
import { basename } from "node:path";
import { digestOf } from "../digest.ts";
import type { Outcome, SavileRowLogs } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { VERSION_LINE } from "../version.ts";
import { parseStored, readIfPresent } from "./files.ts";
import type { Journal } from "./journal.ts";
import { type Settings, timeAllowed } from "./plan.ts";

const STATS_VERSION = 1;

/**
 * `Invalid` is for parameters that the specification refuses, and for a solution that does not validate. `Interrupted`
 * is for a run that the command's time limit stopped before it had had its time.
 */
export type Status = "OK" | "Invalid" | "TimeOut" | "MemOut" | "Error" | "Interrupted";

export interface PartStats {
  readonly name: string;
  /** A part is `Lost` if it has left no result, and `NotNeeded` if others have settled the matter. */
  readonly status: Status | "Lost" | "NotNeeded";
  readonly seconds?: number;
  readonly solutions?: number;
  readonly nodes?: number;
}

/** The best solution and the bound, at a time when one of them changed. */
export interface Moment extends Pick<Stats, "bound" | "foundBy"> {
  readonly seconds: number;
  readonly objective: readonly string[];
}

/** Conjure 2.6 writes the fields down to `conjureVersion`. */
export interface Stats {
  readonly status: Status;
  /** Seconds. */
  readonly totalTime: number;
  readonly solver: string;
  readonly essence: string;
  readonly essenceParams: readonly string[];
  readonly useExistingModels: readonly string[];
  readonly savilerowOptions: readonly string[];
  readonly solverOptions: readonly string[];
  readonly savilerowInfo: Readonly<Record<string, string>>;
  /** These two are empty on the other routes. */
  readonly savilerowVersion: string;
  readonly savilerowLogs: SavileRowLogs;
  /** Empty without a `--runsolver-*` limit. */
  readonly runsolverInfo: Readonly<Record<string, string>>;
  readonly computer: string;
  readonly timestamp: string;
  readonly conjureVersion: string;
  readonly statsVersion?: number;
  readonly backend?: string;
  readonly model?: string;
  /** How many were kept, or would have been but for `--print-solutions=no`. */
  readonly solutions?: number;
  /** Of the last solution. Decimal text, since it may be too large for a JSON number. */
  readonly objective?: readonly string[];
  /** Under `--all-optima` or `--pareto`: each value of the objective that was proven optimal. */
  readonly front?: readonly (readonly string[])[];
  /** Under `--up-to-isomorphism`: how many of the solutions have each number of automorphisms, which is decimal text. */
  readonly classes?: readonly { readonly automorphisms: string; readonly classes: number }[];
  /** No solution has a better objective than this. Decimal text, and only for an objective that is one number. */
  readonly bound?: string;
  /** How far the objective may be from the optimum, as a fraction of the objective. */
  readonly gap?: number;
  /** The engine that found the last solution. */
  readonly foundBy?: string;
  /** The objective over time. */
  readonly history?: readonly Moment[];
  /** The seconds that the run was allowed, if it used them up. */
  readonly timeLimit?: number;
  /** The same, whether it used them up or not. */
  readonly timeAllowed?: number;
  /** The limit or the signal that ended it. */
  readonly stoppedBy?: string;
  readonly seed?: number;
  /** The solver as it was asked for: under `--compare-solvers`, or where `solver` names another that took the job. */
  readonly comparedAs?: string;
  /** Equal for models that differ only in their names and comments. */
  readonly modelDigest?: string;
  /** Only with an objective. */
  readonly maximising?: boolean;
  /** Under `--split`: a part has its name, and the whole has the cut and its parts, whose times it adds up. */
  readonly part?: string;
  readonly cut?: string;
  readonly parts?: readonly PartStats[];
  /** Only beside the specification: the digest of each copied solution file. */
  readonly copies?: Readonly<Record<string, string>>;
}

type Supplied = "savilerowVersion" | "savilerowLogs" | "runsolverInfo" | "computer" | "timestamp" | "conjureVersion";

export function stamped(stats: Omit<Stats, Supplied>, savileRow?: Outcome["savileRow"]): Stats {
  const timestamp = new Date().toISOString();
  return {
    ...stats,
    savilerowVersion: savileRow?.version ?? "",
    savilerowLogs: savileRow?.logs ?? { exitCode: 0, stdout: [], stderr: [] },
    runsolverInfo: {},
    computer: hostname(),
    timestamp,
    conjureVersion: VERSION_LINE,
    statsVersion: STATS_VERSION,
  };
}

const digests = new WeakMap<InputFile, string>();

export function modelDigest(model: InputFile): string {
  if (!digests.has(model)) {
    digests.set(model, digestOf(new TextDecoder().decode(model.bytes).replace(/^\s*\$.*\n?/gm, "")));
  }
  return digests.get(model)!;
}

/** What the statistics say of how a run was set up. */
export function circumstances(settings: Settings, model: InputFile, parameters: string | undefined) {
  const { specification, useExistingModels, savilerowOptions, solverOptions, seed, comparedAs, part } = settings;
  return {
    essence: specification,
    essenceParams: parameters === undefined ? [] : [parameters],
    model: basename(model.name),
    modelDigest: modelDigest(model),
    ...{ useExistingModels, savilerowOptions, solverOptions, seed, comparedAs },
    timeAllowed: timeAllowed(settings),
    part: part?.name,
  };
}

/** Of a whole that its parts have not settled: the worst that befell any of them. */
export function statusOfParts(parts: readonly PartStats[]): Status {
  const worst = (["Error", "Invalid", "MemOut", "TimeOut"] as const).find((each) =>
    parts.some(({ status }) => status === each)
  );
  return worst ?? "Interrupted";
}

export function printStats(stats: Stats): string {
  return `${JSON.stringify(stats, null, 2)}\n`;
}

/** Writes the `.eprime-info` file, which has the form of Savile Row's on every route. */
export function writeInfo(journal: Journal, stem: string, { savilerowInfo }: Stats): void {
  journal.write(
    `${stem}.eprime-info`,
    Object.entries(savilerowInfo).map(([key, value]) => `${key}:${value}\n`).join(""),
  );
}

/** Nothing for a file that is missing or holds something else. */
export function readStats(path: string): Stats | undefined {
  const stats = parseStored(readIfPresent(path)?.toString()) as Partial<Stats> | undefined;
  const readable = typeof stats?.status === "string" && (stats.statsVersion ?? 0) <= STATS_VERSION;
  return readable ? stats as Stats : undefined;
}

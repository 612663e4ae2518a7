/** The runs of some output directories, as the rows of a table. */
import { basename, dirname, join, normalize } from "node:path";
import { objectiveText } from "../../pipeline/plain-values.ts";
import { listDirectory, readIfPresent } from "../files.ts";
import { STATS } from "../names.ts";
import { modelDigest, readStats, type Stats } from "../stats.ts";

export interface Row {
  readonly model: string;
  readonly parameters: string;
  readonly solver: string;
  readonly status: string;
  readonly seconds: number | null;
  readonly solutions: number | null;
  readonly objective: string | null;
  readonly nodes: number | null;
  readonly file: string;
  readonly seed: number | null;
  /** Runs with the same instance and configuration are repeats of each other. */
  readonly instance: string;
  readonly configuration: string;
  /** How much worse its objective is than the best that any run found on the instance, as a fraction of that. */
  readonly gap: number | null;
  /** The seconds that it was allowed. */
  readonly limit: number | null;
}

/** A file of statistics, which may be Conjure 2.6's, with fewer fields, or have been edited. */
interface Entry {
  readonly file: string;
  readonly stats: Partial<Stats>;
  readonly model: string;
  /** Identifies the model's content, as far as that is known. */
  readonly digest: string;
  readonly instance: string;
  readonly aims: readonly number[];
  readonly maximising: boolean | undefined;
}

const DIGEST_SHOWN = 6;
/** What a user stops says nothing of how long it would have taken. Slurm stops a job at its limit with SIGTERM. */
const INTERRUPTIONS = ["SIGINT", "SIGHUP"];

function numberIn(value: unknown): number | null {
  const number = parseFloat(String(value));
  return Number.isFinite(number) ? number : null;
}

export function grouped<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return groups;
}

type ModelFacts = { digest: string; maximising: boolean } | undefined;

/** For statistics that do not say: the model beside them does. */
function factsOf(path: string): ModelFacts {
  const bytes = readIfPresent(path);
  return bytes &&
    { digest: modelDigest({ name: path, bytes }), maximising: /^\s*maximising\b/m.test(bytes.toString()) };
}

function entryOf(file: string, stats: Partial<Stats>, models: Map<string, ModelFacts>): Entry {
  const model = String(stats.model ?? basename(file, STATS).split("-")[0]).replace(/\.eprime$/, "");
  const path = join(dirname(file), `${basename(model)}.eprime`);
  if (!stats.modelDigest && !models.has(path)) models.set(path, factsOf(path));
  const facts = stats.modelDigest ? undefined : models.get(path);
  const input = String(stats.essenceParams ?? "") || String(stats.essence ?? "");
  return {
    ...{ file, stats, model },
    digest: String(stats.modelDigest ?? facts?.digest ?? model),
    instance: (input && normalize(input)) + (stats.part ? `, part ${stats.part}` : ""),
    aims: Array.isArray(stats.objective) ? stats.objective.map(Number).filter(Number.isFinite) : [],
    maximising: stats.maximising ?? facts?.maximising,
  };
}

/** A name for each model's content. Like models share one, and unlike models that share a file name get their digests. */
function modelNames(entries: readonly Entry[]): Map<string, string> {
  const firsts = [...grouped(entries, ({ digest }) => digest).values()].map(([first]) => first);
  const namesakes = grouped(firsts, ({ model }) => model);
  return new Map(firsts.map(({ model, digest }) => [
    digest,
    namesakes.get(model)!.length > 1 && digest !== model ? `${model}#${digest.slice(0, DIGEST_SHOWN)}` : model,
  ]));
}

/** Of a tuple objective, the first aim that differs counts. */
function gapsOf(entries: readonly Entry[]): Map<Entry, number> {
  const gaps = new Map<Entry, number>();
  const optimising = entries.filter(({ aims, maximising }) => aims.length > 0 && maximising !== undefined);
  for (
    const rivals of grouped(optimising, (each) => `${each.maximising} ${each.aims.length} ${each.instance}`).values()
  ) {
    const lead = (a: readonly number[], b: readonly number[]): number => {
      const at = a.findIndex((value, i) => value !== b[i]);
      return at < 0 ? 0 : (rivals[0].maximising ? 1 : -1) * (a[at] - b[at]) / Math.max(1, Math.abs(a[at]));
    };
    const best = rivals.map(({ aims }) => aims).reduce((best, aims) => lead(aims, best) > 0 ? aims : best);
    for (const rival of rivals) gaps.set(rival, lead(best, rival.aims));
  }
  return gaps;
}

function rowOf({ file, stats, model, instance }: Entry, modelName: string, gap: number | undefined): Row {
  const backend = stats.backend ? ` (${stats.backend})` : "";
  const options = [stats.savilerowOptions, stats.solverOptions].flat().filter(Boolean).join(" ");
  const isInterrupted = stats.status === "TimeOut" && INTERRUPTIONS.includes(String(stats.stoppedBy));
  const parts = Array.isArray(stats.parts) && "split";
  return {
    model,
    parameters: String(stats.essenceParams ?? "") + (stats.part ? ` (part ${stats.part})` : ""),
    solver: `${stats.solver ?? ""}${backend}`,
    status: isInterrupted ? "Interrupted" : String(stats.status),
    seconds: numberIn(stats.totalTime),
    solutions: numberIn(stats.solutions ?? stats.savilerowInfo?.SolverSolutionsFound),
    objective: Array.isArray(stats.objective) ? objectiveText(stats.objective) : null,
    nodes: numberIn(stats.savilerowInfo?.SolverNodes),
    file,
    seed: numberIn(stats.seed),
    instance,
    configuration: [modelName, `${stats.comparedAs ?? stats.solver ?? ""}${backend}`, options, parts].filter(Boolean)
      .join(", "),
    gap: gap ?? null,
    limit: numberIn(stats.timeAllowed ?? stats.timeLimit),
  };
}

export function gatherRows(directories: readonly string[], onUnreadable: (file: string) => void): Row[] {
  const files = directories.flatMap((directory) =>
    listDirectory(directory).filter((name) => name.endsWith(STATS)).map((name) => join(directory, name))
  );
  const models = new Map<string, ModelFacts>();
  const entries = [...new Set(files)].sort(new Intl.Collator("en", { numeric: true }).compare).flatMap((file) => {
    const stats = readStats(file);
    if (!stats) onUnreadable(file);
    return stats ? [entryOf(file, stats, models)] : [];
  });
  const [names, gaps] = [modelNames(entries), gapsOf(entries)];
  return entries.map((entry) => rowOf(entry, names.get(entry.digest)!, gaps.get(entry)));
}

/** What `solve` has to do, as plain data, so that a cluster's nodes can be given it too. */
import { resolve } from "node:path";
import { userError } from "../errors.ts";
import type { OutputFormat } from "../pipeline/write-tree.ts";
import type { Listing } from "../explain/optima.ts";
import type { RouteRequest } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { TableFormat } from "../tables/write.ts";
import type { LogLevel } from "./log.ts";
import { nameOf, stemOf } from "./names.ts";
import type { Stats } from "./stats.ts";

export interface Settings extends RouteRequest, Listing {
  readonly specification: string;
  /** The paths of tables that every run reads, beside its parameter file. */
  readonly tables?: readonly string[];
  readonly outputDirectory: string;
  readonly numberOfSolutions: number | "all";
  readonly validateSolutions: boolean;
  /** Solutions are only counted if this is false. */
  readonly printSolutions?: boolean;
  /** If false, the events are all that a run leaves. */
  readonly writeFiles?: boolean;
  readonly solutionsInOneFile: boolean;
  readonly outputFormat: OutputFormat | TableFormat;
  readonly lineWidth: number;
  readonly useExistingModels: readonly string[];
  readonly limitTimePerRun?: number;
  readonly jobs?: number;
  readonly resume?: boolean;
  /** The files whose statements are in the model beside the specification's. */
  readonly with?: readonly string[];
  /** The start as the user named it, and the copy that runs read, whose name changes with its contents. */
  readonly startFrom?: string;
  readonly startCopy?: string;
  readonly fewestChanges?: boolean;
  /** Seconds, seconds and megabytes for each run. */
  readonly runsolverCpuTimeLimit?: number;
  readonly runsolverWallTimeLimit?: number;
  readonly runsolverMemoryLimit?: number;
  /** Set where another process enforces those limits: how many processes like this one it runs at once. */
  readonly meteredAmong?: number;
  readonly logLevel?: LogLevel;
  readonly diagnostics?: "text" | "json";
  /** Whether the model is the default one, so that a smaller one may be solved in its place. */
  readonly modelIsFree?: boolean;
  /** These two are a task's own, and no flag sets them. */
  readonly comparedAs?: string;
  readonly part?: Part;
  /** Set for the run that puts together the results of parts. */
  readonly gathered?: Required<Pick<Stats, "cut" | "parts">>;
}

/** One solver and seed of an experiment. */
export interface Variant extends Partial<Pick<Settings, "solver" | "backend" | "seed" | "comparedAs">> {
  /** Ends the names of its files. */
  readonly label: string;
}

/** One of the pieces into which `--split` cuts a run. */
export interface Part {
  readonly name: string;
  /** In Essence', on the model's variables. */
  readonly conditions: readonly string[];
  /** Where the parts keep their results. */
  readonly directory: string;
  /** Identifies the cut, and the model and parameters that it was made for. */
  readonly cut: string;
  readonly instance: string;
  readonly keepsSolutions: boolean;
  /** Once the parts have this many solutions between them, the rest stop. */
  readonly enough?: number;
  /** Missing if there is no objective. */
  readonly maximising?: boolean;
  /** Whether the results of the whole are copied beside the specification. */
  readonly copy: boolean;
}

/** One model on one parameter file, or in a race several. */
export interface Task {
  readonly models: readonly InputFile[];
  /** Its parameter file; or, if there are only tables, the first of those. */
  readonly parameters?: string;
  /** Whether the results are copied beside the specification. */
  readonly copy: boolean;
  /** The timestamps of the statistics that were there when it was submitted to a cluster, and that it is to replace. */
  readonly replaces?: readonly string[];
  readonly variant?: Variant;
  readonly part?: Part;
}

/** What the names of a run's files start with. */
export function stemFor(
  { parameters, variant, part }: Pick<Task, "parameters" | "variant" | "part">,
  model: InputFile,
): string {
  return part ? `part${part.name}` : stemOf(model.name, parameters) + (variant ? `-${variant.label}` : "");
}

/** The seconds that each run may take, if it has a limit of its own. */
export function timeAllowed(
  { limitTimePerRun, runsolverWallTimeLimit, runsolverCpuTimeLimit }: Settings,
): number | undefined {
  const least = Math.min(
    ...[limitTimePerRun, runsolverWallTimeLimit, runsolverCpuTimeLimit].map((limit) => limit || Infinity),
  );
  return least < Infinity ? least : undefined;
}

/** Results are named after their inputs, so two inputs of one name would overwrite each other's. */
export function distinctByName<T>(files: readonly T[], pathOf: (file: T) => string): T[] {
  const byName = new Map<string, T>();
  for (const file of files) {
    const name = nameOf(pathOf(file));
    const other = byName.get(name) ?? file;
    if (resolve(pathOf(other)) !== resolve(pathOf(file))) {
      const hint = "rename one, or solve them into different output directories";
      throw userError(`the results of ${pathOf(other)} and ${pathOf(file)} would have the same names`, undefined, hint);
    }
    byName.set(name, other);
  }
  return [...byName.values()];
}

/** Only the results of the first model and variant are copied, since the copies are not named after those. */
export function planTasks(
  models: readonly InputFile[],
  parameterFiles: readonly string[],
  options: { race: boolean; copySolutions: boolean; shard?: { index: number; count: number } },
  variants: readonly (Variant | undefined)[] = [undefined],
): Task[] {
  const instances = parameterFiles.length > 0 ? parameterFiles : [undefined];
  const groups = options.race ? [models] : models.map((model) => [model]);
  const tasks = variants.flatMap((variant, v) =>
    groups.flatMap((models, i) =>
      instances.map((parameters) => ({ models, parameters, variant, copy: options.copySolutions && i + v === 0 }))
    )
  );
  const stems = new Set<string>();
  for (const stem of variants[0] ? tasks.map((task) => stemFor(task, task.models[0])) : []) {
    if (stems.size === stems.add(stem).size) {
      throw userError(`two runs would both be called ${stem}`, undefined, "rename a parameter file");
    }
  }
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  return tasks.filter((_, i) => i % count === index - 1);
}

/** What `solve` has to do, as plain data, so that a cluster's nodes can be given it too. */
import { resolve } from "node:path";
import { userError } from "../errors.ts";
import type { OutputFormat } from "../pipeline/write-tree.ts";
import type { Listing } from "../explain/optima.ts";
import type { RouteRequest } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { TableFormat } from "../tables/write.ts";
import type { LogLevel } from "./log.ts";
import { nameOf } from "./names.ts";

export interface Settings extends RouteRequest, Listing {
  readonly specification: string;
  /** The paths of tables that every run reads, beside its parameter file. */
  readonly tables?: readonly string[];
  readonly outputDirectory: string;
  readonly numberOfSolutions: number | "all";
  readonly validateSolutions: boolean;
  /** Solutions are only counted if this is false. */
  readonly printSolutions?: boolean;
  readonly solutionsInOneFile: boolean;
  readonly outputFormat: OutputFormat | TableFormat;
  readonly lineWidth: number;
  readonly useExistingModels: readonly string[];
  readonly limitTimePerRun?: number;
  readonly jobs?: number;
  readonly resume?: boolean;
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

/** Only the first model's results are copied, since the copies are not named after a model. */
export function planTasks(
  models: readonly InputFile[],
  parameterFiles: readonly string[],
  options: { race: boolean; copySolutions: boolean; shard?: { index: number; count: number } },
): Task[] {
  const instances = parameterFiles.length > 0 ? parameterFiles : [undefined];
  const groups = options.race ? [models] : models.map((model) => [model]);
  const tasks = groups.flatMap((models, i) =>
    instances.map((parameters) => ({ models, parameters, copy: options.copySolutions && i === 0 }))
  );
  const { index, count } = options.shard ?? { index: 1, count: 1 };
  return tasks.filter((_, i) => i % count === index - 1);
}

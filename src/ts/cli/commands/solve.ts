/** `conjure solve`. */
import type { Specification } from "../../check/mod.ts";
import { compileCore } from "../../core/module.ts";
import { userError } from "../../errors.ts";
import { readSource } from "../../formats/read.ts";
import { refuseUnlistable } from "../../explain/listing.ts";
import { goalOf } from "../../pipeline/search.ts";
import { readTrailer } from "../../pipeline/trailer.ts";
import { performTasks } from "../../run/batch.ts";
import { parameterFiles } from "../../run/files.ts";
import { variantsOf } from "../../run/grid.ts";
import { ONE_OPTIMUM } from "../../run/listing.ts";
import type { Log } from "../../run/log.ts";
import { existingModel } from "../../run/model-files.ts";
import { distinctByName, planTasks, type Task } from "../../run/plan.ts";
import { resume } from "../../run/resume.ts";
import { Setups } from "../../run/setups.ts";
import { instancesOf } from "../../run/tables.ts";
import type { InputFile } from "../../syntax/source.ts";
import { boostForModelling } from "../../tools/boost.ts";
import type { Run } from "../command.ts";
import { loadStreamlined } from "../inputs.ts";
import { runModelling } from "../modelling-phase.ts";
import { refusePiping } from "../piping.ts";
import type { Options } from "../table/commands.ts";
import type { Flag } from "../table/flag.ts";
import { modelGeneration } from "../table/groups.ts";

function refuseConflicts(options: Options<"solve">): void {
  if (!options.slurm && (options.wait || options.dryRun || options.sbatchOptions.length > 0)) {
    throw userError("--wait, --dry-run and --sbatch-options only apply with --slurm");
  }
  if (options.solutionsInOneFile && ["binary", "csv", "xlsx"].includes(options.outputFormat)) {
    const message = `--solutions-in-one-file cannot hold ${options.outputFormat} solutions`;
    throw userError(message, undefined, "use another --output-format");
  }
}

/** Whether no flag says anything of which model is wanted. */
function leavesModelFree(options: Options<"solve">): boolean {
  const isDefault = ([name, flag]: [string, Flag]): boolean =>
    name === "seed" || String(options[name as keyof typeof options]) === String(flag.read([]));
  return options.useExistingModels.length === 0 && Object.entries(modelGeneration("c")).every(isDefault);
}

async function modelsFor(specification: Specification, options: Options<"solve">, log: Log): Promise<InputFile[]> {
  const path = specification.source.name;
  await compileCore("modelling");
  if (options.useExistingModels.length > 0) {
    const models = options.useExistingModels.map((name) => existingModel(options.outputDirectory, name));
    for (const model of models) {
      if (readTrailer(readSource(model)).specification.text === specification.source.text) continue;
      log.warn(
        `${model.name} was not made from ${path} as it is now`,
        "the model's own copy of the specification is used",
      );
    }
    return distinctByName(models, (model) => model.name);
  }
  const models: InputFile[] = [];
  // Answers that the user gives are numbered for the specification as it is written.
  await runModelling(leavesModelFree(options) ? boostForModelling(specification) : specification, options, log, {
    format: "plain",
    // The slices of a batch, and the rest of one, must all see the same models even if those were drawn by chance.
    reuse: options.resume || options.shard ? "always" : "same",
    writes: options.writeFiles,
    use: (model) => models.push(model),
  });
  return models;
}

export const run: Run<"solve"> = async ([specification, ...operands], options, log) => {
  refuseConflicts(options);
  refusePiping(specification, operands, options);
  const parameters = distinctByName(instancesOf(parameterFiles(operands), options.tables), (path) => path);
  const variants = variantsOf(options);
  const isReplanning = options.with.length > 0 || options.startFrom !== undefined || options.fewestChanges;
  const load = () => loadStreamlined(specification, options.generateStreamliners, log);
  const extended = isReplanning
    ? await (await import("../extended.ts")).loadForSolving(await load(), parameters, options, log)
    : undefined;
  const { startCopy } = extended ?? {};
  const setups = new Setups({ ...options, specification, startCopy, modelIsFree: leavesModelFree(options) });
  try {
    const routes = variants.map((variant) => setups.of({ variant }).route);
    if (!options.slurm) routes[0].warmUp();
    // Nothing is written beside a specification that comes from a pipe.
    const copySolutions = options.copySolutions && options.writeFiles &&
      !/^-$|^\/(dev\/(stdin|fd)|proc)\b/.test(specification);
    const checked = extended?.specification ?? await load();
    for (const route of routes) refuseUnlistable(checked, route, options);
    if (options.upToIsomorphism) {
      log.report((await import("../../modelling/isomorphism.ts")).checkUpToIsomorphism(checked, options));
    }
    const splitting = options.split === undefined ? undefined : await import("../../run/split/mod.ts");
    splitting?.refuseUnsplittable(checked, routes, options);
    const isListing = options.allOptima || options.pareto;
    if (goalOf(checked).optimising && options.numberOfSolutions !== 1 && !isListing) log.say(ONE_OPTIMUM);

    const carryOut = async (planned: readonly Task[]): Promise<number> => {
      const tasks = options.resume ? await resume(setups, planned, log) : planned;
      if (tasks.length === 0) return 0;
      if (options.slurm) return await (await import("../../run/slurm/submit.ts")).submit(setups, tasks, options, log);
      await compileCore("solving");
      const goal = {
        ...goalOf(checked),
        solutions: options.numberOfSolutions,
        counting: !options.printSolutions && !options.validateSolutions,
        sifted: options.upToIsomorphism,
        isPart: !!splitting,
      };
      const descriptions = new Set(routes.map((route) => route.describe?.(goal) ?? route.description));
      log.say(`Solving with ${[...descriptions].join(" and ")}`);
      return await performTasks(setups, tasks, log);
    };
    if (splitting) await compileCore("solving");
    // With --split it is the parts that are dealt out.
    const plan = { ...options, copySolutions, shard: splitting ? undefined : options.shard };
    const planned = planTasks(await modelsFor(checked, options, log), parameters, plan, variants);
    log.events?.planned(planned.length);
    return await (splitting?.solveInParts(setups, planned, { ...options, split: options.split! }, log, carryOut) ??
      carryOut(planned));
  } finally {
    setups.close();
  }
};

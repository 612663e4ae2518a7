/** The file through which a submission tells each of its jobs what to do. */
import process from "node:process";
import { digestOf } from "../../digest.ts";
import { userError } from "../../errors.ts";
import { attempt, parseStored, readInput } from "../files.ts";
import type { Entry } from "../journal.ts";
import type { Settings, Task } from "../plan.ts";

const FORMAT = "conjure-plan";
/** Version 2 adds variants, parts and isomorphism. A plan without those is written as version 1, which any release reads. */
const VERSION = 2;

interface Plan {
  readonly format: string;
  readonly version: number;
  /** Where the paths start from. */
  readonly directory: string;
  readonly settings: Settings;
  readonly models: readonly Entry[];
  /** With the models as indices into the list above. */
  readonly tasks: readonly (Omit<Task, "models"> & { readonly models: readonly number[] })[];
}

export function printPlan(settings: Settings, tasks: readonly Task[]): string {
  const indices = new Map([...new Set(tasks.flatMap((task) => task.models))].map((model, i) => [model, i]));
  const plan: Plan = {
    format: FORMAT,
    version: settings.upToIsomorphism || tasks.some(({ variant, part }) => variant || part) ? VERSION : 1,
    directory: process.cwd(),
    settings,
    models: [...indices.keys()].map(({ name, bytes }) => [name, digestOf(bytes)]),
    tasks: tasks.map((task) => ({ ...task, models: task.models.map((model) => indices.get(model)!) })),
  };
  return `${JSON.stringify(plan)}\n`;
}

/** Moves to the plan's directory, and gives its task of this number, counted from 1. */
export function enterTask(path: string, number: string): { settings: Settings; task: Task } {
  const plan = parseStored(new TextDecoder().decode(readInput(path).bytes)) as Plan | undefined;
  if (plan?.format !== FORMAT) throw userError(`${path} is not a plan that \`conjure solve --slurm\` wrote`);
  if (plan.version !== 1 && plan.version !== VERSION) {
    throw userError(`${path} is in version ${plan.version} of the format, not ${VERSION}`);
  }
  const task = plan.tasks[Number(number) - 1];
  if (!task) throw userError(`${path} has tasks 1 to ${plan.tasks.length}, but no task ${number}`);
  attempt("move to", plan.directory, () => process.chdir(plan.directory));
  const models = task.models.map((index) => {
    const [name, digest] = plan.models[index];
    const model = readInput(name);
    if (digestOf(model.bytes) === digest) return model;
    throw userError(`${name} has changed since the task was submitted`, undefined, "submit again, with --resume");
  });
  return { settings: plan.settings, task: { ...task, models } };
}

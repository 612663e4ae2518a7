/** `--split`: does each run in parts, which are runs themselves, and gathers their results. */
import type { Specification } from "../../check/mod.ts";
import { UserError, userError } from "../../errors.ts";
import type { Model } from "../../pipeline/model.ts";
import { goalOf, isMaximising } from "../../pipeline/search.ts";
import type { Route } from "../../solvers/route.ts";
import { removeCopies } from "../copies.ts";
import { timeIsUp } from "../deadline.ts";
import { Journal } from "../journal.ts";
import type { Log } from "../log.ts";
import { copyStem } from "../names.ts";
import { type Settings, stemFor, type Task } from "../plan.ts";
import { recordedRun, resume } from "../resume.ts";
import type { Setups } from "../setups.ts";
import { listed, worseCode } from "../summary.ts";
import { isNeedless } from "./board.ts";
import { readCut } from "./cut-file.ts";
import { Cutter, type Request } from "./cutter.ts";
import { gather } from "./gather.ts";
import { instanceOf, type Purpose, Whole } from "./whole.ts";

interface Flags extends Request {
  readonly slurm: boolean;
  readonly wait: boolean;
}

/** Throws a UserError if the search cannot be done in parts. */
export function refuseUnsplittable(
  specification: Specification,
  routes: readonly Route[],
  settings: Pick<Settings, "allOptima" | "pareto" | "startFrom" | "numberOfSolutions"> & { readonly race: boolean },
): void {
  const refuse = (reason: string, hint?: string): never => {
    throw userError(`--split ${reason}`, undefined, hint);
  };
  if (specification.finds.length === 0) refuse(`cuts on the finds, and ${specification.source.name} has none`);
  if (settings.race) refuse("does not go with --race, since the parts of different models do not add up");
  if (settings.startFrom !== undefined) {
    const hint = "solve from the start with a time limit and no --split; --split --resume then goes on from the result";
    refuse("does not go with --start-from, since a start lies in one part only", hint);
  }
  const inexact = routes.find((route) => route.provesNothing)?.solver;
  if (inexact) refuse(`needs a solver that can finish a part, which ${inexact} cannot`, "--repeat tries several seeds");
  if (settings.allOptima || settings.pareto) {
    const hint = "find the optimum first, then state it as a constraint and list the solutions";
    refuse(
      `does not go with ${settings.pareto ? "--pareto" : "--all-optima"}, which is several searches in turn`,
      hint,
    );
  }
  if (goalOf(specification).optimising && settings.numberOfSolutions !== 1) {
    refuse("keeps only the best solution, so with an objective it takes no --number-of-solutions");
  }
}

function purposeOf(
  { numberOfSolutions, printSolutions = true, upToIsomorphism }: Settings,
  { problem }: Model,
  { copy }: Task,
): Purpose {
  // The best solution is on the board, and a part needs no files of its own.
  if (goalOf(problem.specification).optimising) {
    return { copy, keepsSolutions: false, maximising: isMaximising(problem.specification) };
  }
  // Where solutions in different parts may count as one, only the gathering can tell how many there are.
  const addsUp = numberOfSolutions === 1 || !problem.branchesOnSome && !upToIsomorphism;
  return {
    copy,
    keepsSolutions: printSolutions || numberOfSolutions === 1 || !addsUp,
    enough: addsUp && numberOfSolutions !== "all" ? numberOfSolutions : undefined,
  };
}

/** Nothing if it is to be one run after all, which will then say what is wrong with it, if anything is. */
async function prepare(setups: Setups, task: Task, flags: Flags, log: Log): Promise<Whole | undefined> {
  let cutter: Cutter | undefined;
  try {
    cutter = await Cutter.open(setups, task, log);
    return await cutter.prepare(flags, (model) => purposeOf(setups.settings, model, task));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const stem = stemFor(task, task.models[0]);
    if (cutter) log.warn(`${stem} cannot be cut, so it is one run: ${error.message.split("\n")[0]}`);
  }
}

/** `carryOut` does tasks or submits them. Both give the exit code. */
export async function solveInParts(
  setups: Setups,
  planned: readonly Task[],
  flags: Flags,
  log: Log,
  carryOut: (tasks: readonly Task[]) => Promise<number>,
): Promise<number> {
  const { outputDirectory, specification } = setups.settings;
  const { index, count } = flags.shard ?? { index: 1, count: 1 };
  const finished = new Set(
    planned.filter((task) => flags.resume && recordedRun(setups, task, task.models[0])?.status === "OK"),
  );
  await resume(setups, [...finished], log);
  const wholes: Whole[] = [];
  const tasks: Task[] = [];
  for (const [i, task] of planned.entries()) {
    if (finished.has(task)) continue;
    if (timeIsUp()) {
      log.warn("stopped by time limit before every search was cut", "--resume goes on from here");
      break;
    }
    const whole = await prepare(setups, task, flags, log);
    const isOurs = (slot: number): boolean => (i + slot) % count === index - 1;
    if (!whole) {
      if (isOurs(0)) tasks.push(task);
      continue;
    }
    wholes.push(whole);
    if (!flags.resume && !flags.slurm && !flags.shard) {
      Journal.discard(outputDirectory, stemFor(task, task.models[0]));
      if (task.copy) removeCopies(copyStem(specification, task.parameters), log);
    }
    const standings = whole.standings();
    if (whole.isDecided(standings) && (flags.resume || whole.purpose.enough)) continue;
    const left = standings.filter(({ piece, stats }) =>
      isOurs(piece.slot) && !(flags.resume && stats?.status === "OK")
    );
    // A result that cannot be relied on must not pass for finished when its task starts.
    for (const { task, isVoid } of left) {
      if (isVoid && !flags.dryRun) Journal.discard(whole.directory, stemFor(task, task.models[0]));
    }
    tasks.push(...left.map(({ task }) => task));
  }
  let code = tasks.length > 0 ? await carryOut(tasks) : 0;
  if (flags.dryRun || flags.slurm && !flags.wait && tasks.length > 0) return code;
  for (const { task, directory, cut, purpose } of wholes) {
    // Another shard may have cut a part again.
    const latest = readCut(directory);
    const whole = new Whole(setups, task, latest?.id === cut.id ? latest : cut, purpose);
    const standings = whole.standings();
    const waiting = standings.filter(({ stats }) => !stats).map(({ piece }) => piece.name);
    if (flags.shard && waiting.length > 0 && !whole.isDecided(standings)) {
      log.say(`${stemFor(task, task.models[0])} still needs ${listed("part", waiting)}.`);
    } else code = worseCode(code, await gather(setups, whole, standings, planned.length > 1, log));
  }
  return code;
}

/** For a task on a cluster: the last part to end gathers the results, or the first that settles the matter. */
export async function gatherIfLast(setups: Setups, { part, replaces: _, ...rest }: Task, log: Log): Promise<number> {
  const { directory, copy, keepsSolutions, enough, maximising } = part!;
  const [task, cut] = [{ ...rest, copy }, readCut(directory)];
  if (cut?.id !== part!.cut || cut.instance !== instanceOf(setups, task)) return 0;
  const whole = new Whole(setups, task, cut, { copy, keepsSolutions, enough, maximising });
  // Parts start in order, so the last are the likeliest not to have ended.
  const isWaiting = () => cut.parts.findLast((piece) => !whole.standingOf(piece).stats) !== undefined;
  if (!isNeedless({ ...part!, name: "" }) && isWaiting()) return 0;
  const gathered = recordedRun(setups, task, task.models[0]);
  if (gathered?.status === "OK" && gathered.cut === cut.id) return 0;
  return await gather(setups, whole, whole.standings(), false, log);
}

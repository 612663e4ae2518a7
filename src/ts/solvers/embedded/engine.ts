/** Chuffed and Gecode as engines. */
import { readAsset } from "../../assets.ts";
import { coreModule } from "../../core/module.ts";
import type { EngineJob, EngineModule, Link } from "../engines/engine.ts";
import { type Attempt, flattenJob, FlatZincSearch } from "../flatzinc.ts";
import type { Outcome } from "../route.ts";
import { CUT, type Hooks, prepareRun, type Run } from "./minizinc.ts";

/** MiniZinc would otherwise remember every solution, in order to drop repeats. */
const DRIVER_FLAGS = ["--non-unique"];
/** Only with a time limit does a solver look at the clock, which is where it is paused and stopped. */
const LONGEST_LIMIT = ["--solver-time-limit", "2000000000"];
const LEAST_RUN_MS = 250;
const TALLY_MS = 50;

/** A solver that would look at its clock at every node has a time limit only when it must. */
const SOLVERS = { chuffed: { hasCheapClock: true }, gecode: { hasCheapClock: false } } as const;
type Solver = keyof typeof SOLVERS;

let module: WebAssembly.Module | undefined;
let prepared: Promise<Run> | undefined;

function nextRun(mayRepeat = true): Promise<Run> {
  const run = prepared ?? prepareRun(module ??= new WebAssembly.Module(readAsset("minizinc.wasm")), mayRepeat);
  prepared = undefined;
  return run;
}

/** Takes in what other engines have found. Gives whether the solver would do better to know of it. */
function hear(search: FlatZincSearch, link: Link): boolean {
  const objective = link.news()?.objective;
  return objective?.length === 1 && search.learn(objective[0]);
}

function sendTally(search: FlatZincSearch, link: Link): void {
  const count = search.tally();
  if (count) link.solution("count", count);
}

/**
 * A solver can be told of a better solution only by starting it again. That loses what it has learnt and repeats its
 * setting up, so a run is first given several times as long as that took, and a part of the time so far.
 */
function hooksFor(search: FlatZincSearch, { patienceMs }: Attempt, link: Link, searchStart: number): Hooks {
  const decoder = new TextDecoder();
  const start = link.now();
  let [partial, lastLook, lastTally, longestSilence, isOutdated] = ["", start, -Infinity, 0, false];

  const look = (): number => {
    if (!link.proceed()) throw CUT;
    const now = link.now();
    longestSilence = Math.max(longestSilence, now - lastLook);
    lastLook = now;
    if (hear(search, link)) isOutdated = true;
    if (patienceMs && now - start > patienceMs) search.abandon();
    const hasHadItsTurn = now - start > Math.max(LEAST_RUN_MS, 4 * longestSilence, (start - searchStart) / 4);
    if (search.isCut || isOutdated && hasHadItsTurn) throw CUT;
    return now;
  };

  const output = (bytes: Uint8Array): void => {
    const lines = decoder.decode(bytes).split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop()!;
    for (const line of lines) {
      const solution = search.read(line.trimEnd());
      if (solution) link.solution("eprime", solution);
      if (solution) isOutdated = false;
      if (search.isCut) throw CUT;
    }
    if (link.now() - lastTally > TALLY_MS) {
      sendTally(search, link);
      lastTally = link.now();
    }
    if (!link.proceed()) throw CUT;
  };
  return { output, now: look, growing: link.proceed };
}

async function solve(solver: Solver, job: EngineJob, link: Link): Promise<Outcome> {
  const flattened = flattenJob(job, `embedded-${solver}`);
  const { notes, hasBound } = flattened.model.remarks;
  for (const note of notes) link.note(note);
  const search = new FlatZincSearch(solver, flattened, job, job.options, link.now);
  link.searching();
  if (search.isRefuted && job.options.length === 0) return search.outcome("complete");
  if (job.inCompany && search.bound !== undefined) link.bound(search.bound, !hasBound);
  const start = link.now();
  while (link.proceed()) {
    hear(search, link);
    const attempt = search.begin();
    if (!attempt) return search.outcome("complete");
    if (job.inCompany && search.bound !== undefined) link.bound(search.bound);
    const limit = SOLVERS[solver].hasCheapClock || attempt.patienceMs ? LONGEST_LIMIT : [];
    const args = ["--solver", solver, ...DRIVER_FLAGS, ...limit, ...attempt.args];
    const outcome = search.end((await nextRun())(args, attempt.flatZinc, hooksFor(search, attempt, link, start)));
    sendTally(search, link);
    if (outcome) return outcome;
  }
  return search.outcome("stopped");
}

export function flatZincEngine(solver: Solver): EngineModule {
  return {
    run: (job, link) => solve(solver, job, link),
    prepare(isLasting) {
      coreModule("solving");
      return prepared = nextRun(isLasting);
    },
  };
}

/** Solves from an earlier plan: says what state that is in, repairs it if need be, and goes on from there. */
import type { Specification } from "../check/mod.ts";
import { type Diagnostic, userError } from "../errors.ts";
import { searchFor } from "../explain/listing.ts";
import type { Listing } from "../explain/optima.ts";
import type { Model } from "../pipeline/model.ts";
import { fileOf, fromJson, objectiveText, type Values } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import { Search } from "../pipeline/search.ts";
import { isBetter } from "../solvers/engines/team.ts";
import type { Found, Route, Solutions, SolveJob } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { type Change, changesBetween } from "./changes.ts";
import { instanceOf } from "./extension.ts";
import type { Misfit } from "./fitting.ts";
import { Nearest } from "./nearest.ts";
import type { Plan } from "./plan.ts";
import { counted } from "./render.ts";
import { refusalOf, violationsOf } from "./score.ts";
import { diverted, solveFrom, START, startingFrom } from "./starting.ts";

export interface Replanning extends Listing {
  /** Ranks the number of changes from the start before the objective. */
  readonly fewestChanges?: boolean;
  readonly numberOfSolutions?: number | "all";
}

/** A repair is only a way in, so it ends once it has gone this long without coming nearer to the start. */
const REPAIR_PATIENCE_MS = 1000;
/** With no proof of the fewest changes in sight for this long, or for half the time so far, the objective has its turn. */
const PROOF_PATIENCE_MS = 5000;
const MOST_PARTS_NAMED = 3;

function some(misfits: readonly Misfit[], wording: (misfit: Misfit) => string): string {
  const more = misfits.length - MOST_PARTS_NAMED;
  return misfits.slice(0, MOST_PARTS_NAMED).map(wording).join("; ") + (more > 0 ? `; and ${more} more` : "");
}

/** Throws a UserError for a request that has no meaning. */
export function refuseUnplannable(hasStart: boolean, how: Replanning): void {
  if (!how.fewestChanges) return;
  if (!hasStart) throw userError("--fewest-changes needs a plan to count from", undefined, "name it with --start-from");
  if (how.allOptima || how.pareto || (how.numberOfSolutions ?? 1) !== 1) {
    const hint = "to list plans, state the changes in a file for --with, where old_NAME is the start";
    throw userError("--fewest-changes gives one solution", undefined, hint);
  }
}

export class Replan {
  /** With values for the names that added statements use. */
  readonly parameters: InputFile | undefined;
  readonly warnings: readonly Diagnostic[];
  /** Whether it is proven that no solution has fewer changes than the last. */
  isFewest = false;
  private readonly specification: Specification;
  private readonly start: Plan | undefined;
  private readonly how: Replanning;

  constructor(
    specification: Specification,
    given: InputFile | undefined,
    startFile: InputFile | undefined,
    how: Replanning,
  ) {
    refuseUnplannable(startFile !== undefined, how);
    const { parameters, start, namesStart, warnings } = instanceOf(specification, given, startFile);
    [this.specification, this.parameters, this.start, this.warnings, this.how] = [
      specification,
      parameters,
      start,
      warnings,
      how,
    ];
    const hasUnnamed = [...specification.enums.values()].some(({ unnamed }) => unnamed);
    if (namesStart && hasUnnamed && (how.unnamedSymmetryBreaking ?? "none") !== "none") {
      throw userError("the start tells the members of unnamed types apart, so their symmetry cannot be broken");
    }
  }

  /** As `searchFor`. Solutions with fewer changes may have worse objectives, and only a plain search lets those by. */
  async searchOf(model: Model, route: Route): ReturnType<typeof searchFor> {
    if (!this.how.fewestChanges) return await searchFor(model, route, this.how);
    return (parameters) => new Search(model, parameters, route.translation);
  }

  /** How the solution that a problem holds differs from the start. */
  changesIn(problem: Problem): Change[] | undefined {
    const values = this.start && fromJson(new TextDecoder().decode(problem.json("finds"))) as Values;
    return values && changesBetween(this.specification, this.start!.values, values);
  }

  /** `kept` is the best solution of an earlier run of the same instance. */
  along(route: Route, kept?: Uint8Array): Route {
    const { text } = this.specification.source;
    if (!this.start) return kept ? startingFrom(route, text, kept) : route;
    let known: Found | undefined;
    let isExamined = false;
    const solve = (job: SolveJob): Solutions => {
      // A tuple objective may take several jobs.
      if (!isExamined) {
        known = this.better(job, this.examine(job), kept && { form: "essence", bytes: kept, finder: START });
      }
      isExamined = true;
      if (this.how.fewestChanges) return this.withFewestChanges(route, job, known);
      return known ? solveFrom(route, job, known) : this.repaired(route, job, (found) => known = found);
    };
    return diverted(route, text, solve);
  }

  /** Says what state the start is in, and gives it if it is a solution. */
  private examine({ onNote }: SolveJob): Found | undefined {
    const { specification, parameters } = this;
    const start = this.start!;
    const [missing, stale] = ["missing", "stale"].map((kind) => start.misfits.filter((each) => each.kind === kind));
    if (stale.length > 0) {
      onNote?.(`Left out of the start, as not in the data: ${some(stale, ({ message }) => message)}.`);
    }
    if (missing.length > 0) {
      return void onNote?.(
        `The start is partial, and is completed. It lacks ${some(missing, ({ part }) => part.text)}.`,
      );
    }
    if (refusalOf(specification, parameters, start)) {
      const { length } = violationsOf(specification, parameters, {
        ...start,
        misfits: start.misfits.filter(({ kind }) => kind === "outside"),
      });
      const faults = `It has ${counted(length, "violation")}, which \`conjure score\` lists.`;
      return void onNote?.(`The start is no longer valid, and is repaired. ${faults}`);
    }
    const problem = new Problem(specification);
    try {
      problem.setParameters(parameters);
      problem.setSolution(fileOf("the start", start.values));
      const objective = problem.objective();
      onNote?.(`The start is valid.${objective ? ` Its objective is ${objectiveText(objective)}.` : ""}`);
      return { form: "essence", bytes: problem.printSolution("plain", Infinity), finder: START };
    } finally {
      problem.core.close();
    }
  }

  private better(job: SolveJob, start: Found | undefined, kept: Found | undefined): Found | undefined {
    if (!start || !kept || this.how.fewestChanges) return start ?? kept;
    const { assess, maximising } = job.essence!;
    return isBetter(assess(kept).objective, assess(start).objective, maximising) ? kept : start;
  }

  private async *repaired(route: Route, job: SolveJob, remember: (found: Found) => void): Solutions {
    const nearest = new Nearest(this.specification, this.parameters, this.start!.values);
    const outcome = yield* nearest.approach(route, job, undefined, () => REPAIR_PATIENCE_MS, false);
    if (!nearest.last) return outcome;
    remember(nearest.last);
    return yield* solveFrom(route, job, nearest.last);
  }

  private async *withFewestChanges(route: Route, job: SolveJob, known: Found | undefined): Solutions {
    const nearest = new Nearest(this.specification, this.parameters, this.start!.values);
    const patience = (ms: number): number => job.optimising ? Math.max(PROOF_PATIENCE_MS, ms / 2) : Infinity;
    // Without an objective the first solution is taken for the answer, so only the last may be given.
    const outcome = yield* nearest.approach(route, job, known, patience, job.optimising);
    this.isFewest = outcome.status === "complete";
    if (nearest.last && !job.optimising) yield nearest.last;
    if (!nearest.last || !job.optimising) return outcome;
    if (job.signal?.aborted) return { ...outcome, status: "stopped" };
    const final = yield* nearest.improve(route, job, this.isFewest);
    this.isFewest ||= final.status === "complete";
    return final;
  }
}

/** Says why a problem has no solution, what is least to give up, or why no solution has some property. */
import type { Specification } from "../check/mod.ts";
import { type Diagnostic, UserError, userError } from "../errors.ts";
import { objectiveText, type Solution } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import type { Route } from "../solvers/route.ts";
import { printStatement } from "../syntax/printer.ts";
import type { InputFile, Span } from "../syntax/source.ts";
import { Conflict } from "./conflict.ts";
import { type Count, Counter } from "./counts.ts";
import { Describer, type Item } from "./describe.ts";
import { Drafts } from "./drafts.ts";
import { Evaluator, expressionOf, GENERATED } from "./evaluator.ts";
import { LEAST_FOLDED } from "./folding.ts";
import { type Mention, setApart } from "./keeping.ts";
import { commentAbove } from "./labels.ts";
import { Objective } from "./objective.ts";
import { Opener } from "./opening.ts";
import { propertyOf } from "./property.ts";
import { relax } from "./relaxation.ts";
import { findShortage } from "./shortage.ts";
import { type Thing, thingOf } from "./things.ts";
import { type Answer, Trials } from "./trials.ts";

export type { Item, NamedValue } from "./describe.ts";

export interface Progress {
  readonly stage: "solving" | "optimising" | "shrinking" | "relaxing";
  /** How many things the best answer so far has. */
  readonly size?: number;
  /** While shrinking: the constraints and attributes, as stated, that have not been ruled out. */
  readonly suspects?: readonly Span[];
  readonly solverRuns: number;
}

export interface Inquiry {
  /** Asks for the fewest things to give up, and not for a conflict. */
  readonly relax?: boolean;
  /** With `relax`: what is never given up. Each is a line, `file:line`, or the name of a constraint. */
  readonly keep?: readonly Mention[];
  /** A Boolean expression. Asks why no solution, or no optimal one, satisfies it. */
  readonly whyNot?: string;
  /** Ends the search, and the best answer so far is given. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The figures of a conflict that is a matter of counting. */
export interface Shortage {
  readonly needed: bigint;
  readonly allowed: bigint;
  /** The item whose instances were added up, and which figure that gave. The other is the best that the rest can do. */
  readonly summed: Item;
  readonly gives: "needed" | "allowed";
}

export interface Explanation {
  /** Whether there is a solution; with `whyNot`, an optimal one that has the property. Absent if stopped before that was known. */
  readonly satisfiable?: boolean;
  /** Whether none of the conflict can be left out, or no fewer things can be given up. */
  readonly minimal: boolean;
  /** Things that cannot all hold. With `whyNot`, they cannot where the property does. */
  readonly conflict: readonly Item[];
  /** The conflict with like instances as one item, where that is shorter. A large shortage has them so in `conflict`. */
  readonly folded?: readonly Item[];
  readonly shortage?: Shortage;
  /** With `relax`, in place of the conflict: what the solution breaks. */
  readonly giveUp?: readonly Item[];
  /** Attributes that were never given up, mostly since their domains would be infinite or vast without them. */
  readonly assumed: readonly Item[];
  /** With `whyNot`: whether the conflict was found not to need the property, so that there is no solution at all. */
  readonly regardless?: boolean;
  readonly solution?: Solution;
  /** Where solutions have the property but optimal ones do not: the optimum. The solution is the best that has it. */
  readonly optimum?: readonly bigint[];
  readonly warnings: readonly Diagnostic[];
}

/** What a question about a part of the problem gets at first, in seconds and as a multiple of what the whole took. */
const LEAST_PATIENCE = 2;
const PATIENCE = 3;

class Explainer {
  private readonly inquiry: Inquiry;
  private readonly evaluator: Evaluator;
  private readonly drafts: Drafts;
  private readonly trials: Trials;
  private readonly opener: Opener;
  private readonly describer: Describer;
  private readonly objective: Objective | undefined;
  private readonly property: Thing[];
  /** All that the specification states, but for its objective. */
  private readonly stated: Thing[];
  private readonly warnings: Diagnostic[];

  constructor(problem: Problem, parameters: InputFile | undefined, route: Route, inquiry: Inquiry) {
    if (inquiry.keep?.length && !inquiry.relax) {
      throw userError("--keep says what --relax may not give up, so it needs --relax");
    }
    this.inquiry = inquiry;
    this.warnings = problem.setParameters(parameters);
    const evaluator = this.evaluator = new Evaluator(problem, false, inquiry.whyNot);
    this.drafts = new Drafts(evaluator);
    this.trials = new Trials(this.drafts, parameters, route, inquiry.signal);
    this.opener = new Opener(evaluator);
    this.describer = new Describer(evaluator);
    this.objective = Objective.of(evaluator);
    this.property = inquiry.whyNot === undefined ? [] : [propertyOf(evaluator, inquiry.whyNot)];
    const conditions = problem.specification.tree.statements.flatMap((statement) =>
      statement.kind === "suchThat" ? statement.conditions : []
    );
    this.stated = [
      ...conditions.map((condition) => thingOf("constraint", condition, undefined, commentAbove(condition))),
      ...[...this.drafts.finds.values()].flatMap(({ declaration, attributes }) => [declaration, ...attributes]),
    ];
  }

  async explain(): Promise<Explanation> {
    const { objective, property, stated, inquiry } = this;
    const things = objective ? [...stated, this.aboutObjective(objective.isDefined, "is defined")] : stated;
    const { kept, others } = setApart(
      things,
      inquiry.keep ?? [],
      this.evaluator.specification.source.name,
      this.opener,
    );
    const start = performance.now();
    const patience = (): number => Math.max(LEAST_PATIENCE, PATIENCE * (performance.now() - start) / 1000);
    const optimising = objective && property.length > 0 && !inquiry.relax;
    const best = await this.solve([...property, ...things], optimising);
    if (!best.isComplete) return this.result({});
    if (!best.witness) {
      const relaxation = inquiry.relax ? await this.relax(others, kept, patience()) : undefined;
      // If nothing that may be given up would help, the fault lies in what may not.
      const suspects = kept.length > 0 ? [...kept, ...others.filter(({ kind }) => kind !== "constraint")] : things;
      return relaxation ?? await this.conflict(suspects, patience());
    }
    const { solution } = best.witness;
    if (!optimising) return this.result({ satisfiable: true, minimal: true, solution });
    const overall = await this.solve(things, true);
    if (!overall.isComplete) return this.result({});
    const optimum = overall.witness!.solution.objective!;
    if (`${optimum}` === `${solution.objective}`) return this.result({ satisfiable: true, minimal: true, solution });
    const optimal = this.aboutObjective(objective.reaches(optimum), `reaches ${objectiveText(optimum)}`);
    return { ...await this.conflict([...stated, optimal], patience()), solution, optimum };
  }

  private aboutObjective(condition: string, words: string): Thing {
    const { statement } = this.objective!;
    const wording = {
      span: statement,
      phrase: () => `${printStatement(statement)} ${words}`,
      quotes: statement.objective,
    };
    return { ...thingOf("constraint", expressionOf(condition), wording), isWhole: true };
  }

  private report(stage: Progress["stage"], size?: number, things?: readonly Thing[]): void {
    const suspects = things?.filter(({ kind }) => kind !== "declaration").map(({ family: { wording, body } }) => {
      const { source, start, end } = wording?.span ?? body;
      return { source, start, end };
    });
    this.inquiry.onProgress?.({ stage, size, suspects, solverRuns: this.trials.count });
  }

  private result(findings: Partial<Explanation>): Explanation {
    return { minimal: false, conflict: [], assumed: [], warnings: this.warnings, ...findings };
  }

  /** Solves the whole problem. */
  private async solve(things: readonly Thing[], optimising = false): Promise<Answer> {
    this.report(optimising ? "optimising" : "solving");
    const { text } = this.drafts.write(things, optimising ? printStatement(this.objective!.statement) : "")!;
    try {
      return await this.trials.solve(text);
    } catch (error) {
      // The specification itself fails in the same way, with a message that points into it.
      if (error instanceof UserError) await this.trials.solve(this.evaluator.specification, Infinity, () => true);
      throw error;
    }
  }

  private async relax(
    things: readonly Thing[],
    kept: readonly Thing[],
    seconds: number,
  ): Promise<Explanation | undefined> {
    const { property, drafts, trials, opener, describer } = this;
    this.report("relaxing");
    const found = await relax(
      things,
      [...property, ...kept],
      drafts,
      trials,
      opener,
      seconds,
      (size) => this.report("relaxing", size),
    );
    if (!found) return trials.isStopped ? this.result({ satisfiable: false, giveUp: [] }) : undefined;
    const { minimal, solution } = found;
    const [giveUp, assumed] = [found.broken, found.assumed].map((each) => describer.describe(each));
    return this.result({ satisfiable: false, minimal, giveUp, assumed, solution });
  }

  private shortageOf({ needed, allowed, summed, isDemand }: Count): Shortage {
    return { needed, allowed, summed: this.describer.fold(summed, 2)[0], gives: isDemand ? "needed" : "allowed" };
  }

  private async conflict(things: Thing[], seconds: number): Promise<Explanation> {
    const { property, trials, opener, describer } = this;
    const reason = (thing: Thing) => conflict.reasons.get(thing);
    /** That a find has a value goes without saying, unless that is the trouble. */
    const isListed = (thing: Thing): boolean =>
      thing.kind === "declaration"
        ? reason(thing)?.kind === "satisfiable" &&
          !conflict.things.some((other) =>
            other.kind === "attribute" && other.find === thing.find && reason(other)?.kind !== "barred"
          )
        : reason(thing)?.kind !== "barred";
    const report = () => this.report("shrinking", conflict.things.filter(isListed).length, conflict.suspects);
    const conflict: Conflict = new Conflict(things, property, trials, opener, seconds, report);
    report();
    const counter = new Counter(this.evaluator, this.drafts, trials);
    const count = () => counter.count(conflict.things, property, seconds);
    const probeSeconds = seconds > LEAST_PATIENCE ? Math.max(LEAST_PATIENCE, seconds / PATIENCE) : undefined;
    const large = await findShortage(conflict, opener, counter, count, probeSeconds);
    const isFinished = large
      ? conflict.things.every((thing) => thing.kind === "constraint" || reason(thing) && reason(thing)!.kind !== "slow")
      : await conflict.minimise();
    const listed = conflict.things.filter(isListed);
    const counted = large ?? (isFinished && listed.length >= LEAST_FOLDED ? await count() : undefined);
    // One line stands for all the instances that enter a count, since some of them may not be needed alone.
    const folded = describer.fold(listed, large && 2);
    const failure = conflict.things.map(reason).find((verdict) => verdict?.kind === "failed");
    if (failure) {
      const message = `${GENERATED} could not be solved alone, so the conflict may not be minimal`;
      this.warnings.push({ severity: "warning", message, hint: failure.error.message });
    }
    const alone = property.length > 0 ? await trials.test(conflict.things, seconds) : undefined;
    return this.result({
      satisfiable: false,
      regardless: alone && alone.kind === "unsatisfiable",
      minimal: isFinished && !failure,
      conflict: large ? folded : describer.describe(listed),
      ...!large && folded.length < listed.length && { folded },
      ...counted && counted.needed > 1 && { shortage: this.shortageOf(counted) },
      assumed: describer.describe(conflict.things.filter((thing) => reason(thing)?.kind === "barred")),
    });
  }
}

/** The route must lead to a solver that can prove that there is no solution. It is left open. */
export async function explainWith(
  route: Route,
  specification: Specification,
  parameters: InputFile | undefined,
  inquiry: Inquiry = {},
): Promise<Explanation> {
  const problem = new Problem(specification);
  try {
    return await new Explainer(problem, parameters, route, inquiry).explain();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      error.diagnostics.map((each) => each.span?.source.name === GENERATED ? { ...each, span: undefined } : each),
    );
  } finally {
    problem.core.close();
  }
}

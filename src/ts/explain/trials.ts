/** Puts questions to a solver: whether some things can hold together, and which others its solution breaks. */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { UserError, userError } from "../errors.ts";
import { Explorer } from "../modelling/explorer.ts";
import type { ModellingOptions } from "../modelling/options.ts";
import { modelChooser } from "../modelling/stand-in.ts";
import { Model } from "../pipeline/model.ts";
import { fileOf, type Solution, solutionIn } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import { Search } from "../pipeline/search.ts";
import type { Outcome, Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Drafts } from "./drafts.ts";
import { Evaluator, GENERATED } from "./evaluator.ts";
import { byFamily, conditionOf, overRows, type Thing } from "./things.ts";

/** A solution, with the specification that it solves. */
export interface Witness {
  readonly specification: Specification;
  readonly solution: Solution;
}

export type Verdict =
  | { readonly kind: "satisfiable"; readonly witness: Witness }
  | { readonly kind: "unsatisfiable" }
  /** The solver needs more time. */
  | { readonly kind: "slow" }
  /** A domain needs one of the attributes that were left out. */
  | { readonly kind: "barred" }
  /** The question is beyond the solver, for a reason that the message gives. */
  | { readonly kind: "failed"; readonly error: UserError };

export interface Answer {
  /** The last solution, which under an objective is the best. */
  readonly witness?: Witness;
  readonly isComplete: boolean;
}

/** Leaves no core open but the model's own, since many are made one after another. */
export function modelOf(specification: Specification, options: ModellingOptions = {}): Model {
  const explorer = new Explorer(specification, options);
  const [{ text }] = explorer.candidates();
  explorer.refiner.core.close();
  return new Model(fileOf("model", text));
}

export class Trials {
  /** How many times the solver has run. */
  count = 0;
  private readonly drafts: Drafts;
  private readonly parameters: InputFile | undefined;
  private readonly route: Route;
  private readonly signal: AbortSignal | undefined;
  private readonly verdicts = new Map<string, Verdict>();

  constructor(drafts: Drafts, parameters: InputFile | undefined, route: Route, signal?: AbortSignal) {
    this.drafts = drafts;
    this.parameters = parameters;
    this.route = route;
    this.signal = signal;
  }

  get isStopped(): boolean {
    return this.signal?.aborted ?? false;
  }

  /** Whether a verdict on these things would be exact. */
  canState(things: readonly Thing[]): boolean {
    return this.drafts.write(things)?.isExact ?? false;
  }

  async test(things: readonly Thing[], seconds: number): Promise<Verdict> {
    if (this.isStopped) return { kind: "slow" };
    const draft = this.drafts.write(things);
    if (!draft) return { kind: "barred" };
    const verdict = this.verdicts.get(draft.text) ?? await this.judge(draft.text, seconds);
    if (verdict.kind !== "slow") this.verdicts.set(draft.text, verdict);
    return verdict.kind === "unsatisfiable" && !draft.isExact ? { kind: "barred" } : verdict;
  }

  /** Solves until the search ends, the signal comes, a solution `suffices`, `seconds` pass without any, or the `limit`. */
  async solve(
    specification: Specification | string,
    seconds = Infinity,
    suffices: (solution: Solution) => boolean = () => false,
    limit?: AbortSignal,
  ): Promise<Answer> {
    if (this.isStopped) return { isComplete: false };
    if (typeof specification === "string") specification = checkSpecification({ name: GENERATED, text: specification });
    const model = modelOf(specification);
    const patience = new AbortController();
    const timer = seconds < 1e6 ? setTimeout(() => patience.abort(), 1000 * seconds) : undefined;
    const signal = AbortSignal.any([patience.signal, this.signal, limit].filter((each) => each !== undefined));
    let witness: Witness | undefined;
    this.count++;
    try {
      const search = new Search(model, this.parameters, this.route.translation);
      const standIn = (await modelChooser(model, this.route, 1))?.(this.parameters, search);
      const request = { solutions: 1, everyImprovement: false, validate: true, standIn, signal };
      for await (const _ of search.run(this.route, request)) {
        clearTimeout(timer);
        witness = { specification, solution: solutionIn(model.problem) };
        if (suffices(witness.solution)) return { witness, isComplete: true };
      }
      if (!signal.aborted && !witness) refuseUnfinished(search.outcome!);
      return { witness, isComplete: search.outcome!.status === "complete" };
    } finally {
      clearTimeout(timer);
      model.problem.core.close();
    }
  }

  /** Those of the things that the witness is not known to satisfy. */
  brokenBy({ specification, solution }: Witness, things: readonly Thing[]): Thing[] {
    const problem = new Problem(specification);
    try {
      problem.setParameters(this.parameters);
      problem.setSolution(fileOf("solution", solution.text));
      const evaluator = new Evaluator(problem, true);
      const number = `${this.drafts.fresh}row`;
      return [...byFamily(things)].flatMap(([family, members]) => {
        if (members[0].isUnwritten) return members;
        // One that uses a find which the witness lacks has no value.
        const holding = new Set(evaluator.list(`[${number} | ${overRows(members, number)}, ${conditionOf(family)}]`));
        return members.filter(({ row }) => !holding.has(row));
      });
    } finally {
      problem.core.close();
    }
  }

  private async judge(text: string, seconds: number): Promise<Verdict> {
    try {
      const { witness, isComplete } = await this.solve(text, seconds);
      return witness ? { kind: "satisfiable", witness } : { kind: isComplete ? "unsatisfiable" : "slow" };
    } catch (error) {
      if (error instanceof UserError) return { kind: "failed", error };
      throw error;
    }
  }
}

function refuseUnfinished({ status }: Outcome): void {
  if (status === "out-of-memory") throw userError("the solver ran out of memory");
  if (status === "stopped") throw userError("the solver stopped at a limit of its own");
}

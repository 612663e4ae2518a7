/** Searches for the solution nearest to a start, on specifications that are the user's with another objective. */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { UserError } from "../errors.ts";
import { Evaluator } from "../explain/evaluator.ts";
import { searchFor } from "../explain/listing.ts";
import { Objective } from "../explain/objective.ts";
import { modelOf } from "../explain/trials.ts";
import { modelChooser } from "../modelling/stand-in.ts";
import type { Model } from "../pipeline/model.ts";
import { fileOf, type Values } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import type { Found, Incumbent, Route, Solutions, SolveJob } from "../solvers/route.ts";
import { printExpression } from "../syntax/printer.ts";
import type { InputFile } from "../syntax/source.ts";
import { boostForModelling } from "../tools/boost.ts";
import { Distance } from "./distance.ts";
import { withMoreValues } from "./extension.ts";
import { filtered, START, startingFrom } from "./starting.ts";

/** More changes than any start can have, so that a hint with this objective bounds nothing. */
const NO_BOUND = 2n ** 31n - 1n;

export class Nearest {
  /** The last solution of `approach`, and how many changes it has. */
  last: Found | undefined;
  private changes: bigint | undefined;
  private readonly specification: Specification;
  private readonly start: Values;
  private readonly parameters: InputFile;
  private readonly objective: Objective | undefined;
  /** The specification without its objective, and with a letting for the number of changes. */
  private readonly text: string;
  private readonly count: string;

  constructor(specification: Specification, parameters: InputFile | undefined, start: Values) {
    const problem = new Problem(specification);
    try {
      problem.setParameters(parameters);
      const evaluator = new Evaluator(problem);
      const distance = new Distance(specification, start, evaluator.fresh);
      [this.specification, this.start, this.count] = [specification, start, `${evaluator.fresh}changes`];
      this.objective = Objective.of(evaluator);
      this.parameters = withMoreValues(problem, parameters?.name ?? "the start", distance.values);
      this.text = [
        this.objective?.without ?? specification.source.text,
        ...distance.declarations,
        `letting ${this.count} be ${distance.expression}`,
        `such that ${this.count} >= 0`,
      ].join("\n");
    } finally {
      problem.core.close();
    }
  }

  /**
   * Finds solutions with ever fewer changes, from `known` if there is one. After each it waits for the next as many
   * milliseconds as `patience` gives for the time so far.
   */
  async *approach(
    route: Route,
    job: SolveJob,
    known: Found | undefined,
    patience: (ms: number) => number,
    givesEach: boolean,
  ): Solutions {
    const began = performance.now();
    const enough = new AbortController();
    const signal = job.signal ? AbortSignal.any([job.signal, enough.signal]) : enough.signal;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const ending = `such that ${this.objective?.isDefined ?? "true"}\nminimising ${this.count}`;
    try {
      const solutions = this.solve(route, { ...job, signal, onBound: undefined }, ending, known);
      return yield* filtered(solutions, (found) => {
        this.last = found;
        clearTimeout(timer);
        const ms = patience(performance.now() - began);
        if (ms < Infinity) timer = setTimeout(() => enough.abort(), ms);
        return givesEach;
      });
    } finally {
      clearTimeout(timer);
    }
  }

  /** Goes on from the last solution to better the user's objective, and the changes too unless they are `fewest`. */
  improve(route: Route, job: SolveJob, isFewest: boolean): Solutions {
    const { kind, objective } = this.objective!.statement;
    const aims = printExpression(
      objective.kind === "matrix" ? { ...objective, kind: "collection", sort: "tuple" } : objective,
    );
    const most = `such that ${this.count} <= ${this.changes}`;
    const ranked = isFewest ? aims : `(${kind === "maximising" ? "-" : ""}${this.count}, ${aims})`;
    const onBound = isFewest ? job.onBound : undefined;
    const solutions = this.solve(route, { ...job, onBound }, `${most}\n${kind} ${ranked}`, this.last);
    return filtered(solutions, ({ finder }) => finder !== START);
  }

  private async *solve(
    route: Route,
    job: SolveJob,
    ending: string,
    known: Found | undefined,
  ): Solutions {
    const source = { name: this.specification.source.name, text: `${this.text}\n${ending}\n` };
    const model = modelOf(boostForModelling(checkSpecification(source)));
    try {
      const search = (await searchFor(model, route, {}))(this.parameters);
      const standIn = (await modelChooser(model, route, 1))?.(this.parameters, search);
      const { stem, scratch, jobsAtOnce, signal, onStage, onBound, onSolver, onNote } = job;
      const solutions = search.run(known ? startingFrom(route, source.text, known.bytes) : route, {
        ...{ stem, scratch, jobsAtOnce, signal, onStage, onBound, onSolver, onNote, standIn },
        ...{ solutions: 1, everyImprovement: false, validate: false },
        hint: known ? undefined : this.hint(standIn?.model ?? model, search.parameters.length > 0),
      });
      for await (const _ of solutions) {
        this.changes = BigInt(new Evaluator(model.problem, true).value(this.count) as number);
        yield { form: "essence", bytes: model.problem.printSolution("plain", Infinity), finder: search.finder };
      }
      return search.outcome!;
    } finally {
      model.problem.core.close();
    }
  }

  /** The start itself, if it has a value of each find's domain. */
  private hint(model: Model, isTranslated: boolean): Incumbent | undefined {
    try {
      model.problem.setSolution(fileOf("the start", this.start));
      const essence = model.problem.printSolution("plain", Infinity);
      return { objective: [NO_BOUND], essence, eprime: isTranslated ? model.encodeSolution() : undefined };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
}

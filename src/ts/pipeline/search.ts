/** Solves one instance of a model: translates its parameters, and binds each distinct solution as it is found. */
import type { Term } from "../core/term.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import type { Outcome, Route, SolveJob } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Model } from "./model.ts";

/** A solver's solution that the specification refuses. */
export class InvalidSolution extends UserError {}

export interface SearchRequest extends Pick<SolveJob, "solutions" | "stem" | "scratch" | "signal" | "onStage"> {
  readonly validate: boolean;
}

export class Search {
  /** The contents of the `.eprime-param` file. */
  readonly parameters: Uint8Array;
  readonly warnings: readonly Diagnostic[];
  /** How the search ended, once it has. */
  outcome: Outcome | undefined;
  private readonly model: Model;

  constructor(model: Model, parameters: InputFile | undefined) {
    this.model = model;
    ({ bytes: this.parameters, warnings: this.warnings } = model.translateParameters(parameters));
  }

  get optimising(): boolean {
    return this.states("Minimise") || this.maximising;
  }

  get maximising(): boolean {
    return this.states("Maximise");
  }

  /** Gives each `.eprime-solution`, while the model's problem holds its translation. */
  async *run(route: Route, request: SearchRequest): AsyncGenerator<Uint8Array, void, void> {
    const { model, optimising } = this;
    const wanted = optimising || request.solutions === "all" ? Infinity : request.solutions;
    // Solutions that agree on the finds in `branching on` count as one, which no solver knows.
    const distinct = !optimising && wanted > 1 && model.problem.branchesOnSome ? new Set<string>() : undefined;
    const enough = new AbortController();
    const solutions = route.solve({
      ...request,
      model: { name: model.source.name, bytes: new TextEncoder().encode(model.source.text) },
      parameters: { name: `${request.stem ?? "instance"}.eprime-param`, bytes: this.parameters },
      solutions: distinct ? "all" : request.solutions,
      optimising,
      searchControl: this.states("Branching") || this.states("Heuristic"),
      signal: request.signal ? AbortSignal.any([request.signal, enough.signal]) : enough.signal,
    });
    let count = 0;
    try {
      let next;
      while (!(next = await solutions.next()).done) {
        if (count >= wanted) continue;
        model.translateSolution({ name: "the solver's solution", bytes: next.value });
        if (distinct && distinct.size === distinct.add(model.problem.branchingKey()!).size) continue;
        if (request.validate) this.validate();
        if (++count >= wanted && distinct) enough.abort();
        yield next.value;
      }
      this.outcome = count < wanted ? next.value : { ...next.value, status: "complete" };
    } finally {
      await solutions.return({ status: "stopped", statistics: {} });
    }
  }

  private states(op: Term["op"]): boolean {
    return this.model.problem.specification.program.args.some((statement) => statement.op === op);
  }

  private validate(): void {
    try {
      this.model.problem.validate();
    } catch (error) {
      throw error instanceof UserError ? new InvalidSolution(error.diagnostics) : error;
    }
  }
}

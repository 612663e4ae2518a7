/** Solves one instance of a model: translates its parameters, and binds each distinct solution as it is found. */
import type { Specification } from "../check/mod.ts";
import type { Term } from "../core/term.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import type { Found, Goal, Incumbent, Outcome, Route, SolveJob } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Classes } from "./classes.ts";
import type { Model } from "./model.ts";

/** A solver's solution that the specification refuses. */
export class InvalidSolution extends UserError {}

/** Classifying may be slower than solving. Solutions are then always waiting, and timers get no turn unless given one. */
const LONGEST_STRETCH_MS = 100;

type FromTheModel = "model" | "parameters" | "essence" | "optimising" | "searchControl";

export interface SearchRequest extends Omit<SolveJob, FromTheModel> {
  readonly validate: boolean;
  /** Only the first solution of each class is given. It does nothing to an optimisation. */
  readonly classes?: Classes;
  /** Another model of the same specification, with the parameters translated for it, to be solved in its place. */
  readonly standIn?: { readonly model: Model; readonly parameters: Uint8Array };
}

function states({ program }: Specification, ...ops: Term["op"][]): boolean {
  return program.args.some((statement) => ops.includes(statement.op));
}

function essenceIn({ problem }: Model): InputFile {
  return { name: "the solver's solution", bytes: problem.printSolution("plain", Infinity) };
}

/** What the specification says of how it is to be solved. */
export function goalOf(specification: Specification): Omit<Goal, "solutions"> {
  return {
    optimising: states(specification, "Minimise", "Maximise"),
    searchControl: states(specification, "Branching", "Heuristic"),
  };
}

export function isMaximising(specification: Specification): boolean {
  return states(specification, "Maximise");
}

export class Search {
  /** The contents of the `.eprime-param` file. Empty if the parameters were not translated. */
  readonly parameters: Uint8Array;
  readonly warnings: readonly Diagnostic[];
  /** How the search ended, once it has. */
  outcome: Outcome | undefined;
  /** The engine that found the last solution, where the route says. */
  finder: string | undefined;
  /** How many solutions `run` has given. When counting, it gives several at a time. */
  found = 0;
  protected readonly model: Model;
  /** The model that the solver is given. */
  private solved: Model;
  protected readonly essenceParameters: InputFile | undefined;
  /** The solution that the model's problem holds. */
  private held: Found | undefined;

  private readonly untranslatable: Error | undefined;

  /** `translation` is that of the route which the search will take. */
  constructor(model: Model, parameters: InputFile | undefined, translation?: Route["translation"]) {
    this.model = this.solved = model;
    this.essenceParameters = parameters;
    if (translation !== "unused") {
      try {
        ({ bytes: this.parameters, warnings: this.warnings } = model.translateParameters(parameters));
        return;
      } catch (error) {
        if (!translation || !(error instanceof UserError)) throw error;
        this.untranslatable = error;
      }
    }
    // If the fault lies in the parameters, and not in their size in this model, this meets it again.
    this.warnings = model.problem.setParameters(parameters);
    this.parameters = new Uint8Array();
  }

  get optimising(): boolean {
    return goalOf(this.model.problem.specification).optimising;
  }

  get maximising(): boolean {
    return isMaximising(this.model.problem.specification);
  }

  /**
   * Gives each `.eprime-solution`, while the model's problem holds its translation. It is empty if the
   * parameters were not translated. */
  async *run(route: Route, request: SearchRequest): AsyncGenerator<Uint8Array, void, void> {
    const { model, optimising } = this;
    const { model: solved, parameters } = request.standIn ?? { model, parameters: this.parameters };
    this.solved = solved;
    const wanted = optimising || request.solutions === "all" ? Infinity : request.solutions;
    const classes = optimising ? undefined : request.classes;
    // Solutions of one class count as one, as do those that agree on the finds in `branching on`. No solver knows that.
    const distinct = !optimising && wanted > 1 && (classes !== undefined || model.problem.branchesOnSome);
    const seen = new Set<string>();
    const isNew = (): boolean =>
      classes?.admits(model.problem) ?? (!distinct || seen.size < seen.add(model.problem.branchingKey()!).size);
    const counting = request.counting && !optimising && !distinct && !request.validate && wanted > 1;
    const enough = new AbortController();
    const solutions = route.solve({
      ...request,
      counting,
      sifted: classes !== undefined,
      model: { name: solved.source.name, bytes: new TextEncoder().encode(solved.source.text) },
      parameters: { name: `${request.stem ?? "instance"}.eprime-param`, bytes: parameters },
      essence: {
        specification: model.problem.specification.source,
        parameters: this.essenceParameters,
        maximising: this.maximising,
        untranslatable: this.untranslatable,
        assess: (found) => this.assess(found),
      },
      solutions: distinct ? "all" : request.solutions,
      ...goalOf(model.problem.specification),
      signal: request.signal ? AbortSignal.any([request.signal, enough.signal]) : enough.signal,
    });
    this.found = 0;
    let pauseAt = 0;
    try {
      let next;
      while (!(next = await solutions.next()).done) {
        if (this.found >= wanted) continue;
        const found: Found = "form" in next.value ? next.value : { form: "eprime", bytes: next.value };
        if (counting) {
          this.found += found.form === "count" ? Number(new TextDecoder().decode(found.bytes)) : 1;
          yield new Uint8Array();
          continue;
        }
        if (classes && performance.now() > pauseAt) {
          await new Promise((resolve) => setTimeout(resolve));
          pauseAt = performance.now() + LONGEST_STRETCH_MS;
        }
        this.hold(found);
        if (!isNew()) continue;
        if (request.validate && found.form === "eprime") this.validate();
        if (++this.found >= wanted && distinct) enough.abort();
        this.finder = found.finder;
        yield found.form === "eprime" && solved === model ? found.bytes : this.encoded(model) ?? new Uint8Array();
      }
      this.outcome = this.found < wanted ? next.value : { ...next.value, status: "complete" };
    } finally {
      await solutions.return({ status: "stopped", statistics: {} });
    }
  }

  private hold(found: Found): void {
    if (found === this.held) return;
    this.held = undefined;
    const file = { name: "the solver's solution", bytes: found.bytes };
    const { model, solved } = this;
    if (found.form === "essence") this.validate(file);
    else solved.translateSolution(file);
    if (found.form === "eprime" && solved !== model) model.problem.setSolution(essenceIn(solved));
    this.held = found;
  }

  private assess(found: Found): Incumbent {
    const { problem } = this.model;
    this.hold(found);
    const objective = problem.objective() ?? [];
    if (found.form === "eprime") return { objective, essence: essenceIn(this.model).bytes, eprime: found.bytes };
    if (this.solved !== this.model) this.solved.problem.setSolution(essenceIn(this.model));
    return { objective, essence: found.bytes, eprime: this.encoded(this.solved) };
  }

  protected encoded(model: Model): Uint8Array | undefined {
    return this.parameters.length > 0 ? model.encodeSolution() : undefined;
  }

  private validate(solution?: InputFile): void {
    try {
      if (solution) this.model.problem.setSolution(solution);
      this.model.problem.validate();
    } catch (error) {
      throw error instanceof UserError ? new InvalidSolution(error.diagnostics) : error;
    }
  }
}

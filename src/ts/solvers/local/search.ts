/** Local search on a problem whose core has the `local` part. `as-core/local/jobs.ts` is the other side. */
import { Writer } from "../../core/wire.ts";
import type { Problem } from "../../pipeline/problem.ts";
import type { Span } from "../../syntax/source.ts";

export class LocalSearch {
  /** How many have been tried. */
  moves = 0;
  /** Whether it has a better solution than the last that was taken or adopted. */
  hasNews = false;
  /** The names of the searches that the instance's structure calls for, beside the general one. */
  readonly specialists: readonly string[];
  /** The statements with a part that has no incremental form, or too large a one, and is left to the evaluator. */
  delegated: readonly Span[] = [];
  private readonly problem: Problem;

  /** The problem's parameters are set. An audited search also computes what it knows to hold. */
  constructor(problem: Problem, seed: number, audited = false) {
    this.problem = problem;
    const reply = problem.core.run("startSearch", new Writer().long(BigInt(seed)).bool(audited));
    this.specialists = reply.list(() => reply.text());
    this.run(0);
  }

  /**
   * Does about this much work, a unit being some nanoseconds. Stops early at `mostMoves` in all, or at a solution if
   * there is no objective. The moves that it makes do not depend on how its work is divided among calls.
   */
  run(work: number, mostMoves = Number.MAX_SAFE_INTEGER): void {
    const request = new Writer().long(BigInt(Math.ceil(work))).long(BigInt(mostMoves));
    const reply = this.problem.core.run("continueSearch", request);
    this.moves = Number(reply.long());
    this.hasNews = reply.bool();
    this.delegated = reply.list(() => this.problem.core.span(reply.int())).filter((span) => span !== undefined);
  }

  /** Binds the problem's finds to the best solution. False if the evaluator refused what a specialist took for one. */
  take(): boolean {
    this.hasNews = false;
    return this.problem.core.run("takeSolution").bool();
  }

  /** Goes on from the solution that the problem's finds hold. */
  adopt(): void {
    this.problem.core.run("adoptSolution");
    this.run(0);
  }

  /** Makes random moves, and after each compares its state with the evaluator's. Gives the first difference. */
  audit(moves: number): string | undefined {
    return this.problem.core.run("auditSearch", new Writer().int(moves)).text() || undefined;
  }
}

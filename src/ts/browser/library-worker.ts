/** The worker in which a page's `solve` or `explain` runs, core and all. It starts the engines' workers in turn. */
import type { Explanation } from "../explain/mod.ts";
import {
  check,
  explain,
  type ExplainOptions,
  loadModel,
  type PlannedSolution,
  solve,
  type SolveOptions,
} from "../library.ts";
import { InvalidSolution } from "../pipeline/search.ts";
import type { Outcome } from "../solvers/route.ts";
import type { Source } from "../syntax/source.ts";
import { announce, serve } from "./calls.ts";
import type { Subject } from "./remote.ts";

let stop = new AbortController();
let solutions: AsyncGenerator<PlannedSolution, Outcome, void>;

const library = {
  solve({ source: { name, text }, isModel }: Subject, options: SolveOptions): void {
    stop = new AbortController();
    solutions = solve(isModel ? loadModel(text) : check(text, name), {
      ...options,
      signal: stop.signal,
      onNote: announce,
    });
  },

  async next(): Promise<IteratorResult<PlannedSolution, Outcome> | Pick<InvalidSolution, "diagnostics">> {
    try {
      return await solutions.next();
    } catch (error) {
      if (error instanceof InvalidSolution) return { diagnostics: error.diagnostics };
      throw error;
    }
  },

  explain({ name, text }: Source, options: ExplainOptions): Promise<Explanation> {
    stop = new AbortController();
    return explain(check(text, name), { ...options, signal: stop.signal, onProgress: announce });
  },

  stop: (): void => stop.abort(),
};

export type Library = typeof library;

serve(library);

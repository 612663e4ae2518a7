/**
 * Chooses how CP-SAT searches. This build runs one search at a time, and searches that differ only in a parameter can
 * differ a hundredfold in time. So a thread makes one attempt after another, and further threads make other ones.
 */
import type { EngineJob } from "../engines/engine.ts";
import { FOR_LARGE_NUMBERS } from "../large-numbers.ts";
import type { Census, CpModel } from "./model.ts";
import type { Parameters } from "./parameters.ts";

export interface Attempt {
  readonly pieces: readonly Uint8Array[];
  readonly parameters: Parameters;
  /** How long its search may go without progress before the next attempt takes over. */
  readonly patienceMs: number;
}

interface Style {
  readonly parameters: Parameters;
  /** Whether it is given the order of the finds. */
  readonly ordered?: boolean;
}

/** Probing and the later stages of presolve often take ten times as long as the search that they save. */
const BRISK: Parameters = {
  cp_model_probing_level: 0,
  symmetry_level: 0,
  max_presolve_iterations: 1,
  cp_model_use_sat_presolve: false,
  find_big_linear_overlap: false,
  presolve_inclusion_work_limit: 10_000_000,
  merge_at_most_one_work_limit: 1e7,
  use_sat_inprocessing: false,
};
const [NO_RELAXATION, FULL_RELAXATION] = [{ linearization_level: 0 }, { linearization_level: 2 }];

const STYLES = {
  clauses: { parameters: { ...BRISK, ...NO_RELAXATION } },
  thoroughClauses: { parameters: NO_RELAXATION },
  relaxation: { parameters: { ...BRISK, ...FULL_RELAXATION } },
  thoroughRelaxation: { parameters: FULL_RELAXATION },
  inOrder: { parameters: { ...BRISK, ...NO_RELAXATION, search_branching: "FIXED_SEARCH" }, ordered: true },
  restarts: {
    parameters: { ...BRISK, ...NO_RELAXATION, search_branching: "PORTFOLIO_WITH_QUICK_RESTART_SEARCH" },
    ordered: true,
  },
  cores: { parameters: { ...BRISK, ...NO_RELAXATION, optimize_with_core: true } },
  bestFirst: { parameters: { ...BRISK, ...FULL_RELAXATION, optimize_with_lb_tree_search: true } },
} satisfies Record<string, Style>;

/** Styles in turn, each with its patience in seconds. */
type Lane = Partial<Record<keyof typeof STYLES, number>>;

const SATISFYING: readonly Lane[] = [
  { clauses: 1, inOrder: 1.5, relaxation: 1, restarts: 1, thoroughClauses: 8 },
  { inOrder: 6, restarts: 4, clauses: 3, relaxation: 3 },
];
const BY_RELAXATION: Lane = { relaxation: 2.5, restarts: 1, clauses: 2, thoroughRelaxation: 8 };
const BY_CLAUSES: Lane = { restarts: 1, clauses: 2, relaxation: 1, cores: 1.5, inOrder: 0.5, thoroughClauses: 8 };
const FROM_BELOW: readonly Lane[] = [{ cores: 10, restarts: 3 }, { bestFirst: 10, inOrder: 3 }];
/** Cuts for subtours prove a tour far sooner than clauses can. */
const TOURS: Lane = { relaxation: 30, restarts: 1 };

/** Each time round a lane, its attempts have this much more patience. */
const GROWTH = 3;

/** A term of a sum that always holds tells the relaxation about as much as ten of anything else. */
function isLinear(census: Census): boolean {
  return 10 * census.terms > census.literals + census.enforcedTerms + census.operands;
}

/** One for each thread. Threads beyond these differ by their seeds. */
function lanesFor(job: EngineJob, { census }: CpModel): readonly Lane[] {
  if (!job.optimising) return SATISFYING;
  if (census.arcs > 0) return [TOURS, BY_CLAUSES, ...FROM_BELOW.toReversed()];
  return [...isLinear(census) ? [BY_RELAXATION, BY_CLAUSES] : [BY_CLAUSES, BY_RELAXATION], ...FROM_BELOW];
}

/** Presolve may otherwise drop the solution that comes first in the order. */
function prescribed(job: EngineJob, model: CpModel): Style {
  const follows = !["conflict", "wdeg", "domoverwdeg"].includes(model.heuristic);
  const search = follows && { search_branching: "FIXED_SEARCH", keep_all_feasible_solutions_in_presolve: true };
  return { parameters: { ...BRISK, linearization_level: Number(job.optimising), ...search }, ordered: true };
}

/** So few conflicts that the search barely leaves the root, and is the same on every run. */
const GLANCE: Parameters = { ...BRISK, ...FULL_RELAXATION, max_number_of_conflicts: 50 };
const GLANCE_MS = 500;

/**
 * Sums whose totals disagree take clause learning exponential time to refute, and the linear relaxation none. So a
 * search that would not start with the relaxation is worth this short look first.
 */
export function glanceFor(job: EngineJob, model: CpModel): Attempt | undefined {
  if (job.copy > 0 || job.options.length > 0 || !isLinear(model.census)) return undefined;
  const parameters = { ...GLANCE, ...model.hasLargeNumbers && FOR_LARGE_NUMBERS };
  return { pieces: model.pieces, parameters, patienceMs: GLANCE_MS };
}

/** How neighbourhood search may repair a part. It learns which suits the model. */
export const REPAIR_STYLES: readonly Parameters[] = [
  { ...BRISK, ...NO_RELAXATION },
  // Cuts cost a small model more than they save.
  { ...BRISK, ...FULL_RELAXATION, add_lp_constraints_lazily: false, cut_level: 0 },
  { ...BRISK, ...NO_RELAXATION, optimize_with_core: true },
];

export function repairAttempt(whole: CpModel, pieces: readonly Uint8Array[], style: Parameters, seed: number): Attempt {
  const parameters = { ...style, ...whole.hasLargeNumbers && FOR_LARGE_NUMBERS, random_seed: seed };
  return { pieces, parameters, patienceMs: Infinity };
}

/** Never ends. A search that lists solutions, or that the user has shaped, is not given up for another. */
export function* attemptsFor(job: EngineJob, model: CpModel): Generator<Attempt, never> {
  const lanes = lanesFor(job, model);
  const turns = Object.entries(lanes[job.copy % lanes.length]) as [keyof typeof STYLES, number][];
  const enumerating = !job.optimising && job.solutions !== 1;
  const isOnly = enumerating || job.searchControl || job.options.length > 0;
  for (let count = 0;; count++) {
    const [name, seconds] = turns[isOnly ? 0 : count % turns.length];
    const style: Style = job.searchControl ? prescribed(job, model) : STYLES[name];
    const round = Math.floor(count / turns.length);
    const isRepeat = round > 0 || job.copy >= lanes.length || job.seed !== undefined;
    yield {
      pieces: style.ordered || job.options.length > 0 ? [...model.pieces, model.strategy] : model.pieces,
      parameters: {
        ...style.parameters,
        ...model.hasLargeNumbers && FOR_LARGE_NUMBERS,
        random_seed: ((job.seed ?? 1) + 1000 * job.copy + count) % 2 ** 31,
        permute_variable_randomly: isRepeat && !isOnly,
        enumerate_all_solutions: enumerating,
      },
      patienceMs: isOnly ? Infinity : 1000 * seconds * GROWTH ** round,
    };
  }
}

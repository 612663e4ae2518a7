/** Neighbourhood search as an engine. Whatever a repair shows holds only of its part, so it gives no bound and no proof. */
import { prepare } from "../cpsat/engine.ts";
import { type Attempt, attemptsFor } from "../cpsat/settings.ts";
import { Solver } from "../cpsat/solver.ts";
import type { EngineJob, Link } from "../engines/engine.ts";
import type { Incumbent, Outcome } from "../route.ts";
import { Repairs } from "./repairs.ts";
import { NeighbourhoodSearch } from "./search.ts";

export { prepare };

/** How long CP-SAT may take to fill in what another engine's solution does not say. It is mostly no time at all. */
const ADOPTION_MS = 3000;
/** Copies differ in their seeds by this much. */
const SEED_STRIDE = 7919;

export function run(job: EngineJob, link: Link): Promise<Outcome> {
  const { runtime, schema } = prepare();
  const solver = new Solver(runtime, schema, link, schema.read(job.options));
  const repairs = Repairs.of(job);
  link.searching();
  const began = link.now();
  try {
    const count = repairs ? improve(job, link, repairs, solver) : 0;
    const seconds = ((link.now() - began) / 1000).toFixed(3);
    const statistics = { ...solver.statistics(), SolverRepairs: String(count), SolverSolveTime: seconds };
    return Promise.resolve({ status: "stopped", statistics });
  } finally {
    repairs?.close();
  }
}

/** Gives the number of repairs. */
function improve(job: EngineJob, link: Link, repairs: Repairs, solver: Solver): number {
  const search = new NeighbourhoodSearch(repairs, solver, link, (job.seed ?? 0) + SEED_STRIDE * job.copy);
  const { whole } = repairs;
  const report = (): void => link.solution("eprime", whole.write(repairs.values));
  const adopt = (news: Incumbent | undefined): void => {
    if (!news?.eprime) return;
    const cost = news.objective.length === 1 ? (job.maximising ? -1n : 1n) * news.objective[0] : undefined;
    if (cost !== undefined && repairs.cost !== undefined && cost >= repairs.cost) return;
    const { variables, values } = whole.read(news.eprime);
    search.adopt(new Map(variables.map((variable, i) => [variable, values[i]])), ADOPTION_MS);
  };
  const attempts = attemptsFor({ ...job, optimising: false, solutions: 1, searchControl: false }, whole);
  for (adopt(link.news()); repairs.cost === undefined;) {
    const { values, news, isOver } = seekStart(attempts.next().value, link, solver);
    if (values && search.adopt(new Map(values.entries()), Infinity)) report();
    else adopt(news);
    if (repairs.cost === undefined && (isOver || solver.isStopped)) return 0;
  }
  while (!solver.isStopped && !search.isExhausted && repairs.cost > whole.leastCost && link.proceed()) {
    if (search.step()) report();
    adopt(link.news());
  }
  return search.count;
}

/** Searches the whole model until it has any solution, or another engine has. */
function seekStart(attempt: Attempt, link: Link, solver: Solver) {
  const start: { values?: BigInt64Array; news?: Incumbent; isOver?: boolean } = {};
  const ending = solver.solve(attempt, [], {
    solution: (values) => start.values ??= values.slice(),
    hasHadEnough: (_, searchedMs, setUpMs) =>
      !!start.values || !!(start.news ??= link.news()) || searchedMs > Math.max(attempt.patienceMs, setUpMs),
  });
  return { ...start, isOver: ending !== "interrupted" };
}

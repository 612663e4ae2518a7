/** Local search as an engine: runs it in slices, and between them reports, listens and gives way. */
import { checkSpecification } from "../../check/mod.ts";
import { Core } from "../../core/core.ts";
import { lineOf } from "../../diagnostics/render.ts";
import { Problem } from "../../pipeline/problem.ts";
import type { Span } from "../../syntax/source.ts";
import type { EngineJob, Link } from "../engines/engine.ts";
import type { Outcome } from "../route.ts";
import { mostMovesOf } from "./options.ts";
import { LocalSearch } from "./search.ts";

const SLICE_MS = 5;
const FIRST_SLICE = 2000;
const LARGEST_SLICE = 2_000_000;
/** Between reports. The evaluator checks each one, which on a large instance takes time of its own. */
const PAUSE_MS = 200;
/** A pause is also this many times as long as the last report took, so that checking stays a small part of the work. */
const PAUSE_PER_REPORT = 10;
const ONE_LINE = 2 ** 30;

export function run(job: EngineJob, link: Link): Promise<Outcome> {
  const core = new Core("local");
  try {
    const problem = new Problem(checkSpecification(job.specification), core);
    problem.setParameters(job.essenceParameters);
    return Promise.resolve(explore(problem, job, link));
  } finally {
    core.close();
  }
}

function explore(problem: Problem, job: EngineJob, link: Link): Outcome {
  const mostMoves = mostMovesOf(job.options);
  const wanted = job.optimising || job.solutions === "all" ? Infinity : job.solutions;
  if (!job.inCompany) link.note(promise(job.optimising, wanted, mostMoves));
  const search = new LocalSearch(problem, (job.seed ?? 0) + job.copy * 2 ** 32);
  if (job.copy === 0 && search.specialists.length > 0) {
    link.note(`Local search uses ${search.specialists.join(" and ")}.`);
  }
  link.searching();
  const began = link.now();
  let nextReport = -Infinity;
  const seen = new Set<string>();
  const report = (): void => {
    const before = link.now();
    if (search.take()) {
      const solution = problem.printSolution("plain", ONE_LINE);
      const key = job.optimising ? undefined : problem.branchingKey() ?? new TextDecoder().decode(solution);
      if (key === undefined || seen.size < seen.add(key).size) link.solution("essence", solution);
    }
    nextReport = link.now() + Math.max(PAUSE_MS, PAUSE_PER_REPORT * (link.now() - before));
  };
  const noted = new Set<number>();
  let slice = FIRST_SLICE;
  while (search.moves < (mostMoves ?? Infinity) && seen.size < wanted && link.proceed()) {
    const news = link.news();
    if (news) {
      problem.setSolution({ name: "another engine's solution", bytes: news.essence });
      search.adopt();
    }
    const before = link.now();
    search.run(slice, mostMoves);
    if (job.copy === 0) noteDelegated(search.delegated, noted, link);
    slice = Math.max(slice * Math.min(SLICE_MS / (link.now() - before), 2), 100);
    slice = Math.min(slice, LARGEST_SLICE);
    if (search.hasNews && (!job.optimising || link.now() >= nextReport)) report();
  }
  if (search.hasNews && seen.size < wanted) report();
  const statistics = { SolverNodes: String(search.moves), SolverTotalTime: ((link.now() - began) / 1000).toFixed(3) };
  return { status: seen.size >= wanted ? "complete" : "stopped", statistics };
}

/** `noted` has the starts of the statements that the log has named. */
function noteDelegated(statements: readonly Span[], noted: Set<number>, link: Link): void {
  for (const span of statements) {
    if (noted.size === noted.add(span.start).size) continue;
    link.note(
      `Local search leaves some of line ${
        lineOf(span)
      } of ${span.source.name} to the evaluator, which makes its moves slow.`,
    );
  }
}

function promise(optimising: boolean, wanted: number, mostMoves: number | undefined): string {
  const ends = [
    ...wanted === Infinity ? [] : [wanted === 1 ? "a solution" : `${wanted} solutions`],
    mostMoves === undefined ? "the time limit" : `${mostMoves} moves, the time limit`,
  ];
  const unknown = optimising ? "a solution is the best" : wanted > 1 ? "it has found them all" : "there is none";
  return `Local search runs until ${ends.join(", ")} or Ctrl-C. It cannot prove that ${unknown}.`;
}

/** `--events` in the process that does the work: writes a line for each thing that happens. */
import process from "node:process";
import { diagnosticToJson } from "../../diagnostics/render.ts";
import type { Diagnostic } from "../../errors.ts";
import type { Problem } from "../../pipeline/problem.ts";
import { conclusionOf } from "../../pipeline/standing.ts";
import type { Run } from "../run.ts";
import { printTo, reserveStandardOutput, STDOUT } from "../streams.ts";
import { type Aside, eventLine, lineOf, type RunEnd } from "./lines.ts";

const ORPHAN_CHECK_MS = 500;

function nameOf({ stem, parameters }: Run): Pick<RunEnd, "run" | "parameters"> {
  return { run: stem, parameters: parameters ?? null };
}

function standingOf({ objective, bound, gap }: Run): Pick<RunEnd, "objective" | "bound" | "gap"> {
  return {
    objective: objective?.length === 1 ? objective[0] : objective ?? null,
    bound: bound ?? null,
    gap: gap ?? null,
  };
}

export class Events {
  private readonly bounds = new WeakMap<Run, bigint | undefined>();
  private readonly given = new WeakMap<Run, number>();
  /** The best solution of a listing that has yet to prove its optimum. */
  private readonly unproven = new WeakMap<Run, string>();

  constructor() {
    reserveStandardOutput();
    // A client that kills the command kills only the process that relays the events.
    const relay = process.ppid;
    setInterval(() => process.ppid === relay || process.kill(process.pid, "SIGTERM"), ORPHAN_CHECK_MS);
  }

  planned(runs: number): void {
    this.aside({ planned: runs });
  }

  diagnostic(diagnostic: Diagnostic): void {
    const error = diagnosticToJson(diagnostic);
    const { severity, ...fields } = error;
    if (severity === "warning") printTo(STDOUT, eventLine("warning", fields));
    else this.aside({ error });
  }

  /** The problem holds it. */
  solution(run: Run, problem: Problem, isUnproven: boolean, automorphisms?: bigint): void {
    const values = new TextDecoder().decode(problem.json("finds")).trim();
    const line = eventLine("solution", { ...standingOf(run), automorphisms, ...nameOf(run) })
      .replace(/}\n$/, () => `, "values": ${values}}\n`);
    if (isUnproven) return void this.unproven.set(run, line);
    this.unproven.delete(run);
    this.give(run, line);
  }

  bound(run: Run): void {
    if (run.bound === this.bounds.get(run)) return;
    this.bounds.set(run, run.bound);
    printTo(STDOUT, eventLine("bound", { ...standingOf(run), ...nameOf(run) }));
  }

  ended(run: Run): void {
    const { stats: { status, stoppedBy, totalTime, solutions: counted = 0 }, objective, settings } = run;
    if (this.unproven.has(run)) this.give(run, this.unproven.get(run)!);
    const solutions = settings.printSolutions === false ? counted : this.given.get(run) ?? 0;
    const message = (run.error as Error | undefined)?.message ??
      (status === "MemOut" ? "the solver ran out of memory" : undefined);
    const conclusion = conclusionOf(status === "OK", solutions > 0, objective !== undefined);
    this.aside({
      ended: {
        status: message === undefined ? conclusion : "error",
        ...{ solutions, ...standingOf(run), stoppedBy, message, seconds: totalTime, ...nameOf(run) },
      },
    });
  }

  private give(run: Run, line: string): void {
    this.given.set(run, (this.given.get(run) ?? 0) + 1);
    printTo(STDOUT, line);
  }

  private aside(aside: Aside): void {
    printTo(STDOUT, lineOf(aside));
  }
}

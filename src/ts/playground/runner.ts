/** Solve and Stop: runs one search at a time, says how it stands, and explains it if it finds nothing. */
import { isUnreachable } from "../browser/platform/unreachable.ts";
import type { Progress } from "../explain/mod.ts";
import type { SolveOptions } from "../library.ts";
import { explainInWorker, solveInWorker } from "../remote/client.ts";
import type { Subject } from "../remote/messages.ts";
import { objectiveText } from "../pipeline/plain-values.ts";
import type { Outcome } from "../solvers/route.ts";
import { newAssistant } from "./assistant.ts";
import { showExplanation, showSuspects } from "./conflict.ts";
import type { Desk } from "./desk.ts";
import { button, byId, type Child, make, present } from "./dom.ts";
import type { Kept } from "./kept.ts";
import { mistakesIn } from "./mistakes.ts";
import { changesText } from "./score.ts";
import { Solutions } from "./solutions.ts";
import { type Goal, isSameText, type Work } from "./work.ts";

type Mood = "idle" | "busy" | "good" | "bad" | "stopped";
type Task = (work: Work, signal: AbortSignal) => Promise<void>;

const TICK_MS = 200;
const UNSOLVABLE = "This cannot be solved as it stands";

function solutionsText(count: number): string {
  return `${count} solution${count === 1 ? "" : "s"}`;
}

export class Runner {
  private readonly solutions: Solutions;
  private readonly desk: Desk;
  private readonly kept: Kept;
  private readonly modeller = newAssistant();
  private stopper: AbortController | undefined;
  /** Settles when the last run has left the page alone. */
  private finished: Promise<void> = Promise.resolve();
  private work: Work | undefined;
  /** Of an optimisation of the work on the desk, until it has ended. */
  private goal: Goal | undefined;
  private started = 0;

  constructor(desk: Desk, kept: Kept) {
    this.desk = desk;
    this.kept = kept;
    this.solutions = new Solutions(desk);
    byId("go-on").onclick = () => this.goOn(false);
    byId("fewest-changes").onclick = () => this.goOn(true);
    byId("recheck").onclick = () => this.show(this.solutions.shown!.text);
  }

  /** Takes the place of any run that is under way. */
  solve(): void {
    this.begin((work, signal) => this.search(work, signal));
  }

  /** Shows a solution that no run here has found. */
  show(text: string): void {
    this.begin(async (work) => {
      this.say("busy", "Reading the solution…");
      const plan = await this.modeller.call("readPlan", work, text);
      this.reset(work);
      this.solutions.inspect(work, plan);
      this.say("idle", "");
    }, "This solution does not fit the problem");
  }

  /** Lists the faults of some other task in the place of results. */
  refuse(heading: string, error: unknown): void {
    this.begin((work) => (this.reset(work), Promise.reject(error)), heading);
  }

  stop(): void {
    this.stopper?.abort();
  }

  /** Has the best solution of an unfinished optimisation kept. */
  keepBest(): void {
    const { work, solutions: { latest } } = this;
    if (work && latest) this.kept.offer(work, latest, this.goal);
  }

  clear(): void {
    this.goal = undefined;
    this.stop();
    this.finished = this.finished.then(() => {
      this.reset(undefined);
      this.say("idle", "");
    });
  }

  /** Says so if the results are of other text than is in the editors. */
  noteEdit(): void {
    byId("recheck").hidden = byId("outdated").hidden = !this.work || isSameText(this.work, this.desk.work);
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  private reset(work: Work | undefined): void {
    this.work = work;
    this.solutions.reset(work);
    this.desk.markConflict(this.desk.work, []);
    this.report([]);
    this.noteEdit();
    byId("welcome").hidden = work !== undefined;
    byId("clock").textContent = "";
  }

  private begin(task: Task, refusal = UNSOLVABLE): void {
    this.stop();
    const [{ signal }, { work }] = [this.stopper = new AbortController(), this.desk];
    this.finished = this.finished.then(async () => {
      this.started = performance.now();
      const ticks = setInterval(() => byId("clock").textContent = `${this.seconds.toFixed(1)} s`, TICK_MS);
      byId("stop").ariaDisabled = "false";
      try {
        await task(work, signal);
      } catch (error) {
        if (signal.aborted) return this.sayEnding("stopped", false);
        await this.sayFailure(work, error, refusal);
      } finally {
        this.keepBest();
        this.goal = undefined;
        clearInterval(ticks);
        byId("clock").textContent = `${this.seconds.toFixed(1)} s`;
        byId("stop").ariaDisabled = "true";
      }
    });
  }

  /** Solves the text that is in the editors, from the solution on show, which comes back if there is no other. */
  private goOn(fewestChanges: boolean): void {
    const { shown, work: before } = this.solutions;
    this.begin(async (work, signal) => {
      try {
        await this.search(work, signal, { start: shown!.text, fewestChanges });
      } finally {
        if (this.solutions.count === 0) this.solutions.inspect(before!, shown!);
      }
    });
  }

  /** The model on show if a representation was chosen. Otherwise the library picks one that suits the data. */
  private async subjectOf(work: Work, signal: AbortSignal): Promise<Subject> {
    if (work.choices.length === 0) {
      return { source: { name: "specification", text: work.specification }, isModel: false };
    }
    const end = (): void => this.modeller.end();
    signal.addEventListener("abort", end);
    const model = await this.modeller.call("model", work).finally(() => signal.removeEventListener("abort", end));
    return { source: { name: "model", text: model.eprime }, isModel: true };
  }

  private async search(
    work: Work,
    signal: AbortSignal,
    plan: Pick<SolveOptions, "start" | "fewestChanges"> = {},
  ): Promise<void> {
    const { solutions } = this;
    this.reset(work);
    this.say("busy", "Solving…");
    const { goal } = await this.desk.language.call("analyse", work);
    const asked = goal || plan.fewestChanges ? "1" : byId<HTMLSelectElement>("wanted").value;
    const wanted = asked === "all" ? asked : Number(asked);
    const solver = byId<HTMLSelectElement>("solver").value || undefined;
    signal.throwIfAborted();
    this.goal = goal;
    const options = {
      ...plan,
      parameters: work.parameters,
      solutions: wanted,
      solver,
      validate: true,
      signal,
    } as const;
    const found = solveInWorker(await this.subjectOf(work, signal), options);
    const ticks = setInterval(() => {
      solutions.advance(this.seconds);
      if (solutions.count > 0) this.say("busy", `Solving… ${this.tally()} so far`);
    }, TICK_MS);
    let next;
    try {
      while (!(next = await found.next()).done) {
        if (!goal && solutions.isFull) {
          await found.return({ status: "stopped" } as Outcome);
          return this.say("stopped", `Stopped at ${this.tally()}, which is all that the page can hold. There are more`);
        }
        solutions.add(next.value, this.seconds);
      }
    } finally {
      clearInterval(ticks);
      solutions.advance(this.seconds);
    }
    const { status } = next.value;
    if (status === "complete" && solutions.count === 0) return this.explain(work, signal);
    if (status === "complete" && plan.fewestChanges) {
      this.goal = undefined;
      const { changes, objective } = solutions.latest!;
      const best = objective ? `, and of those the best has objective ${objectiveText(objective)}` : "";
      return this.say("good", `The nearest solutions have ${changesText(changes!)}${best}`);
    }
    if (status === "complete" && this.goal) {
      this.goal = undefined;
      this.kept.supersede(work);
    }
    this.sayEnding(status, wanted === "all" || solutions.count < wanted);
  }

  private async explain(work: Work, signal: AbortSignal): Promise<void> {
    const doing = "No solution. Finding out why…";
    this.say("busy", doing);
    const onProgress = ({ suspects }: Progress): void => {
      if (!suspects) return;
      this.say("busy", `${doing} ${suspects.length} left`);
      this.report(showSuspects(this.desk, work, suspects));
    };
    const source = { name: "specification", text: work.specification };
    const explanation = await explainInWorker(source, { parameters: work.parameters, signal, onProgress });
    if (explanation.satisfiable) throw new Error("one solver found no solution, and another found one");
    const isKnown = explanation.satisfiable === false;
    this.say("bad", isKnown ? "No solution" : "No solution. Stopped before it was known why");
    if (isKnown) this.report(showExplanation(this.desk, work, explanation));
    const relax = (): void => this.begin((now, signal) => this.relax(now, signal));
    byId("report").append(button("What is least to give up?", relax));
  }

  /** Answers for the text that is in the editors now. The conflict stays on show if it is of the same text. */
  private async relax(work: Work, signal: AbortSignal): Promise<void> {
    const isEdited = !isSameText(work, this.work!);
    if (isEdited) this.reset(work);
    const doing = "Looking for what to give up…";
    this.say("busy", doing);
    const onProgress = ({ stage, size }: Progress): void =>
      this.say("busy", stage === "relaxing" && size ? `${doing} ${size} would do` : doing);
    const source = { name: "specification", text: work.specification };
    const explanation = await explainInWorker(source, { parameters: work.parameters, relax: true, signal, onProgress });
    const { satisfiable, giveUp, solution } = explanation;
    if (satisfiable) return this.search(work, signal);
    if (satisfiable === undefined || giveUp && !solution) {
      const known = isEdited && satisfiable === undefined ? "" : "No solution. ";
      return this.say("stopped", `${known}Stopped before it was known what to give up`);
    }
    this.say("bad", "No solution");
    const conflict = [...byId("report").children].filter((child) => child.tagName !== "BUTTON");
    this.report([
      !giveUp && make("p", {}, "Nothing that can be given up would help."),
      ...showExplanation(this.desk, work, explanation),
      giveUp && conflict.length > 0 && make("details", {}, make("summary", {}, "Why there is none"), ...conflict),
    ]);
    if (solution) this.solutions.inspect(work, solution);
  }

  private tally(): string {
    const { count, latest } = this.solutions;
    const found = latest?.objective ? `best objective ${objectiveText(latest.objective)}` : solutionsText(count);
    return latest?.changes ? `${found} with ${changesText(latest.changes)}` : found;
  }

  private sayEnding(status: Outcome["status"], areAllFound: boolean): void {
    const { count, latest } = this.solutions;
    if (status !== "complete") {
      const why = status === "stopped" ? "Stopped" : "Out of memory";
      const proof = latest?.objective ? ", not proven optimal" : "";
      return this.say("stopped", count > 0 ? `${why}: ${this.tally()}${proof}` : `${why} before any solution`);
    }
    if (latest?.objective) return this.say("good", `Optimal: objective ${objectiveText(latest.objective)}`);
    this.say("good", `Found ${solutionsText(count)}${areAllFound ? ", and there are no more" : ""}`);
  }

  private async sayFailure(work: Work, error: unknown, refusal: string): Promise<void> {
    const mistakes = mistakesIn(error);
    if (refusal === UNSOLVABLE && !mistakes.some(({ place }) => place) && await isUnreachable()) {
      this.say("bad", "The page's server cannot be reached");
      const advice = "The solvers are fetched when they are first needed. Check the connection, or start the server " +
        "again, and then press Solve. Your work is kept.";
      const details = make("details", {}, make("summary", {}, "What failed"), this.desk.listOf(work, mistakes));
      return this.report([make("p", {}, advice), details]);
    }
    this.say("bad", refusal === UNSOLVABLE && this.solutions.latest?.objective ? "The search failed" : refusal);
    this.report([this.desk.listOf(work, mistakes)]);
  }

  private say(mood: Mood, text: string): void {
    byId("standing").className = mood;
    if (byId("status").textContent !== text) byId("status").textContent = text;
  }

  private report(children: readonly Child[]): void {
    byId("report").replaceChildren(...present(children));
  }
}

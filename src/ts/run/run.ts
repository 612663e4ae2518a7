/** One run: a model on a parameter file, from translating the parameters to writing the statistics. */
import { basename, dirname, join, resolve } from "node:path";
import { digestOf } from "../digest.ts";
import { OutOfMemory, UserError, userError } from "../errors.ts";
import { modelChooser } from "../modelling/stand-in.ts";
import { searchFor } from "../explain/listing.ts";
import type { Classes } from "../pipeline/classes.ts";
import { Model } from "../pipeline/model.ts";
import { InvalidSolution } from "../pipeline/search.ts";
import { boundBeside, gapBetween } from "../pipeline/standing.ts";
import { isBetter } from "../solvers/engines/team.ts";
import type { Outcome, Route } from "../solvers/route.ts";
import type { InputFile } from "../syntax/source.ts";
import { tellSupervisor } from "./deadline.ts";
import { Earlier, earlierFiles, instanceKey } from "./earlier.ts";
import { remove } from "./files.ts";
import { type Header, Journal } from "./journal.ts";
import type { Log } from "./log.ts";
import { STATS } from "./names.ts";
import { type Settings, stemFor, type Task, timeAllowed } from "./plan.ts";
import { runKey } from "./resume.ts";
import { SolutionFiles, type SolutionPrinter } from "./solution-files.ts";
import {
  circumstances,
  type Moment,
  printStats,
  stamped,
  type Stats,
  type Status,
  statusOfParts,
  writeInfo,
} from "./stats.ts";
import { at, COMMAND_LIMIT, LIMIT_SIGNAL, limitReached, type StopReason } from "./stop.ts";
import { contentsOf, parametersFrom, readSources, type Sources } from "./tables.ts";

/** What a run is given. All but the settings and the route is shared by the runs of one command. */
export interface Context {
  readonly settings: Settings;
  readonly route: Route;
  readonly printer: SolutionPrinter;
  readonly log: Log;
  readonly jobsAtOnce: number;
  /** Whether other runs have used up some of the command's time. */
  readonly isLate?: boolean;
  /** Models that earlier runs loaded and no run is using. */
  readonly idleModels: Map<InputFile, Model>;
  /** Called before a long stretch of work in the core. */
  beforeBlocking(): void;
}

const STATUSES: Record<Outcome["status"], Status> = {
  "complete": "OK",
  "stopped": "TimeOut",
  "out-of-memory": "MemOut",
};
const MOST_IDLE_MODELS = 4;
const LONGEST_HISTORY = 500;
const SIGNAL_LAG_MS = 100;

export class Run {
  readonly model: InputFile;
  readonly parameters: string | undefined;
  readonly stem: string;
  readonly variant: Task["variant"];
  stage = "waiting";
  found = 0;
  maximising = false;
  objective: bigint[] | undefined;
  /** The engine that found the last solution, where the route says. */
  finder: string | undefined;
  /** Set once the run has ended, as are the fields below. */
  stats!: Stats;
  /** Whether its statistics were written. */
  recorded = false;
  error: unknown;
  stoppedBy: StopReason | undefined;
  private files: SolutionFiles | undefined;
  private earlier: Earlier | undefined;
  private readonly context: Context;
  private readonly controller = new AbortController();
  private started = performance.now();
  private kept = 0;
  /** Of the last solution that this run found itself. */
  private ownObjective: bigint[] | undefined;
  private front: readonly bigint[][] | undefined;
  private classes: Classes | undefined;
  private usedItsTime = false;
  private modelBound: bigint | undefined;
  private history: Moment[] = [];
  private solver: Pick<Route, "solver" | "backend">;

  constructor(context: Context, model: InputFile, task: Pick<Task, "parameters" | "variant" | "part">) {
    this.context = context;
    this.solver = context.route;
    this.model = model;
    this.parameters = task.parameters;
    this.variant = task.variant;
    this.stem = stemFor(task, model);
  }

  get settings(): Settings {
    return this.context.settings;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get bound(): bigint | undefined {
    return boundBeside(this.objective, this.modelBound, this.maximising);
  }

  get gap(): number | undefined {
    return this.bound === undefined ? undefined : gapBetween(this.objective![0], this.bound);
  }

  /** The last solution that was written, as Essence. */
  get lastSolution(): Uint8Array | undefined {
    return this.unbeaten ? undefined : this.files?.last;
  }

  /** An earlier run's solutions, for as long as they are the ones on show. */
  private get unbeaten(): Earlier | undefined {
    return this.earlier?.isBeaten ? undefined : this.earlier;
  }

  /** The limit or the signal that has stopped it. */
  private get limit(): string | undefined {
    if (this.stoppedBy === "time limit") return this.usedItsTime ? "time limit of the run" : COMMAND_LIMIT;
    return this.stoppedBy === LIMIT_SIGNAL && limitReached() || this.stoppedBy;
  }

  /** The command's limit is a run's own only if it has no other, and has had all of that time. */
  private get statusAtDeadline(): Status {
    return this.context.isLate || timeAllowed(this.settings) ? "Interrupted" : "TimeOut";
  }

  private get statusOnceStopped(): Status {
    const { gathered } = this.settings;
    if (gathered) return statusOfParts(gathered.parts);
    return this.limit === COMMAND_LIMIT ? this.statusAtDeadline : "TimeOut";
  }

  stop(reason?: StopReason): void {
    this.stoppedBy ??= reason;
    this.controller.abort();
  }

  /** Never throws: a failure is left in `error`, and in the statistics where those can be written. */
  async perform(): Promise<void> {
    const { outputDirectory, limitTimePerRun, writeFiles } = this.context.settings;
    let journal: Journal | undefined;
    let cancelTimer = (): void => {};
    try {
      journal = writeFiles === false ? undefined : await Journal.open(outputDirectory, this.stem);
      journal?.keepAlive();
      this.started = performance.now();
      cancelTimer = at(limitTimePerRun ? Date.now() + 1000 * limitTimePerRun : undefined, () => {
        this.usedItsTime = true;
        this.stop("time limit");
      });
      await (journal
        ? this.record(journal)
        : this.attempt(undefined, readSources(this.parameters, this.settings.tables)));
    } catch (error) {
      this.error ??= error;
      this.stats = this.statsWith("Error");
    } finally {
      cancelTimer();
      journal?.close();
    }
  }

  private async record(journal: Journal): Promise<void> {
    const { settings, route } = this.context;
    const path = join(journal.directory, this.stem + STATS);
    // Before anything that can fail, so that a failure never leaves earlier results on show.
    if (!settings.resume) journal.clear();
    const sources = readSources(this.parameters, settings.tables);
    const contents = contentsOf(sources);
    const isLocal = resolve(dirname(this.model.name)) === resolve(journal.directory);
    const header: Header = {
      key: runKey(settings, route, this.model, contents),
      instance: instanceKey(this.model, contents),
      model: isLocal ? [basename(this.model.name), digestOf(this.model.bytes)] : undefined,
    };
    const kept = settings.resume ? earlierFiles(journal.directory, this.stem, header) : [];
    if (kept.length > 0) this.earlier = new Earlier(journal, this.stem, kept);
    journal.begin(header, kept);
    const ifKilled = printStats({ ...this.statsWith(this.statusAtDeadline), stoppedBy: COMMAND_LIMIT });
    journal.enter(this.stem + STATS, ifKilled);
    tellSupervisor({ path, text: ifKilled });
    await this.attempt(journal, sources, header.instance);
    this.files?.finish(this.stats.status === "OK");
    if (this.unbeaten && (this.stats.status === "OK" || this.outdoes(this.unbeaten))) {
      this.unbeaten.giveWay();
      this.stats = { ...this.stats, ...this.results() };
    }
    journal.write(this.stem + STATS, printStats(this.stats));
    journal.markComplete();
    this.recorded = true;
    tellSupervisor({ path });
  }

  /** Solves, and leaves the statistics of however that ends. */
  private async attempt(journal: Journal | undefined, sources: Sources, instance?: string): Promise<void> {
    const { part } = this.settings;
    try {
      if (part && part.instance !== instance) {
        throw userError("the parameters have changed since the search was cut", undefined, "solve them again");
      }
      const { status, statistics, savileRow } = await this.solve(journal, sources);
      this.stats = this.statsWith(
        status === "stopped" ? this.statusOnceStopped : STATUSES[status],
        statistics,
        savileRow,
      );
      if (journal) writeInfo(journal, this.stem, this.stats);
    } catch (error) {
      this.stats = this.statsWith(await this.statusAfter(error));
    }
  }

  private async statusAfter(error: unknown): Promise<Status> {
    const refused = error instanceof InvalidSolution || error instanceof UserError && this.stage === "translating";
    if (!refused && error instanceof UserError) {
      // A scheduler signals every process of a job at once, and the solver's death may be noticed first.
      await new Promise((resolve) => setTimeout(resolve, SIGNAL_LAG_MS));
      if (this.stoppedBy === "SIGTERM") return "TimeOut";
    }
    this.error = error;
    if (error instanceof OutOfMemory) return "MemOut";
    return refused ? "Invalid" : "Error";
  }

  private async solve(journal: Journal | undefined, sources: Sources): Promise<Outcome> {
    const { settings, route, printer, log, idleModels, jobsAtOnce } = this.context;
    const model = idleModels.get(this.model) ?? new Model(this.model);
    idleModels.delete(this.model);
    try {
      const choose = settings.modelIsFree ? await modelChooser(model, route, settings.numberOfSolutions) : undefined;
      const { specification } = model.problem;
      const goesOn = settings.with?.length || settings.startCopy ||
        this.earlier && !settings.part && !settings.gathered;
      const replanning = goesOn ? await import("./replanning.ts") : undefined;
      if (settings.upToIsomorphism) this.classes = new (await import("../pipeline/classes.ts")).Classes(specification);
      this.stage = "translating";
      const replan = await replanning?.replanOf(specification, sources, settings, log);
      const begin = await (replan?.searchOf(model, route) ?? searchFor(model, route, settings));
      const parameters = replan ? replan.parameters : await parametersFrom(specification, sources, log);
      this.beforeBlocking(journal);
      const search = begin(parameters);
      log.report(search.warnings);
      this.stage = "starting";
      const standIn = choose?.(parameters, search);
      if (standIn) log.say(`This instance is smaller with ${standIn.description}`);
      this.maximising = search.maximising;
      this.earlier?.assess(model.problem, search.optimising, search.maximising);
      // The objective does not say which plan has fewer changes. The search gives the better of the two at once.
      if (this.earlier && settings.fewestChanges) this.earlier.objective = undefined;
      this.objective = this.earlier?.objective;
      this.remember();
      if (parameters && search.parameters.length > 0 && !settings.part) {
        journal?.write(`${this.stem}.eprime-param`, search.parameters);
      }
      const { printSolutions = true } = settings;
      const front = this.front = search.front;
      // Until the optimum is proven, a listing keeps its best solution as any optimisation does.
      const numberOfSolutions = front ? 1 : settings.numberOfSolutions;
      const open = (optimising: boolean): SolutionFiles | undefined =>
        printSolutions && journal
          ? new SolutionFiles(
            this.earlier ?? journal,
            this.stem,
            { ...settings, numberOfSolutions },
            printer,
            optimising,
          )
          : undefined;
      let isImproving = search.optimising;
      this.files = open(isImproving);
      const solutions = search.run(replan?.along(route, this.earlier?.best) ?? route, {
        solutions: settings.numberOfSolutions,
        // Parts have validated their own.
        validate: settings.validateSolutions && !settings.gathered,
        counting: !printSolutions,
        classes: this.classes,
        standIn,
        stem: journal && join(journal.directory, this.stem),
        scratch: journal?.scratch,
        signal: this.controller.signal,
        everyImprovement: settings.numberOfSolutions === "all",
        jobsAtOnce,
        onBound: (bound) => {
          this.modelBound = bound;
          this.remember();
        },
        onSolver: (solver) => this.solver = solver,
        onNote: (message) => log.say(message),
        onStage: (stage) => {
          this.stage = stage;
          if (stage === "flattening" && route.backend === "native") this.beforeBlocking(journal);
        },
      });
      for await (const eprime of solutions) {
        if (isImproving && front?.length) this.files = open(isImproving = false);
        this.files?.add(eprime, model.problem, this.classes?.automorphisms);
        this.found = search.found;
        this.kept = isImproving && numberOfSolutions !== "all" ? Math.min(this.found, numberOfSolutions) : this.found;
        this.finder = search.finder;
        if (search.optimising) this.ownObjective = front?.at(-1) ?? model.problem.objective();
        if (this.unbeaten?.hasRival && this.outdoes(this.unbeaten)) this.unbeaten.giveWay();
        this.objective = this.unbeaten && !this.outdoes(this.unbeaten) ? this.unbeaten.objective : this.ownObjective;
        if (printSolutions) log.events?.solution(this, model.problem, front?.length === 0, this.classes?.automorphisms);
        if (isImproving) this.remember();
      }
      if (settings.fewestChanges && search.found > 0) replanning!.announceChanges(replan!, model.problem, log);
      if (search.outcome!.status === "complete" && this.isContradicted) {
        log.warn("the solver's proof is void, since the solution that was kept from before is valid and beats it");
        this.modelBound = undefined;
        return { ...search.outcome!, status: "stopped" };
      }
      if (search.outcome!.status === "complete" && !settings.part) this.modelBound = this.objective?.[0];
      if (!front || front.length < 2) this.remember();
      return search.outcome!;
    } finally {
      if (idleModels.size >= MOST_IDLE_MODELS) idleModels.clear();
      idleModels.set(this.model, model);
    }
  }

  /** Whether this run has a better solution than the earlier one had, or has listed as many. */
  private outdoes({ objective, standing }: Earlier): boolean {
    if (!this.files) return false;
    if (objective && this.ownObjective && isBetter(this.ownObjective, objective, this.maximising)) return true;
    const isListing = !objective || Boolean(this.front?.length);
    return isListing && this.files.count >= Math.max(1, standing.solutions ?? 1);
  }

  /** Whether a solution from before is better than all that this run has found. */
  private get isContradicted(): boolean {
    const [earlier, own] = [this.earlier?.objective, this.front?.[0] ?? this.ownObjective];
    return earlier !== undefined && (!own || isBetter(earlier, own, this.maximising));
  }

  private results(): Earlier["standing"] {
    return this.unbeaten?.standing ?? {
      solutions: this.files?.count ?? this.kept,
      objective: this.objective?.map(String),
      front: this.front?.map((point) => point.map(String)),
      foundBy: this.finder,
      classes: this.classes?.census(),
    };
  }

  /** Adds to the history, and thins it out when it is long. */
  private remember(): void {
    if (!this.objective) return;
    this.context.log.events?.bound(this);
    const moment = { objective: this.objective.map(String), bound: this.bound?.toString(), foundBy: this.finder };
    const last = this.history.at(-1);
    if (last && String(last.objective) === String(moment.objective) && last.bound === moment.bound) return;
    if (this.history.length >= LONGEST_HISTORY) this.history = this.history.filter((_, i) => i % 2 === 0);
    this.history.push({ seconds: Number(this.seconds.toFixed(3)), ...moment });
  }

  /** A signal may end the process during the work that follows, so for that long the statistics say so. */
  private beforeBlocking(journal: Journal | undefined): void {
    if (!journal) return this.context.beforeBlocking();
    journal.write(this.stem + STATS, printStats(this.statsWith("TimeOut")));
    queueMicrotask(() => {
      try {
        if (!this.recorded && !this.unbeaten) remove(join(journal.directory, this.stem + STATS));
      } catch {
        // They are replaced when the run ends.
      }
    });
    this.context.beforeBlocking();
  }

  private statsWith(status: Status, statistics: Outcome["statistics"] = {}, savileRow?: Outcome["savileRow"]): Stats {
    const { settings, route } = this.context;
    return stamped({
      status,
      totalTime: Number(
        (settings.gathered?.parts.reduce((sum, { seconds = 0 }) => sum + seconds, 0) ?? this.seconds).toFixed(3),
      ),
      solver: this.solver.solver,
      backend: this.solver.backend,
      ...circumstances(settings, this.model, this.parameters),
      comparedAs: settings.comparedAs ?? (this.solver.solver === route.solver ? undefined : route.solver),
      ...this.results(),
      bound: this.bound?.toString(),
      gap: this.gap,
      history: settings.gathered ? undefined : this.objective && this.history,
      timeLimit: this.usedItsTime && status === "TimeOut" ? settings.limitTimePerRun : undefined,
      stoppedBy: status === "OK" ? undefined : this.limit,
      maximising: this.objective && this.maximising,
      ...settings.gathered,
      savilerowInfo: statistics,
    }, savileRow);
  }
}

/** Gives a run its parts: cuts its search, or takes up an earlier cut and cuts again the parts that ran out of time. */
import { join } from "node:path";
import { cut, restricted } from "../../cutting/mod.ts";
import { cutoffIn } from "../../cutting/objective.ts";
import { digestOf } from "../../digest.ts";
import { Model } from "../../pipeline/model.ts";
import type { InputFile } from "../../syntax/source.ts";
import { earlierFiles, objectiveOf, solutionsAmong } from "../earlier.ts";
import { makeDirectory, uniqueSuffix } from "../files.ts";
import { Journal, journalNames, RECORDS } from "../journal.ts";
import { lock } from "../lock.ts";
import { counted, type Log } from "../log.ts";
import { type Settings, stemFor, type Task, timeAllowed } from "../plan.ts";
import type { Setups } from "../setups.ts";
import type { Stats } from "../stats.ts";
import { listed } from "../summary.ts";
import { parametersFrom, readSources } from "../tables.ts";
import { type Cut, type Piece, readCut, writeCut } from "./cut-file.ts";
import { instanceOf, partsDirectory, type Purpose, type Standing, Whole } from "./whole.ts";

/** A part that is cut again fills the places that the others have left free, but its size is unknown, so not all. */
const [FEWEST_PIECES, MOST_PIECES] = [2, 16];
const NAME_DIGITS = 4;

export interface Request {
  readonly split: number;
  readonly resume: boolean;
  readonly shard?: { readonly index: number; readonly count: number };
  readonly dryRun: boolean;
}

/** Whether a part had all the time that it could have, and would have no more now. Ctrl-C says nothing of its size. */
function isTooLong({ status, stoppedBy, timeAllowed: had }: Stats, settings: Settings): boolean {
  if (status !== "TimeOut" || !stoppedBy || stoppedBy === "SIGINT" || stoppedBy === "SIGHUP") return false;
  return had === undefined || (timeAllowed(settings) ?? Infinity) <= had;
}

export class Cutter {
  private readonly setups: Setups;
  private readonly task: Task;
  private readonly log: Log;
  private readonly directory: string;
  private readonly model: Model;
  private readonly parameters: InputFile;

  private constructor(setups: Setups, task: Task, log: Log, model: Model, parameters: Uint8Array) {
    [this.setups, this.task, this.log, this.model] = [setups, task, log, model];
    this.directory = partsDirectory(setups, task);
    this.parameters = { name: `${this.stem}.eprime-param`, bytes: parameters };
  }

  /** Throws a UserError if the parameters are refused. */
  static async open(setups: Setups, task: Task, log: Log): Promise<Cutter> {
    const model = new Model(task.models[0]);
    const [{ settings }, { specification }] = [setups, model.problem];
    const sources = readSources(task.parameters, settings.tables);
    const given = settings.with?.length
      ? (await (await import("../replanning.ts")).replanOf(specification, sources, settings, log)).parameters
      : await parametersFrom(specification, sources, log);
    return new Cutter(setups, task, log, model, model.translateParameters(given).bytes);
  }

  private get stem(): string {
    return stemFor(this.task, this.task.models[0]);
  }

  /** The shards of a command all come here, and the first to arrive does the work. */
  async prepare(request: Request, purposeOf: (model: Model) => Purpose): Promise<Whole> {
    makeDirectory(join(this.directory, RECORDS));
    const held = await lock(join(this.directory, RECORDS, "cut.lock"));
    try {
      held.keepAlive();
      const last = readCut(this.directory);
      const isKept = request.resume || request.dryRun || request.shard && last?.asked === request.split;
      const wholeOf = (cut: Cut) => new Whole(this.setups, this.task, cut, purposeOf(this.model));
      const whole = last && isKept && last.instance === instanceOf(this.setups, this.task)
        ? this.takeUp(wholeOf(last), request)
        : this.clearFor(wholeOf(this.cutAfresh(request.split)));
      if (request.resume) this.postEarlierBest(whole);
      return whole;
    } finally {
      held.release();
      this.model.problem.core.close();
    }
  }

  private cutUnder(conditions: readonly string[], count: number): string[][] {
    const { name, text } = this.model.source;
    return cut({ name, text: restricted(text, conditions) }, this.parameters, count);
  }

  private cutAfresh(asked: number): Cut {
    const parts = this.cutUnder([], asked)
      .map((conditions, slot) => ({ name: String(slot + 1).padStart(NAME_DIGITS, "0"), conditions, slot }));
    this.log.say(`Cut ${this.stem} into ${counted(parts.length, "part")}.`);
    return { id: digestOf(uniqueSuffix()).slice(0, 8), instance: instanceOf(this.setups, this.task), asked, parts };
  }

  private clearFor(whole: Whole): Whole {
    writeCut(this.directory, whole.cut);
    for (const name of journalNames(this.directory)) Journal.discard(this.directory, name);
    whole.board.clear();
    return whole;
  }

  private takeUp(whole: Whole, { resume, dryRun }: Request): Whole {
    const standings = whole.standings();
    const counts = whole.board.counts();
    for (const { piece: { name }, stats } of standings) {
      const count = stats?.status === "OK" && whole.purpose.enough ? stats.solutions ?? 0 : 0;
      if (count !== (counts.get(name) ?? 0)) whole.board.setCount(name, count);
    }
    if (!resume || whole.isDecided(standings)) return whole;
    const tooLong = standings.filter(({ stats }) => !dryRun && stats && isTooLong(stats, this.setups.settings));
    const count = Math.min(MOST_PIECES, Math.max(FEWEST_PIECES, Math.floor(whole.cut.asked / tooLong.length)));
    const pieces = new Map(tooLong.map(({ piece }) => [piece, this.cutAgain(whole, piece, count)]));
    const wasCut = ({ piece }: Standing): boolean => (pieces.get(piece)?.length ?? 0) > 1;
    const left = standings.filter((each) => each.stats?.status !== "OK" && !wasCut(each)).map(({ piece }) =>
      piece.name
    );
    if (left.length > 0) this.log.say(`Still to do in ${this.stem}: ${listed("part", left)}.`);
    if (!standings.some(wasCut)) return whole;
    const cut = { ...whole.cut, parts: whole.cut.parts.flatMap((piece) => pieces.get(piece) ?? piece) };
    writeCut(this.directory, cut);
    for (const { piece, task } of standings.filter(wasCut)) {
      Journal.discard(this.directory, stemFor(task, task.models[0]));
      this.log.say(`Part ${piece.name} of ${this.stem} ran out of time, and is cut into ${pieces.get(piece)!.length}.`);
    }
    return new Whole(this.setups, this.task, cut, whole.purpose);
  }

  /** What cannot beat the best solution is no work, so the probes are told of that. */
  private cutAgain({ board, purpose }: Whole, piece: Piece, count: number): Piece[] {
    const best = purpose.maximising === undefined ? undefined : board.best(purpose.maximising)?.inModel;
    const cutoff = best === undefined ? undefined : cutoffIn(this.model.source, best);
    const cuts = this.cutUnder([...piece.conditions, ...cutoff ? [cutoff] : []], count);
    return cuts.length === 1 ? [piece] : cuts.map((conditions, i) => ({
      name: `${piece.name}-${i + 1}`,
      conditions: [...piece.conditions, ...conditions],
      slot: piece.slot + i,
    }));
  }

  /** The best solution of an unfinished run, which may not have been in parts, is the one to beat. */
  private postEarlierBest({ board, cut, purpose: { maximising } }: Whole): void {
    if (maximising === undefined) return;
    const { outputDirectory } = this.setups.settings;
    const { problem } = this.model;
    const entries = earlierFiles(outputDirectory, this.stem, { key: "", instance: cut.instance });
    for (const solution of solutionsAmong(outputDirectory, entries)) {
      const objective = objectiveOf(problem, solution);
      if (objective) board.post({ objective }, problem.printSolution("plain", Infinity), maximising);
    }
  }
}

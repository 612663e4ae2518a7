/** A run that is done in parts: their tasks, and how far each has got. */
import { join } from "node:path";
import { isBetter } from "../../solvers/engines/team.ts";
import { instanceKey } from "../earlier.ts";
import { type Part, stemFor, type Task } from "../plan.ts";
import { recordedRun } from "../resume.ts";
import type { Setups } from "../setups.ts";
import type { Stats } from "../stats.ts";
import { contentsAt } from "../tables.ts";
import { Board } from "./board.ts";
import type { Cut, Piece } from "./cut-file.ts";
import { CUTOFF } from "./part-route.ts";

/** What the parts of a whole have in common, besides its cut. */
export type Purpose = Pick<Part, "keepsSolutions" | "enough" | "maximising" | "copy">;

export interface Standing {
  readonly piece: Piece;
  readonly task: Task;
  /** Missing if the part is lost: it has not ended, or its files are not as it left them. */
  readonly stats?: Stats;
  /** Whether it has a result that cannot be relied on, and so counts as lost. */
  readonly isVoid: boolean;
}

export function partsDirectory({ settings }: Setups, task: Task): string {
  return join(settings.outputDirectory, `${stemFor(task, task.models[0])}.parts`);
}

export function instanceOf({ settings }: Setups, { models: [model], parameters }: Task): string {
  return instanceKey(model, contentsAt(parameters, settings.tables));
}

export class Whole {
  readonly task: Task;
  readonly cut: Cut;
  readonly purpose: Purpose;
  readonly directory: string;
  readonly board: Board;
  private readonly setups: Setups;

  constructor(setups: Setups, task: Task, cut: Cut, purpose: Purpose) {
    [this.setups, this.task, this.cut, this.purpose] = [setups, task, cut, purpose];
    this.directory = partsDirectory(setups, task);
    this.board = new Board({ directory: this.directory, cut: cut.id });
  }

  taskOf({ name, conditions }: Piece): Task {
    const { directory, cut: { id, instance } } = this;
    return { ...this.task, copy: false, part: { ...this.purpose, name, conditions, directory, cut: id, instance } };
  }

  standingOf(piece: Piece): Standing {
    const task = this.taskOf(piece);
    const stats = recordedRun(this.setups, task, task.models[0]);
    const isVoid = stats !== undefined && !this.isSupported(stats);
    return { piece, task, stats: isVoid ? undefined : stats, isVoid };
  }

  standings(): Standing[] {
    return this.cut.parts.map((piece) => this.standingOf(piece));
  }

  /** Whether the parts that have finished answer the question. */
  isDecided(standings: readonly Standing[]): boolean {
    const finished = standings.filter(({ stats }) => stats?.status === "OK");
    const found = finished.reduce((sum, { stats }) => sum + (stats!.solutions ?? 0), 0);
    return finished.length === standings.length || found >= (this.purpose.enough ?? Infinity);
  }

  /** That a part has nothing better than some solution is of use only while that solution, or a better, is there. */
  private isSupported({ savilerowInfo }: Stats): boolean {
    const { maximising = false } = this.purpose;
    const cutoff = savilerowInfo[CUTOFF]?.split(",").map(BigInt);
    const best = cutoff && this.board.best(maximising);
    return !cutoff || best !== undefined && !isBetter(cutoff, best.objective, maximising);
  }
}

/** The solution that is kept with a draft, since solving again might not find it, and the line that offers it. */
import { digestOf } from "../digest.ts";
import { objectiveText, type Solution } from "../pipeline/plain-values.ts";
import type { Desk } from "./desk.ts";
import { byId } from "./dom.ts";
import { downloadSolution } from "./files.ts";
import type { Shelf } from "./shelf.ts";
import type { Goal, KeptSolution, Work } from "./work.ts";

function basisOf({ specification, parameters }: Work): string {
  return digestOf(specification) + digestOf(parameters);
}

function isWorse(objective: readonly bigint[], than: readonly string[], goal: Goal): boolean {
  const at = objective.findIndex((part, i) => String(part) !== than[i]);
  return at >= 0 && objective[at] > BigInt(than[at]) === (goal === "minimising");
}

export class Kept {
  private readonly shelf: Shelf;

  constructor(desk: Desk, shelf: Shelf, show: (text: string) => void) {
    this.shelf = shelf;
    byId("show-kept").onclick = () => show(shelf.solution!.text);
    byId("save-kept").onclick = () => downloadSolution(desk.work, shelf.solution!.text);
    byId("drop-kept").onclick = () => this.set(undefined);
  }

  /** Keeps the best of a run that did not end, unless the one that is kept is better for the same problem. */
  offer(work: Work, { text, objective }: Solution, goal: Goal | undefined): void {
    const [old, basis] = [this.shelf.solution, basisOf(work)];
    if (!objective || !goal || old?.text === text && old.basis === basis) return;
    if (old?.objective && old.basis === basis && isWorse(objective, old.objective, goal)) return;
    this.set({ text, objective: objective.map(String), basis });
  }

  /** A run of the same problem has proven its optimum, so the kept solution has nothing to add. */
  supersede(work: Work): void {
    if (this.shelf.solution?.basis === basisOf(work)) this.set(undefined);
  }

  refresh(): void {
    const { solution } = this.shelf;
    byId("kept").hidden = !solution;
    const objective = solution?.objective ? `, with objective ${objectiveText(solution.objective)}` : "";
    byId("kept-text").textContent = `The best solution of a stopped run is kept with this draft${objective}.`;
  }

  private set(solution: KeptSolution | undefined): void {
    this.shelf.keep(solution);
    this.refresh();
  }
}

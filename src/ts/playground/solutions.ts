/** The solutions of one run: the plot, the buttons that page through them, and the pictures of the one on show. */
import { Ended } from "../browser/calls.ts";
import type { PlannedSolution as Solution } from "../library.ts";
import type { Picture } from "../pictures/mod.ts";
import { objectiveText } from "../pipeline/plain-values.ts";
import { newAssistant, refresher } from "./assistant.ts";
import type { Desk } from "./desk.ts";
import { byId, download, make, present } from "./dom.ts";
import { downloadSolution, downloadWorkbook, solutionStem } from "./files.ts";
import { mistakesIn } from "./mistakes.ts";
import { plotOf, type Point } from "./plot.ts";
import { showScore, verdictOf } from "./score.ts";
import type { View } from "./viewing.ts";
import type { Work } from "./work.ts";

/** Of all the solutions' text. With their values, that is a few hundred megabytes, which a tab can hold. */
const MOST_CHARACTERS = 20_000_000;
const MOST_KEPT = 100_000;
const LONGEST_SHOWN = 100_000;

function figureOf({ name, svg, text }: Picture): HTMLElement {
  const caption = make("figcaption", {}, name);
  if (!svg) return make("figure", { className: "plain" }, caption, make("code", {}, text));
  const drawing = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  return make("figure", {}, caption, make("div", { className: "drawing", tabIndex: 0 }, drawing));
}

export class Solutions {
  count = 0;
  work: Work | undefined;
  private readonly desk: Desk;
  private readonly assistant = newAssistant();
  /** By index. An optimisation that fills it loses its earliest. */
  private readonly kept = new Map<number, Solution>();
  private readonly draw = refresher(() => this.drawPictures(), 30, this.assistant);
  private characters = 0;
  private points: Point[] = [];
  private seconds = 0;
  /** The one that was paged to. Without it, the view follows the latest. */
  private picked: number | undefined;

  /** Whether they may break constraints, since no solver gave them for this text. */
  private areSuspect = false;

  constructor(desk: Desk) {
    this.desk = desk;
    byId("score").ontoggle = () => this.draw();
    const number = byId<HTMLInputElement>("number");
    byId("first").onclick = () => this.pick(0);
    byId("previous").onclick = () => this.pick(this.index - 1);
    byId("next").onclick = () => this.pick(this.index + 1);
    byId("last").onclick = () => this.pick(Infinity);
    number.onchange = () => {
      this.pick(Number.isNaN(number.valueAsNumber) ? this.index : Math.round(number.valueAsNumber) - 1);
      number.valueAsNumber = this.index + 1;
    };
    byId("save-solution").onclick = () => downloadSolution(this.work!, this.shown!.text);
    byId("save-solutions").onclick = () => download(`${solutionStem(this.work!)}.solutions`, this.allText());
    byId("save-solution-workbook").onclick = () => {
      const making = this.assistant.call("solutionWorkbook", this.work!, this.shown!.text);
      downloadWorkbook(`${solutionStem(this.work!)}.solution`, making);
    };
    new ResizeObserver(() => requestAnimationFrame(() => this.drawPlot())).observe(byId("results"));
  }

  get latest(): Solution | undefined {
    return this.kept.get(this.count - 1);
  }

  get shown(): Solution | undefined {
    return this.kept.get(this.index);
  }

  get isFull(): boolean {
    return this.characters >= MOST_CHARACTERS || this.kept.size >= MOST_KEPT;
  }

  reset(work?: Work): void {
    [this.work, this.count, this.characters, this.points, this.picked] = [work, 0, 0, [], undefined];
    this.areSuspect = false;
    this.kept.clear();
    byId("solution").hidden = byId("plot").hidden = true;
    byId("pictures").replaceChildren();
  }

  /** Shows a plan alone, with all that it breaks. */
  inspect(work: Work, plan: Solution): void {
    this.reset(work);
    this.areSuspect = true;
    this.add({ values: plan.values, text: plan.text }, 0);
  }

  add(solution: Solution, seconds: number): void {
    while (this.isFull) {
      this.characters -= this.kept.get(this.earliest)!.text.length;
      this.kept.delete(this.earliest);
    }
    this.kept.set(this.count++, solution);
    this.characters += solution.text.length;
    if (solution.objective) this.points.push({ seconds, objective: solution.objective[0] });
    this.seconds = seconds;
    this.draw();
  }

  /** Draws the plot on to this time. */
  advance(seconds: number): void {
    this.seconds = seconds;
    this.drawPlot();
  }

  private get earliest(): number {
    return this.count - this.kept.size;
  }

  private get index(): number {
    return Math.max(this.picked ?? this.count - 1, this.earliest);
  }

  private pick(index: number): void {
    this.picked = index >= this.count - 1 ? undefined : Math.max(index, this.earliest);
    this.draw();
  }

  /** As `--solutions-in-one-file` writes them. */
  private allText(): string {
    return [...this.kept].map(([i, { text }]) => `$ Solution: ${String(i + 1).padStart(6, "0")}\n${text}\n\n`).join("");
  }

  private drawPlot(): void {
    const plot = byId("plot");
    plot.hidden = this.points.length === 0;
    if (plot.hidden || plot.clientWidth === 0) return;
    byId("plotted").replaceChildren(plotOf(this.points, this.index, this.seconds, byId("plotted").clientWidth));
  }

  private showPosition(index: number, objective: Solution["objective"]): void {
    const number = byId<HTMLInputElement>("number");
    byId("position").textContent = `Solution ${index + 1} of ${this.count}`;
    if (objective) byId("position").append(" ", make("span", { className: "badge" }, objectiveText(objective)));
    byId("paging").hidden = byId("save-solutions").hidden = this.count === 1;
    Object.assign(number, { min: this.earliest + 1, max: this.count });
    if (document.activeElement !== number) number.valueAsNumber = index + 1;
    byId("first").ariaDisabled = byId("previous").ariaDisabled = String(!this.kept.has(index - 1));
    byId("last").ariaDisabled = byId("next").ariaDisabled = String(!this.kept.has(index + 1));
  }

  private showScore(work: Work, { score, mistakes }: View, { changes }: Solution): void {
    const verdict = score ? verdictOf(score) : mistakes && "cannot be worked out";
    byId("verdict").textContent = verdict ? `Score: ${verdict}` : "Score";
    byId("verdict").className = mistakes || score?.valid === false ? "bad" : "";
    const account = score ? showScore(this.desk, work, score, changes) : [mistakes && this.desk.listOf(work, mistakes)];
    byId("account").replaceChildren(...present(account));
  }

  private async drawPictures(): Promise<void> {
    const { work, shown, index, points } = this;
    if (!work || !shown) return;
    // The text is there whatever becomes of the pictures.
    const isScored = this.areSuspect || byId<HTMLDetailsElement>("score").open;
    const view = await this.assistant.call("view", work, shown, isScored)
      .catch((error): View => ({ pictures: [], mistakes: error instanceof Ended ? undefined : mistakesIn(error) }));
    if (points !== this.points) return;
    this.showPosition(index, shown.objective ?? view.score?.objective);
    this.showScore(work, view, shown);
    const frames = (): Element[] => [...document.querySelectorAll("#pictures .drawing")];
    const scrolled = frames().map(({ scrollLeft }) => scrollLeft);
    byId("pictures").replaceChildren(...view.pictures.map(figureOf));
    frames().forEach((frame, i) => frame.scrollLeft = scrolled[i] ?? 0);
    const text = shown.text.replace(/^language .*/, "").trim();
    byId("solution-text").textContent = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
    byId("solution").hidden = false;
    this.drawPlot();
  }
}

/** The two editors and the list of mistakes below them, kept in step with what is typed. */
import { Ended } from "../browser/calls.ts";
import { newAssistant, refresher } from "./assistant.ts";
import { button, byId, type Child, make, withCode } from "./dom.ts";
import { Editor, type Version } from "./editor.ts";
import type { Analysis } from "./language.ts";
import { firstErrorIn, type Mistake, mistakesIn, type Place } from "./mistakes.ts";
import { notify } from "./notice.ts";
import { BLANK, isJson, isSameText, type Part, PARTS, type Work } from "./work.ts";

interface Findings {
  readonly work: Work;
  readonly mistakes: readonly Mistake[];
}

const LABELS = { specification: "Specification", parameters: "Data" };
const WHEN_EMPTY = { specification: "find x : int(1..9) such that x * x = 49", parameters: "letting n be 8" };
const FORMATTED_WIDTH = 88;

export class Desk {
  readonly language = newAssistant();
  private readonly core = newAssistant();
  private readonly editors: Readonly<Record<Part, Editor>>;
  private readonly onChange: () => void;
  private readonly versions = new WeakMap<Work, Readonly<Record<Part, Version>>>();
  private readonly relabellers = new WeakMap<Element, () => void>();
  private current = BLANK;
  private listed: Findings = { work: BLANK, mistakes: [] };
  /** The last analysis that found no error, with the text that it is of. */
  private sound: Findings | undefined;
  private readonly analyse = refresher(() => this.showAnalysis(), 40);
  private readonly checkData = refresher(() => this.showDataMistakes(), 300, this.core);

  constructor(onChange: () => void) {
    this.onChange = onChange;
    this.editors = { specification: this.editorOf("specification"), parameters: this.editorOf("parameters") };
  }

  get work(): Work {
    return this.current;
  }

  load(work: Work): void {
    for (const part of PARTS) this.editors[part].load(work[part]);
    this.set({ ...work });
    this.showMistakes([]);
    this.analyse();
  }

  retitle(title: string): void {
    this.set({ ...this.work, title });
  }

  /** No representation leaves the choice to Conjure. */
  choose(find: string, representation: string | undefined): void {
    const others = this.work.choices.filter(([name]) => name !== find);
    this.set({ ...this.work, choices: representation ? [...others, [find, representation]] : others });
    this.onChange();
  }

  /** Marks nothing if the text has changed since `work`. */
  markConflict(work: Work, places: readonly Place[]): void {
    if (isSameText(work, this.work)) this.editors.specification.markConflict(places);
  }

  /** A link to a place in `work`, which follows its text through later edits. */
  linkTo(work: Work, place: Place): HTMLElement {
    const now = (): Place | undefined => this.follow(work, place);
    const link = button("", () => now() && this.editors[place.part].select(now()!), "place");
    const relabel = (): void => {
      const line = now()?.line;
      link.textContent = line ? `${place.part === "parameters" ? "Data, line" : "Line"} ${line}` : "Removed";
      link.ariaDisabled = String(!line);
    };
    relabel();
    this.relabellers.set(link, relabel);
    return link;
  }

  listOf(work: Work, mistakes: readonly Mistake[]): HTMLElement {
    const items = mistakes.map(({ severity, message, hint, place, fix }) => {
      const mend = (): void => void (isSameText(work, this.work) && this.editors[place!.part].mend(fix!.edit));
      const cure: Child = fix
        ? make("button", { type: "button", className: "small", onclick: mend }, ...withCode(fix.title))
        : hint && make("span", { className: "hint" }, ...withCode(hint));
      const link = place && this.linkTo(work, place);
      return make("li", { className: severity }, link, " ", ...withCode(message), " ", cure);
    });
    return make("ul", { className: "mistakes" }, ...items);
  }

  /** Goes round the mistakes of both editors, forwards or backwards from the cursor. */
  goToMistake(direction: 1 | -1): void {
    const { work, mistakes } = this.listed;
    const order = (a: Pick<Place, "part" | "start">, b: typeof a): number =>
      direction * (PARTS.indexOf(a.part) - PARTS.indexOf(b.part) || a.start - b.start);
    const places = mistakes.flatMap(({ place }) => (place && this.follow(work, place)) ?? []).sort(order);
    const part = PARTS.find((each) => this.editors[each].hasFocus);
    const next = places.find((place) => part && order(place, { part, start: this.editors[part].cursor }) > 0) ??
      places[0];
    if (!next) return notify(mistakes[0]?.message ?? "There are no mistakes.");
    this.editors[next.part].select(next);
    this.editors[next.part].showHover();
  }

  private set(work: Work): void {
    const { specification, parameters } = this.editors;
    this.versions.set(this.current = work, { specification: specification.version, parameters: parameters.version });
  }

  private follow(work: Work, place: Place): Place | undefined {
    const version = this.versions.get(work)?.[place.part];
    return version && this.editors[place.part].follow(place, version);
  }

  private async format(part: Part): Promise<void> {
    const { work } = this;
    if (isJson(work[part])) return notify("Format lays out Essence, and leaves JSON as it is.");
    try {
      const edit = await this.language.call("format", work, part, FORMATTED_WIDTH);
      if (!edit) notify("It is formatted already.");
      else if (isSameText(work, this.work)) this.editors[part].apply(edit);
    } catch (error) {
      const { place, message } = firstErrorIn(error);
      notify(`It cannot be formatted${place ? ` until the mistake on line ${place.line} is mended` : ""}: ${message}`);
      if (place && isSameText(work, this.work)) this.editors[part].select(place);
    }
  }

  private editorOf(part: Part): Editor {
    const format = byId(`format-${part}`).onclick = () => this.format(part);
    return new Editor(byId(part), LABELS[part], WHEN_EMPTY[part], {
      hover: (offset) => this.language.call("hover", this.work, part, offset),
      complete: (offset) => this.language.call("complete", this.work, part, offset),
      format,
      onChange: () => {
        this.set({ ...this.work, [part]: this.editors[part].text });
        for (const link of document.querySelectorAll(".place")) this.relabellers.get(link)?.();
        // An editor takes no change while it is telling of one.
        queueMicrotask(() => this.markConflict(this.work, []));
        this.analyse();
        this.onChange();
      },
    });
  }

  private async showAnalysis(): Promise<void> {
    const { work } = this;
    const { mistakes, highlights } = await this.language.call("analyse", work)
      .catch((error): Partial<Analysis> & Pick<Analysis, "mistakes"> => ({ mistakes: mistakesIn(error) }));
    if (!isSameText(work, this.work)) return;
    for (const part of PARTS) this.editors[part].colour(highlights?.[part] ?? []);
    this.showMistakes(mistakes);
    if (mistakes.some(({ severity }) => severity === "error")) return;
    this.sound = { work, mistakes };
    this.checkData();
  }

  private async showDataMistakes(): Promise<void> {
    const { work, mistakes } = this.sound!;
    const found = await this.core.call("checkData", work)
      .catch((error) => error instanceof Ended ? [] : mistakesIn(error));
    const fresh = found.filter(({ message }) => !mistakes.some((known) => known.message === message));
    if (fresh.length > 0 && isSameText(work, this.work)) this.showMistakes([...fresh, ...mistakes]);
  }

  private showMistakes(mistakes: readonly Mistake[]): void {
    for (const part of PARTS) this.editors[part].underline(mistakes.filter(({ place }) => place?.part === part));
    this.listed = { work: this.work, mistakes };
    byId("mistakes").replaceChildren(...mistakes.length > 0 ? [this.listOf(this.work, mistakes)] : []);
  }
}

/** Which work is on the desk: the menu of examples and drafts, links, and keeping the draft up to date. */
import { digestOf } from "../digest.ts";
import type { Desk } from "./desk.ts";
import { byId, make } from "./dom.ts";
import * as drafts from "./drafts.ts";
import { fragmentOf, isLink, workOfFragment } from "./links.ts";
import { notify } from "./notice.ts";
import { saveSetting, setting } from "./storage.ts";
import { BLANK, type Contents, isSameText, type KeptSolution, LONGEST_TITLE, type Saved, type Work } from "./work.ts";

type Entry = drafts.Draft | Work;

export interface ShelfEvents {
  /** The last moment to `keep` a solution of the work on the desk. */
  onLeave(): void;
  onOpen(): void;
}

const SAVE_AFTER_MS = 250;

function labelOf(entry: Entry): string {
  if (!("key" in entry)) return entry === BLANK ? "A blank page" : entry.title;
  const time = new Date(entry.savedAt).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  const data = (entry.record.files as Work["files"])?.parameters;
  return [entry.title, data, time].filter(Boolean).join(" · ");
}

export class Shelf {
  /** The solution that is kept with the work on the desk. */
  solution: KeptSolution | undefined;
  private readonly desk: Desk;
  private readonly contents: Contents;
  private readonly events: ShelfEvents;
  private readonly menu = byId<HTMLSelectElement>("menu");
  private entries: Entry[] = [];
  private keeper = new drafts.Keeper();
  private isSaved = true;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Settles when all that was asked of the storage is done. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(desk: Desk, contents: Contents, events: ShelfEvents) {
    this.desk = desk;
    this.contents = contents;
    this.events = events;
    this.menu.onchange = () => this.open(this.entries[Number(this.menu.value)]);
    byId("share").onclick = () => this.share();
    byId("rename").onclick = () => this.rename();
    byId("discard").onclick = () => this.inTurn(() => this.discard());
    const saveAll = (): boolean => (events.onLeave(), this.saveNow());
    addEventListener("hashchange", () => this.followLink());
    addEventListener("storage", () => this.inTurn(() => this.noteOtherTab()));
    addEventListener("pagehide", saveAll);
    addEventListener("beforeunload", (event) => saveAll() || event.preventDefault());
    // A phone may end a hidden page without a word.
    document.addEventListener("visibilitychange", () => document.hidden && this.inTurn(() => this.save()));
  }

  /** A link comes first; then files from the command line, if this tab has not seen them; then where work left off. */
  async start(): Promise<void> {
    const { opened, examples } = this.contents;
    const digest = digestOf(JSON.stringify(opened ?? null));
    const areFilesNew = setting("opened", "sessionStorage") !== digest;
    saveSetting("opened", digest, "sessionStorage");
    if (!await this.followLink()) {
      const last = opened && areFilesNew ? opened : drafts.shownBeforeReload() ?? drafts.allDrafts()[0];
      if (!last || !await this.open(last)) await this.open(examples[0] ?? BLANK);
    }
    await drafts.sweep();
  }

  noteEdit(): void {
    this.dropLink();
    this.saveSoon();
  }

  keep(solution: KeptSolution | undefined): void {
    this.solution = solution;
    this.saveSoon();
  }

  /** Work that is neither an example nor a draft becomes a draft at once. Gives whether it is on the desk. */
  open(entry: Entry): Promise<boolean> {
    return this.inTurn(async () => {
      const isStock = !("key" in entry) && this.isStock(entry);
      await this.save();
      const draft = "key" in entry ? drafts.latestOf(entry) : isStock ? undefined : await drafts.draftWith(entry);
      const saved = draft ? await drafts.load(draft) : "key" in entry ? undefined : { work: entry };
      if (!saved) notify("That draft cannot be opened: the browser no longer has all of it.");
      else this.events.onLeave();
      if (!saved || !await this.save() && !confirm("Your work could not be kept, and will be lost. Go on?")) {
        this.fillMenu();
        return false;
      }
      // The draft on the desk may have just been saved again.
      if (!draft || draft.id !== this.keeper.draft?.id) this.show(saved, draft);
      this.isSaved = isStock || draft !== undefined;
      if (await this.save()) this.dropLink();
      return true;
    });
  }

  private get saved(): Saved {
    return { work: this.desk.work, solution: this.solution };
  }

  private isStock(work: Work): boolean {
    return work.choices.length === 0 && !work.files &&
      [BLANK, ...this.contents.examples].some((each) => each.title === work.title && isSameText(each, work));
  }

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(task);
    this.queue = result.catch(reportError);
    return result;
  }

  private show({ work, solution }: Saved, draft?: drafts.Draft): void {
    [this.keeper, this.solution, this.isSaved] = [new drafts.Keeper(draft), solution, true];
    this.desk.load(work);
    drafts.remember(work, draft);
    this.fillMenu();
    this.events.onOpen();
  }

  private saveSoon(): void {
    this.isSaved = false;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.inTurn(() => this.save()), SAVE_AFTER_MS);
  }

  /** Gives whether all is safe. */
  private saveNow(savedAt?: number): boolean {
    if (this.isSaved) return true;
    const { keeper } = this;
    const before = keeper.draft;
    if (!keeper.save(this.saved, savedAt)) return false;
    const draft = keeper.draft!;
    this.isSaved = true;
    this.desk.retitle(draft.title);
    drafts.remember(this.desk.work, draft);
    if (draft.id === before?.id && draft.title === before.title) return true;
    this.fillMenu();
    if (before && draft.id !== before.id) {
      notify(`Another tab has changed “${before.title}”. What you see here is kept as “${draft.title}”.`);
    }
    return true;
  }

  private async save(savedAt?: number): Promise<boolean> {
    for (const areAllMoved of [false, true]) {
      if (!this.isSaved) await this.keeper.prepare(this.saved, areAllMoved);
      if (this.saveNow(savedAt)) return true;
    }
    notify("This browser has no room to keep your work. Download it before you leave.");
    return false;
  }

  private async noteOtherTab(): Promise<void> {
    const { fate, draft } = this.keeper;
    if (fate === "changed") {
      // A copy that was not edited keeps its time, so that a new tab opens the newer text.
      const savedAt = this.isSaved ? draft!.savedAt : undefined;
      this.isSaved = false;
      await this.save(savedAt);
    } else if (fate === "deleted") {
      this.keeper = new drafts.Keeper();
      drafts.remember(this.desk.work);
      notify(`Another tab has deleted “${draft!.title}”. It is kept again if you edit it.`);
    }
    this.fillMenu();
  }

  private fillMenu(): void {
    const { contents: { examples, opened }, desk: { work }, keeper: { draft } } = this;
    const groups: [string, Entry[]][] = [
      ["Start from", [BLANK, ...opened ? [opened] : []]],
      ["Examples", [...examples]],
      ["Your drafts", drafts.allDrafts()],
    ];
    const isShown = (entry: Entry): boolean =>
      "key" in entry ? entry.key === draft?.key : !draft && isSameText(entry, work);
    const shown = groups.flatMap(([, entries]) => entries).find(isShown) ?? work;
    if (!groups.some(([, entries]) => entries.includes(shown))) groups[0][1].push(shown);
    this.entries = groups.flatMap(([, entries]) => entries);
    const optionOf = (entry: Entry) => new Option(labelOf(entry), String(this.entries.indexOf(entry)));
    this.menu.replaceChildren(
      ...groups.filter(([, { length }]) => length > 0)
        .map(([label, entries]) => make("optgroup", { label }, ...entries.map(optionOf))),
    );
    this.menu.value = String(this.entries.indexOf(shown));
    byId("discard").hidden = !draft;
    document.title = `${work.title} · Conjure playground`;
  }

  private rename(): void {
    const title = prompt("A name for this draft", this.desk.work.title)?.trim().slice(0, LONGEST_TITLE);
    if (!title) return;
    this.desk.retitle(title);
    this.noteEdit();
  }

  private async discard(): Promise<void> {
    await this.save();
    const { draft } = this.keeper;
    if (!draft || !confirm(`Delete “${draft.title}” for good?`)) return;
    drafts.discard(draft);
    this.dropLink();
    this.show({ work: this.contents.examples.find(({ title }) => draft.title.startsWith(title)) ?? BLANK });
  }

  private async share(): Promise<void> {
    const { work } = this.desk;
    const fragment = await fragmentOf(work);
    if (!fragment) return notify("This is too large for a link. Download the files instead.");
    const link = new URL(fragment, location.href).href;
    if (isSameText(work, this.desk.work)) history.replaceState(null, "", link);
    const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    notify(`${isCopied ? "The link is copied" : "The link is in the address bar"}. It holds the work itself.`);
  }

  private async followLink(): Promise<boolean> {
    if (!isLink(location.hash)) return false;
    const work = await workOfFragment(location.hash);
    if (!work) notify("That link cannot be opened. It may have been cut short.");
    return work !== undefined && this.open(work);
  }

  /** A link in the address bar would undo later edits at the next reload. */
  private dropLink(): void {
    if (isLink(location.hash)) history.replaceState(null, "", location.pathname + location.search);
  }
}

/**
 * Work that the browser keeps. Tabs share the storage and cannot lock it, so a record is never written over: a save
 * adds a revision under a new key, and then removes the one that it was made from. Whatever a stale tab saves or
 * deletes, it cannot reach text that it has not seen.
 */
import { keysIn, longTexts, read, remove, type Stored, write } from "./storage.ts";
import { isSameText, type KeptSolution, type Saved, type Work, workIn } from "./work.ts";

export interface Draft {
  /** Of this revision. */
  readonly key: string;
  /** The same for every revision of a draft. */
  readonly id: string;
  readonly savedAt: number;
  readonly title: string;
  readonly record: Stored;
}

/** Stands in a record for a text that is in the database. */
interface LongText {
  readonly id: string;
  readonly length: number;
}

/** The number is the version of the format. A record of version 1 is one of version 2 with no id or long text. */
const DRAFT = "conjure-playground/2/draft/";
const ANY_DRAFT = /^conjure-playground\/[12]\/draft\//;
const SHOWN = "conjure-playground/1/shown";
const TEXTS = ["specification", "parameters", "solution"] as const;
/** All records share about five million characters, so this leaves room for fifty drafts at the least. */
const LONGEST_IN_RECORD = 32_000;
/** A long text is stored before the record that names it. None waits this long for its record. */
const ORPHAN_AFTER_MS = 60_000;

function newId(): string {
  return `${Date.now()}-${Math.random().toString(36).slice(2)}`;
}

function isLong(text: unknown): text is LongText {
  return typeof (text as Partial<LongText> | null)?.id === "string";
}

function longIdsOf({ record }: Draft): string[] {
  return TEXTS.map((name) => record[name]).filter(isLong).map(({ id }) => id);
}

function draftOf(key: string, record: Stored): Draft {
  const [id, title] = [String(record.id ?? key), String(record.title || "Untitled")];
  return { key, id, title, savedAt: Number(record.savedAt) || 0, record };
}

function textsOf({ work, solution }: Saved): Record<typeof TEXTS[number], string | undefined> {
  return { specification: work.specification, parameters: work.parameters, solution: solution?.text };
}

function savedIn(record: Stored | null): Saved | undefined {
  const work = workIn(record);
  const { solution: text, objective, basis } = record ?? {};
  const solution: KeptSolution | undefined = typeof text === "string"
    ? { text, objective: Array.isArray(objective) ? objective.map(String) : undefined, basis: String(basis) }
    : undefined;
  return work && { work, solution };
}

/** The latest first. */
export function allDrafts(): Draft[] {
  return keysIn("localStorage").filter((key) => ANY_DRAFT.test(key)).flatMap((key) => {
    const record = read("localStorage", key);
    return record && (typeof record.specification === "string" || isLong(record.specification))
      ? draftOf(key, record)
      : [];
  }).sort((a, b) => b.savedAt - a.savedAt || (a.key < b.key ? 1 : -1));
}

/** The revision if it is still there, or else what has become of it. */
export function latestOf({ key, id }: Partial<Pick<Draft, "key" | "id">>): Draft | undefined {
  const drafts = allDrafts();
  return drafts.find((draft) => draft.key === key) ?? drafts.find((draft) => draft.id === id);
}

/** Nothing if the browser has lost a text of it. */
export async function load({ record }: Draft): Promise<Saved | undefined> {
  const whole = { ...record };
  for (const name of TEXTS) {
    const text = record[name];
    if (isLong(text) && (whole[name] = await longTexts.get(text.id)) === undefined) return undefined;
  }
  return savedIn(whole);
}

/** A draft that holds just this work. */
export async function draftWith(work: Work): Promise<Draft | undefined> {
  for (const draft of allDrafts()) {
    const { specification, parameters = "" } = draft.record as Record<string, string | LongText>;
    if (specification.length !== work.specification.length || parameters?.length !== work.parameters.length) continue;
    const other = (await load(draft))?.work;
    const rest = ({ choices, files }: Work): string => JSON.stringify([choices, files]);
    if (other && isSameText(other, work) && rest(other) === rest(work)) return draft;
  }
}

/** The title, with a number after it if another draft has it. */
export function freeTitle(title: string, own?: Draft): string {
  const taken = new Set(allDrafts().filter(({ key }) => key !== own?.key).map((draft) => draft.title));
  const stem = title.replace(/ \(\d+\)$/, "");
  for (let number = 2; taken.has(title); number++) title = `${stem} (${number})`;
  return title;
}

/** Deletes the long texts that no draft names: those listed, and any that a closed tab left behind. */
export async function sweep(released: readonly string[] = []): Promise<void> {
  const ids = await longTexts.ids();
  const named = new Set(allDrafts().flatMap(longIdsOf));
  const isLeft = (id: string): boolean => released.includes(id) || Date.now() - parseInt(id) > ORPHAN_AFTER_MS;
  await Promise.all(ids.filter((id) => !named.has(id) && isLeft(id)).map(longTexts.delete));
}

export function discard(draft: Draft): void {
  remove("localStorage", draft.key);
  sweep(longIdsOf(draft));
}

/** Notes for a reload what this tab shows. */
export function remember(work: Work, draft?: Draft): void {
  if (!write("sessionStorage", SHOWN, draft ? { key: draft.key, id: draft.id } : work)) remove("sessionStorage", SHOWN);
}

export function shownBeforeReload(): Draft | Work | undefined {
  const shown = read("sessionStorage", SHOWN);
  const [draft, work] = [latestOf(shown ?? {}), workIn(shown)];
  // Version 1 noted the text beside the key, and another tab may have saved over that key since.
  return work && draft?.savedAt !== shown!.savedAt ? work : draft ?? work;
}

/** Saves the revisions of the one draft that a tab shows. */
export class Keeper {
  /** The last revision that this tab read or wrote. */
  draft: Draft | undefined;
  /** The ids of the long texts that it stored. No other tab names them, so it may delete them. */
  private readonly ids = new Map<string, string>();

  constructor(draft?: Draft) {
    this.draft = draft;
  }

  /** What another tab has done to the draft. */
  get fate(): "changed" | "deleted" | undefined {
    const { draft } = this;
    if (!draft) return undefined;
    const latest = allDrafts().find(({ id }) => id === draft.id);
    return !latest ? "deleted" : latest.key !== draft.key || latest.savedAt !== draft.savedAt ? "changed" : undefined;
  }

  /** Puts texts in the database for `save` to name: the long ones, or all of them. */
  async prepare(saved: Saved, areAllMoved = false): Promise<void> {
    if (this.fate) this.ids.clear();
    for (const text of Object.values(textsOf(saved))) {
      if (!text || this.ids.has(text) || text.length <= LONGEST_IN_RECORD && !areAllMoved) continue;
      const id = newId();
      if (await longTexts.put(id, text)) this.ids.set(text, id);
    }
  }

  /**
   * Does not wait, so it serves a page that is closing. Starts a new draft if another tab has touched this one. Gives
   * whether there was room.
   */
  save(saved: Saved, savedAt = Math.max(Date.now(), (this.draft?.savedAt ?? 0) + 1)): boolean {
    const { draft: before, ids } = this;
    const own = this.fate ? undefined : before;
    const { work, solution } = saved;
    const texts = Object.entries(textsOf(saved));
    const record = {
      ...work,
      ...Object.fromEntries(
        texts.map(([name, text]) => [name, text && ids.has(text) ? { id: ids.get(text), length: text.length } : text]),
      ),
      objective: solution?.objective,
      basis: solution?.basis,
      title: own?.title === work.title ? work.title : freeTitle(work.title, own),
      id: own?.id ?? newId(),
      savedAt,
    };
    const key = DRAFT + newId();
    if (!write("localStorage", key, record)) return false;
    this.draft = draftOf(key, record);
    // A tab that still runs version 1 saves under the same key.
    if (before && read("localStorage", before.key)?.savedAt === before.record.savedAt) {
      remove("localStorage", before.key);
    }
    for (const [text, id] of ids) {
      if (texts.some(([, used]) => used === text)) continue;
      ids.delete(text);
      longTexts.delete(id);
    }
    return true;
  }
}

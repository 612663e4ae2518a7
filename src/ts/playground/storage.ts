/** What a browser lets a page store: small records at once, and long texts in a database, which answers later. */

export type Place = "localStorage" | "sessionStorage";
export type Stored = Readonly<Record<string, unknown>>;

const SETTING = "conjure-playground/1/";
const [DATABASE, TEXTS] = ["conjure-playground", "texts"];

/** A browser may refuse storage altogether, and then even naming it throws. */
function attempt<Result>(action: () => Result, otherwise: Result): Result {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export function read(place: Place, key: string): Stored | null {
  return attempt(() => JSON.parse(globalThis[place].getItem(key) ?? "null"), null);
}

/** Gives whether there was room. */
export function write(place: Place, key: string, value: object): boolean {
  return attempt(() => (globalThis[place].setItem(key, JSON.stringify(value)), true), false);
}

export function remove(place: Place, key: string): void {
  attempt(() => globalThis[place].removeItem(key), undefined);
}

export function keysIn(place: Place): string[] {
  return attempt(() => Object.keys(globalThis[place]), []);
}

export function setting(name: string, place: Place = "localStorage"): unknown {
  return read(place, SETTING + name)?.value;
}

export function saveSetting(name: string, value: string, place: Place = "localStorage"): void {
  write(place, SETTING + name, { value });
}

let database: Promise<IDBDatabase> | undefined;

/** Settles once the change is stored. Gives nothing if the browser refuses. */
async function ask<Result>(
  mode: IDBTransactionMode,
  question: (texts: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result | undefined> {
  try {
    database ??= new Promise((resolve, reject) => {
      const opening = indexedDB.open(DATABASE, 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(TEXTS);
      opening.onsuccess = () => resolve(opening.result);
      opening.onerror = reject;
    });
    const transaction = (await database).transaction(TEXTS, mode);
    const request = question(transaction.objectStore(TEXTS));
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    return request.result;
  } catch {
    database = undefined;
    return undefined;
  }
}

export const longTexts = {
  get: (id: string): Promise<string | undefined> => ask("readonly", (texts) => texts.get(id)),
  put: async (id: string, text: string): Promise<boolean> => id === await ask("readwrite", (all) => all.put(text, id)),
  delete: (id: string): Promise<void> => ask("readwrite", (texts) => texts.delete(id)),
  ids: async (): Promise<string[]> => (await ask("readonly", (texts) => texts.getAllKeys()) ?? []).map(String),
};

/** The files that the server knows: those open in the editor, and those beside them on the disk. */
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Location, TextDocuments } from "vscode-languageserver";
import { decodeText } from "../formats/text.ts";
import { readInput, withoutExtension } from "../run/files.ts";
import { EssenceFile } from "../service/mod.ts";
import type { Span } from "../syntax/source.ts";
import { rangeOf } from "./convert.ts";

/** A larger text would hold up the server, so it is only checked, and by a helper. */
const LARGEST_SPECIFICATION = 2 ** 21;
const LARGEST_PARAMETERS = 2 ** 18;
/** Of the parameter files on the disk, this much is searched for a name. */
const MOST_BYTES_SEARCHED = 2 ** 23;

export function holdsValues(uri: string): boolean {
  return /[.-](param|solution)$/i.test(uri);
}

function isTooLarge(uri: string, size: number): boolean {
  return size > (holdsValues(uri) ? LARGEST_PARAMETERS : LARGEST_SPECIFICATION);
}

/** A file that has gone, or cannot be read, is as good as absent. */
function ifPossible<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function pathOf(uri: string): string | undefined {
  return ifPossible(() => fileURLToPath(uri));
}

export class Workspace {
  private readonly open: TextDocuments<TextDocument>;
  private readonly stored = new Map<string, TextDocument>();
  private readonly analysed = new WeakMap<TextDocument, { version?: number; file: EssenceFile }>();
  /** Kept until the message in hand has been answered. */
  private readonly listings = new Map<string, string[]>();

  constructor(open: TextDocuments<TextDocument>) {
    this.open = open;
  }

  document(uri: string): TextDocument | undefined {
    return this.open.get(uri) ?? ifPossible(() => {
      const path = fileURLToPath(uri);
      const { size, mtimeMs } = statSync(path);
      if (isTooLarge(uri, size)) return undefined;
      if (this.stored.get(uri)?.version !== mtimeMs) {
        this.stored.set(uri, TextDocument.create(uri, "essence", mtimeMs, decodeText(readInput(path)).text));
      }
      return this.stored.get(uri);
    });
  }

  /** Nothing for a file that is too large. Its source is named by its URI. */
  file(uri: string): EssenceFile | undefined {
    const document = this.document(uri);
    if (!document || isTooLarge(uri, document.getText().length)) return undefined;
    const specification = this.specificationOf(uri);
    const known = this.analysed.get(document);
    if (known?.version === document.version && known.file.specification === specification) return known.file;
    const file = new EssenceFile(
      { name: uri, text: document.getText() },
      holdsValues(uri) ? { of: specification } : undefined,
      { earlier: known?.file },
    );
    this.analysed.set(document, { version: document.version, file });
    return file;
  }

  locate(span: Span): Location | undefined {
    const document = this.document(span.source.name);
    return document && { uri: document.uri, range: rangeOf(document, span) };
  }

  /** Some editors give a changed text the version that it had. */
  noteChange(document: TextDocument): void {
    const known = this.analysed.get(document);
    if (known) known.version = undefined;
  }

  /**
   * Looks beside a parameter file, and failing that in the folder above. Of several, it takes the one whose name the
   * file's own starts with, and then the one whose givens it best fits.
   */
  specificationOf(uri: string): EssenceFile | undefined {
    const path = /\.param$/i.test(uri) && pathOf(uri);
    if (!path) return undefined;
    const stem = (of: string) => withoutExtension(basename(of));
    const beside = this.filesIn(dirname(path), ".essence");
    const all = beside.length > 0 ? beside : this.filesIn(dirname(dirname(path)), ".essence");
    const named = all.filter((each) =>
      stem(path).startsWith(stem(each)) && !/^\p{L}/u.test(stem(path).slice(stem(each).length))
    );
    const likely = named.length > 0 ? [named.sort((a, b) => b.length - a.length)[0]] : all;
    const files = likely.flatMap((each) => this.file(this.uriOf(each)) ?? []);
    if (files.length < 2) return files[0];
    const text = this.document(uri)?.getText().slice(0, LARGEST_PARAMETERS) ?? "";
    const words = new Set(text.match(/[^\s,"]+(?="?\s+(be\b|=))/g));
    const fit = ({ analysis: { specification: { givens } } }: EssenceFile) => {
      const stated = givens.filter(({ name }) => words.has(name)).length;
      return stated / (givens.length + words.size - stated || 1);
    };
    const best = files.reduce((a, b) => fit(b) > fit(a) ? b : a);
    return fit(best) > 0 ? best : undefined;
  }

  /** Where the name at an offset may occur: a specification, then its parameter files. Some may be too large to search. */
  family(file: EssenceFile, offset: number): { files: EssenceFile[]; skipped: string[] } {
    const head = file.specification ?? file;
    const [files, skipped] = [new Set([head, file]), [] as string[]];
    const found = file.occurrenceAt(offset);
    const isShared = found && !["local", "find"].includes(file.kindOf(found) ?? "local");
    const path = isShared && !head.holdsParameters && pathOf(head.source.name);
    const folders = path
      ? this.filesIn(dirname(path), "").filter((each) => !/[\\/](\.|conjure-output)[^\\/]*$/.test(each))
      : [];
    let bytes = 0;
    for (const each of path ? [dirname(path), ...folders].flatMap((folder) => this.filesIn(folder, ".param")) : []) {
      const uri = this.uriOf(each);
      const member = bytes < MOST_BYTES_SEARCHED || this.open.get(uri) ? this.file(uri) : undefined;
      bytes += member?.source.text.length ?? 0;
      if (member?.specification === head) files.add(member);
      else if (!member && (this.specificationOf(uri) ?? head) === head) skipped.push(basename(each));
    }
    return { files: [...files], skipped };
  }

  /** The editor's own spelling, if the file is open. */
  private uriOf(path: string): string {
    return this.open.keys().find((uri) => pathOf(uri) === path) ?? pathToFileURL(path).href;
  }

  /** With those that are open and have yet to be saved. */
  private filesIn(folder: string, ending: string): string[] {
    if (!this.listings.has(folder)) {
      if (this.listings.size === 0) queueMicrotask(() => this.listings.clear());
      const unsaved = this.open.keys().flatMap((uri) => pathOf(uri) ?? []).filter((path) => dirname(path) === folder);
      const saved = ifPossible(() => readdirSync(folder))?.map((name) => join(folder, name)) ?? [];
      this.listings.set(folder, [...new Set([...saved, ...unsaved])].sort());
    }
    return this.listings.get(folder)!.filter((path) => path.endsWith(ending));
  }
}

/** When two spellings are one name, and which name a misspelt one was meant to be. */
import { nearest } from "../diagnostics/suggest.ts";

/** Headers match whatever their case and spaces. */
export function headerKey(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[\s_\-\u200b\ufeff]+/g, "");
}

/** Members match whatever their case. Accents count, since they may be all that tells two people apart. */
export function memberKey(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[\u200b\ufeff]/g, "").replace(/\s+/g, " ").trim();
}

/** Letters whose accent Unicode does not take apart. */
const STROKED: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

function withoutAccents(text: string): string {
  return headerKey(text).normalize("NFD").replace(/\p{M}/gu, "").replace(/[øłđıßæœ]/g, (letter) => STROKED[letter]);
}

export function nearName(word: string, names: readonly string[]): string | undefined {
  const [bare, candidates] = [withoutAccents(word), names.map(withoutAccents)];
  return names[candidates.indexOf(candidates.includes(bare) ? bare : nearest(bare, candidates) ?? "\n")];
}

export function suggestion(word: string, names: readonly string[]): string | undefined {
  const meant = nearName(word, names);
  return meant === undefined ? undefined : `did you mean \`${meant}\`?`;
}

/** Finds what a header or a table's name stands for: by its exact spelling, or else if only one name is like it. */
export class Names<Named extends { readonly name: string }> {
  private readonly exact: Map<string, Named>;
  private readonly loose = new Map<string, Named | undefined>();

  constructor(all: readonly Named[]) {
    this.exact = new Map(all.map((each) => [each.name, each]));
    for (const each of all) {
      this.loose.set(headerKey(each.name), this.loose.has(headerKey(each.name)) ? undefined : each);
    }
  }

  find(text: string): Named | undefined {
    return this.exact.get(text) ?? this.loose.get(headerKey(text)) ?? this.loose.get(headerKey(withoutUnit(text)));
  }
}

/** `weight` for `weight (kg)`. */
export function withoutUnit(header: string): string {
  return header.replace(/(?<=\S) ?(\([^()]*\)|\[[^[\]]*\]|:)$/, "");
}

const MOST_LISTED = 8;

/** `a`, `b` and 3 more. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => `\`${name}\``);
  const last = names.length > shown.length ? `${names.length - shown.length} more` : shown.pop() ?? "none";
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : last;
}

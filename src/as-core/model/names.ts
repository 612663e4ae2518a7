/** Names for the variables of a model: the user's where Savile Row takes them, and never two alike. */
import { isDigit, isKeyword, isLetter } from "../literals/names";

/** What Savile Row reserves beyond the keywords of Essence. */
// deno-fmt-ignore
const RESERVED: string[] = [
  "allDiff", "alldifferent", "alldifferent_except", "amopb", "and", "atleast", "atmost", "by", "cat", "catchUndef",
  "circuit", "count", "cumulative", "diffn", "disjunctive", "elementId", "eopb", "factorial", "flatten", "forall",
  "frameUpdate", "fromSolution", "gcc", "if", "indexed", "indexOf", "inverse", "isRegular", "language", "length", "lex", "list",
  "makeTable", "max", "min", "of", "on", "or", "popcount", "print", "product", "sum", "table", "tableshort", "that",
  "toInt", "toSet", "xor",
];

const taken = new Set<string>();

/** Savile Row's names are ASCII letters, digits and `_`, and start with a letter. */
export function plainName(name: string): string {
  let plain = name.length && isLetter(name.charCodeAt(0)) ? "" : "x";
  let copied = 0;
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    if (isLetter(code) || isDigit(code) || code == 0x5f) continue;
    plain += name.substring(copied, i) + (code < 128 ? "_" : `u${code.toString(16)}`);
    copied = i + 1;
  }
  plain += name.substring(copied);
  const bytes = String.UTF8.encode(plain);
  return RESERVED.includes(plain) || isKeyword(changetype<usize>(bytes), bytes.byteLength) ? `${plain}_` : plain;
}

export function isTaken(name: string): bool {
  return taken.has(name);
}

/** Takes the name, or the nearest that is free. */
export function takeName(wanted: string): string {
  const plain = plainName(wanted);
  let name = plain;
  for (let n = 2; taken.has(name); n++) name = `${plain}_${n}`;
  taken.add(name);
  return name;
}

const counters = new Map<string, i32>();

/** The next of `stem1`, `stem2`... */
export function numberedName(stem: string): string {
  let n = counters.has(stem) ? counters.get(stem) : 0;
  do n++; while (taken.has(`${stem}${n}`));
  counters.set(stem, n);
  return `${stem}${n}`;
}

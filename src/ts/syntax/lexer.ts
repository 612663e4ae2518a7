/** Cuts text into tokens, on demand. A spelling from another language is reported, then read as what it meant. */
import type { Diagnostic } from "../errors.ts";
import { endOfWord, isAsciiLetter, isDigit, KEYWORDS } from "./names.ts";
import type { Source, Span } from "./source.ts";

export interface Token {
  /** A keyword or symbol is its own kind. The others are `<name>`, `<int>`, `<meta>`, `<invalid>` and `<end>`. */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// deno-fmt-ignore
const SYMBOLS = [
  "(", ")", "[", "]", "{", "}", ",", ";", ":", "|", "`", "@", ".", "..", "+", "-", "*", "/", "%", "**", "!", "-->", "<-",
  "->", "<->", "\\/", "/\\", "=", "!=", "<", "<=", ">", ">=", "<lex", "<=lex", ">lex", ">=lex", ".<", ".<=", ".>", ".>=",
  "~<", "~<=", "~>", "~>=",
];

// deno-fmt-ignore
const FOREIGN_SYMBOLS: Readonly<Record<string, string>> = {
  "==": "=", "===": "=", "<>": "!=", "/=": "!=", "=/=": "!=", "!==": "!=", "&&": "/\\", "=>": "->", "==>": "->", "<=>": "<->",
  "=<": "<=", "^": "**", "...": "..", ":=": "be", "≤": "<=", "≥": ">=", "≠": "!=", "∧": "/\\", "∨": "\\/", "¬": "!", "→": "->",
  "⇒": "->", "↔": "<->", "⇔": "<->", "∈": "in", "∪": "union", "∩": "intersect", "⊆": "subsetEq", "⊂": "subset", "×": "*",
  "−": "-", "–": "-", "…": "..", "∀": "forAll", "∃": "exists",
};

const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', "“": '”“"', "”": '”"', "‘": "’'", "'": "'" };
/** A kind is compared many times, which is quicker for the table's own string than for a slice of the text. */
const KINDS: ReadonlyMap<string, string> = new Map([...KEYWORDS].map((word) => [word, word]));
const WIDE_SPACE = /[\s\u0085\u200b\u2060]/;

let spellingsByFirst: Map<string, string[]> | undefined;

function spellingsStartingWith(first: string): string[] | undefined {
  if (!spellingsByFirst) {
    spellingsByFirst = new Map();
    for (const spelling of [...SYMBOLS, ...Object.keys(FOREIGN_SYMBOLS)].sort((a, b) => b.length - a.length)) {
      spellingsByFirst.set(spelling[0], [...spellingsByFirst.get(spelling[0]) ?? [], spelling]);
    }
  }
  return spellingsByFirst.get(first);
}

/** Half of all symbols are these, which start no longer one and so need no search. */
function punctuation(code: number): string | undefined {
  return code === 44 ? "," : code === 40 ? "(" : code === 41 ? ")" : code === 91 ? "[" : code === 93 ? "]" : undefined;
}

/** The tokens that start in a part of the text. */
export function tokensOf(source: Source, start = 0, end = Infinity): Token[] {
  const [lexer, tokens] = [new Lexer(source, [], start), [] as Token[]];
  for (let token = lexer.next(); token.start < end && token.kind !== "<end>"; token = lexer.next()) tokens.push(token);
  return tokens;
}

export class Lexer {
  /** Those passed so far, each from its `$` to the end of its line. */
  readonly comments: Span[] = [];
  /** Where the last token ends, and the search for the next one starts. */
  at: number;
  private readonly source: Source;
  private readonly text: string;
  private readonly diagnostics: Diagnostic[];
  private atStart = true;

  constructor(source: Source, diagnostics: Diagnostic[], start = 0) {
    this.source = source;
    this.text = source.text;
    this.diagnostics = diagnostics;
    this.at = start;
  }

  next(): Token {
    const previousEnd = this.at;
    this.skipBlanks();
    this.atStart = false;
    const { text, at: start } = this;
    if (start >= text.length) return { kind: "<end>", text: "", start: previousEnd, end: previousEnd };
    const code = text.charCodeAt(start);
    const single = punctuation(code);
    if (single) return this.take(single, start + 1, single);
    if (isDigit(code)) {
      let end = start + 1;
      while (isDigit(text.charCodeAt(end))) end++;
      return this.take("<int>", end, text.slice(start, end));
    }
    if (!isAsciiLetter(code)) {
      const symbol = this.symbol();
      if (symbol) return symbol;
      if (CLOSING_QUOTES[text[start]]) return this.quotedName();
    }
    const wordStart = code === 38 ? start + 1 : start;
    const end = endOfWord(text, wordStart);
    const word = text.slice(wordStart, end);
    if (word !== "") return this.take(wordStart > start ? "<meta>" : KINDS.get(word) ?? "<name>", end, word);
    const character = String.fromCodePoint(text.codePointAt(start)!);
    return this.take("<invalid>", start + character.length, character);
  }

  private take(kind: string, end: number, text: string): Token {
    const token = { kind, text, start: this.at, end };
    this.at = end;
    return token;
  }

  private report(end: number, message: string, hint?: string): void {
    this.diagnostics.push({ severity: "error", message, span: { source: this.source, start: this.at, end }, hint });
  }

  private skipBlanks(): void {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(this.at);
      if (code === 32 || (code >= 9 && code <= 13) || (code > 127 && WIDE_SPACE.test(text[this.at]))) this.at++;
      else if (code === 36) this.comment();
      else if (code === 35 || (code === 37 && this.atStart)) this.foreignComment(text[this.at], "\n");
      else if (code === 47 && text[this.at + 1] === "/") this.foreignComment("//", "\n");
      else if (code === 47 && text[this.at + 1] === "*") this.foreignComment("/*", "*/");
      else return;
    }
  }

  private comment(): void {
    const { source, text, at: start } = this;
    this.skipPast("\n");
    let end = this.at;
    while (text[end - 1] === "\n" || text[end - 1] === "\r") end--;
    this.comments.push({ source, start, end });
  }

  private skipPast(closer: string): void {
    const found = this.text.indexOf(closer, this.at);
    this.at = found < 0 ? this.text.length : found + closer.length;
  }

  private foreignComment(opener: string, closer: string): void {
    this.report(
      this.at + opener.length,
      `\`${opener}\` does not start a comment in Essence`,
      "a comment starts with `$` and runs to the end of the line",
    );
    this.skipPast(closer);
  }

  private symbol(): Token | undefined {
    const { text, at } = this;
    const spellings = spellingsStartingWith(text[at]);
    if (!spellings) return undefined;
    for (const spelling of spellings) {
      const end = at + spelling.length;
      if (!text.startsWith(spelling, at)) continue;
      if (spelling.endsWith("lex") && endOfWord(text, end - 3) > end) continue;
      const meant = FOREIGN_SYMBOLS[spelling];
      if (meant) this.report(end, `\`${spelling}\` is not an operator of Essence`, `write \`${meant}\``);
      return this.take(meant ?? spelling, end, meant ?? spelling);
    }
    return undefined;
  }

  private quotedName(): Token {
    const { text, at: start } = this;
    const closers = CLOSING_QUOTES[text[start]];
    let end = start + 1;
    while (end < text.length && text[end] !== "\n" && !closers.includes(text[end])) {
      end += text[end] === "\\" && text[end + 1] !== "\n" ? 2 : 1;
    }
    if (end >= text.length || text[end] === "\n") return this.take("<invalid>", Math.min(end, text.length), '"');
    const name = text.slice(start + 1, end).replace(/\\(["\\])/g, "$1");
    if (text[start] !== '"') {
      this.report(end + 1, "a name is quoted with straight double quotes", `write \`"${name}"\``);
    }
    return this.take("<name>", end + 1, name);
  }
}

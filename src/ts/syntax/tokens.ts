/** The parser's cursor over the tokens: lookahead, brackets, the nesting limit, and syntax errors. */
import { didYouMean } from "../diagnostics/suggest.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import type { Name } from "./ast.ts";
import { Lexer, type Token } from "./lexer.ts";
import { KEYWORDS, STATEMENT_KEYWORDS } from "./names.ts";
import type { Pieces } from "./pieces.ts";
import type { Source, Span } from "./source.ts";

export const MAX_NESTING = 2000;
/** A tree and its terms take some hundreds of bytes a token. */
const MAX_TOKENS = 8_000_000;

/** Abandons the construct being parsed, once its diagnostic is recorded. */
export class SyntaxFailure extends Error {}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** How a token of this kind changes the number of open brackets. */
export function bracketStep(kind: string): number {
  if (kind === "(" || kind === "[" || kind === "{") return 1;
  return kind === ")" || kind === "]" || kind === "}" ? -1 : 0;
}

export class Tokens {
  readonly source: Source;
  readonly diagnostics: Diagnostic[] = [];
  readonly comments: readonly Span[];
  readonly allowsMetavariables: boolean;
  token: Token;
  /** Where the last token consumed ends. */
  end = 0;
  openBrackets = 0;
  openBars = 0;
  nesting = 0;
  consumed = 0;
  /** Keeps the outermost declarations and conditions for the next version of the text, if there will be one. */
  pieces: Pieces | undefined;
  private readonly lexer: Lexer;
  private readonly supply: Pick<Lexer, "next">;
  /** Never shortened, since that costs more than reading a token. */
  private readonly ahead: Token[] = [];
  private aheadStart = 0;
  private aheadEnd = 0;
  private count = 0;

  /** `supply` takes the place of the lexer. */
  constructor(source: Source, allowsMetavariables: boolean, supply?: Pick<Lexer, "next">) {
    this.source = source;
    this.allowsMetavariables = allowsMetavariables;
    this.lexer = new Lexer(source, this.diagnostics);
    this.comments = this.lexer.comments;
    this.supply = supply ?? this.lexer;
    this.token = this.pull();
  }

  private pull(): Token {
    const token = this.supply.next();
    if (++this.count <= MAX_TOKENS) return token;
    const message = `this file has more than ${MAX_TOKENS / 1e6} million words and symbols, which is too many to parse`;
    const hint = "a larger parameter file is read if it is free of mistakes and all its values are literals";
    throw new UserError([...this.diagnostics, { severity: "error", message, span: this.spanOf(token), hint }]);
  }

  peek(distance: number): Token {
    if (distance === 0) return this.token;
    while (this.aheadEnd < this.aheadStart + distance) this.ahead[this.aheadEnd++] = this.pull();
    return this.ahead[this.aheadStart + distance - 1];
  }

  advance(): Token {
    const { token, ahead } = this;
    if (token.kind === "<end>") return token;
    this.end = token.end;
    this.consumed++;
    this.openBrackets += bracketStep(token.kind);
    this.token = this.aheadEnd === 0 ? this.pull() : ahead[this.aheadStart++];
    if (this.aheadStart === this.aheadEnd) this.aheadStart = this.aheadEnd = 0;
    return token;
  }

  /** How far the text has been read, lookahead included. */
  get reach(): number {
    return this.lexer.at;
  }

  /** Passes over balanced text with these comments, to the end of a token that is no nearer than `reach`. */
  jump(end: number, comments: readonly Span[]): void {
    const { lexer } = this;
    for (const comment of comments) if (comment.start >= lexer.at) lexer.comments.push(comment);
    this.end = lexer.at = end;
    this.aheadStart = this.aheadEnd = 0;
    this.token = this.pull();
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  /** Words such as `of` are keywords only where the grammar asks for them. */
  atWord(word: string): boolean {
    return this.token.kind === "<name>" && this.token.text === word;
  }

  atStatementEnd(): boolean {
    return this.at("<end>") || STATEMENT_KEYWORDS.has(this.token.kind);
  }

  /** Whether a line ends between the last token and this one. */
  onNewLine(): boolean {
    return this.source.text.slice(this.end, this.token.start).includes("\n");
  }

  accept(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: string, purpose: string, hint?: string): void {
    if (!this.accept(kind)) this.unexpected(`\`${kind}\` ${purpose}`, hint);
  }

  expectWords(words: string, purpose: string): void {
    for (const word of words.split(" ")) {
      if (!this.atWord(word)) this.unexpected(`\`${words}\` ${purpose}`, didYouMean(this.token.text, [word]));
      this.advance();
    }
  }

  name(wanted: string): Name {
    const { kind, text, start, end } = this.token;
    if (kind !== "<name>") {
      const reserved = KEYWORDS.has(kind) && [":", ",", "be", "}"].includes(this.peek(1).kind);
      if (!reserved) this.unexpected(wanted);
      const span = this.spanOf(this.advance());
      this.fail(
        `\`${text}\` is a keyword, so it cannot be a name`,
        span,
        `choose another name, or write \`"${text}"\``,
      );
    }
    this.advance();
    return { kind: "name", source: this.source, start, end, name: text };
  }

  /** Items between brackets, with an optional trailing separator. */
  list<Item>(opener: string, item: (tokens: Tokens) => Item, separator = ","): Item[] {
    const open = this.token;
    if (!this.accept(opener)) this.unexpected(`\`${opener}\``);
    const closer = CLOSERS[opener];
    const items: Item[] = [];
    while (!this.at(closer) && (items.length === 0 || !this.atStatementEnd() || this.peek(1).kind === ",")) {
      items.push(item(this));
      if (!this.accept(separator)) break;
    }
    this.close(open, separator);
    return items;
  }

  /** Consumes the bracket that matches `open`. */
  close(open: Token, separator?: string): void {
    const closer = CLOSERS[open.kind] ?? open.kind;
    if (this.accept(closer)) return;
    if (this.atStatementEnd() || (this.at(",") && closer !== open.kind)) {
      this.fail(`this \`${open.kind}\` is never closed`, this.spanOf(open), `add the matching \`${closer}\``);
    }
    const missesSeparator = separator && (this.at("<name>") || this.at("<int>"));
    this.unexpected(
      separator ? `\`${separator}\` or \`${closer}\`` : `\`${closer}\``,
      missesSeparator ? `separate the items with \`${separator}\`` : undefined,
    );
  }

  /** Counts a level of nesting. The caller restores `nesting` on the way out. */
  descend(): void {
    if (++this.nesting <= MAX_NESTING) return;
    this.fail(
      `this is nested more than ${MAX_NESTING} levels deep`,
      this.spanOf(this.token),
      "name the inner parts with `letting`, or use a list such as `sum([a, b, c])`",
    );
  }

  /** The span from `start` to the end of the last token consumed. Nodes list these fields, as spreading is slow. */
  from(start: number): Span {
    return { source: this.source, start, end: this.end };
  }

  spanOf({ start, end }: Token): Span {
    return { source: this.source, start, end };
  }

  report(message: string, span: Span, hint?: string): void {
    this.diagnostics.push({ severity: "error", message, span, hint });
  }

  fail(message: string, span: Span, hint?: string): never {
    this.report(message, span, hint);
    throw new SyntaxFailure();
  }

  unexpected(wanted: string, hint?: string): never {
    const { token } = this;
    if (token.kind === "<invalid>" && token.text === '"') {
      this.fail("this quoted name is never closed", this.spanOf(token), 'add a `"` on the same line');
    }
    // What is missing at the end of a statement belongs there, not on the line where the next one starts.
    const cutShort = this.atStatementEnd() && this.onNewLine() && this.end > 0;
    const span = cutShort ? this.from(this.end) : this.spanOf(token);
    return this.fail(`expected ${wanted}, found ${this.describe(token)}`, span, hint);
  }

  private describe({ kind, text, start, end }: Token): string {
    if (kind === "<end>") return "the end of the file";
    if (kind === "<invalid>" && !/^[!-~]$/.test(text)) {
      return `the character U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    }
    if (kind === "`") return "a backtick";
    return `\`${this.source.text.slice(start, Math.min(end, start + 40))}\``;
  }
}

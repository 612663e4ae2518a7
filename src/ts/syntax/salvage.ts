/**
 * Makes what sense it can of text that did not parse, so that an editor still knows the names in it. At each failure
 * it tries a few small repairs to the tokens, and keeps the one that gets furthest. A missing part is an empty name.
 */
import type { Statement, StatementOf } from "./ast.ts";
import { type Token, tokensOf } from "./lexer.ts";
import { parseLocalStatements } from "./parse-statement.ts";
import type { Pieces } from "./pieces.ts";
import type { Source } from "./source.ts";
import { SyntaxFailure, Tokens } from "./tokens.ts";

/** Closers come first, so that the end of a half-typed text is closed and not extended. */
const INSERTIONS = [
  ")",
  "]",
  "}",
  "`",
  "of",
  "from",
  "",
  ".",
  ":",
  "be",
  "-->",
  "that",
  "/\\",
  "|",
  "=",
  ",",
  "(",
  "[",
];
const REPLACEMENTS = ["/\\", ":", "", "find", "letting", "where"];
const WORDS = ["of", "from", "that", ""];
const MOST_REPAIRS = 20;
/** A repair is judged on this many tokens after it. */
const LOOKAHEAD = 12;
/** More tokens than this are taken to be several constraints that an open bracket has run together. */
const LONGEST_CONSTRAINT = 300;
/** Each trial reads from the start, so of a statement with more characters than this, only the head is salvaged. */
const LONGEST_REPAIRED = 30_000;
const HEAD_LENGTH = 1000;
/** The tokens that may be read over again for one file. */
const BUDGET = 150_000;

function made(spelling: string, at: number): Token {
  return { kind: WORDS.includes(spelling) ? "<name>" : spelling, text: spelling, start: at, end: at };
}

function repairedEnd(start: number, end: number): number {
  return end - start > LONGEST_REPAIRED ? start + HEAD_LENGTH : end;
}

export class Salvager {
  private readonly source: Source;
  private readonly pieces: Pieces | undefined;
  private budget = BUDGET;

  constructor(source: Source, pieces?: Pieces) {
    this.source = source;
    this.pieces = pieces;
  }

  salvage({ start, end, isCondition }: StatementOf<"broken">): Statement[] {
    if (!isCondition) return this.repaired(tokensOf(this.source, start, repairedEnd(start, end)));
    if (end - start > this.budget) return [];
    const constraints = this.constraintsIn(tokensOf(this.source, start, end));
    return constraints.flatMap((each) => each.length > 0 ? this.constraint(each) : []);
  }

  private constraint(tokens: Token[]): Statement[] {
    const [{ start }, { end }] = [tokens[0], tokens.at(-1)!];
    const known = this.pieces?.condition(start, end);
    if (known) return [{ kind: "suchThat", conditions: [known], source: this.source, start, end }];
    const limit = repairedEnd(start, end);
    return this.repaired([made("such", start), made("that", start), ...tokens.filter((each) => each.start < limit)]);
  }

  private constraintsIn(tokens: Token[]): Token[][] {
    if (tokens.length <= LONGEST_CONSTRAINT) return [tokens];
    const { text } = this.source;
    const column = ({ start }: Token) => start - text.lastIndexOf("\n", start - 1);
    const [pieces, indentation] = [[[]] as Token[][], column(tokens[0])];
    tokens.forEach((token, i) => {
      const next = tokens[i + 1];
      const endsLine = token.kind === "," && next && text.slice(token.end, next.start).includes("\n");
      if (endsLine && column(next) <= indentation) pieces.push([]);
      else pieces.at(-1)!.push(token);
    });
    return pieces;
  }

  /** Where no repairs will do, the start of the text may still declare a name. */
  private repaired(original: Token[]): Statement[] {
    for (let repairs = 0, tokens = original; repairs <= MOST_REPAIRS && this.budget > 0; repairs++) {
      const outcome = this.parse(tokens);
      if (typeof outcome !== "number") return outcome;
      tokens = this.bestRepair(tokens, outcome);
    }
    return original.length > 2 && this.budget > 0
      ? this.repaired(original.slice(0, Math.max(2, original.length >> 1)))
      : [];
  }

  /** Some faults show only once their last token has been read, so the token before the failure is tried too. */
  private bestRepair(tokens: Token[], failure: number): Token[] {
    const horizon = Math.min(tokens.length, failure + LOOKAHEAD);
    let [best, leastUnread] = [tokens.toSpliced(Math.min(failure, tokens.length - 1), 1), horizon - failure + 1];
    for (const at of failure > 0 ? [failure, failure - 1] : [0]) {
      const place = tokens[at - 1]?.end ?? tokens[0]?.start ?? 0;
      const edits = INSERTIONS.map((each): [number, ...Token[]] => [0, made(each, place)]);
      if (at < tokens.length) edits.push([1], ...REPLACEMENTS.map((each): [1, Token] => [1, made(each, place)]));
      for (const [removed, ...added] of edits) {
        const trial = tokens.slice(0, horizon).toSpliced(at, removed, ...added);
        const outcome = this.budget > 0 ? this.parse(trial) : 0;
        const isWhole = typeof outcome !== "number";
        const unread = isWhole ? 0 : trial.length - outcome;
        if (unread >= leastUnread && !(isWhole && at === failure)) continue;
        [best, leastUnread] = [tokens.toSpliced(at, removed, ...added), unread];
        if (unread === 0) return best;
      }
    }
    return best;
  }

  /** The statements, or else the position of the token at which parsing fails. */
  private parse(list: readonly Token[]): Statement[] | number {
    const last = list.at(-1)?.end ?? 0;
    let at = 0;
    const tokens = new Tokens(this.source, false, { next: () => list[at++] ?? made("<end>", last) });
    try {
      const statements = list.length > 0 ? parseLocalStatements(tokens) : [];
      return tokens.at("<end>") ? statements : tokens.consumed;
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
      return tokens.consumed;
    } finally {
      // A failure costs about as much as reading a few tokens.
      this.budget -= at + 10;
    }
  }
}

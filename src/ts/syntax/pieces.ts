/**
 * Lets one version of a text take over the declarations and conditions that an earlier one parsed. A piece is found by
 * its text, so any edit will do. Its nodes are moved and not copied, which keeps what was learned about them valid:
 * versions share them, and only the version that last claimed them has them in its own places.
 */
import type { Expression, Statement } from "./ast.ts";
import { nodesIn, type SyntaxNode } from "./schema.ts";
import type { Source, Span } from "./source.ts";
import type { Tokens } from "./tokens.ts";

interface Roles {
  condition: Expression;
  given: Statement;
  find: Statement;
  letting: Statement;
}

/** The lexer looks at fewer characters than this beyond a token. */
const MARGIN = 8;
/** Pieces are filed under this many of their first characters, and this many in one file are tried. */
const KEY_LENGTH = 16;
const MOST_TRIES = 32;
/** A piece keeps alive the text that it came from, so a line of versions ends when their texts come to this. */
const MOST_CHARACTERS = 2 ** 27;

type Movable = { -readonly [Key in keyof Span]: Span[Key] };

function keyAt(text: string, start: number): number {
  let key = 0;
  for (let at = start; at < start + KEY_LENGTH; at++) key = (Math.imul(key, 31) + text.charCodeAt(at)) | 0;
  return key;
}

class Piece {
  readonly role: keyof Roles;
  readonly node: SyntaxNode;
  readonly comments: readonly Span[];
  readonly length: number;
  readonly key: number;
  /** All the text that the parser's choices hung on. */
  private readonly text: string;
  private readonly sawTheEnd: boolean;
  private source: Source;
  private start: number;
  private spans: Movable[] | undefined;

  /** Of what `tokens` has just passed. */
  constructor(role: keyof Roles, node: SyntaxNode, start: number, { source, end, reach, comments }: Tokens) {
    this.role = role;
    this.node = node;
    this.comments = comments.slice(comments.findLastIndex((each) => each.start < start) + 1)
      .filter((each) => each.start < end);
    this.length = end - start;
    this.key = keyAt(source.text, start);
    this.text = source.text.slice(start, reach + MARGIN);
    this.sawTheEnd = reach + MARGIN > source.text.length;
    this.source = source;
    this.start = start;
  }

  standsAt(text: string, start: number): boolean {
    return text.startsWith(this.text, start) && (!this.sawTheEnd || start + this.text.length === text.length);
  }

  moveTo(source: Source, start: number): void {
    if (source === this.source && start === this.start) return;
    this.spans ??= [...nodesIn(this.node), ...this.comments];
    const shift = start - this.start;
    for (const span of this.spans) {
      span.source = source;
      span.start += shift;
      span.end += shift;
    }
    this.source = source;
    this.start = start;
  }
}

/** Those of one version of a text. */
export class Pieces {
  private readonly source: Source;
  private readonly pieces: Piece[] = [];
  private readonly starts: number[] = [];
  /** Those of the earlier version that have not been passed, the next one last. */
  private readonly spare = new Map<number, Piece[]>();
  private readonly line: { holder: Pieces; characters: number };

  constructor(source: Source, earlier?: Pieces) {
    this.source = source;
    const goesOn = earlier !== undefined && earlier.line.characters < MOST_CHARACTERS;
    this.line = goesOn ? earlier.line : { holder: this, characters: 0 };
    this.line.holder = this;
    this.line.characters += source.text.length;
    for (const piece of goesOn ? earlier.pieces.toReversed() : []) {
      if (!this.spare.get(piece.key)?.push(piece)) this.spare.set(piece.key, [piece]);
    }
  }

  /** Puts the nodes of this version back in their places, if another has moved them. */
  claim(): void {
    if (this.line.holder === this) return;
    this.line.holder = this;
    this.pieces.forEach((piece, i) => piece.moveTo(this.source, this.starts[i]));
  }

  /** What `parse` would give, for a piece that began at `start`. Only one without mistakes is kept. */
  parsed<Role extends keyof Roles>(tokens: Tokens, role: Role, start: number, parse: () => Roles[Role]): Roles[Role] {
    const known = this.take(role, start, (end) => end >= tokens.reach);
    if (known) {
      tokens.jump(start + known.length, known.comments);
      return known.node as Roles[Role];
    }
    const node = parse();
    if (tokens.diagnostics.every(({ span }) => span!.end < start)) {
      this.keep(new Piece(role, node, start, tokens), start);
    }
    return node;
  }

  /** The condition that was parsed from just this text before. */
  condition(start: number, end: number): Expression | undefined {
    return this.take("condition", start, (own) => own === end)?.node as Expression | undefined;
  }

  private keep(piece: Piece, start: number): void {
    this.pieces.push(piece);
    this.starts.push(start);
  }

  private take(role: keyof Roles, start: number, mayEnd: (end: number) => boolean): Piece | undefined {
    const spare = this.spare.size > 0 && this.spare.get(keyAt(this.source.text, start)) || [];
    for (let i = spare.length - 1; i >= Math.max(0, spare.length - MOST_TRIES); i--) {
      const piece = spare[i];
      if (piece.role !== role || !mayEnd(start + piece.length) || !piece.standsAt(this.source.text, start)) continue;
      spare.length = i;
      piece.moveTo(this.source, start);
      this.keep(piece, start);
      return piece;
    }
    return undefined;
  }
}

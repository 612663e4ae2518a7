/** What each word of a file is, for colouring. */
import { Lexer, type Token } from "../syntax/lexer.ts";
import { KEYWORDS } from "../syntax/names.ts";
import { INFIX_LEVELS } from "../syntax/precedence.ts";
import { nodesIn } from "../syntax/schema.ts";
import type { EssenceFile, NameKind } from "./file.ts";
import { isDeclaration } from "./navigation.ts";

export interface Highlight {
  readonly start: number;
  readonly end: number;
  readonly kind: NameKind | "builtin" | "attribute" | "keyword" | "operator" | "number" | "comment";
  readonly isDeclaration?: boolean;
}

/** Keywords only where the grammar asks for them. */
// deno-fmt-ignore
const SOFT_KEYWORDS = ["language", "that", "on", "new", "type", "enum", "of", "size", "from", "indexed", "by", "sum", "product"];

function kindOfToken({ kind, text }: Token): Highlight["kind"] | undefined {
  if (kind === "<int>") return "number";
  if (KEYWORDS.has(kind) || (kind === "<name>" && SOFT_KEYWORDS.includes(text))) return "keyword";
  return INFIX_LEVELS.has(kind) || kind === "!" || kind === "-->" || kind === "<-" ? "operator" : undefined;
}

/** In order of the text. None spans two lines. */
export function highlights(file: EssenceFile): Highlight[] {
  const { occurrences, analysis: { statements, comments } } = file;
  const attributes = new Set<number>();
  for (const statement of statements) {
    for (const node of nodesIn(statement)) if (node.kind === "attribute") attributes.add(node.start);
  }
  const found: Highlight[] = [];
  const lexer = new Lexer(file.source, []);
  let [nextComment, nextName] = [0, 0];
  const addCommentsBefore = (offset: number) => {
    for (; nextComment < comments.length && comments[nextComment].start < offset; nextComment++) {
      found.push({ start: comments[nextComment].start, end: comments[nextComment].end, kind: "comment" });
    }
  };
  for (let token = lexer.next(); token.kind !== "<end>"; token = lexer.next()) {
    const { start, end } = token;
    addCommentsBefore(start);
    while (nextName < occurrences.length && occurrences[nextName].name.start < start) nextName++;
    const name = occurrences.at(nextName)?.name.start === start ? occurrences[nextName] : undefined;
    const kind = name
      ? name.meaning.kind === "builtin" ? "builtin" : file.kindOf(name)
      : attributes.has(start)
      ? "attribute"
      : kindOfToken(token);
    if (kind) found.push({ start, end, kind, isDeclaration: name && isDeclaration(name) });
  }
  addCommentsBefore(Infinity);
  return found;
}

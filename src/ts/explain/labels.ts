/** The name that a comment gives to the expression under it. */
import { inOwnFile } from "../diagnostics/joined.ts";
import type { Span } from "../syntax/source.ts";

/** What may stand before an expression on its line, if the comment above is to be about that expression. */
const LEAD = /^\s*(such\s+that|[-+,(\[]|\/\\)?\s*$/;
const COMMENT = /^\s*\$/;
/** Comments are often ruled off, as in `$--- rest ---`. */
const DECORATION = /^[\s$*=#-]+|[\s$*=#:.-]+$/g;

/** `lead` matches what else may come first on the line. */
export function commentAbove(span: Span, lead = LEAD): string | undefined {
  const { source: { text }, start } = inOwnFile(span);
  const lines = text.slice(0, start).split("\n");
  if (!lead.test(lines.pop()!)) return undefined;
  if (/^\s*such\s+that\s*$/.test(lines.at(-1) ?? "")) lines.pop();
  const block = lines.slice(lines.findLastIndex((line) => !COMMENT.test(line)) + 1);
  return block.map((line) => line.replace(DECORATION, "")).filter(Boolean).join(" ") || undefined;
}

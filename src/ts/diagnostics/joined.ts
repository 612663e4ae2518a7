/**
 * Several files as one text. A comment names each file after the first, so a place can still be traced to its own file
 * when the text has passed through a model's trailer or to another thread.
 */
import type { Source, Span } from "../syntax/source.ts";

const MARK = "\n$ conjure-with ";
const HEADING = /\n\$ conjure-with ("(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*")\n/gu;

export function joinSources(first: Source, others: readonly Source[]): Source {
  const rest = others.map(({ name, text }) => `${MARK}${JSON.stringify(name)}\n${text}`);
  return { name: first.name, text: first.text + rest.join("") };
}

export interface Part {
  readonly source: Source;
  /** Where its text starts in the whole. */
  readonly offset: number;
}

export function partsOf(source: Source): Part[] {
  const { text } = source;
  const headings = text.includes(MARK) ? [...text.matchAll(HEADING)] : [];
  if (headings.length === 0) return [{ source, offset: 0 }];
  return [undefined, ...headings].map((heading, i) => {
    const offset = heading ? heading.index + heading[0].length : 0;
    const name = heading ? JSON.parse(heading[1]) as string : source.name;
    return { source: { name, text: text.slice(offset, headings[i]?.index) }, offset };
  });
}

/** The same place in the file that it was written in. */
export function inOwnFile(span: Span): Span {
  const { source, offset } = partsOf(span.source).findLast(({ offset }) => offset <= span.start)!;
  return source === span.source ? span : { source, start: span.start - offset, end: span.end - offset };
}

/** Lays nested groups of text out within a line width. */

/** A place where a line may end. Where it does not, `flat` is printed. */
interface Break {
  readonly flat: string;
}

interface Group {
  readonly parts: readonly Doc[];
  /** On one line. */
  readonly width: number;
  readonly indent: number;
  /** A group that does not fit ends a line at each of its breaks; a filled one only where it must. */
  readonly fills: boolean;
}

export type Doc = string | Break | Group;

export const SPACE: Break = { flat: " " };
export const SEAM: Break = { flat: "" };

function widthOf(doc: Doc): number {
  return typeof doc === "string" ? doc.length : "flat" in doc ? doc.flat.length : doc.width;
}

export function group(parts: readonly Doc[], indent = 0, fills = false): Doc {
  return { parts, width: parts.reduce((sum: number, part) => sum + widthOf(part), 0), indent, fills };
}

export function separated(items: readonly Doc[], separator = ","): Doc[] {
  return items.flatMap((item, i) => i === 0 ? [item] : [separator, SPACE, item]);
}

/** The width of `doc` up to its first break, and whether it has one. */
function head(doc: Doc): [number, boolean] {
  if (typeof doc === "string") return [doc.length, false];
  if ("flat" in doc) return [0, true];
  let width = 0;
  for (const part of doc.parts) {
    const [more, breaks] = head(part);
    width += more;
    if (breaks) return [width, true];
  }
  return [width, false];
}

export function layOut(doc: Doc, lineWidth: number): string {
  const lines: string[] = [];
  let line = "";

  /** `after` is the width of what must follow on the same line. */
  function place(doc: Doc, indent: number, after: number, isFlat: boolean): void {
    if (typeof doc === "string" || "flat" in doc) {
      line += typeof doc === "string" ? doc : doc.flat;
      return;
    }
    const { parts, fills } = doc;
    if (isFlat || line.length + doc.width + after <= lineWidth) {
      for (const part of parts) place(part, 0, 0, true);
      return;
    }
    // Deep nesting would otherwise push everything past the margin.
    const inner = Math.min(indent + doc.indent, Math.floor(lineWidth / 2));
    let hasBroken = false;
    parts.forEach((part, i) => {
      if (typeof part === "string" || !("flat" in part)) {
        return place(part, hasBroken ? inner : indent, following(parts, i + 1, after, false), false);
      }
      if (fills && line.length + part.flat.length + following(parts, i + 1, after, true) <= lineWidth) {
        line += part.flat;
      } else {
        lines.push(line);
        [line, hasBroken] = [" ".repeat(inner), true];
      }
    });
  }

  place(doc, 0, 0, false);
  return [...lines, line].join("\n");
}

/** The width of the parts from `start` up to the next break: one of their own, or with `whole` only of this group. */
function following(parts: readonly Doc[], start: number, after: number, whole: boolean): number {
  let width = 0;
  for (let i = start; i < parts.length; i++) {
    const part = parts[i];
    const [more, breaks] = whole && typeof part === "object" && "parts" in part ? [part.width, false] : head(part);
    width += more;
    if (breaks) return width;
  }
  return width + after;
}

/** Diagnostics as the page shows them: in one of its two editors, where they have a place. */
import { positionOf } from "../diagnostics/render.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import type { Fix } from "../service/mod.ts";
import type { Span } from "../syntax/source.ts";
import { type Part, PARTS } from "./work.ts";

export interface Place {
  readonly part: Part;
  readonly start: number;
  readonly end: number;
  readonly line: number;
}

export interface Mistake extends Omit<Diagnostic, "span"> {
  readonly place?: Place;
  /** An edit of the same editor. */
  readonly fix?: Fix;
}

export function placeOf({ source, start, end }: Span): Place | undefined {
  const part = PARTS.find((name) => name === source.name);
  return part && { part, start, end, line: positionOf(source.text, start).line };
}

export function mistakeOf({ span, ...rest }: Diagnostic): Mistake {
  return { ...rest, place: span && placeOf(span) };
}

export function mistakesIn(error: unknown): Mistake[] {
  if (error instanceof UserError) return error.diagnostics.map(mistakeOf);
  const message = error instanceof Error ? error.message : String(error);
  return [{ severity: "error", message: `Conjure failed: ${message}` }];
}

export function firstErrorIn(error: unknown): Mistake {
  const mistakes = mistakesIn(error);
  return mistakes.find(({ severity }) => severity === "error") ?? mistakes[0];
}

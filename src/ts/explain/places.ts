/** Where a thing was written, and in what words. */
import { inOwnFile } from "../diagnostics/joined.ts";
import { positionOf } from "../diagnostics/render.ts";
import type { Expression } from "../syntax/ast.ts";
import { printExpression } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";

export interface Place {
  readonly span: Span;
  /** Where the span starts, from 1. */
  readonly line: number;
  readonly column: number;
}

export function placeOf({ source, start, end }: Span): Place {
  const span = inOwnFile({ source, start, end });
  return { span, ...positionOf(span.source.text, span.start) };
}

/** The user's own text, unless that takes several lines. */
export function quote(expression: Expression): string {
  const written = expression.source.text.slice(expression.start, expression.end);
  return /[\r\n]/.test(written) ? printExpression(expression) : written;
}

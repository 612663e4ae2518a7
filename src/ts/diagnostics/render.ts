/** Shows a diagnostic to a person, with its source line marked, or to a tool, as JSON. */
import type { Diagnostic } from "../errors.ts";
import type { Span } from "../syntax/source.ts";
import { inOwnFile } from "./joined.ts";

/** Both count from 1; a column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A longer line is shown only around the span: a parameter file may be one line of many megabytes. */
const WIDEST_EXCERPT = 160;
const STYLES = { error: "1;31", warning: "1;33", gutter: "1;34", message: "1" };

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function positionOf(text: string, offset: number): Position {
  let [line, column] = [1, 1];
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  for (let at = lineStart(text, offset); at < offset; at++) if ((text.charCodeAt(at) & 0xfc00) !== 0xdc00) column++;
  return { line, column };
}

/** `file:line:column`. */
function locate({ source, start }: Span): string {
  const { line, column } = positionOf(source.text, start);
  return `${source.name}:${line}:${column}`;
}

/** Control characters from a file must not reach the terminal. */
export function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

function displayWidth(text: string): number {
  const wide = text.match(/[\p{EPres}\p{sc=Han}\p{sc=Hangul}\p{sc=Hira}\p{sc=Kana}]/gu)?.length ?? 0;
  return [...text.replace(/[\p{M}\p{Cf}]/gu, "")].length + wide;
}

/** The first line of the span, in three pieces: before it, itself and after it. */
function excerpt({ source: { text }, start, end }: Span): string[] {
  const first = lineStart(text, start);
  const newline = text.indexOf("\n", start);
  const last = newline < 0 ? text.length : newline;
  const from = last - first <= WIDEST_EXCERPT ? first : Math.max(first, start - WIDEST_EXCERPT / 4);
  const to = Math.min(last, from + WIDEST_EXCERPT);
  const markEnd = Math.min(end, to);
  return [
    (from > first ? "..." : "") + text.slice(from, start),
    text.slice(start, markEnd),
    text.slice(markEnd, to) + (to < last ? "..." : ""),
  ].map(printable);
}

/** Points into the file where the place was written, if its text was joined to others. */
export function traced(diagnostic: Diagnostic): Diagnostic {
  return diagnostic.span ? { ...diagnostic, span: inOwnFile(diagnostic.span) } : diagnostic;
}

export function lineOf(span: Span): number {
  const { source, start } = inOwnFile(span);
  return positionOf(source.text, start).line;
}

/** The text has no final newline. */
export function renderDiagnostic(diagnostic: Diagnostic, colour: boolean): string {
  const { severity, message, span, hint } = traced(diagnostic);
  const paint = (style: keyof typeof STYLES, text: string) => colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  const lines = [paint(severity, severity) + paint("message", `: ${printable(message)}`)];
  let margin = " ";
  if (span) {
    const number = String(positionOf(span.source.text, span.start).line);
    const [before, marked, after] = excerpt(span);
    const marks = " ".repeat(displayWidth(before)) + paint(severity, "^".repeat(Math.max(1, displayWidth(marked))));
    margin = " ".repeat(number.length);
    lines.push(
      `${margin}${paint("gutter", "-->")} ${printable(locate(span))}`,
      paint("gutter", `${margin} |`),
      `${paint("gutter", `${number} |`)} ${before}${marked}${after}`.trimEnd(),
      `${paint("gutter", `${margin} |`)} ${marks}`,
    );
  }
  if (hint) lines.push(`${margin} ${paint("gutter", "=")} ${paint("message", "hint")}: ${printable(hint)}`);
  return lines.join("\n");
}

export interface JsonDiagnostic {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly hint?: string;
  readonly file?: string;
  readonly start?: Position;
  /** Exclusive. */
  readonly end?: Position;
}

export function diagnosticToJson(diagnostic: Diagnostic): JsonDiagnostic {
  const { severity, message, span, hint } = traced(diagnostic);
  if (!span) return { severity, message, hint };
  const { name, text } = span.source;
  return { severity, message, hint, file: name, start: positionOf(text, span.start), end: positionOf(text, span.end) };
}

/** How a diagnostic is laid out, whatever it says. */
import { expect, test } from "bun:test";
import { diagnosticToJson, renderDiagnostic } from "../../src/ts/diagnostics/render.ts";
import type { Diagnostic } from "../../src/ts/errors.ts";

function marking(text: string, word: string): Diagnostic {
  const start = text.indexOf(word);
  return { severity: "error", message: "no", span: { source: { name: "f", text }, start, end: start + word.length } };
}

test("the marks line up under tabs and wide characters", () => {
  const lines = renderDiagnostic(marking("\t🍏 + here", "here"), false).split("\n");
  expect(lines.slice(1)).toEqual([" --> f:1:6", "  |", "1 |     🍏 + here", "  |          ^^^^"]);
});

test("a very long line is shown only around the span", () => {
  const shown = renderDiagnostic(marking(`${"1, ".repeat(1e5)}here${", 1".repeat(1e5)}`, "here"), false);
  expect(shown).toMatch(/f:1:300001\n.*\n1 \| \.\.\..*here.*\.\.\.\n/);
  expect(shown.length).toBeLessThan(400);
});

test("escape codes come from colour alone, never from the file", () => {
  const diagnostic = marking("\x1b[2Jhere", "here");
  expect(renderDiagnostic(diagnostic, false)).not.toContain("\x1b");
  expect(renderDiagnostic(diagnostic, true)).toStartWith("\x1b[1;31merror\x1b[0m");
});

test("JSON has both ends of the span", () => {
  expect(diagnosticToJson(marking("a\nb c\nd", "c\nd"))).toEqual(
    { severity: "error", message: "no", file: "f", start: { line: 2, column: 3 }, end: { line: 3, column: 2 } },
  );
});

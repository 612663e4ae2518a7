/**
 * Every message, in full. A file under `fixtures/diagnostics` holds cases: `=== title`, a specification, optionally
 * `--- parameters` and a parameter file, then `--- says` and the messages. `UPDATE=1` rewrites the messages.
 */
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { renderDiagnostic } from "../../src/ts/diagnostics/render.ts";
import { type Diagnostic, UserError } from "../../src/ts/errors.ts";
import { Problem } from "../../src/ts/pipeline/problem.ts";

const DIRECTORY = join(import.meta.dirname, "../fixtures/diagnostics");

function diagnose(input: string): readonly Diagnostic[] {
  const [text, parameters] = input.split("--- parameters\n");
  try {
    const specification = checkSpecification({ name: "spec.essence", text });
    if (parameters === undefined) return specification.warnings;
    return new Problem(specification).setParameters({
      name: "case.param",
      bytes: new TextEncoder().encode(parameters),
    });
  } catch (error) {
    if (error instanceof UserError) return error.diagnostics;
    throw error;
  }
}

function messages(input: string): string {
  return diagnose(input).map((diagnostic) => `${renderDiagnostic(diagnostic, false)}\n`).join("");
}

for (const file of readdirSync(DIRECTORY)) {
  const path = join(DIRECTORY, file);
  const cases = readFileSync(path, "utf8").split(/^=== /m).slice(1).map((text) => {
    const [, title, input, says] = /^(.*)\n([^]*?)(?:--- says\n([^]*?))?\n*$/.exec(text)!;
    return { title, input: `${input.trimEnd()}\n`, says: `${says}\n` };
  });
  if (process.env.UPDATE) {
    for (const each of cases) each.says = messages(each.input);
    writeFileSync(path, cases.map(({ title, input, says }) => `=== ${title}\n${input}--- says\n${says}`).join("\n"));
  }
  describe(file, () => {
    for (const { title, input, says } of cases) test(title, () => expect(messages(input)).toBe(says));
  });
}

/** `conjure analyse`. */
import { compileCore } from "../../core/module.ts";
import { printable } from "../../diagnostics/render.ts";
import { analyseInstance, type Analysis, type Structure, type StructureKind } from "../../pipeline/structure.ts";
import { openInput } from "../../run/files.ts";
import { counted } from "../../run/log.ts";
import { readParameters } from "../../run/tables.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

const WIDEST_QUOTE = 100;

/** What a structure's size counts, and what several on one line are called. */
const WORDS: Record<StructureKind, { unit: string; whole?: string }> = {
  precedence: { unit: "precedence" },
  exclusive: { unit: "task", whole: "exclusive group" },
  resource: { unit: "task", whole: "resource" },
  route: { unit: "place", whole: "routing" },
  assignment: { unit: "item", whole: "assignment" },
  cover: { unit: "row", whole: "cover" },
  derived: { unit: "derived value" },
};

function describe(alike: readonly Structure[]): string {
  const { unit, whole } = WORDS[alike[0].kind];
  const sizes = alike.map(({ size }) => size).sort((a, b) => a - b);
  const most = sizes.at(-1)!;
  if (!whole) return counted(sizes.reduce((a, b) => a + b), unit);
  return `${counted(alike.length, whole)} of ${sizes[0] < most ? `${sizes[0]} to ` : ""}${counted(most, unit)}`;
}

function render({ structures, unstructured }: Analysis, text: string): string {
  const lines = text.split("\n");
  const entry = (line: number, what: string): string => {
    const quote = printable(lines[line - 1]?.trim() ?? "");
    return `  line ${line}: ${what}\n      ${
      quote.length > WIDEST_QUOTE ? `${quote.slice(0, WIDEST_QUOTE)}...` : quote
    }\n`;
  };
  const groups = new Map<string, Structure[]>();
  for (const structure of structures) {
    const key = `${structure.line} ${structure.kind}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(structure);
  }
  const found = [...groups.values()].map((alike) => entry(alike[0].line, describe(alike)));
  const plain = unstructured.map(({ line, size }) => entry(line, `${counted(size, "turn")} of its loops`));
  return (found.length > 0 ? `Structure:\n${found.join("")}` : "No structure was found.\n") +
    (plain.length > 0 ? `Costly constraints with no structure:\n${plain.join("")}` : "");
}

export const run: Run<"analyse"> = async ([path, parameterPath], options, log) => {
  const specification = loadSpecification(path, log);
  await compileCore("local");
  const parameters = await readParameters(specification, parameterPath, options.tables, log, openInput);
  const analysis = analyseInstance(specification, parameters);
  const { warnings, ...answer } = analysis;
  log.report(warnings);
  log.write(
    options.format === "json" ? `${JSON.stringify(answer, null, 2)}\n` : render(analysis, specification.source.text),
  );
};

/** The mistakes in a file, and the edits that mend them. */
import { builtinNamed } from "../check/calls.ts";
import { checkSpecification } from "../check/mod.ts";
import type { Variable } from "../core/term.ts";
import { type Diagnostic, UserError } from "../errors.ts";
import { dialectOf } from "../prime/dialect.ts";
import { tokensOf } from "../syntax/lexer.ts";
import { printName } from "../syntax/names.ts";
import type { Edit, EssenceFile } from "./file.ts";

export interface Fix {
  readonly title: string;
  readonly edit: Edit;
}

export function missingGivens({ specification, analysis }: EssenceFile): Variable[] {
  if (!specification) return [];
  const stated = new Set(
    analysis.statements.flatMap((each) => "names" in each ? each.names.map(({ name }) => name) : []),
  );
  return specification.analysis.specification.givens.filter(({ name }) => !stated.has(name));
}

/** What follows `letting`, up to the value. */
export function lettingOf({ analysis }: EssenceFile, given: Variable): string {
  return `${printName(given.name)} be ${analysis.specification.enums.has(given) ? "new type enum " : ""}`;
}

function lacking(file: EssenceFile, given: Variable): Diagnostic {
  return {
    severity: "error",
    message: `this file has no value for the given \`${given.name}\``,
    span: file.analysis.specification.globals.get(given.name)?.declared,
    hint: `give it one with \`letting ${lettingOf(file, given)}...\``,
  };
}

/** A file is analysed as Essence, but what is a mistake there may be good Essence'. */
function inEitherDialect({ source }: EssenceFile): Diagnostic[] {
  try {
    return checkSpecification(source).warnings;
  } catch (error) {
    if (error instanceof UserError) return [...error.diagnostics];
    throw error;
  }
}

/** Those of a parameter file may point into its specification. Whether values lie in their domains is for the core. */
export function diagnostics(file: EssenceFile): Diagnostic[] {
  if (file.refusal.length > 0) return [...file.refusal];
  if (!file.holdsParameters && file.hasErrors && dialectOf(file.source) !== "essence") return inEitherDialect(file);
  // The specification's own mistakes are shown on it, and not again on each parameter file.
  const own = file.analysis.diagnostics.filter(({ span }) =>
    span?.source === file.source || !file.specification?.hasErrors
  );
  return [...own, ...missingGivens(file).map((given) => lacking(file, given))];
}

/** The cure that a hint names, if it names one in full. */
export function fixFor(file: EssenceFile, { span, hint = "" }: Diagnostic): Fix | undefined {
  const { source, source: { text } } = file;
  const letting = /^give it one with `(.*)\.\.\.`$/.exec(hint)?.[1];
  if (letting) {
    const added = text === "" || text.endsWith("\n") ? letting : `\n${letting}`;
    return {
      title: `Add \`${letting.trimEnd()}\``,
      edit: { start: text.length, end: text.length, text: `${added}\n` },
    };
  }
  if (span?.source !== source) return undefined;
  const { start, end } = span;
  const written = text.slice(start, end);
  const change = (cure: string, to = end) => ({ title: `Change to \`${cure}\``, edit: { start, end: to, text: cure } });
  if (hint === "add `,` here") return { title: "Add `,`", edit: { start, end, text: "," } };
  if (hint === "remove it") return { title: `Remove \`${written}\``, edit: { start, end, text: "" } };
  if (hint.startsWith("a comment starts with `$`") && written !== "/*") return change("$");
  if (hint.startsWith("`toInt(...)`")) {
    return { title: "Wrap in `toInt(...)`", edit: { start, end, text: `toInt(${written})` } };
  }

  const [first] = tokensOf(source, start, end);
  const meant = /^did you mean `(.+)`\?$/.exec(hint)?.[1];
  const isKeyword = ["int", "bool", "true", "false"].includes(meant ?? "");
  if (meant && first) return change(isKeyword ? meant : printName(meant), first.end);
  const cure = /^(?:choose another name, or )?write `([^`]+)`$/.exec(hint)?.[1] ?? "";
  const called = /^\w+(?=\(list\)|\(b\))/.exec(cure)?.[0];
  if (called && builtinNamed(called) && first?.end === end) return change(called);
  // `subject to` and `such_that` both become two words.
  if (cure === "such that") return change(cure, end + /^(\s+(to|that)\b)?/.exec(text.slice(end, end + 20))![0].length);
  const isComplete = tokensOf({ name: "hint", text: cure }).length === 1 || /^(int\(|language )/.test(cure);
  if (!isComplete) return undefined;
  // A word must not run into its neighbours, as `x∈s` would.
  const gap = (neighbour: string | undefined, edge: string) =>
    /\w/.test(edge) && /[^\s()[\]{},]/.test(neighbour ?? "") ? " " : "";
  const { title, edit } = change(cure);
  return { title, edit: { ...edit, text: gap(text[start - 1], cure[0]) + cure + gap(text[end], cure.at(-1)!) } };
}

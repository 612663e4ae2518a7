/** Shows a score to a person, as text, or to a tool, as JSON or as the rows of a table. */
import { printable } from "../diagnostics/render.ts";
import type { NamedValue } from "../explain/describe.ts";
import type { Place } from "../explain/places.ts";
import { printJson } from "../formats/json.ts";
import { objectiveText, type Value } from "../pipeline/plain-values.ts";
import type { Change } from "./changes.ts";
import type { Cost } from "./costs.ts";
import type { Score } from "./score.ts";
import type { Comparison, Violation } from "./violations.ts";

const JSON_WIDTH = 120;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function bindings(values: readonly NamedValue[]): string {
  return values.map(({ name, text }) => `${name} = ${text}`).join(", ");
}

function where({ span, line }: Place): string {
  return `${span.source.name}:${line}`;
}

/** A side that is written as its value needs no saying. */
function sides({ left, right }: Comparison): string {
  const said = Object.entries({ left, right }).filter(([, { expression, text }]) => expression !== text);
  return said.map(([side, { text }]) => `${side} ${text}`).join(", ");
}

function violationLines(violations: readonly Violation[]): string[] {
  if (violations.length === 0) return ["The plan is valid."];
  const heading = (each: Violation): string =>
    `  ${where(each)}  ${each.name ? `${each.name}: ` : ""}${[each.text, ...each.under].join(", ")}`;
  return [
    `The plan is not valid. It has ${counted(violations.length, "violation")}:`,
    ...violations.flatMap((each, i) => {
      const details = [bindings(each.with), each.comparisons.map(sides).filter(Boolean).join("; ")].filter(Boolean);
      const isNew = i === 0 || details.length === 0 || heading(each) !== heading(violations[i - 1]);
      return [...isNew ? [heading(each)] : [], ...details.length > 0 ? [`      ${details.join(": ")}`] : []];
    }),
  ];
}

function costLines({ objective, costs }: Score): string[] {
  const shown = (value: Value | undefined): string => `${value ?? "undefined"}`;
  const width = costs.reduce((most, { value }) => Math.max(most, shown(value).length), 0);
  const isRanked = costs.some(({ rank }) => rank > 1);
  const lines = ({ name, value, rank, terms }: Cost): string[] => {
    const isMixed = terms.some(({ text }) => text !== terms[0].text);
    const termWidth = terms.reduce((most, { value }) => Math.max(most, shown(value).length), 0);
    return [
      `  ${shown(value).padStart(width)}  ${name}${isRanked ? ` (aim ${rank})` : ""}`,
      ...terms.filter((term) => isMixed || term.with.length > 0).map((term) => {
        const words = [isMixed ? term.text : "", bindings(term.with)].filter(Boolean).join(", with ");
        return `  ${" ".repeat(width)}  ${shown(term.value).padStart(termWidth + 2)}  ${words}`;
      }),
    ];
  };
  return [`Objective value: ${objective ? objectiveText(objective) : "undefined"}`, ...costs.flatMap(lines)];
}

export function changeLines(changes: readonly Change[], remark = ""): string[] {
  if (changes.length === 0) return ["No changes from the start."];
  return [
    `${counted(changes.length, "change")} from the start${remark}:`,
    ...changes.map((each) => `  ${each.description}`),
  ];
}

export function renderScore(score: Score): string {
  const { violations, costs, changes, evaluations } = score;
  const sections = [
    violationLines(violations),
    costs.length > 0 ? costLines(score) : [],
    changes ? changeLines(changes) : [],
    evaluations.map(({ expression, text }) => `${expression} = ${text}`),
  ];
  return printable(`${sections.filter(({ length }) => length > 0).map((lines) => lines.join("\n")).join("\n\n")}\n`);
}

export function scoreToJson({ valid, violations, objective, costs, evaluations, changes }: Score): string {
  const named = (values: readonly NamedValue[]) => Object.fromEntries(values.map(({ name, value }) => [name, value]));
  const place = ({ span, line, column }: Place) => ({ file: span.source.name, line, column });
  const compared = ({ left, operator, right }: Comparison) => ({
    left: left.value ?? null,
    operator,
    right: right.value ?? null,
  });
  return printJson({
    valid,
    violations: violations.map((each) => ({
      name: each.name,
      ...place(each),
      text: each.text,
      with: named(each.with),
      under: each.under.length > 0 ? each.under : undefined,
      ...each.comparisons.length === 1 && compared(each.comparisons[0]),
      comparisons: each.comparisons.length > 1 ? each.comparisons.map(compared) : undefined,
    })),
    objective,
    costs: costs.map((cost) => ({
      name: cost.name,
      value: cost.value ?? null,
      rank: cost.rank,
      ...place(cost),
      terms: cost.terms.map((term) => ({ value: term.value, with: named(term.with), text: term.text })),
    })),
    changes: changes?.map(({ find, at, from = null, to = null }) => ({ find, at, from, to })),
    evaluations: evaluations.length > 0
      ? Object.fromEntries(evaluations.map(({ expression, value = null }) => [expression, value]))
      : undefined,
  }, JSON_WIDTH);
}

type Cell = string | number | bigint;

/** One table, with its header. A cell that is a string is text, whatever it looks like. */
export function scoreRows({ violations, costs, changes = [], evaluations }: Score): Cell[][] {
  const cell = (value: Value | undefined, text: string): Cell =>
    typeof value === "number" || typeof value === "bigint" ? value : text;
  const side = (comparisons: readonly Comparison[], which: "left" | "right"): Cell =>
    cell(
      comparisons.length === 1 ? comparisons[0][which].value : undefined,
      comparisons.map((each) => each[which].text).join("; "),
    );
  const start = (
    kind: string,
    name: string | undefined,
    place?: Place,
  ): Cell[] => [kind, name ?? "", place?.span.source.name ?? "", place?.line ?? ""];
  return [
    ["kind", "name", "file", "line", "text", "with", "left", "right", "value"],
    ...violations.map((each) => [
      ...start("violation", each.name, each),
      [each.text, ...each.under].join(", "),
      bindings(each.with),
      side(each.comparisons, "left"),
      side(each.comparisons, "right"),
      "",
    ]),
    ...costs.flatMap((cost) => [
      [...start("cost", cost.name, cost), "", "", "", "", cell(cost.value, `${cost.value ?? "undefined"}`)],
      ...cost.terms.map((
        term,
      ) => [...start("term", cost.name, term), term.text, bindings(term.with), "", "", term.value]),
    ]),
    ...changes.map(({ find, description }) => [...start("change", find), description, "", "", "", 1]),
    ...evaluations.map((
      { expression, value, text },
    ) => [...start("evaluation", expression), "", "", "", "", cell(value, text)]),
  ];
}

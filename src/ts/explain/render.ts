/** Shows an explanation to a person, as text, or to a tool, as JSON. */
import { printable } from "../diagnostics/render.ts";
import { printJson } from "../formats/json.ts";
import { objectiveText } from "../pipeline/plain-values.ts";
import type { Explanation, Inquiry, Item, NamedValue } from "./mod.ts";

const [LONGEST_NAME, LONGEST_TEXT] = [60, 160];
/** The values stand in a column, except after a text that is longer than this. */
const WIDEST_ALIGNED = 60;
const JSON_WIDTH = 120;

function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 3)}...` : text;
}

function details(item: Item): string {
  const listed = (values: readonly NamedValue[]) => values.map(({ name, text }) => `${name} = ${text}`).join(", ");
  const limits = [...item.with.length > 0 ? [`with ${listed(item.with)}`] : [], ...item.under].join(", ");
  return [limits, item.givens.length > 0 ? `given ${listed(item.givens)}` : ""].filter(Boolean).join("; ");
}

function table(items: readonly Item[]): string[] {
  const rows = items.map((item) => ({
    place: `${item.span.source.name}:${item.line}`,
    text: (item.name ? `${shortened(item.name, LONGEST_NAME)}: ` : "") + shortened(item.text, LONGEST_TEXT),
    details: details(item),
  }));
  const placeWidth = rows.reduce((width, { place }) => Math.max(width, place.length), 0);
  const textWidth = rows.filter(({ text, details }) => details && text.length <= WIDEST_ALIGNED)
    .reduce((width, { text }) => Math.max(width, text.length), 0);
  return rows.map(({ place, text, details }) =>
    `  ${place.padEnd(placeWidth)}  ${text.padEnd(textWidth)}    ${details}`.trimEnd()
  );
}

function solutionLines({ solution }: Explanation): string[] {
  return ["", solution!.text.replace(/^language .*/, "").trim()];
}

function satisfiableLines(explanation: Explanation, { whyNot }: Inquiry): string[] {
  if (whyNot === undefined) return ["The problem is satisfiable: it has a solution, so there is nothing to explain."];
  const subject = explanation.solution!.objective ? "an optimal solution" : "a solution";
  return [`That is satisfiable. Here is ${subject} with ${whyNot}:`, ...solutionLines(explanation)];
}

function relaxationLines(explanation: Explanation, { whyNot }: Inquiry): string[] {
  const { giveUp = [], minimal, solution } = explanation;
  const aim = whyNot === undefined ? "" : ` to have ${whyNot}`;
  if (!solution) return [`Something must be given up${aim}, but the search was stopped before it found what.`];
  const these = giveUp.length === 1 ? "this 1" : `these ${giveUp.length}`;
  return [
    `Give up ${these}${aim}${minimal ? "" : " (not minimal: the search was stopped, and fewer may do)"}:`,
    ...table(giveUp),
    ...assumedLines(explanation),
    "",
    "A solution of the rest:",
    ...solutionLines(explanation),
  ];
}

function conflictLines(explanation: Explanation, { whyNot, keep }: Inquiry): string[] {
  const { minimal, optimum, solution, regardless } = explanation;
  const conflict = explanation.folded ?? explanation.conflict;
  const lines = keep?.length ? ["Nothing that may be given up would help."] : [];
  if (optimum) {
    const [best, reached] = [optimum, solution!.objective!].map(objectiveText);
    lines.push(`No optimal solution has ${whyNot}. The optimum is ${best}, and with that the best is ${reached}.`);
  } else if (regardless) lines.push(`There is no solution at all, with or without ${whyNot}.`);
  else if (whyNot !== undefined) lines.push(`No solution has ${whyNot}.`);
  const claim = (conflict.length === 1 ? "This 1 cannot hold" : `These ${conflict.length} cannot all hold`) +
    (whyNot === undefined || regardless ? "" : " with it") + (minimal ? "" : " (not minimal: some may play no part)");
  if (conflict.length > 0) lines.push(`${claim}:`, ...table(conflict));
  else lines.push(`The domains of the finds allow no value${whyNot === undefined ? "" : " that has it"}.`);
  return [...lines, ...shortageLines(explanation), ...assumedLines(explanation)];
}

function shortageLines({ shortage }: Explanation): string[] {
  if (!shortage) return [];
  const { needed, allowed, summed: { name, line }, gives } = shortage;
  const subject = `Line ${line}${name ? ` (${shortened(name, LONGEST_NAME)})` : ""}`;
  const account = gives === "needed"
    ? `${subject} needs that many in all, and the rest allows no more`
    : `The rest needs at least that many, and ${subject.replace("L", "l")} allows no more in all`;
  return [`It is a shortage: ${needed} needed, ${allowed} allowed. ${account}.`];
}

function assumedLines({ assumed }: Explanation): string[] {
  if (assumed.length === 0) return [];
  return [`Taken as a fixed part of the domains: ${assumed.map(({ text }) => text).join("; ")}.`];
}

export function renderExplanation(explanation: Explanation, inquiry: Inquiry = {}): string {
  const { satisfiable, giveUp } = explanation;
  const lines = satisfiable === undefined
    ? ["The search was stopped before it was known whether there is anything to explain."]
    : (satisfiable ? satisfiableLines : giveUp ? relaxationLines : conflictLines)(explanation, inquiry);
  return printable(`${lines.join("\n")}\n`);
}

function itemToJson(
  { name, span, line, column, text, under, givens, instances, with: values }: Item,
  main?: string,
): object {
  const named = (values: readonly NamedValue[]) => Object.fromEntries(values.map(({ name, value }) => [name, value]));
  return {
    name,
    file: main === undefined || span.source.name === main ? undefined : span.source.name,
    line,
    column,
    text,
    with: named(values),
    under: under.length > 0 ? under : undefined,
    givens: givens.length > 0 ? named(givens) : undefined,
    instances: instances?.map(named),
  };
}

/** An item names its file if that is not the `specification`. */
export function explanationToJson(explanation: Explanation, specification?: string): string {
  const toJson = (item: Item): object => itemToJson(item, specification);
  const { shortage } = explanation;
  const { satisfiable = null, minimal, conflict, giveUp, assumed, solution, optimum, regardless } = explanation;
  return printJson({
    satisfiable,
    minimal,
    conflict: conflict.map(toJson),
    shortage: shortage && { needed: shortage.needed, allowed: shortage.allowed, line: shortage.summed.line },
    giveUp: giveUp?.map(toJson),
    assumed: assumed.length > 0 ? assumed.map(toJson) : undefined,
    regardless: regardless || undefined,
    optimum,
    objective: solution?.objective,
    solution: solution?.values,
  }, JSON_WIDTH);
}

/** A plan's score on the page: what it breaks, and what its objective is made of. */
import type { NamedValue } from "../explain/mod.ts";
import { objectiveText } from "../pipeline/plain-values.ts";
import type { Change } from "../planning/changes.ts";
import type { Cost } from "../planning/costs.ts";
import type { Score } from "../planning/score.ts";
import type { Violation } from "../planning/violations.ts";
import { listOf, valuesOf } from "./conflict.ts";
import type { Desk } from "./desk.ts";
import { type Child, make } from "./dom.ts";
import { placeOf } from "./mistakes.ts";
import type { Work } from "./work.ts";

export function verdictOf({ violations: { length }, objective }: Score): string {
  const verdict = length === 0 ? "valid" : `${length} broken constraint${length === 1 ? "" : "s"}`;
  return objective ? `${verdict}, objective ${objectiveText(objective)}` : verdict;
}

export function changesText({ length }: readonly Change[]): string {
  return `${length} change${length === 1 ? "" : "s"}`;
}

/** The changes are those from the start of the run that found it. */
export function showScore(desk: Desk, work: Work, { violations, costs }: Score, changes?: readonly Change[]): Child[] {
  const linkTo = ({ span }: Violation | Cost): Child => {
    const place = placeOf(span);
    return place && desk.linkTo(work, place);
  };
  const violationOf = (violation: Violation): Child[] => {
    const { name, text, comparisons } = violation;
    const sides = comparisons.flatMap(({ left, right }) => [left, right]).filter((side) =>
      side.expression !== side.text
    )
      .map(({ expression, text }): Omit<NamedValue, "value"> => ({ name: expression, text }));
    const details = make("p", {}, ...valuesOf("with", violation.with), ...valuesOf("where", sides));
    return [linkTo(violation), make("div", {}, name && make("b", {}, `${name} `), make("code", {}, text), details)];
  };
  const costOf = (cost: Cost): Child[] => {
    const heading = [make("b", {}, `${cost.value ?? "undefined"} `), cost.name];
    const terms = listOf(cost.terms, "terms", (term) => [
      make("b", {}, String(term.value)),
      make("p", {}, ...term.with.length > 0 ? valuesOf("with", term.with) : [make("code", {}, term.text)]),
    ]);
    const isSplit = cost.terms.length > 1 || cost.terms[0]?.with.length > 0;
    return [
      linkTo(cost),
      isSplit ? make("details", {}, make("summary", {}, ...heading), ...terms) : make("div", {}, ...heading),
    ];
  };
  return [
    violations.length === 0 && make("p", {}, "It breaks no constraint."),
    ...listOf(violations, "conflict broken", violationOf),
    costs.length > 0 && make("p", { className: "hint" }, "The objective is made of:"),
    ...listOf(costs, "conflict costs", costOf),
    changes &&
    make("p", { className: "hint" }, `${changesText(changes)} from the start${changes.length > 0 ? ":" : "."}`),
    ...listOf(changes ?? [], "conflict costs", ({ description }) => [make("code", {}, description)]),
  ];
}

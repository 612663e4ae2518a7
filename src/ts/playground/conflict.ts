/** An explanation on the page: each thing at fault, with a link to its place and the values at which it matters. */
import type { Explanation, Item, NamedValue } from "../explain/mod.ts";
import type { Span } from "../syntax/source.ts";
import type { Desk } from "./desk.ts";
import { type Child, make } from "./dom.ts";
import { placeOf } from "./mistakes.ts";
import type { Work } from "./work.ts";

const MOST_LISTED = 200;

function valuesOf(lead: string, values: readonly NamedValue[]): Child[] {
  return values.flatMap(({ name, text }, i) => [i === 0 ? ` ${lead} ` : ", ", make("code", {}, `${name} = ${text}`)]);
}

function rowOf(desk: Desk, work: Work, item: Item): HTMLElement {
  const place = placeOf(item.span);
  const limits = item.under.map((limit) => make("code", {}, ` ${limit}`));
  const details = make("p", {}, ...valuesOf("with", item.with), ...limits, ...valuesOf("given", item.givens));
  return make("li", {}, place && desk.linkTo(work, place), make("div", {}, make("code", {}, item.text), details));
}

function claimOf({ conflict, giveUp, minimal }: Explanation): string {
  const count = (giveUp ?? conflict).length;
  if (giveUp) {
    const fewest = minimal ? "No fewer will do." : "The search was stopped, so fewer may do.";
    return `Give up ${count === 1 ? "this" : `these ${count}`}, and the rest has the solution below. ${fewest}`;
  }
  if (count === 0) return "The domains of the finds allow no value.";
  if (count === 1) return "This cannot hold.";
  return `These ${count} cannot all hold${minimal ? ", though any one fewer can." : ". Some may play no part."}`;
}

/** While an explanation is under way: the constraints that have not been ruled out. */
export function showSuspects(desk: Desk, work: Work, suspects: readonly Span[]): Child[] {
  const places = suspects.flatMap((span) => placeOf(span) ?? []);
  desk.markConflict(work, places);
  const rows = places.slice(0, MOST_LISTED).map((place) =>
    make("li", {}, desk.linkTo(work, place), make("code", {}, work[place.part].slice(place.start, place.end)))
  );
  return [make("h3", {}, "The trouble is among these."), make("ol", { className: "conflict" }, ...rows)];
}

/** Marks the things in the editor too. */
export function showExplanation(desk: Desk, work: Work, explanation: Explanation): Child[] {
  const { conflict, giveUp, assumed } = explanation;
  const items = giveUp ?? conflict;
  desk.markConflict(work, items.flatMap(({ span }) => placeOf(span) ?? []));
  const fixed = assumed.map(({ text }) => text).join("; ");
  return [
    make("h3", {}, claimOf(explanation)),
    make("ol", { className: "conflict" }, ...items.slice(0, MOST_LISTED).map((item) => rowOf(desk, work, item))),
    items.length > MOST_LISTED && make("p", { className: "hint" }, `And ${items.length - MOST_LISTED} more.`),
    fixed && make("p", { className: "hint" }, "Taken as a fixed part of the domains: ", make("code", {}, fixed)),
  ];
}

/** An explanation on the page: each thing at fault, with a link to its place and the values at which it matters. */
import type { Explanation, Item, NamedValue } from "../explain/mod.ts";
import type { Span } from "../syntax/source.ts";
import type { Desk } from "./desk.ts";
import { type Child, make } from "./dom.ts";
import { placeOf } from "./mistakes.ts";
import type { Work } from "./work.ts";

const MOST_LISTED = 200;

/** The first of many, and how many more there are. */
export function listOf<Thing>(things: readonly Thing[], className: string, rowOf: (thing: Thing) => Child[]): Child[] {
  const rows = things.slice(0, MOST_LISTED).map((thing) => make("li", {}, ...rowOf(thing)));
  return [
    rows.length > 0 && make("ol", { className }, ...rows),
    things.length > MOST_LISTED && make("p", { className: "hint" }, `And ${things.length - MOST_LISTED} more.`),
  ];
}

export function valuesOf(lead: string, values: readonly Omit<NamedValue, "value">[]): Child[] {
  return values.flatMap(({ name, text }, i) => [i === 0 ? ` ${lead} ` : ", ", make("code", {}, `${name} = ${text}`)]);
}

function rowOf(desk: Desk, work: Work, item: Item): Child[] {
  const place = placeOf(item.span);
  const limits = item.under.map((limit) => make("code", {}, ` ${limit}`));
  const details = make("p", {}, ...valuesOf("with", item.with), ...limits, ...valuesOf("given", item.givens));
  return [
    place && desk.linkTo(work, place),
    make("div", {}, item.name && make("b", {}, `${item.name} `), make("code", {}, item.text), details),
  ];
}

function claimOf({ giveUp, minimal }: Explanation, count: number): string {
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
  const rows = listOf(
    places,
    "conflict",
    (place) => [desk.linkTo(work, place), make("code", {}, work[place.part].slice(place.start, place.end))],
  );
  return [make("h3", {}, "The trouble is among these."), ...rows];
}

/** Marks the things in the editor too. */
export function showExplanation(desk: Desk, work: Work, explanation: Explanation): Child[] {
  const { conflict, folded, giveUp, assumed, shortage } = explanation;
  const items = giveUp ?? folded ?? conflict;
  desk.markConflict(work, items.flatMap(({ span }) => placeOf(span) ?? []));
  const fixed = assumed.map(({ text }) => text).join("; ");
  return [
    make("h3", {}, claimOf(explanation, items.length)),
    ...listOf(items, "conflict", (item) => rowOf(desk, work, item)),
    shortage && make("p", {}, `It is a shortage: ${shortage.needed} needed, ${shortage.allowed} allowed.`),
    fixed && make("p", { className: "hint" }, "Taken as a fixed part of the domains: ", make("code", {}, fixed)),
  ];
}

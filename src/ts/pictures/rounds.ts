/** Routes as lanes, where another find gives each stop a time or anything else that builds up along the way. */
import type { Value, Values } from "../pipeline/plain-values.ts";
import { Cube, type Keys } from "./cube.ts";
import type { Marks } from "./marks.ts";
import { memberName } from "./naming.ts";
import type { Shape } from "./shapes.ts";
import { type Drawing, hue } from "./svg.ts";
import { type Lane, timelineOf } from "./timeline.ts";
import { innerOf, isBag, isScalar, itemsOf } from "./values.ts";

interface Round {
  readonly name?: string;
  /** Each with the keys of its position, by which a find may give its time. */
  readonly stops: readonly { readonly place: string; readonly position?: Keys }[];
}

interface Rounds {
  readonly place: Shape;
  readonly rounds: readonly Round[];
}

/** A plan that breaks its constraints may go back in time along some of its legs, and should still be drawn. */
const LEAST_SHARE_RISING = 0.75;

/** Sequences of places: one, a set of them, or one for each vehicle. */
function listedIn(value: Value, shape: Shape): Rounds | undefined {
  const cube = new Cube(value, shape);
  const isSet = isBag(shape);
  const sequence = isSet ? innerOf(shape) : cube.cell;
  if (sequence?.op !== "TSequence" || !isScalar(innerOf(sequence))) return undefined;
  const entries = isSet ? itemsOf(value).map((each) => [undefined, each] as const) : cube.entries;
  const rounds = entries.map(([keys, places]) => ({
    name: keys?.map((key, d) => memberName(cube.axes[d].name, cube.axes[d], key)).join(", "),
    stops: itemsOf(places).map((place, i) => ({ place: String(place), position: keys && [...keys, String(i + 1)] })),
  }));
  return { place: innerOf(sequence), rounds };
}

/** A row of places, or one for each vehicle. A place that comes more than once is the depot, or padding. */
function rowsIn({ axes, cell, entries }: Cube): Rounds | undefined {
  if (!cell || !isScalar(cell) || cell.op === "TBool" || axes.at(-1)?.op !== "TInt" || axes.length > 2) {
    return undefined;
  }
  const counts = new Map<Value, number>();
  for (const [, place] of entries) counts.set(place, (counts.get(place) ?? 0) + 1);
  const vehicles = axes.length > 1 ? [...new Set(entries.map(([keys]) => keys[0]))] : [undefined];
  const rounds = vehicles.map((vehicle) => ({
    name: vehicle && memberName(axes[0].name, axes[0], vehicle),
    stops: entries.filter(([keys, place]) => (vehicle ?? keys[0]) === keys[0] && counts.get(place) === 1)
      .map(([position, place]) => ({ place: String(place), position })),
  }));
  return { place: cell, rounds };
}

/** A successor for each place, or a flag for each leg. A round ends where time starts again. */
function linkedIn({ axes, cell, entries }: Cube, timeOf: (place: string) => number): Rounds | undefined {
  const isFlags = (!cell || cell.op === "TBool") && axes.length === 2;
  if (!isFlags && !(axes.length === 1 && cell?.op === axes[0].op)) return undefined;
  const all = entries.flatMap(([keys, to]) => !isFlags ? [[keys[0], String(to)]] : to ? [keys] : []);
  const legs = all.filter(([from, to]) => timeOf(from) < timeOf(to));
  const falling = all.filter(([from, to]) => timeOf(from) > timeOf(to));
  if (legs.length < LEAST_SHARE_RISING * (legs.length + falling.length)) return undefined;
  const [next, reached] = [new Map(legs.map(([from, to]) => [from, to])), new Set(legs.map(([, to]) => to))];
  const alone = all.filter(([from, to]) => from !== to && !next.has(from) && !reached.has(from)).map(([from]) => from);
  const rounds = legs.filter(([from]) => !reached.has(from)).map(([from, to]) => {
    const places = [from];
    for (let at: string | undefined = to; at !== undefined; at = next.get(at)) places.push(at);
    return places;
  }).concat([...new Set(alone)].map((place) => [place]));
  return { place: axes[0], rounds: rounds.map((places) => ({ stops: places.map((place) => ({ place })) })) };
}

function lanesOf(
  { place, rounds }: Rounds,
  times: Cube,
  isByPosition: boolean,
  marks: Marks,
): { lanes: Lane[]; rising: number } | undefined {
  const [axis] = times.axes;
  const isByPlace = times.axes.length === 1 && axis.op === place.op &&
    (axis.op === "TInt" || axis.identity === place.identity);
  if (!isByPosition && !isByPlace) return undefined;
  const lanes = rounds.map(({ name, stops }, i) => {
    const bars = stops.flatMap(({ place, position }) => {
      const keys = isByPosition ? position : [place];
      const time = keys?.length === times.axes.length ? times.at(keys) : undefined;
      const [start, isMarked] = [Number(time), marks.cover(keys ?? [])];
      return time === undefined ? [] : { text: place, title: place, start, end: start, fill: hue(i), isMarked };
    });
    return { kind: "stops", name: name ?? `round ${i + 1}`, bars } as const;
  }).filter(({ bars }) => bars.length > 0);
  const rises = lanes.flatMap(({ bars }) => bars.slice(1).map(({ start }, i) => start - bars[i].start));
  const rising = rises.filter((rise) => rise > 0).length;
  if (rising < LEAST_SHARE_RISING * rises.length) return undefined;
  // An amount that always rises by one is only the position.
  return rises.some((rise) => rise !== 1) ? { lanes, rising } : undefined;
}

/**
 * The lanes of one find's routes, by the amounts in another. Only sequences are taken for routes unless the structure
 * of the instance says that the find is one.
 */
export function roundsOf(
  values: Values,
  [route, routeShape]: readonly [string, Shape],
  [amount, amountShape]: readonly [string, Shape],
  isRoute: boolean,
  marks: Marks,
): Drawing | undefined {
  const [order, times] = [new Cube(values[route], routeShape), new Cube(values[amount], amountShape)];
  if (times.cell?.op !== "TInt" || times.axes.length === 0) return undefined;
  const timeOf = (place: string) => Number(times.at([place]));
  const readings = isRoute
    ? [listedIn(values[route], routeShape), rowsIn(order), linkedIn(order, timeOf)]
    : [listedIn(values[route], routeShape)];
  // A row of places may be an order or a successor for each. The right reading has the most legs that rise.
  const [best] = readings.flatMap((rounds) =>
    [false, true].map((byPosition) => rounds && lanesOf(rounds, times, byPosition, marks))
  )
    .filter((drawn) => drawn !== undefined).sort((a, b) => b.rising - a.rising);
  return best && timelineOf(best.lanes);
}

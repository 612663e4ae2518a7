/** The optimum of a tiny routing problem, by trying every plan. It shares nothing with the phrasings but their meaning. */
import type { Instance } from "./phrasings.ts";

type Route = readonly number[];
/** What a plan scores, less being better; undefined if it is not allowed. */
type Score = (routes: readonly Route[], instance: Instance) => readonly number[] | undefined;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const lengthOf = (route: Route, { d }: Instance): number =>
  sum([...route, 0].map((stop, i) => d[route[i - 1] ?? 0][stop]));
const loadOf = (route: Route, { q }: Instance): number => sum(route.map((stop) => q[stop]));

function isOnTime(route: Route, { d, opens, closes, stay }: Instance): boolean {
  let time = 0;
  return [...route, 0].every((stop, i) => {
    time = Math.max(time + (i && stay) + d[route[i - 1] ?? 0][stop], opens[stop]);
    return time <= closes[stop];
  });
}

function keepsPairs(route: Route, { n }: Instance): boolean {
  return route.every((stop, i) => stop <= n / 2 ? route.indexOf(stop + n / 2) > i : route.includes(stop - n / 2));
}

function keepsLoad(route: Route, { n, q }: Instance): boolean {
  let load = 0;
  return route.every((stop) => (load += stop <= n / 2 ? q[stop] : -q[stop - n / 2]) <= 12);
}

const fits = (route: Route, instance: Instance): boolean => loadOf(route, instance) <= instance.cap;
const total = (routes: readonly Route[], instance: Instance): number =>
  sum(routes.map((route) => lengthOf(route, instance)));

/** For problems that serve everyone, and hold each route to a rule. */
function serving(
  allows: (route: Route, instance: Instance, vehicle: number) => boolean,
  cost: Score = (routes, instance) => [total(routes, instance)],
): Score {
  return (routes, instance) =>
    routes.flat().length === instance.n && routes.every((route, v) => allows(route, instance, v + 1))
      ? cost(routes, instance)
      : undefined;
}

const isOnly = (route: Route, _: Instance, vehicle: number): boolean => vehicle === 1 || route.length === 0;
const isPunctual = (route: Route, instance: Instance): boolean => fits(route, instance) && isOnTime(route, instance);

const SCORES: Record<string, Score> = {
  "tour": serving(isOnly),
  "open path": serving(isOnly, ([route], instance) => [lengthOf(route, instance) - instance.d[route.at(-1)!][0]]),
  "tour with precedences": serving((route, instance, v) => isOnly(route, instance, v) && keepsPairs(route, instance)),
  "deliveries": serving(fits),
  "time windows": serving(isPunctual),
  "pickups and deliveries": serving((route, instance) => keepsPairs(route, instance) && keepsLoad(route, instance)),
  "vehicles that differ": serving(
    (route, instance, v) =>
      loadOf(route, instance) <= instance.cap + 8 * (v % 3) && (v % 2 === 1 || route.every((stop) => stop % 5)),
    (routes, instance) => [
      total(routes, instance) + sum(routes.map((route, v) => route.length && 20 + 30 * ((v + 1) % 3))),
    ],
  ),
  "orienteering": ([route, ...others], instance) =>
    route.length && !others.flat().length && lengthOf(route, instance) <= instance.reach
      ? [-loadOf(route, instance)]
      : undefined,
  "optional customers": (routes, instance) =>
    routes.flat().includes(1) && routes.every((route) => fits(route, instance))
      ? [total(routes, instance) + 5 * (sum(instance.q) - loadOf(routes.flat(), instance))]
      : undefined,
  "a limit on duration": serving((route, instance) =>
    fits(route, instance) && lengthOf(route, instance) + instance.stay * route.length <= instance.reach + 60
  ),
  "few stops each": serving((route, { n, k }) => route.length <= Math.floor(n / k) + 2),
  "fewest vehicles first": serving(
    isPunctual,
    (routes, instance) => [routes.filter((route) => route.length).length, total(routes, instance)],
  ),
  "the longest route": serving(
    () => true,
    (routes, instance) => [Math.max(...routes.map((route) => lengthOf(route, instance)))],
  ),
  "a rule of its own": serving((route, instance) => fits(route, instance) && sum(route) % 4 !== 1),
};

/** As the specification states it, so a reward is positive. Undefined if there is no solution. */
export function optimumOf(problem: string, instance: Instance): number[] | undefined {
  const routes = Array.from({ length: instance.k }, (): number[] => []);
  let best: readonly number[] | undefined;
  const place = (stop: number): void => {
    if (stop > instance.n) {
      const score = SCORES[problem](routes, instance);
      const difference = score?.map((value, i) => value - (best?.[i] ?? Infinity)).find((value) => value !== 0);
      if (difference !== undefined && difference < 0) best = score;
      return;
    }
    if (/orienteering|optional/.test(problem)) place(stop + 1);
    for (const route of routes) {
      for (let i = 0; i <= route.length; i++) {
        route.splice(i, 0, stop);
        place(stop + 1);
        route.splice(i, 1);
      }
    }
  };
  place(1);
  return best?.map(Math.abs);
}

/** Instances of the size that people bring, made from a seed. Each is solved for a fixed time, and judged by its answer. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../build/files.ts";
import type { Stats } from "../src/ts/run/stats.ts";
import { dice, listOf } from "./dice.ts";
import type { Job } from "./measure.ts";
import { PROJECT, project, shop, SHOP_BY_QUEUES, SHOP_BY_STARTS } from "./schedules.ts";

const SECONDS = 20;

function distances(count: number): string {
  const roll = dice();
  const places = Array.from({ length: count }, () => [roll(0, 1000), roll(0, 1000)]);
  return `[${places.map(([x, y]) => `[${places.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)))}]`).join(",\n")}]`;
}

export function tourParameters(count: number): string {
  return `letting n be ${count}\nletting distance be ${distances(count)}`;
}

function knapsack(count: number): string {
  const roll = dice();
  const weights = Array.from({ length: count }, () => roll(10, 1000));
  return `letting Item be new type enum {${listOf(count, (i) => `i${i}`)}}
letting weight be function(${listOf(count, (i) => `i${i} --> ${weights[i - 1]}`)})
letting value be function(${listOf(count, (i) => `i${i} --> ${weights[i - 1] + roll(1, 200)}`)})
letting capacity be ${count * 150}`;
}

const DELIVERIES = `given n, capacity : int(1..)
letting Stop be domain int(1..n)
given load : matrix indexed by [Stop] of int(1..)
given distance : matrix indexed by [int(0..n), int(0..n)] of int(0..)
find rounds : set (maxSize n) of sequence (minSize 1, maxSize n, injective) of Stop
such that
    allDiff([stop | round <- rounds, (_, stop) <- round]),
    n = sum round in rounds . |round|,
    forAll round in rounds . capacity >= sum (_, stop) in round . load[stop]
minimising sum round in rounds . distance[0, round(1)] + distance[round(|round|), 0] +
    sum([distance[round(i - 1), round(i)] | i : int(2..n), i <= |round|])`;

const PLACES = `given n, capacity : int(1..)
letting Stop be domain int(1..n)
given load, ready : matrix indexed by [Stop] of int(0..)
given distance : matrix indexed by [int(0..n), int(0..n)] of int(0..)
find start : matrix indexed by [Stop] of int(0..10000)
such that forAll stop : Stop . start[stop] >= max([ready[stop], distance[0, stop]]) /\\ start[stop] <= ready[stop] + 1500
`;

const WINDOWS = `${PLACES}${DELIVERIES.slice(DELIVERIES.indexOf("find rounds"))}
such that forAll round in rounds . forAll i : int(2..|round|) .
    start[round(i)] >= start[round(i - 1)] + 90 + distance[round(i - 1), round(i)]`;

const WINDOWS_BY_SUCCESSOR = `${PLACES}find next : function (total) Stop --> int(0..n)
find carried : function (total) Stop --> int(0..capacity)
such that
    alldifferent_except([next(stop) | stop : Stop], 0),
    forAll stop : Stop . carried(stop) >= load[stop],
    forAll (a, b) in next . b != 0 -> carried(b) = carried(a) + load[b] /\\ start[b] >= start[a] + 90 + distance[a, b]
minimising sum stop : Stop . distance[stop, next(stop)] + toInt(!(stop in range(next))) * distance[0, stop]`;

function windows(count: number): string {
  const roll = dice();
  return `${loads(count)}letting ready be [${listOf(count, () => roll(0, 6000))}]
letting distance be ${distances(count + 1)}`;
}

const CRATES = `given n, capacity : int(1..)
given load : matrix indexed by [int(1..n)] of int(1..)
find crates : partition from int(1..n)
such that forAll crate in parts(crates) . capacity >= sum thing in crate . load[thing]
minimising |parts(crates)|`;

const COLOURING = `given n : int(1..)
given clashes : set of (int(1..n), int(1..n))
find slot : function (total) int(1..n) --> int(1..n)
such that forAll (a, b) in clashes . slot(a) != slot(b)
minimising max([slot(i) | i : int(1..n)])`;

function loads(count: number): string {
  const roll = dice();
  return `letting n be ${count}\nletting capacity be 150\nletting load be [${listOf(count, () => roll(10, 70))}]\n`;
}

function clashes(count: number): string {
  const roll = dice();
  const pairs = new Set(
    Array.from({ length: 12 * count }, () => roll(1, count - 1)).map((a) => `(${a}, ${roll(a + 1, count)})`),
  );
  return `letting n be ${count}\nletting clashes be {${[...pairs].join(", ")}}`;
}

const example = (name: string): string => readFileSync(join(ROOT, "examples", `${name}.essence`), "utf8");

const INSTANCES: Readonly<Record<string, () => readonly [string, string]>> = {
  "tour of 100 towns": () => [example("tour"), tourParameters(100)],
  "deliveries to 40 stops": () => [DELIVERIES, `${loads(40)}letting distance be ${distances(41)}`],
  "time windows at 200 stops": () => [WINDOWS, windows(200)],
  "the same, by successors": () => [WINDOWS_BY_SUCCESSOR, windows(200)],
  "job shop of 20 by 15": () => [SHOP_BY_STARTS, shop(20, 15)],
  "the same, by queues": () => [SHOP_BY_QUEUES, shop(20, 15)],
  "project of 10,000 tasks": () => [PROJECT, project(10_000)],
  "knapsack of 4000 items": () => [example("knapsack"), knapsack(4000)],
  "100 things in crates": () => [CRATES, loads(100)],
  "colouring 150 points": () => [COLOURING, clashes(150)],
  "120 queens": () => [example("queens"), "letting n be 120"],
};

function answerIn(folder: string): string {
  const path = join(folder, "out/model000001-a.stats.json");
  const { status, solutions, objective, bound, history }: Stats = JSON.parse(readFileSync(path, "utf8"));
  if (!solutions) return status === "OK" ? "no solution exists" : "no answer";
  if (!objective) return "solved";
  const reached = history?.find((moment) => String(moment.objective) === String(objective));
  const proof = status === "OK" ? "optimal" : `bound ${bound ?? "unknown"}`;
  return `${objective}${reached ? ` after ${reached.seconds.toFixed(1)} s` : ""}, ${proof}`;
}

export const REAL_SIZES: readonly Job[] = Object.entries(INSTANCES).map(([name, make]) => ({
  name,
  files() {
    const [specification, parameters] = make();
    return { "a.essence": specification, "a.param": parameters };
  },
  args: ["solve", "a.essence", "a.param", "-o", "out", "--copy-solutions=off", `--limit-time=${SECONDS}`],
  ours: ["--backend=embedded"],
  answer: answerIn,
}));

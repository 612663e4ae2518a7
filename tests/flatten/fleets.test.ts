/**
 * Routes that are written as sequences reach CP-SAT as its routes, and lose no solution. FLATTEN_RUNS tries each wording
 * on that many sets of data.
 */
import { afterAll, expect, test } from "bun:test";
import process from "node:process";
import { Model } from "../../src/ts/pipeline/model.ts";
import { inputFile } from "../random/oracle.ts";
import { Random } from "../random/random.ts";
import { compactModel } from "../refine/support.ts";
import { collect, route } from "../solvers/support.ts";
import { cpSatGlobalsOf } from "./solve.ts";

const GIVENS = `given d : matrix indexed by [int(0..4), int(0..4)] of int(-9..9)
  given low, high : int
  letting C be domain int(1..4)\n`;
const SET = `find plan : set (maxSize 3) of sequence (minSize 1, maxSize 4) of C
  such that allDiff([c | r <- plan, (_, c) <- r])`;
const ALL = `${SET}, 4 = sum r in plan . |r|`;
const LEGS = "(sum i : int(2..|r|) . d[r(i - 1), r(i)])";
const TRIP = `d[0, r(1)] + d[r(|r|), 0] + ${LEGS}`;
const ROUNDS = "find plan : function (total) int(1..2) --> sequence (maxSize 4) of C";
const ONCE = `${ROUNDS} such that forAll c : C . 1 = sum (_, r) in plan . sum (_, e) in r . toInt(e = c)`;
const APART = `${ROUNDS} such that allDiff([c | (_, r) <- plan, (_, c) <- r])`;
const overRounds = (cost: string): string => `sum([${cost} | (v, r) <- plan, |r| > 0])`;

const WORDINGS: [name: string, hasRoutes: boolean, finds: string, cost: string][] = [
  ["a set of trips", true, ALL, `(sum r in plan . ${TRIP})`],
  ["a set of open paths", true, ALL, `(sum r in plan . ${LEGS})`],
  ["a set of closed rounds", true, ALL, `(sum r in plan . d[r(|r|), r(1)] + ${LEGS})`],
  ["a set that may leave stops out", true, SET, `(sum r in plan . ${TRIP})`],
  ["a trip for each vehicle", true, ONCE, overRounds(TRIP)],
  ["vehicles that differ in cost", true, ONCE, overRounds(`v * (${TRIP}) + v`)],
  ["legs that cost more later on", true, ONCE, overRounds("sum i : int(2..|r|) . i * d[r(i - 1), r(i)]")],
  ["a closed round for each vehicle", true, ONCE, overRounds(`d[r(|r|), r(1)] + ${LEGS}`)],
  ["vehicles that are all used", true, ONCE.replace("maxSize 4", "minSize 1, maxSize 3"), overRounds(TRIP)],
  ["stops that differ and add up", true, `${APART}, 4 = |plan(1)| + |plan(2)|`, overRounds(TRIP)],
  ["vehicles that may leave stops out", false, APART, overRounds(TRIP)],
  ["stops that may be called at twice", false, ONCE.replace("1 = sum", "1 <= sum").replace("4", "3"), overRounds(TRIP)],
];

function instance(finds: string, cost: string, random: Random) {
  const { text } = compactModel(`${GIVENS}${finds}\nsuch that low <= ${cost}, high >= ${cost}`);
  const matrix = (entry: () => string): string => `[${Array.from({ length: 5 }, entry)}; int(0..4)]`;
  const low = random.between(-5, 12);
  const data = `letting d be ${matrix(() => matrix(() => `${random.between(-4, 9)}`))}
    letting low be ${low} letting high be ${low + random.between(3, 12)}`;
  const { bytes } = new Model(inputFile("model.eprime", text)).translateParameters(inputFile("case.param", data));
  return { model: { name: "model.eprime", text }, parameters: { name: "case.eprime-param", bytes } };
}

test.each(WORDINGS)("%s: routes are %p", (_, hasRoutes, finds, cost) => {
  const { model, parameters } = instance(finds, cost, new Random(1));
  expect(cpSatGlobalsOf(model, parameters).globals).toEqual(hasRoutes ? ["routes"] : []);
});

const [cpSat, gecode] = [route({ solver: "cp-sat" }), route({ solver: "gecode" })];
afterAll(() => [cpSat, gecode].forEach((each) => each.close()));

// Gecode has no routes, so nothing is recognised for it.
test.each(WORDINGS.filter(([, hasRoutes]) => hasRoutes))("%s keeps its solutions", async (name, _, finds, cost) => {
  const random = new Random(name.length);
  for (let run = 0; run < Number(process.env.FLATTEN_RUNS ?? 1); run++) {
    const { model, parameters } = instance(finds, cost, random);
    const job = { model: inputFile(model.name, model.text), parameters, solutions: "all", optimising: false } as const;
    const [found, expected] = [await collect(cpSat, job), await collect(gecode, job)];
    expect([found.status, found.solutions.sort()]).toEqual([expected.status, expected.solutions.sort()]);
    if (run === 0) expect(expected.solutions.length).toBeGreaterThan(0);
  }
});

/**
 * Machines and resources reach the solvers as globals however a specification words them, and lose no solution.
 * FLATTEN_RUNS tries each wording on that many sets of data.
 */
import { afterAll, expect, test } from "bun:test";
import process from "node:process";
import { Model } from "../../src/ts/pipeline/model.ts";
import { inputFile } from "../random/oracle.ts";
import { Random } from "../random/random.ts";
import { runTrial } from "../random/trial.ts";
import { compactModel } from "../refine/support.ts";
import { route } from "../solvers/support.ts";
import { cpSatGlobalsOf, hasGecode } from "./solve.ts";

const GIVENS = `given horizon, room : int(0..) letting Task be domain int(1..3) letting Time be domain int(0..horizon)
  given d, need : matrix indexed by [Task] of int(0..) find s : matrix indexed by [Task] of Time\n`;
const PAIRS = "forAll a, b : Task, a < b .";
const APART = "s[a] + d[a] <= s[b] \\/ s[b] + d[b] <= s[a]";
const CHOICE = "find on : function (total) Task --> int(1..2)";
const RUNS = "s[t] <= now /\\ now < s[t] + d[t]";
const [MACHINE, RESOURCE] = [["no_overlap"], ["cumulative"]];

const WORDINGS: [name: string, globals: string[], text: string][] = [
  ["a disjunction", MACHINE, `such that ${PAIRS} ${APART}`],
  ["no overlap", MACHINE, "such that forAll a, b : Task . a != b -> !(s[a] < s[b] + d[b] /\\ s[b] < s[a] + d[a])"],
  ["an implication", MACHINE, `such that ${PAIRS} s[a] + d[a] > s[b] -> s[a] - s[b] >= d[b]`],
  ["least ends", MACHINE, `such that ${PAIRS} min([s[a] + d[a], s[b] + d[b]]) <= max([s[a], s[b]])`],
  [
    "ends of their own",
    MACHINE,
    `find e : function (total) Task --> Time
     such that forAll t : Task . e(t) = s[t] + d[t], ${PAIRS} e(a) <= s[b] \\/ e(b) <= s[a]`,
  ],
  ["set-up times", MACHINE, `such that ${PAIRS} s[a] + d[a] + need[b] <= s[b] \\/ s[b] + d[b] + need[a] <= s[a]`],
  ["a side condition", MACHINE, `such that ${PAIRS} (${APART}) /\\ s[a] + 1 != s[b]`],
  [
    "a queue",
    MACHINE,
    `find queue : sequence (size 3, injective) of Task
     such that forAll p : int(2..3) . s[queue(p - 1)] + d[queue(p - 1)] <= s[queue(p)]`,
  ],
  [
    "a queue of any length",
    MACHINE,
    `find queue : sequence (maxSize 3, injective) of Task
     such that forAll (p, t) in queue . p > 1 -> s[queue(p - 1)] + d[queue(p - 1)] <= s[t]`,
  ],
  [
    "a queue of any length with ends",
    MACHINE,
    `find queue : sequence (maxSize 3, injective) of Task find e : matrix indexed by [Task] of int(2, horizon)
     such that forAll (_, t) in queue . e[t] >= s[t] + d[t],
       forAll p : int(2..|queue|) . s[queue(p)] >= e[queue(p - 1)]`,
  ],
  [
    "a queue whose ends say nothing",
    [],
    `find queue : sequence (maxSize 3, injective) of Task find e : matrix indexed by [Task] of int(2, horizon)
     such that s[1] = 2, s[2] = 3, forAll p : int(2..|queue|) . s[queue(p)] >= e[queue(p - 1)]`,
  ],
  ["a choice of machine", [...MACHINE, ...MACHINE], `${CHOICE} such that ${PAIRS} on(a) = on(b) -> ${APART}`],
  [
    "machines of different speeds",
    [...MACHINE, ...MACHINE],
    `${CHOICE} such that ${PAIRS} on(a) != on(b) \\/ s[a] + d[a] * on(a) <= s[b] \\/ s[b] + d[b] * on(b) <= s[a]`,
  ],
  [
    "a row of flags for each task",
    [...MACHINE, ...MACHINE],
    `find on : matrix indexed by [Task, int(1..2)] of bool
     such that forAll t : Task . (sum m : int(1..2) . toInt(on[t, m])) = 1,
       forAll m : int(1..2) . ${PAIRS} on[a, m] /\\ on[b, m] -> ${APART}`,
  ],
  [
    "tasks that may be dropped",
    MACHINE,
    `find done : set of Task such that ${PAIRS} a in done /\\ b in done -> ${APART}`,
  ],
  ["one at a time", MACHINE, `such that forAll now : Time . (sum t : Task . toInt(${RUNS})) <= 1`],
  ["a sum at every moment", RESOURCE, `such that forAll now : Time . sum([need[t] | t : Task, ${RUNS}]) <= room`],
  [
    "a sum at every start",
    RESOURCE,
    `such that forAll u : Task . forAll now in {s[u]} . room >= sum t : Task . need[t] * toInt(${RUNS})`,
  ],
  [
    "modes",
    RESOURCE,
    `${CHOICE} such that forAll now : Time .
       (sum t : Task, s[t] <= now /\\ now < s[t] + d[t] * on(t) . need[t] * (3 - on(t))) <= room + 1`,
  ],
  [
    "a capacity that varies",
    RESOURCE,
    `such that forAll now : Time . sum([need[t] | t : Task, ${RUNS}]) <= room - toInt(now = 2)`,
  ],
  ["a load only at first", [], `such that forAll now : int(0..1) . sum([need[t] | t : Task, ${RUNS}]) <= room`],
  ["a stated machine", MACHINE, "such that disjunctive(s, d)"],
  [
    "a stated choice of machine",
    [...MACHINE, ...MACHINE],
    `${CHOICE} such that forAll m : int(1..2) . disjunctive([s[t] | t : Task, on(t) = m], [d[t] | t : Task, on(t) = m])`,
  ],
  ["a stated resource", RESOURCE, "such that cumulative(s, d, need, room)"],
];

function givenToCpSat(text: string, horizon: number): ReturnType<typeof cpSatGlobalsOf> {
  const model = compactModel(GIVENS + text).text;
  const data = `letting horizon be ${horizon} letting room be 3 letting d be [2, 1, 3] letting need be [2, 1, 2]`;
  const { bytes } = new Model(inputFile("model.eprime", model)).translateParameters(inputFile("case.param", data));
  return cpSatGlobalsOf({ name: "model.eprime", text: model }, { name: "case.eprime-param", bytes });
}

test.each(WORDINGS)("%s becomes %j", (_, globals, text) => {
  expect(givenToCpSat(text, 30).globals).toEqual(globals);
});

test("a sum at every moment costs nothing, whatever the horizon", () => {
  const [, , text] = WORDINGS.find(([name]) => name === "a sum at every moment")!;
  expect(givenToCpSat(text, 100_000_000).size).toBeLessThan(1000);
});

const routes = [route({ solver: "cp-sat" }), ...hasGecode ? [route({ solver: "gecode" })] : []];
afterAll(() => routes.forEach((each) => each.close()));

test.each(WORDINGS)("%s keeps its solutions and its optimum", async (name, _, text) => {
  const random = new Random(name.length);
  for (let run = 0; run < Number(process.env.FLATTEN_RUNS ?? 1); run++) {
    const amounts = () => random.several(3, 3, () => random.pick([0, 1, 1, 1, 2, 2, 2]));
    const horizon = text.includes("find e ") ? 3 : random.between(2, 4);
    const parameters = `letting horizon be ${horizon} letting room be ${random.between(1, 3)}
      letting d be [${amounts()}] letting need be [${amounts()}]`;
    const aim = (run + name.length) % 2 ? " minimising max([s[t] + d[t] | t : Task])" : "";
    const trial = { specification: GIVENS + text + aim, parameters, strategy: "compact", seed: 0 } as const;
    expect(await runTrial(trial, random.pick(routes)), parameters).toEqual({ status: "agreed" });
  }
});

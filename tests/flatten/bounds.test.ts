/** Bounds on a makespan, from critical paths and loads. */
import { expect, test } from "bun:test";
import { flatten } from "../../src/ts/pipeline/flatten.ts";
import { Random } from "../random/random.ts";
import { tuples } from "./random-model.ts";

function boundOf(text: string): number {
  const { objective, remarks } = flatten({ name: "model.eprime", text }, undefined, "chuffed", { enumerating: false });
  expect(remarks.hasBound).toBe(true);
  return Number(objective!.low);
}

const STARTS = "find s : matrix indexed by [int(1..4)] of int(0..99) find end : int(0..99) letting d be [3, 4, 5, 6]";
const ENDS = "forAll i : int(1..4) . s[i] + d[i] <= end";

test.each([
  ["a machine", `disjunctive(s, d), ${ENDS} minimising end`, 18],
  ["release dates", `disjunctive(s, d), s[3] >= 9, s[4] >= 10, ${ENDS} minimising end`, 20],
  ["tails", "disjunctive(s, d) minimising max([s[i] + d[i] + 2 * i | i : int(1..4)])", 20],
  ["a resource", `cumulative(s, d, [2, 2, 1, 3], 3), ${ENDS} minimising end`, 13],
  ["a resource and another aim", `cumulative(s, d, [2, 2, 1, 3], 3), ${ENDS} minimising 10 * end + s[1]`, 130],
])("%s", (_, rest, bound) => {
  expect(boundOf(`${STARTS} such that ${rest}`)).toBe(bound);
});

test("machines that share tasks share their work", () => {
  const machine = (m: number) => `disjunctive(s, [toInt(on[i] = ${m}) * (d[i] + ${m - 1}) | i : int(1..4)])`;
  expect(boundOf(`${STARTS} find on : matrix indexed by [int(1..4)] of int(1..2)
    such that ${machine(1)}, ${machine(2)}, forAll i : int(1..4) . s[i] + d[i] + 1 <= end minimising end`)).toBe(9);
});

const FLOW_SHOPS = {
  "ends as equations": `t[1, 1] = d[job[1], 1],
    forAll m : int(2..3) . t[1, m] = t[1, m - 1] + d[job[1], m],
    forAll p : int(2..4) . t[p, 1] = t[p - 1, 1] + d[job[p], 1],
    forAll p : int(2..4) . forAll m : int(2..3) . t[p, m] = max([t[p - 1, m], t[p, m - 1]]) + d[job[p], m]
    minimising t[4, 3]`,
  "starts as inequalities": `forAll p : int(1..4) . forAll m : int(1..2) . t[p, m + 1] >= t[p, m] + d[job[p], m],
    forAll p : int(1..3) . forAll m : int(1..3) . t[p + 1, m] - d[job[p], m] >= t[p, m],
    end >= t[4, 3] + d[job[4], 3]
    minimising end`,
};

test.each(Object.entries(FLOW_SHOPS))("a flow shop with %s gets the bound of each machine", (_, constraints) => {
  const random = new Random(1);
  const orders = tuples(Array(4).fill([0, 1, 2, 3])).filter((order) => new Set(order).size === 4);
  for (let run = 0; run < 20; run++) {
    const d = random.several(4, 4, () => random.several(3, 3, () => random.between(1, 9)));
    const work = (job: number[], from: number, to: number) => job.slice(from, to).reduce((a, b) => a + b, 0);
    const byMachine = [0, 1, 2].map((m) =>
      Math.min(...d.map((job) => work(job, 0, m))) + d.reduce((load, job) => load + job[m], 0) +
      Math.min(...d.map((job) => work(job, m + 1, 3)))
    );
    const optimum = Math.min(...orders.map((order) => {
      const ends = [0, 0, 0];
      for (const job of order) ends.forEach((_, m) => ends[m] = Math.max(ends[m], ends[m - 1] ?? 0) + d[job][m]);
      return ends[2];
    }));
    const bound = boundOf(`letting d be ${JSON.stringify(d)} find job : matrix indexed by [int(1..4)] of int(1..4)
      find t : matrix indexed by [int(1..4), int(1..3)] of int(0..200) find end : int(0..200)
      such that allDiff(job), ${constraints}`);
    expect(bound).toBeGreaterThanOrEqual(Math.max(...byMachine));
    expect(bound).toBeLessThanOrEqual(optimum);
  }
});

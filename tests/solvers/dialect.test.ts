/** Models that Savile Row once refused, or never finished, because of how they were written. */
import { expect } from "bun:test";
import { checkSpecification, solve } from "../../src/ts/mod.ts";
import { runTrial } from "../random/trial.ts";
import { route, testWith } from "./support.ts";

const CASES: [string, string, number][] = [
  [
    "a generator after a condition",
    `find m : matrix indexed by [int(1..3), int(1..2)] of bool
     such that and([m[i, j] | i : int(1..3), i % 2 = 1, j : int(1..2)])`,
    4,
  ],
  [
    "a generator whose domain is defined only under the condition before it",
    `letting widths be [2, 1]
     find m : matrix indexed by [int(1..3), int(1..2)] of bool
     such that and([m[i, j] | i : int(1..3), i % 3 != 0, j : int(1..widths[i])])`,
    8,
  ],
  [
    "an index that multiplies a sum",
    `find m : matrix indexed by [int(0..2)] of int(0..1)
     find b : bool
     such that m[toInt(b) * sum([m[i] | i : int(0..2)])] = 1`,
    7,
  ],
  [
    "a heuristic with an objective",
    "find x : int(3..3) branching on [x] heuristic sdf maximising x",
    1,
  ],
  [
    "branching on a cell and a cut",
    "find m : matrix indexed by [int(1..2)] of int(1..3) branching on [m[2], m[1] + m[2] > 3, m] such that m[1] != 2",
    6,
  ],
];

for (const solver of ["minion", "minisat"]) {
  for (const [name, text, count] of CASES) {
    testWith(["savilerow", solver], `${solver} solves ${name}`, async () => {
      const solutions = solve(checkSpecification({ name, text }), { solver, solutions: "all", validate: true });
      expect(await Array.fromAsync(solutions)).toHaveLength(count);
    });
  }
}

const STARTS = "find s : matrix indexed by [int(1..3)] of int(0..2) find d : int(-1..1) such that";

testWith(
  ["savilerow", "fzn-gecode"],
  "Savile Row and Gecode agree with brute force on tasks and conditionals",
  async () => {
    const gecode = route({ backend: "savilerow", solver: "gecode", savilerowOptions: ["-O1"] });
    for (
      const constraints of [
        "cumulative([s[1]], [d], [5], 2), cumulative(s, [d, 1, 2], [3, 1, 2], 2), cumulative(s, [2, 0, 1], [1, 9, 2], d + 2)",
        "cumulative(s, [2, 2, 1], [2, d, 1], 2), disjunctive(s, [d, 0, 1]) \\/ s[1] = 0",
        "disjunctive([s[i] | i : int(1..3), s[i] != d], [i - 1 | i : int(1..3), s[i] != d]), disjunctive(s, [d + 1, 1, 0])",
        "if(d = 0, 1, s[1] / d) <= if(s[2] > 0, s, [2, 1])[3], disjunctive([1 | i : int(1..0)], [1 | i : int(1..0)])",
      ]
    ) {
      const trial = {
        specification: `${STARTS} ${constraints}`,
        parameters: "",
        strategy: "compact",
        seed: 0,
      } as const;
      expect(await runTrial(trial, gecode), constraints).toEqual({ status: "agreed" });
    }
    gecode.close();
  },
);

/** Parameter files that take the full checker: what their lettings may lean on. */
import { expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Problem } from "../../src/ts/pipeline/problem.ts";

const file = (text: string) => ({ name: "file", bytes: new TextEncoder().encode(text) });

test.each([
  ["lettings come in any order", "given m, n : int", "letting m be n + k letting k be 1 letting n be 2", {
    m: 3,
    n: 2,
  }],
  [
    "the specification's lettings can be used",
    "given n : int letting D be domain int(0..n) given m : matrix indexed by [D] of int",
    "letting m be [i * i | i : D; D] letting n be 1",
    { n: 1, m: { 0: 0, 1: 1 } },
  ],
  [
    "two types and a given can share a name",
    "given A, B new type enum given x : (A, B, int)",
    "letting A be new type enum {x, y} letting B be new type enum {y, x} letting x be (x, x, 1 + 1)",
    { A: ["x", "y"], B: ["y", "x"], x: ["x", "x", 2] },
  ],
  [
    "a matrix can be a function, or a list",
    "given m : matrix indexed by [int(4..5), bool] of int",
    "letting m be function(5 --> [3, 4], 4 --> [1, 2])",
    { m: { 4: { false: 1, true: 2 }, 5: { false: 3, true: 4 } } },
  ],
  [
    "an open index domain starts at its lower bound",
    "given m : matrix indexed by [int(0..)] of int",
    "letting m be [7, 2 * 4]",
    { m: { 0: 7, 1: 8 } },
  ],
  [
    "the annotation of an empty matrix is not held against it",
    "given m : matrix indexed by [int(1..0)] of bool, n : int",
    "letting m be ([] : `matrix indexed by [int] of int`) letting n be -(-1)",
    { m: {}, n: 1 },
  ],
])("%s", (_, specification, parameters, values) => {
  const problem = new Problem(checkSpecification({ name: "spec", text: specification }));
  expect(problem.setParameters(file(parameters))).toEqual([]);
  expect(JSON.parse(new TextDecoder().decode(problem.printParameters("json", 120)))).toEqual(values);
});

test("a solution can name unnamed values, the members of given types and the givens", () => {
  const text = `given E new type enum given n : int letting T be new type of size 2
    find x : (T, E, int(1..9)) such that x[2] = max(E), x[3] = 4`;
  const problem = new Problem(checkSpecification({ name: "spec", text }));
  problem.setParameters(file("letting E be new type enum {a, b} letting n be 2"));
  problem.setSolution(file("letting x be (T_2, b, n * n)"));
  problem.validate();
  expect(() => problem.setSolution(file("letting x be (T_3, b, n * n)"))).toThrow("outside its domain");
});

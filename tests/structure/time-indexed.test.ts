/** A flag for each task and moment is read as a start time, and its search reaches the optimum of the plain phrasing. */
import { describe, expect, test } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { bruteForce, loadProblem } from "../random/oracle.ts";
import { reach, sizesOf } from "./support.ts";

function optimumOf(text: string): number {
  const core = new Core("solving");
  const objectives = bruteForce(loadProblem(text, "", core))!.map(({ objective }) => Number(objective[0]));
  core.close();
  return Math.min(...objectives);
}

describe("a project", () => {
  const data = `letting J be domain int(1..4)
  letting T be domain int(0..9)
  letting p be [3, 2, 2, 3]
  letting q be [2, 1, 2, 2]\n`;
  const optimum = optimumOf(`${data}find s : matrix indexed by [J] of T
  such that s[1] + p[1] <= s[2], s[4] >= 1, cumulative(s, p, q, 3)
  minimising sum j : J . j * (s[j] + p[j])`);
  const flags = `${data}find x : matrix indexed by [J, T] of int(0..1)
  such that forAll j : J . sum(x[j, ..]) = 1, x[4, 0] = 0,
    (sum t : T . (t + p[1]) * x[1, t]) <= sum t : T . t * x[2, t]\n`;
  const window = "forAll t : T . 3 >= sum j : J . sum u : int(max([0, t - p[j] + 1])..t) . q[j] * x[j, u]";
  const cost = "\nminimising sum j : J . sum t : T . j * (t + p[j]) * x[j, t]";

  test.each([
    ["a window for each moment", `${flags}such that ${window}${cost}`],
    [
      "a guard for each moment",
      `${flags}such that forAll t : T . sum([q[j] * x[j, u] | j : J, u : T, u <= t, t < u + p[j]]) <= 3${cost}`,
    ],
    [
      "a relation, and starts beside it",
      `${data}find x : relation of (T * J)
      find s : function (total) J --> T
      such that forAll j : J . |x(_, j)| = 1 /\\ s(j) = sum t : T . t * toInt(x(t, j)), s(1) + p[1] <= s(2), s(4) >= 1,
        forAll t : T . 3 >= sum j : J . sum u : int(t - p[j] + 1..t) . q[j] * toInt(x(u, j))
      minimising sum j : J . j * (s(j) + p[j])`,
    ],
    [
      "flags for running",
      `${data}find s : matrix indexed by [J] of T
      find runs : matrix indexed by [J, T] of bool
      such that forAll j : J . forAll t : T . runs[j, t] <-> s[j] <= t /\\ t < s[j] + p[j],
        s[1] + p[1] <= s[2], s[4] >= 1, forAll t : T . 3 >= sum j : J . q[j] * toInt(runs[j, t])
      minimising sum j : J . j * (s[j] + p[j])`,
    ],
  ])("with %s", (_, text) => {
    expect(sizesOf("resource", text)).toEqual([4]);
    expect(sizesOf("precedence", text)).toEqual([1]);
    expect(reach(text, optimum, /schedule/)).toBe(optimum);
  });

  test.each([
    ["tasks that take one moment", `${flags}such that forAll t : T . 3 >= sum j : J . q[j] * x[j, t]${cost}`],
    ["a limit at one moment", `${flags}such that ${window.replace("t : T", "t : int(4)")}${cost}`],
    [
      "moments that are cheaper than earlier ones",
      `${flags}such that ${window}\nminimising sum j : J . sum t : T . (t * j % 4) * x[j, t]`,
    ],
  ])("has no resource with %s", (_, text) => expect(sizesOf("resource", text)).toEqual([]));
});

test("machines to choose among, with release dates and tardiness", () => {
  const data = `letting J be domain int(1..3)
  letting M be domain int(1..2)
  letting T be domain int(1..8)
  letting p be [[3, 4], [2, 3], [3, 5]]\n`;
  const optimum = optimumOf(`${data}find s : matrix indexed by [J] of T
  find on : matrix indexed by [J] of M
  such that forAll j : J . s[j] >= j - 1,
    forAll a, b : J, a < b . on[a] = on[b] -> s[a] + p[a, on[a]] <= s[b] \\/ s[b] + p[b, on[b]] <= s[a]
  minimising sum j : J . j * max([0, s[j] + p[j, on[j]] - 4])`);
  const text = `${data}find x : matrix indexed by [J, T, M] of bool
  such that forAll j : J . 1 = sum m : M . sum t : int(max([1, j - 1])..8) . toInt(x[j, t, m]),
    forAll m : M . forAll t : T . 1 >= sum j : J . sum u : int(max([1, t - p[j, m] + 1])..t) . toInt(x[j, u, m])
  minimising sum j : J . sum m : M . sum t : T . j * max([0, t + p[j, m] - 4]) * toInt(x[j, t, m])`;
  expect(sizesOf("exclusive", text)).toEqual([3, 3]);
  expect(reach(text, optimum, /schedule/)).toBe(optimum);
});

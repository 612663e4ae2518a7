/** Each recogniser of schedules fires on several phrasings and not on near misses, and its search reaches the optimum. */
import { describe, expect, test } from "bun:test";
import { check, solve } from "../../src/ts/library.ts";
import { analyseInstance } from "../../src/ts/pipeline/structure.ts";
import { reach, sizesOf } from "./support.ts";

const SHOP = `letting J be domain int(1..4)
letting M be domain int(1..3)
letting H be domain int(0..60)
letting p be [[3, 2, 4], [5, 1, 2], [2, 6, 3], [4, 3, 1]]\n`;

describe("a job shop, in which odd jobs go up the machines and even ones down", () => {
  const starts = `${SHOP}find s : matrix indexed by [J, M] of H
  such that forAll j : J . forAll m : int(2..3) .
    (j % 2 = 1 -> s[j, m - 1] + p[j, m - 1] <= s[j, m]) /\\ (j % 2 = 0 -> s[j, m - 1] >= s[j, m] + p[j, m])
  minimising max([s[j, m] + p[j, m] | j : J, m : M])\n`;
  const before = (j, k) => `s[${j}, m] + p[${j}, m] <= s[${k}, m]`;
  const pairs = "such that forAll m : M . forAll j, k : J, j < k .";
  test.each([
    ["either order", `${pairs} ${before("j", "k")} \\/ ${before("k", "j")}`],
    ["no overlap", `${pairs} !(s[j, m] < s[k, m] + p[k, m] /\\ s[k, m] < s[j, m] + p[j, m])`],
    ["ends and starts", `${pairs} min([s[j, m] + p[j, m], s[k, m] + p[k, m]]) <= max([s[j, m], s[k, m]])`],
    ["the global", "such that forAll m : M . disjunctive(s[.., m], p[.., m])"],
    [
      "a count at every moment",
      "such that forAll m : M . forAll t : H . |[j | j : J, s[j, m] <= t, t < s[j, m] + p[j, m]]| <= 1",
    ],
    [
      "queues",
      `find q : matrix indexed by [M] of sequence (size 4, injective) of J
      such that forAll m : M . forAll i : int(2..4) . ${before("q[m](i - 1)", "q[m](i)")}`,
    ],
    [
      "ranks",
      `find r : matrix indexed by [M] of function (total, bijective) J --> J
      such that forAll m : M . forAll j, k : J . r[m](j) < r[m](k) -> ${before("j", "k")}`,
    ],
    [
      "large coefficients",
      `find y : matrix indexed by [M, J, J] of int(0..1)
      ${pairs} ${before("j", "k")} + 99 * (1 - y[m, j, k]) /\\ ${before("k", "j")} + 99 * y[m, j, k]`,
    ],
    [
      "a relation of orders",
      `find y : relation of (M * J * J)
      ${pairs} y(m, j, k) != y(m, k, j)
      such that forAll (m, j, k) in y . ${before("j", "k")}`,
    ],
    ...["connex, antiSymmetric", "linearOrder"].map((attributes) => [
      `a relation that is ${attributes}`,
      `find y : matrix indexed by [M] of relation (${attributes}) of (J * J)
      such that forAll m : M . forAll (j, k) in y[m], j != k . ${before("j", "k")}`,
    ]),
  ])("with %s", (_, machines) => {
    expect(sizesOf("exclusive", starts + machines)).toEqual([4, 4, 4]);
    expect(sizesOf("precedence", starts + machines)).toEqual([8]);
    expect(reach(starts + machines, 16, /schedule/)).toBe(16);
  });

  test.each([
    ["a third way out", `${pairs} ${before("j", "k")} \\/ ${before("k", "j")} \\/ s[j, m] + 1 = s[k, m] * 2`],
    ["both orders the same way", `${pairs} ${before("j", "k")} \\/ s[j, m] + 1 <= s[k, m]`],
    ["a scaled time", `${pairs} 2 * ${before("j", "k")} \\/ ${before("k", "j")}`],
  ])("has no machine with %s", (_, machines) => expect(sizesOf("exclusive", starts + machines)).toEqual([]));
});

describe("machines to choose among", () => {
  const times = `${SHOP}find s, e : matrix indexed by [J] of H\nminimising max(e)\n`;
  const apart = "e[j] <= s[k] \\/ e[k] <= s[j]";
  test.each([
    [
      "a function",
      `find at : function (total) J --> M
      such that forAll j : J . e[j] = s[j] + p[j, at(j)], forAll j, k : J, j < k . at(j) = at(k) -> ${apart}`,
    ],
    [
      "sets",
      `find w : matrix indexed by [M] of set of J
      such that forAll j : J . 1 = sum m : M . toInt(j in w[m]),
        forAll m : M . forAll j in w[m] . e[j] = s[j] + p[j, m], forAll m : M . forAll {j, k} subsetEq w[m] . ${apart}`,
    ],
    [
      "queues",
      `find q : matrix indexed by [M] of sequence (maxSize 9, injective) of J
      such that forAll j : J . 1 = sum m : M . toInt(j in range(q[m])),
        forAll m : M . forAll (i, j) in q[m] . e[j] = s[j] + p[j, m] /\\ (i > 1 -> e[q[m](i - 1)] <= s[j])`,
    ],
  ])("as %s", (_, machines) => {
    expect(sizesOf("exclusive", times + machines)).toEqual([4, 4, 4]);
    expect(reach(times + machines, 3, /schedule/)).toBe(3);
  });

  test("as a start for each machine that may be absent", () => {
    const text = `${SHOP}find s : function (J, M) --> H
    such that forAll j : J . 1 = sum m : M . toInt((j, m) in defined(s)),
      forAll ((j, m), t), ((k, n), u) in s, j < k /\\ m = n . t + p[j, m] <= u \\/ u + p[k, m] <= t
    minimising max([t + p[j, m] | ((j, m), t) <- s])`;
    expect(sizesOf("exclusive", text)).toEqual([4, 4, 4]);
    expect(reach(text, 3, /schedule/)).toBe(3);
  });
});

describe("two resources", () => {
  const project = (horizon) =>
    `letting T be domain int(1..5)
  letting R be domain int(1..2)
  letting H be domain int(0..${horizon})
  letting d be [2, 3, 4, 2, 3]
  letting need be [[2, 2, 1, 1, 2], [1, 2, 2, 2, 1]]
  find s : function (total) T --> H
  minimising max([s(i) + d[i] | i : T])
  such that forAll r : R . `;
  const running = (t) => `s(i) <= ${t} /\\ ${t} < s(i) + d[i]`;
  const atEveryMoment = `forAll t : H . sum([need[r, i] | i : T, ${running("t")}]) <= 3`;
  test.each([
    ["at every moment", atEveryMoment],
    ["at every start", `forAll j : T . 3 >= sum i : T . need[r, i] * toInt(${running("s(j)")})`],
    [
      "beside each task",
      `forAll j : T . need[r, j] + (sum i : T, i != j . toInt(${running("s(j)")}) * need[r, i]) < 4`,
    ],
    ["as the global", "cumulative([s(i) | i : T], d, need[r, ..], 3)"],
  ])("%s", (_, load) => {
    expect(sizesOf("resource", project(30) + load)).toEqual([5, 5]);
    expect(reach(project(30) + load, 9, /schedule/)).toBe(9);
  });

  test("whatever the horizon", () => expect(sizesOf("resource", project(10 ** 12) + atEveryMoment)).toEqual([5, 5]));

  test.each([
    ["a least load", `forAll t : H . sum([need[r, i] | i : T, ${running("t")}]) >= 1`],
    ["tasks that never end", "forAll t : H . sum([need[r, i] | i : T, s(i) <= t]) <= 3"],
    [
      "all that overlap a task",
      "forAll j : T . 3 >= sum i : T . need[r, i] * toInt(s(i) < s(j) + d[j] /\\ s(j) < s(i) + d[i])",
    ],
  ])("but not with %s", (_, load) => {
    const found = analyseInstance(check(project(3000) + load));
    expect(found.structures.filter(({ kind, size }) => kind === "resource" && size === 5)).toEqual([]);
  });
});

describe("a flow shop", () => {
  const byJob = `find s : matrix indexed by [J, M] of H
  such that forAll j : J . forAll m : int(2..3) . s[j, m - 1] + p[j, m - 1] <= s[j, m]\n`;
  const ahead = (j, k) => `(forAll m : M . s[${j}, m] + p[${j}, m] <= s[${k}, m])`;
  const last = "\nminimising max([s[j, 3] + p[j, 3] | j : J])";
  test.each([
    ["pairs of jobs", `${byJob}such that forAll j, k : J, j < k . ${ahead("j", "k")} \\/ ${ahead("k", "j")}${last}`],
    [
      "ranks",
      `${byJob}find r : function (total, bijective) J --> J\nsuch that forAll j, k : J . r(j) < r(k) -> ${
        ahead("j", "k")
      }${last}`,
    ],
    [
      "an order, and times by job",
      `${byJob}find o : matrix indexed by [J] of J
      such that allDiff(o), forAll i : int(2..4) . ${ahead("o[i - 1]", "o[i]")}
      minimising s[o[4], 3] + p[o[4], 3]`,
    ],
    [
      "an order, and times by position",
      `find o : sequence (size 4, injective) of J
      find c : matrix indexed by [int(0..4), int(0..3)] of H
      such that forAll i : J . forAll m : M . c[i, m] = p[o(i), m] + max([c[i - 1, m], c[i, m - 1]])
      minimising c[4, 3]`,
    ],
  ])("with %s", (_, flow) => {
    expect(sizesOf("exclusive", SHOP + flow)).toEqual([4, 4, 4]);
    expect(reach(SHOP + flow, 17, /flow/)).toBe(17);
  });

  test("with a side constraint on its order", () => {
    const text = `${SHOP + byJob}such that forAll j, k : J, j < k . ${ahead("j", "k")} \\/ ${ahead("k", "j")},
      s[2, 1] + s[4, 1] <= 4${last}`;
    expect(reach(text, 23, /flow/)).toBe(23);
  });
});

test("finds that follow from others are derived", () => {
  const text = `find x : matrix indexed by [int(1..3)] of int(1..9)
  find cost, peak : int(0..99)
  such that cost = sum(x)
  such that forAll i : int(1..3) . peak >= 2 * x[i]
  minimising cost + peak`;
  const derived = analyseInstance(check(text)).structures.filter(({ kind }) => kind === "derived");
  expect(derived).toEqual([{ kind: "derived", line: 3, size: 1 }, { kind: "derived", line: 4, size: 1 }]);
});

test("a costly constraint with no structure is listed with its line", () => {
  const text = `find x : matrix indexed by [int(1..40)] of int(1..9)
  such that x[1] != 2
  such that forAll i, j : int(1..40) . x[i] * x[j] * x[(i + j) % 40 + 1] != 12`;
  expect(analyseInstance(check(text)).unstructured).toEqual([{ line: 3, size: 1640 }]);
});

test("a resource's demands may be undefined under some modes, which rules those out", async () => {
  const text = `letting need be [[1, 1], [1, 1], [1, 1], [1, 1]]
  find s : matrix indexed by [int(1..4)] of int(0..2)
  find mode : matrix indexed by [int(1..4)] of int(1..3)
  such that forAll j : int(1..4) .
    need[j, mode[j]] + (sum i : int(1..4), i != j . toInt(s[i] <= s[j] /\\ s[j] < s[i] + 1)) <= 2
  maximising sum(mode)`;
  let best;
  for await (const { objective } of solve(check(text), { solver: "chuffed" })) best = objective;
  expect(Number(best)).toBe(8);
});

test("pairs of a function's members that mostly ask nothing of each other use up no room", () => {
  const text = `letting N be domain int(1..20)
  find op : function (total) (N, N) --> record {start : int(0..999), end : int(0..999)}
  such that forAll ((j, m), a) in op . a[end] = a[start] + j + m,
    forAll ((j, m), a) in op . forAll ((k, n), b) in op . j < k /\\ m = n -> a[end] <= b[start] \\/ b[end] <= a[start]`;
  expect(sizesOf("exclusive", text)).toEqual(Array(20).fill(20));
});

test("pairs of a partial function's members leave out the arguments that it may not have", () => {
  const text = `letting N be domain int(1..60)
  find start : function (N, N) --> int(0..99)
  such that defined(start) subsetEq toSet([(j, m) | j, m : N, m = j % 3 + 1 \\/ m = 4])
  such that forAll j : N . 1 = sum m : N . toInt((j, m) in defined(start))
  such that forAll ((j, m), s) in start . forAll ((k, n), t) in start . j < k /\\ m = n -> s + 2 <= t \\/ t + 2 <= s`;
  expect(sizesOf("exclusive", text)).toEqual([20, 20, 20, 60]);
});

test.each([
  [
    "a makespan over a range",
    `find end : function (total) J --> int(0..60)
    such that forAll j : J . end(j) >= j, forAll j, k : J, j < k /\\ j % 2 = k % 2 . end(j) <= end(k) - k \\/ end(k) <= end(j) - j
    minimising max(range(end))`,
    12,
  ],
  [
    "the set of tasks that are running",
    `find s : matrix indexed by [J] of int(0..20)
    letting running be [toSet([j | j : J, s[j] < t, t <= s[j] + j]) | t : int(1..26)]
    such that forAll t : int(1..26) . |running[t]| <= 3
    minimising max([s[j] + j | j : J])`,
    7,
  ],
  [
    "at least one machine for each task",
    `find s : matrix indexed by [J] of int(0..20)
    find on : relation of (J * int(1..3))
    such that forAll j : J . exists m : int(1..3) . on(j, m),
      forAll m : int(1..3) . forAll j, k : J, j < k . on(j, m) /\\ on(k, m) -> s[j] + j <= s[k] \\/ s[k] + k <= s[j]
    minimising max([s[j] + j | j : J])`,
    7,
  ],
])("a schedule with %s gets its search", (_, text, makespan) => {
  expect(reach(`letting J be domain int(1..6)\n${text}`, makespan, /schedule/)).toBe(makespan);
});

test("queues whose lengths add up to more than is sampled of them still get their search", () => {
  const text = `letting J be domain int(1..14)
  find q : matrix indexed by [int(1..2)] of sequence (maxSize 14) of J
  find end : matrix indexed by [J] of int(0..200)
  such that allDiff([j | m : int(1..2), (_, j) <- q[m]]), 14 = |q[1]| + |q[2]|,
    forAll m : int(1..2) . forAll (i, j) in q[m] . (i = 1 -> end[j] = j) /\\ (i > 1 -> end[j] = end[q[m](i - 1)] + j)
  minimising max(end)`;
  expect(reach(text, 53, /schedule/)).toBe(53);
});

test("lags that hang on hundreds of flags each are not all tabulated, which would take gigabytes", () => {
  const text = `letting N be domain int(1..200)
  find x : matrix indexed by [N, N] of int(0..1)
  find u : matrix indexed by [N] of N
  such that forAll a : N . sum(x[a, ..]) <= 1, forAll a, b : N, a != b . u[a] - u[b] + 200 * x[a, b] <= 199`;
  expect(sizesOf("precedence", text)[0]).toBeLessThan(200);
});

/** What `explain` says of each kind of thing, through the library. Random specifications are in `random.test.ts`. */
import { expect, test } from "bun:test";
import { check, explain, type ExplainOptions, renderExplanation, validate } from "../../src/ts/mod.ts";

const ask = (text: string, options: ExplainOptions = {}) => explain(check(text, "a"), { solver: "gecode", ...options });

/** The lines of the answer, without their places. */
async function lines(text: string, options: ExplainOptions = {}): Promise<string[]> {
  const shown = renderExplanation(await ask(text, options), options);
  return shown.trimEnd().split("\n").map((line) => line.replace(/^ +a:\d+ +/, "").replace(/ {2,}/g, " | "));
}

test.each([
  ["find x : int(1..0) such that x > 0", ["x has a value in int(1..0)"]],
  ["find x : int(0..0) minimising 1 / x", ["minimising 1 / x is defined"]],
  ["find f : function (total, injective) int(1..4) --> int(1..3)", ["f is total", "f is injective"]],
  ["find s : sequence (size 3, injective) of bool", ["s has size 3", "s is injective"]],
  ["find s : set (size 3) of int(1..1000000) such that |s| = 4", ["s has size 3", "|s| = 4"]],
  ["find s : set of set (size 2) of int(1..3) such that {1} in s", ["each member of s has size 2", "{1} in s"]],
  [
    "letting Pair be domain set (size 2) of int(1..3) find a, b : (bool, Pair) such that |b[2]| = 1",
    ["b[2] has size 2", "|b[2]| = 1"],
  ],
  [
    "letting total be function(1 --> 2) find f : function (total) bool --> bool such that |f| < total(1)",
    ["f is total", "|f| < total(1)"],
  ],
  ["find x, y : bool letting rules be x /\\ y such that rules, [!y, true]", ["rules: y", "!y"]],
  [
    "letting T be new type of size 2 find f : function (total) T --> int(1) such that forAll a, b : T, a != b . f(a) > f(b)",
    [expect.stringMatching(/^f\(a\) > f\(b\) \| with a = T_[12], b = T_[12]$/)],
  ],
  [
    "find s : set of int(1..9) such that 7 in s, forAll i in s . i < 5",
    ["7 in s", "i < 5 | with i = 7, if i in s"],
  ],
  [
    "find n : int(1..9) such that n = 4, forAll i : int(1..n) . i != 3",
    ["n = 4", "i != 3 | with i = 3, if i in int(1..n)"],
  ],
  [
    "find x : int(1..2) such that x = 1, forAll i : int(1..3) . forAll j in [{1}, {2}][i] . x > 0",
    ["forAll j in [{1}, {2}][i] . x > 0 | with i = 3"],
  ],
])("the conflict of %s", async (text, expected) => {
  expect((await lines(text)).slice(1)).toEqual(expected);
});

test("an attribute that keeps a domain finite is assumed, and said to be", async () => {
  expect(await lines("find s : sequence (maxSize 2) of bool such that |s| = 3")).toEqual([
    "This 1 cannot hold:",
    "|s| = 3",
    "Taken as a fixed part of the domains: s has maxSize 2.",
  ]);
});

test("short givens are shown, and of a long one only the element that is used", async () => {
  const text = `given need : matrix indexed by [int(1..30)] of int given spare : set of int given most : int
    find x : int(0..99) such that x <= most + |spare|, forAll d : int(1..30) . x >= need[d]`;
  const many = Array.from({ length: 30 }, (_, i) => i);
  const parameters = { need: many.map((i) => i === 16 ? 50 : 1), spare: many, most: 4 };
  expect((await lines(text, { parameters })).slice(1)).toEqual([
    "x <= most + |spare| | given most = 4",
    "x >= need[d] | with d = 17; given need[17] = 50",
  ]);
});

test("the fewest things are given up, and the solution keeps the rest", async () => {
  const base = "find x : matrix indexed by [int(1..6)] of int(0..1) such that sum(x) <= 3, sum(x) <= 3, sum(x) <= 3";
  const { giveUp, minimal, solution } = await ask(`${base}, forAll i : int(1..5) . x[i] = 1`, { relax: true });
  expect([giveUp.map(({ text }) => text), minimal]).toEqual([["x[i] = 1", "x[i] = 1"], true]);
  const exempt = giveUp.map((item) => `i != ${item.with[0].value}`).join(" /\\ ");
  validate(check(`${base}, forAll i : int(1..5), ${exempt} . x[i] = 1`), solution.values);
});

const TEAM = "given P new type enum find s : set of P such that |s| >= 1, |s| <= 2 minimising |s|";
const whyNot = (whyNot: string, text = TEAM) => lines(text, { whyNot, parameters: { P: ["ann", "bo", "cy"] } });

test("a property is impossible, or not optimal, or has a solution", async () => {
  expect(await whyNot("s = {ann, bo, cy}")).toEqual([
    "No solution has s = {ann, bo, cy}.",
    "This 1 cannot hold with it:",
    "|s| <= 2",
  ]);
  expect(await whyNot("{ann, bo} subsetEq s")).toEqual([
    "No optimal solution has {ann, bo} subsetEq s. The optimum is 1, and with that the best is 2.",
    "This 1 cannot hold with it:",
    "minimising |s| reaches 1",
  ]);
  expect(await whyNot("bo in s")).toContain("letting s be {bo}");
  expect((await whyNot("bo in s", `${TEAM} such that 1 > 2`))[0]).toStartWith("There is no solution at all");
});

test.each([["di in s", "`di` is not declared"], ["|s|", "must be `bool`"], ["bo in", "expected an expression"]])(
  "the property %s is refused in its own text",
  async (property, message) => {
    const { diagnostics: [first] } = await whyNot(property).catch((error) => error);
    expect([first.message, first.span.source.text]).toEqual([expect.stringContaining(message), property]);
  },
);

test("a fault that only solving meets points into the specification", async () => {
  const { diagnostics } = await ask("find x : int(1..3) such that x * 2 ** 61 * 8 = 1").catch((error) => error);
  expect(diagnostics[0].span.source.name).toBe("a");
});

test("the signal leaves the smallest set so far", async () => {
  const stop = new AbortController();
  const text = "find x, y : int(1..9) such that x > 5, x < 3, y = 1, y < 4, y < 5, y < 6";
  const onProgress = ({ size }) => size < 6 && stop.abort();
  const { satisfiable, minimal, conflict } = await ask(text, { signal: stop.signal, onProgress });
  expect([satisfiable, minimal]).toEqual([false, false]);
  expect(conflict.length).toBeLessThan(6);
  expect(conflict.map(({ text }) => text)).toEqual(expect.arrayContaining(["x > 5", "x < 3"]));
  expect((await ask(text, { signal: stop.signal })).satisfiable).toBeUndefined();
});

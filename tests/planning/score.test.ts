/** What `score` says of plans, through the library. */
import { expect, test } from "bun:test";
import { check, renderScore, score, type ScoreOptions, UserError } from "../../src/ts/mod.ts";
import type { Data } from "../../src/ts/mod.ts";

const scored = (text: string, plan: Data, options?: ScoreOptions) => score(check(text, "a"), plan, options);

function broken(text: string, plan: Data, options?: ScoreOptions): string[] {
  return scored(text, plan, options).violations.map((each) =>
    [
      each.text,
      ...each.with.map(({ name, text }) => `${name} = ${text}`),
      ...each.comparisons.map(({ left, operator, right }) => `${left.text} ${operator} ${right.text}`),
    ].join(" | ")
  );
}

function failure(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { message, span } = error.diagnostics.at(-1)!;
    return `${span?.source.name} ${span?.source.text.slice(span.start, span.end)}: ${message}`;
  }
  return "no error";
}

const ROW = "find x : matrix indexed by [int(1..3)] of int(0..5)";

test.each([
  [`${ROW} such that forAll i : int(1..3) . x[i] > 1`, [0, 4, 1], [
    "x[i] > 1 | i = 1 | 0 > 1",
    "x[i] > 1 | i = 3 | 1 > 1",
  ]],
  [`${ROW} such that [x[i] < x[i + 1] | i : int(1..3)]`, [0, 4, 5], ["x[i] < x[i + 1] | i = 3 | 5 < undefined"]],
  [`${ROW} such that x[1] = 1 \\/ x[2] <= 2`, [0, 4, 5], ["x[1] = 1 \\/ x[2] <= 2 | 0 = 1 | 4 <= 2"]],
  [`${ROW} such that forAll v in x . v > 3 -> v = 5 /\\ v < 9`, [0, 4, 5], ["v = 5 | v = 4 | 4 = 5"]],
  [`${ROW} such that forAll j in [{1}][x[2]] . j > 0`, [0, 4, 5], ["forAll j in [{1}][x[2]] . j > 0"]],
  [`${ROW} such that allDiff(x)`, [4, 4, 5], ["allDiff(x)"]],
  [`${ROW} such that sum(x) < 9`, [0, 9, 0], ["x[2] has 9, which is not in int(0..5)", "sum(x) < 9 | 9 < 9"]],
  [ROW, [1, 2], ["x[3] has no value"]],
  [ROW, [1, 2, 3, 4], ["x[4] is not in the domain of x"]],
  [`${ROW} minimising 1 / x[1]`, [0, 0, 0], ["minimising 1 / x[1] is undefined"]],
  ["find x : matrix indexed by [int(0..1)] of set (size 1) of bool", [[], [true, false]], [
    "x[0] has size 1 | 0 = 1",
    "x[1] has size 1 | 2 = 1",
  ]],
  ["find x : function (total, injective) int(1..3) --> bool", { 1: true, 3: true }, [
    "x(2) has no value",
    "x is injective",
  ]],
  ["letting E be new type enum {a, b} find x : set of E", ["a", "gone"], ["x has gone, which is not in E"]],
  ["find x : partition from partition from bool", [[[[false, true]], [[false], [true]]]], []],
  ["find x : partition from int(1..3)", [[1, 2]], [expect.stringContaining("no part holds 3")]],
])("the violations of %s by %j", (text, x, expected) => {
  expect(broken(text, { x })).toEqual(expected);
});

test("a violation has its name, its place, and the parts of finds that it reads", () => {
  const text = `given P new type enum
find on : function (P, int(1..2)) --> bool
find load : matrix indexed by [P, int(1..2)] of int(0..9)
letting light be forAll p : P . load[p, 1] < 5
such that
  $--- somebody is in ---
  forAll d : int(1..2) . exists p : P . (p, d) in defined(on),
  light`;
  const plan = { on: [[["al", 1], true]], load: { al: [1, 1], "b b": [7, 1] } };
  const { violations } = scored(text, plan, { parameters: { P: ["al", "b b"] } });
  expect(violations.map(({ name, line, reads }) => [name, line, reads.map(({ text }) => text)])).toEqual([
    ["somebody is in", 7, ["on(al, 2)", 'on("b b", 2)']],
    ["light", 4, ['load["b b", 1]']],
  ]);
  expect(violations[1].reads[0]).toMatchObject({ find: "load", at: ["b b", 1] });
  expect(text.slice(violations[1].span.start, violations[1].span.end)).toBe("load[p, 1] < 5");
});

test("the objective is split into named summands, whose terms add up to them", () => {
  const text = `${ROW} find total : int(-99..99)
letting late be sum i : int(1..3) . max([0, x[i] - 2])
such that total = 10 * late
  $ spread
  - sum([x[i] - x[1] | i : int(2..3)])
  + x[1]
minimising (total, x[2])`;
  const result = scored(text, { x: [1, 5, 3], total: 35 });
  expect(result.objective).toEqual([35n, 5n]);
  expect(result.costs.map(({ name, rank, value, terms }) => [name, rank, value, terms.map(({ value }) => value)]))
    .toEqual([["late", 1, 40, [30, 10]], ["spread", 1, -6, [-4, -2]], ["x[1]", 1, 1, [1]], ["x[2]", 2, 5, [5]]]);
  expect(renderScore(result)).toContain("30  i = 2");
});

test("any expression is evaluated, and may name the members of a given type", () => {
  const text = "given P new type enum find s : set of P letting count be |s|";
  const options = { parameters: { P: ["al", "bo"] }, evaluate: ["count", "s - {al}", "1 / 0"] };
  expect(scored(text, { s: ["al", "bo"] }, options).evaluations.map(({ text }) => text))
    .toEqual(["2", "{bo}", "undefined"]);
  expect(failure(() => scored(text, { s: [] }, { ...options, evaluate: ["cont"] }))).toStartWith("--evaluate cont:");
});

test("added statements name the start and the members of given types, and are reported in their own file", () => {
  const text = "given P new type enum\nfind s : set of P";
  const options = { parameters: { P: ["al", "bo"] }, start: "letting s be {al, gone}" };
  const adding = (added: string) => ({ ...options, with: [{ name: "more", text: added }] });
  const result = scored(text, { s: ["bo"] }, adding("language Essence 1.3\nsuch that old_s subsetEq s,\n  al in s"));
  expect(result.violations.map(({ span, line }) => `${span.source.name}:${line}`)).toEqual(["more:2", "more:3"]);
  expect(result.changes!.map(({ description }) => description)).toEqual(["s: loses al", "s: gains bo"]);
  expect(failure(() => scored(text, { s: [] }, adding("such that cy in s")))).toStartWith("more cy:");
  expect(failure(() => scored(text, { s: [] }, adding(", true")))).toStartWith("more ,:");
  expect(failure(() => scored(text, { s: [] }, { ...adding("such that s = old_s"), start: undefined })))
    .toStartWith("more old_s: `old_s` is the value of `s` in the start");
});

test("a partial plan may end its lists in commas, as any JSON file may", () => {
  expect(broken(ROW, '{"x": [1, 2,],}')).toEqual(["x[3] has no value"]);
});

test("a file that is no plan is refused where it is wrong", () => {
  expect(failure(() => scored(ROW, '{"x": [1, true, 3]}'))).toStartWith("plan true:");
  expect(failure(() => scored(`${ROW} find y : bool`, { y: true }))).toContain("no value for the find `x`");
});

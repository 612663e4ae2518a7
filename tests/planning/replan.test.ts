/** Going on from a plan, through the library. */
import { expect, test } from "bun:test";
import { check, type Data, type PlannedSolution, score, solve, type SolveOptions } from "../../src/ts/mod.ts";

async function solved(text: string, options: SolveOptions) {
  const [notes, all]: [string[], PlannedSolution[]] = [[], []];
  const solutions = solve(check(text), { solver: "gecode", onNote: (note) => notes.push(note), ...options });
  let next;
  while (!(next = await solutions.next()).done) all.push(next.value);
  return { all, last: all.at(-1)!, notes: notes.join("\n"), status: next.value.status };
}

/** The fewest changes of any solution, by listing them all. */
async function fewestOfAll(text: string, start: Data): Promise<number> {
  const { all } = await solved(text, { solutions: "all" });
  return Math.min(...all.map(({ values }) => score(check(text), values, { start }).changes!.length));
}

test.each([
  ["matrix indexed by [int(0..1), bool] of int(1..2)", "x[0, true] = 2", [[1, 1], [2, 7]], 2],
  ["matrix indexed by [int(1..3)] of (bool, bool)", "x[1] = (true, true)", [[false, false]], 1],
  ["matrix indexed by [bool] of set (size 2) of int(1..3)", "3 in x[true]", [[1, 2], [1, 2]], 2],
  ["function int(1..3) --> bool", "!(1 in defined(x)) /\\ x(2) /\\ |x| = 2", { 1: true, 2: false }, 3],
  ["function (total, injective) (bool, bool) --> int(1..4)", "x((true, true)) = 1", [[[false, true], 1]], 1],
  ["function int(1..3) --> bool", "|x| = 0 \\/ x(3)", { 1: false, 2: false }, 1],
  ["relation of (bool * int(1..2))", "|x| = 3 /\\ !x(true, 1)", [[true, 1], [true, 2]], 3],
  ["mset (size 3) of int(1..3)", "freq(x, 1) = 1", [1, 1, 1], 4],
  ["sequence (maxSize 3) of int(1..2)", "|x| = 2 /\\ x(1) = 2", [1, 2, 1], 2],
  ["permutation of int(1..4)", "x(1) = 3", [[1, 2]], 2],
  ["partition from int(1..4)", "together({1, 3}, x)", [[1, 2], [3], [4]], 3],
  ["set (size 2) of sequence (maxSize 1) of bool", "sequence(true) in x", [[], [false]], 2],
  ["record {a : bool, b : set of bool}", "x[a] /\\ |x[b]| = 2", { a: false, b: [] }, 3],
  ["variant {a : bool, b : int(1..2)}", "active(x, b)", { a: true }, 1],
])("the fewest changes to a %s", async (domain, condition, x, expected) => {
  const text = `find x : ${domain} such that ${condition}`;
  const { last } = await solved(text, { start: { x }, fewestChanges: true });
  expect([last.changes!.length, await fewestOfAll(text, { x })]).toEqual([expected, expected]);
});

const ROW = "find x : matrix indexed by [int(1..4)] of int(1..6) such that allDiff(x)";

test("the objective ranks after the changes, and added statements pin the past", async () => {
  const options = { start: { x: [1, 1, 3, 4] }, fewestChanges: true, with: ["such that x[1] = old_x[1]"] };
  const { last, notes, status } = await solved(`${ROW} maximising sum(x)`, options);
  expect([last.objective, last.changes!.map(({ description }) => description), status])
    .toEqual([[14n], ["x[2]: 1 -> 6"], "complete"]);
  expect(notes).toContain("no longer valid");
});

test("local search goes on from the start, where it would not find as good by itself", async () => {
  const text = "find x : matrix indexed by [int(1..200)] of int(0..999) minimising sum i : int(1..200) . |x[i] - i|";
  const x = Array.from({ length: 200 }, (_, i) => i === 0 ? 900 : i + 1);
  const { all } = await solved(text, { start: { x }, solver: "local-search", solverOptions: ["--moves=3000"] });
  expect(all[0].objective).toEqual([899n]);
  expect(all.at(-1)!.objective![0]).toBeLessThan(899n);
});

test("a start that is optimal is proven so, under a tuple objective too", async () => {
  const { all, status } = await solved(`${ROW} minimising (x[1], x[2])`, { start: { x: [1, 2, 6, 5] } });
  expect([all.map(({ changes }) => changes), status]).toEqual([[[]], "complete"]);
});

test("a start is the first of all solutions, and is not listed again", async () => {
  const { all } = await solved("find x : int(1..3)", { start: { x: 2 }, solutions: "all" });
  expect(all.map(({ values }) => values.x)).toEqual([2, 1, 3]);
});

test("a start for other data keeps what still means something", async () => {
  const text = `given P new type enum find desk : function (total, injective) P --> int(1..9) find spare : int(1..9)
    such that !(spare in range(desk))`;
  const start = "letting desk be function(al --> 7, gone --> 1, bo --> 4)";
  const { last, notes } = await solved(text, { parameters: { P: ["cy", "bo", "al"] }, start });
  expect(last.values.desk).toMatchObject({ al: 7, bo: 4 });
  expect(notes).toMatch(/desk\(gone\).*\n.*partial.*desk\(cy\); spare/);
});

test("the members of an unnamed type keep their places", async () => {
  const text = "letting T be new type of size 3 find f : function (total, injective) T --> int(1..4)";
  const options = { start: { f: { T_1: 4, T_2: 2, T_3: 2 } }, fewestChanges: true };
  const { last } = await solved(text, { ...options, with: ["such that forAll t : T . f(t) >= old_f(t)"] });
  expect([last.changes!.length, (last.values.f as Record<string, number>).T_1]).toEqual([1, 4]);
});

test("no repair is claimed where there is no solution", async () => {
  const { all, status } = await solved(`${ROW}, sum(x) < 10`, { start: { x: [1, 2, 3, 4] }, fewestChanges: true });
  expect([all, status]).toEqual([[], "complete"]);
});

/** Conflicts that are a matter of counting, in several phrasings, and what `--relax` may not give up. */
import { expect, test } from "bun:test";
import { check, explain, type ExplainOptions, renderExplanation } from "../../src/ts/mod.ts";
import { workspaces } from "../support/workspace.ts";

const ask = (text: string, options: ExplainOptions = {}) => explain(check(text, "a"), { solver: "gecode", ...options });
const workspace = workspaces();

/** Counting takes CP-SAT, which the executable starts far sooner than the library does. */
function counted(text: string, parameters: object = {}) {
  const here = workspace({ "a.essence": text, "p.json": JSON.stringify(parameters) });
  return JSON.parse(here.run("explain a.essence p.json --format=json --log-level=logwarn").stdout);
}

const parameters = { Porter: Array.from({ length: 14 }, (_, i) => `p${i}`) };
const ROTA = "given Porter new type enum letting Day be domain int(1..6)\n";

test("a demand for each day against a limit for each person", () => {
  const answer = counted(
    `${ROTA}find on : relation of (Porter * Day) such that
    $ cover
    forAll d : Day . 5 <= |on(_, d)|,
    forAll p : Porter . !(on(p, 1) /\\ on(p, 2)),
    $ hours
    forAll p : Porter . (sum d : Day . toInt(on(p, d))) < 3`,
    parameters,
  );
  expect(answer.conflict.map(({ name, under }) => `${name} ${under}`))
    .toEqual(["cover for 6 values of d (1..6)", "hours for all 14 porters"]);
  expect([answer.minimal, answer.conflict[1].instances.length]).toEqual([true, 14]);
  expect(answer.shortage).toEqual({ needed: 30, allowed: 28, line: 4 });
});

test("the one day that is short is named", () => {
  const answer = counted(
    `${ROTA}given away : set of (Porter, Day) find on : matrix indexed by [Day] of set of Porter
    such that forAll (p, d) in away . !(p in on[d]), [|on[d]| > 2 | d : Day]`,
    { ...parameters, away: parameters.Porter.flatMap((p, i) => i < 12 ? [[p, 4], [p, 1 + i % 3]] : []) },
  );
  expect(answer.conflict.map((item) => item.with)).toEqual([{ d: 4 }, { d: 4 }]);
  expect(answer.shortage).toMatchObject({ needed: 3, allowed: 2 });
});

test("where an attribute is the demand, the capacities are added up", () => {
  const answer = counted(`find home : function (total) int(1..30) --> int(1..14)
    such that forAll r : int(1..14) . |preImage(home, r)| <= 2`);
  expect(answer.shortage).toMatchObject({ needed: 30, allowed: 28 });
  expect(answer.conflict.map(({ text }) => text)).toContain("home is total");
});

test("a conflict that is no count is folded only for reading", async () => {
  const chain =
    "find x : matrix indexed by [int(0..5)] of bool such that x[0], !x[5], forAll i : int(1..5) . x[i - 1] <= x[i]";
  const answer = await ask(chain, { solver: "gecode" });
  expect([answer.conflict.length, answer.folded!.length, answer.shortage]).toEqual([7, 3, undefined]);
  expect(renderExplanation(answer)).toContain("for 5 values of i (1..5)");
});

const CLASH = `find x : matrix indexed by [int(1..3)] of bool
such that
  $ at most one
  sum([toInt(b) | b <- x]) <= 1,
  forAll i : int(1..3) .
    x[i]`;

test.each([[[], [4]], [[4], [6, 6]], [["At most one"], [6, 6]], [["a:5"], [4]]])("keeping %j", async (keep, lines) => {
  const { giveUp } = await ask(CLASH, { relax: true, keep, solver: "gecode" });
  expect(giveUp!.map(({ line }) => line)).toEqual(lines);
});

test("what is kept may itself be the conflict, and must be there to keep", async () => {
  const options = { relax: true, keep: [4, 6], solver: "gecode" };
  expect(renderExplanation(await ask(CLASH, options), options)).toStartWith(
    "Nothing that may be given up would help.\nThese 3",
  );
  await expect(ask(CLASH, { ...options, keep: [2] })).rejects.toThrow("no constraint has that line");
});

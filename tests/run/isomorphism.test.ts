/** `--up-to-isomorphism` on the command line. */
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { FAMILIES, specificationOf } from "../../bench/classes.ts";
import { dispatch } from "../../src/ts/cli/dispatch.ts";
import { size } from "../support/problems.ts";
import { GECODE, type Workspace, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const GRAPHS = "find edges : set of set (size 2) of V";
const STATS = "out/model000001-p.stats.json";

const problem = (finds: string, n: number, parameters = "") =>
  workspace({ "s.essence": specificationOf(finds), "p.param": size(n) + parameters });

/** In this process, which is far quicker than another. */
async function solve(here: Workspace, flags = "--print-solutions=no") {
  const files = [here.path("s.essence"), here.path("p.param"), "-o", here.path("out")];
  const words = [GECODE, "--up-to-isomorphism", "--log-level=lognone", ...flags.split(" ")];
  expect(await dispatch(["solve", ...files, ...words])).toBe(0);
  return here.json(STATS);
}

const census = ({ classes }): string => classes.map((each) => `${each.classes}x${each.automorphisms}`).join(" ");

/** A size, and how many labelled solutions and classes it has. */
const KNOWN = {
  "graphs": [5, 1024, 34],
  "tournaments": [5, 1024, 12],
  "partial orders": [4, 219, 16],
  "semigroups": [3, 113, 24],
  "Steiner triples": [7, undefined, 1],
  "2-(n,3,2) designs": [6, undefined, 1],
};

test.each(FAMILIES.map(({ name, phrasings }) => [name, phrasings]))("%s, in each phrasing", async (name, phrasings) => {
  const [n, labelled, count] = KNOWN[name];
  for (const phrasing of Object.values(phrasings)) {
    const { solutions, classes, savilerowInfo } = await solve(problem(phrasing, n));
    expect(solutions, phrasing).toBe(count);
    expect(Number(savilerowInfo.SolverSolutionsFound), phrasing).toBeLessThanOrEqual(3 * count);
    const renamings = [1, 1, 2, 6, 24, 120][n];
    const orbits = classes.reduce((sum, each) => sum + each.classes * renamings / Number(each.automorphisms), 0);
    if (labelled) expect(orbits, phrasing).toBe(labelled);
  }
});

test("each solution says how many automorphisms it has, and the default engines list every class", () => {
  const here = problem(GRAPHS, 3);
  const printed = here.ok("solve s.essence p.param --up-to-isomorphism --validate-solutions -o out");
  expect(printed).toContain("classes  automorphisms\n      2  2\n      2  6\nFound 4 solutions.");
  const numbers = here.list("out", ".solution").map((name) =>
    /^\$ Automorphisms: (\d+)$/m.exec(here.read(`out/${name}`))![1]
  );
  expect(numbers.sort()).toEqual(["2", "2", "6", "6"]);
  here.ok("validate-solution --essence=s.essence --param=p.param --solution=out/model000001-p-solution000002.solution");
});

test("the number of automorphisms is exact, however large", async () => {
  const factorial = (n: bigint): bigint => n ? n * factorial(n - 1n) : 1n;
  const pairs = "find mate : function (total) V --> V such that forAll v : V . mate(v) != v /\\ mate(mate(v)) = v";
  expect(census(await solve(problem(pairs, 30)))).toBe(`1x${2n ** 15n * factorial(15n)}`);
  expect(census(await solve(problem("find s : set (size 2) of V", 100)))).toBe(`1x${2n * factorial(98n)}`);
});

test("--number-of-solutions counts classes", async () => {
  for (const wanted of [1, 40]) {
    const stats = await solve(problem(GRAPHS, 6), `--number-of-solutions=${wanted} --solutions-in-one-file`);
    expect(stats).toMatchObject({ status: "OK", solutions: wanted });
  }
});

test("parts give each class once between them, also after one is lost", async () => {
  const here = problem("find beats : relation (aSymmetric, connex) of (V * V)", 6);
  const whole = await solve(here);
  const flags = "--print-solutions=no --split=5";
  const split = await solve(here, flags);
  expect(split.parts.reduce((sum, { solutions }) => sum + solutions, 0)).toBeGreaterThan(56);
  expect(split).toMatchObject({ status: "OK", solutions: 56, classes: whole.classes });
  rmSync(here.path("out/model000001-p.parts/part0002.eprime-solutions"));
  rmSync(here.path(STATS));
  expect(await solve(here, `${flags} --resume`)).toMatchObject({ solutions: 56, classes: whole.classes });
  expect(await solve(here, `${flags} --number-of-solutions=50`)).toMatchObject({ status: "OK", solutions: 50 });
});

test("--resume does not take a plain count for one of classes", async () => {
  const here = problem(GRAPHS, 4);
  const first = await solve(here);
  expect((await solve(here, "--print-solutions=no --resume")).timestamp).toBe(first.timestamp);
  const plain = `solve s.essence p.param -o out ${GECODE} --number-of-solutions=all --print-solutions=no --resume`;
  expect(here.ok(plain)).toContain("Found 64 solutions.");
});

test("a renaming must keep the givens", async () => {
  const colourings = `given edges : set of set (size 2) of V letting Colour be new type of size 3
    find colour : function (total) V --> Colour
    such that forAll edge in edges . forAll u, v in edge . u != v -> colour(u) != colour(v)`;
  // A path of four has 24 colourings: abab, abca, and abac, which is abcb backwards.
  const path = "letting edges be {{V_3, V_1}, {V_1, V_4}, {V_4, V_2}}";
  expect(census(await solve(problem(colourings, 4, path)))).toBe("1x1 2x2");
});

test("an order on the members is warned of, and loses no class", () => {
  const here = problem("find x, y : V such that y .< x", 3);
  const { stdout, stderr } = here.run(`solve s.essence p.param --up-to-isomorphism ${GECODE}`);
  expect(stderr).toMatch(/may tell the members of `V` apart[^]*s.essence:3:/);
  expect(stdout).toContain("Found 1 solution.");
});

test("only the finds that `branching on` names tell classes apart", async () => {
  expect((await solve(problem(`${GRAPHS} find x : V branching on [edges]`, 4))).solutions).toBe(11);
});

test("--all-optima gives each class of optima", async () => {
  const sparse = `${GRAPHS} such that forAll v : V . exists edge in edges . v in edge minimising |edges|`;
  expect(census(await solve(problem(sparse, 5), "--all-optima"))).toBe("1x4");
});

test.each([
  ["find x : int(1..3)", "", "has no unnamed type"],
  ["letting V be new type of size 2 find x : bool", "", "no find of s.essence has an unnamed type"],
  ["letting V be new type of size 2 find s : set of V maximising |s|", "", "--all-optima"],
  ["letting V be new type of size 2 find x : V", "--unnamed-symmetry-breaking=fast", "breaks symmetry by itself"],
])("%s %s is refused", (text, flags, reason) => {
  expect(workspace({ "s.essence": text }).refused(`solve s.essence --up-to-isomorphism ${flags}`)).toContain(reason);
});

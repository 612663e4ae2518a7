/** Classes up to isomorphism, against brute force and against nauty. `CLASS_RUNS=1000` tries more specifications. */
import { afterAll, expect, test } from "bun:test";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { toldApart } from "../../src/ts/modelling/interchangeable.ts";
import { Classes } from "../../src/ts/pipeline/classes.ts";
import { route as routeFor } from "../solvers/support.ts";
import { checkClasses, randomConstraints, randomShapes, SUBSET_CASES } from "./classes.ts";
import { inputFile, loadProblem } from "./oracle.ts";

const RUNS = Number(process.env.CLASS_RUNS ?? 12);
const hasNauty = Bun.which("nauty-geng") !== null;
const route = routeFor({ solver: "gecode" });
afterAll(() => route.close());

test.each([["shapes", randomShapes], ["constraints", randomConstraints]])(
  "random %s have the classes and automorphisms that brute force gives",
  async (_, make) => {
    let dropped = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const result = await checkClasses(make(seed), route, seed % 3 ? seed : undefined);
      if (result) dropped += result.solutions - result.kept;
    }
    expect(dropped).toBeGreaterThan(0);
  },
  RUNS * 10_000,
);

test.each(SUBSET_CASES.map((each) => [each.specification.split("\n")[1], each]))("%s", async (_, each) => {
  const { kept, solutions } = await checkClasses(each, route);
  expect(kept).toBeLessThan(solutions);
});

const DECLARED = `letting V be new type of size 3 letting W be new type of size 2
  find m : matrix indexed by [V, V] of int(0..2) find s : set of V find x, y : V find w : W
  find r : relation (symmetric) of (V * V) find q : relation of (V * V) find z : sequence (size 2) of V
  find rows : matrix indexed by [V, int(1..2)] of int(0..1)`;
const toldApartBy = (constraint: string): string[] =>
  [...toldApart(checkSpecification({ name: "a.essence", text: `${DECLARED} such that ${constraint}` })).keys()]
    .map(({ name }) => name);

test.each([
  "x .< y",
  "s ~<= {x}",
  "m[x, ..] <lex m[y, ..]",
  "[v | v : V][1] = x",
  "[v | v <- s][1] = x",
  "flatten(m)[2] = 1",
  "m[x, ..] = [0, 1, 2]",
  "forAll row in [[0, 1, 2], m[x, ..]] . row[1] = 0",
  "[0, 1, 2; V][x] = 1",
  "m[x, ..] = [0, 1, 2; V]",
  "table(m[x, ..], [[0, 1, 2]])",
  "[[v | v : V] | i : int(1..2)][1][1] = x",
  "forAll row in [[m[u, v] | v : V] | u : V] . row[1] = 0",
  "forAll {a, b} subsetEq s . q(a, b)",
  "forAll {a, b, c} subsetEq s . r(a, b)",
  "forAll [a, b, c] in [m[x, ..]] . a = 0",
  "hist([x, y])[1][1] = x",
  "[m[u, v] | u, v : V] = [m[v, u] | u, v : V, u != x \\/ v != y]",
  "gcc(z, [v | v : V], [0, 1, 1])",
])("%s tells members apart", (constraint) => expect(toldApartBy(constraint)).toEqual(["V"]));

test.each([
  "allDiff(m[x, ..]), allDiff([m[v, x] | v : V]), sum(flatten(m)) = 3, max([m[v, v] | v <- s]) = 1",
  "m[x, ..] != m[y, ..], m[x, ..] = m[.., y], [m[x, v] | v : V] != [m[v, y] | v : V]",
  "forAll {a, b} subsetEq s . q(a, b) != q(b, a) /\\ m[a, b] + m[b, a] = 2",
  "forAll {a, b, c} subsetEq s . !(r(a, b) /\\ r(b, c) /\\ r(a, c))",
  "rows[x, ..] <lex rows[y, ..], table(rows[x, ..], [[0, 1]]), rows[x, 1] .< rows[y, 2]",
  "z(1) = x, [x, y][1] in s, [v | (_, v) <- z][2] = y, |toSet([v | v : V, q(v, v)])| = 2",
  "gcc(m[x, ..], [0, 1], [1, 1])",
])("%s does not", (constraint) => expect(toldApartBy(constraint)).toEqual([]));

function nauty(program: string, args: string, input = ""): string {
  return execFileSync(`nauty-${program}`, ["-q", ...args.split(" ").filter(Boolean)], { input, encoding: "utf8" });
}

/** From a line of graph6, for up to 62 points. */
function edgesOf(line: string): string[] {
  const edges: string[] = [];
  for (let v = 1, bit = 0; v < line.charCodeAt(0) - 63; v++) {
    for (let u = 0; u < v; u++, bit++) {
      if (line.charCodeAt(1 + bit / 6) - 63 >> 5 - bit % 6 & 1) edges.push(`{V_${u + 1}, V_${v + 1}}`);
    }
  }
  return edges;
}

// Refinement alone splits no regular graph, so those need the whole search.
test.skipIf(!hasNauty).each([
  ["geng", "6", 6],
  ["geng", "-d3 -D3 12", 12],
  ["geng", "-d4 -D4 10", 10],
  ["genspecialg", "-g -Q5 -P16,3 -P16,7 -G4,8 -c32", 32],
  ["genspecialg", "-g -J8,2 -P14,3 -f7", 28],
])("nauty's %s %s have its classes and group sizes, however they are labelled", (program, args, points) => {
  const graphs = nauty(program, args);
  const problem = loadProblem(`letting V be new type of size ${points} find edges : set of set (size 2) of V`);
  const classes = new Classes(problem.specification);
  for (const line of nauty("ranlabg", "-m3 -S1", graphs).trim().split("\n")) {
    problem.setSolution(inputFile("a.solution", `letting edges be {${edgesOf(line)}}`));
    classes.admits(problem);
  }
  const expected = [...nauty("countg", "--a", graphs).matchAll(/(\d+) graphs? : groupsize=(\d+)/g)];
  expect(expected.length).toBeGreaterThan(1);
  expect(classes.census()).toEqual(
    expected.map(([, count, size]) => ({ automorphisms: size, classes: Number(count) })),
  );
});

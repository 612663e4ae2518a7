/** Local search on problems of some size. Limits are in moves, so nothing here depends on the clock. */
import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../build/files.ts";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { inputFile } from "../random/oracle.ts";
import { audit, best, withProblem } from "./support.ts";

const GALLERY = join(ROOT, "examples/gallery");
const EXAMPLES = readdirSync(GALLERY).filter((name) => name.endsWith(".essence")).map((name) => name.split(".")[0]);

/** Towns on a line, shuffled: the shortest tour goes out and back. */
const TOUR = `letting at be [(i * 37) % 61 | i : int(1..60)]
find tour : sequence (size 60, injective) of int(1..60)
find length : int(0..10000)
such that length = |at[tour(60)] - at[tour(1)]| + sum i : int(2..60) . |at[tour(i - 1)] - at[tour(i)]|
minimising length`;

test.each(EXAMPLES)("its state agrees with the evaluator on the gallery's %s", (name) => {
  const [specification, parameters] = ["essence", "param"].map((ending) =>
    readFileSync(join(GALLERY, `${name}.${ending}`), "utf8")
  );
  expect(audit(specification, 150, parameters)).toBeUndefined();
});

test.each([
  ["a tour", TOUR, [118]],
  [
    "bins that have to be full",
    `letting size be flatten([[26 + i, 26 + 2 * i, 58 - 3 * i] | i : int(0..9)])
    find bins : partition from int(1..30)
    such that forAll bin in parts(bins) . 110 >= sum i in bin . size[i]
    minimising |parts(bins)|`,
    [10],
  ],
  [
    "a tuple of objectives",
    `find s : set of int(1..40)
    such that (sum i in s . i) >= 100
    minimising (|s|, max(s))`,
    [3, 35],
  ],
  [
    "a set that outgrows its first room",
    `find s : set (maxSize 500) of int(1..1000000000)
    such that |s| <= 90
    maximising |s|`,
    [90],
  ],
])("it reaches the optimum of %s", (_, specification, objective) => {
  expect(best(specification, 400_000).objective).toEqual(objective);
});

test("a seed gives one walk, however its work is sliced", () => {
  const [whole, sliced, other] = [best(TOUR, 3000, 7), best(TOUR, 3000, 7, 333), best(TOUR, 3000, 8)];
  expect(sliced).toEqual(whole);
  expect(other.text).not.toBe(whole.text);
});

test("a solution from elsewhere is kept, whenever it comes", () => {
  const specification = `find f : function (total) int(1..50) --> int(1..1000) such that f(1) != f(2)
  minimising sum (i, v) in f . toInt(v != (i * 37) % 1000)`;
  const perfect = `letting f be function(${
    Array.from({ length: 50 }, (_, i) => `${i + 1} --> ${(i + 1) * 37 % 1000}`)
  })`;
  for (const work of [1e3, 1e5, 2e5, 4e5]) {
    withProblem(specification, "", (problem) => {
      const search = new LocalSearch(problem, 0, true);
      search.run(work);
      problem.setSolution(inputFile("other.solution", perfect));
      search.adopt();
      search.run(1e5);
      expect(search.hasNews).toBe(false);
      search.take();
      expect(problem.objective()).toEqual([0n]);
    });
  }
});

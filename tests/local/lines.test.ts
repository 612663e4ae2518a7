/** Column generation, on rosters that annealing is slow to finish, and on odd ones that must not upset it. */
import { expect, test } from "bun:test";
import process from "node:process";
import fc from "fast-check";
import { LocalSearch } from "../../src/ts/solvers/local/search.ts";
import { reaches, withProblem } from "./support.ts";

type On = (guard: string, day: string, watch: string) => string;

const PHRASINGS: Record<string, [finds: string, on: On]> = {
  "a partial function": ["find r : function (Guard, Day) --> Watch", (g, d, w) => `(r((${g}, ${d})) = ${w})`],
  "a matrix by days": [
    "find r : matrix indexed by [Day, Guard] of int(0..watches)",
    (g, d, w) => `(r[${d}, ${g}] = ${w})`,
  ],
  "bits": [
    `find x : matrix indexed by [Watch, Guard, Day] of int(0..1)
    such that forAll g : Guard . forAll d : Day . sum(x[.., g, d]) <= 1`,
    (g, d, w) => `(x[${w}, ${g}, ${d}] = 1)`,
  ],
  "disjoint crews of bounded size": [
    `find crew : function (total) (Day, Watch) --> set (maxSize 2 * guards / 3) of Guard
    such that forAll d : Day . forAll v, w : Watch, v < w . crew((d, v)) intersect crew((d, w)) = {}`,
    (g, d, w) => `(${g} in crew((${d}, ${w})))`,
  ],
  "two matrices": [
    "find isIn : matrix indexed by [Guard, Day] of bool find watch : matrix indexed by [Guard, Day] of Watch",
    (g, d, w) => `(isIn[${g}, ${d}] /\\ watch[${g}, ${d}] = ${w})`,
  ],
};

function vocabulary(on: On) {
  const works = (day: string, guard = "g") => `(exists z : Watch . ${on(guard, day, "z")})`;
  const hours = `(sum d : Day . sum w : Watch . (4 + 2 * w) * toInt(${on("g", "d", "w")}))`;
  return { on, works, hours, staff: `(sum g : Guard . toInt(${on("g", "d", "w")}))` };
}

function declarations(guards: number, days: number, watches: number, finds: string): string {
  return `letting guards be ${guards} letting days be ${days} letting watches be ${watches}
  letting Guard be domain int(1..guards) letting Day be domain int(1..days) letting Watch be domain int(1..watches)
  ${finds}`;
}

/** The watch of a guard on a day in a roster that meets every rule below, or 0: runs of three and four, by turns. */
function planted(guard: number, day: number): number {
  const cycle = [[1, 1, 2, 0, 0, 2, 2, 2, 2, 0, 0], [1, 1, 1, 1, 0, 0, 0, 1, 2, 2, 0, 0]][guard % 2];
  return cycle[(day + guard * guard) % cycle.length];
}

/** The planted roster gives the hours and the staff, both of which have to be met exactly for a cost of 0. */
function tight([finds, on]: [string, On], side = (_: ReturnType<typeof vocabulary>) => "true"): string {
  const words = vocabulary(on);
  const { works, hours, staff } = words;
  const rows = Array.from({ length: 14 }, (_, g) => Array.from({ length: 21 }, (_, d) => planted(g + 1, d + 1)));
  const contracts = rows.map((row) => row.reduce((total, watch) => total + (watch && 4 + 2 * watch), 0));
  const need = rows[0].map((_, d) => [1, 2].map((watch) => rows.filter((row) => row[d] === watch).length));
  return `${declarations(14, 21, 2, finds)}
  letting contract be ${JSON.stringify(contracts)} letting need be ${JSON.stringify(need)}
  such that
    forAll g : Guard . ${hours} = contract[g],
    forAll g : Guard . forAll d : int(2..days) . !(${on("g", "d - 1", "2")} /\\ ${on("g", "d", "1")}),
    forAll g : Guard . forAll d : int(1..days - 4) . exists e : int(d..d + 4) . !${works("e")},
    forAll g : Guard . forAll d : int(2..days - 2) . !${works("d - 1")} /\\ ${works("d")} -> ${works("d + 1")} /\\ ${
    works("d + 2")
  },
    forAll g : Guard . forAll d : int(2..days - 1) . ${works("d - 1")} /\\ ${works("d + 1")} -> ${works("d")},
    ${side(words)}
  minimising sum d : Day . sum w : Watch . |need[d, w] - ${staff}|`;
}

/** Annealing needs some millions. A round of column generation counts as one. */
const FEW_MOVES = 100_000;

test.each(Object.entries(PHRASINGS))("a tight roster is met within few moves, written as %s", (_, phrasing) => {
  expect(reaches(tight(phrasing), 0, FEW_MOVES)).toBe(true);
});

test("and with pairs of guards who never share a watch", () => {
  const apart = [];
  for (let a = 1; a <= 14; a++) {
    for (let d = 1; d <= 21; d++) {
      if (!planted(a, d) || planted(a, d) !== planted(a % 14 + 1, d)) apart.push(`(${d}, ${a})`);
    }
  }
  const side = () => `forAll (d, a) in {${apart.join(", ")}} . r[d, a] = 0 \\/ r[d, a] != r[d, a % guards + 1]`;
  expect(reaches(tight(PHRASINGS["a matrix by days"], side), 0, FEW_MOVES)).toBe(true);
});

test("staffing that no roster can meet gives no solution, and no fault", () => {
  const side = ({ staff }) => `forAll d : Day . forAll w : Watch . ${staff} >= 5 /\\ ${staff} <= 3`;
  expect(reaches(tight(PHRASINGS["a matrix by days"], side), 0, FEW_MOVES)).toBe(false);
});

type Words = ReturnType<typeof vocabulary>;

/** Resting every day meets each of these, whatever `k` is, so every specification made of them has a solution. */
const RULES: ((words: Words, k: number) => string)[] = [
  ({ hours }, k) => `forAll g : Guard . ${hours} <= ${k} * days`,
  ({ hours }, k) => `forAll g : Guard . ${hours} % ${2 * k + 2} = 0`,
  ({ works }, k) =>
    `forAll g : Guard . forAll d : int(1..days - ${2 * k}) . (sum e : int(d..d + ${2 * k}) . toInt(${
      works("e")
    })) <= ${k}`,
  ({ works }) => `forAll g : Guard . ${works("days")} -> !${works("1")}`,
  ({ works }, k) => `forAll d : Day . ${works("d", "1")} -> exists g : int(2..min([guards, ${k + 1}])) . ${works("d")}`,
  ({ works }) => `allDiff([toInt(${works("1")}) * 100 + g | g : Guard])`,
  ({ staff }, k) => `forAll d : Day . forAll w : Watch . ${staff} != ${k}`,
  ({ on }) => `forAll d : Day . ${on("1", "d", "1")} = ${on("2", "d", "watches")}`,
];

const COSTS: ((words: Words, k: number) => string)[] = [
  ({ staff }, k) => `sum d : Day . sum w : Watch . (${staff} - ${k}) ** 2`,
  ({ staff }, k) => `sum d : Day . sum w : Watch . ${10 ** (2 * k)} * max([0, 2 - ${staff}])`,
  ({ staff }, k) => `sum d : Day . sum w : Watch . -|${k} - ${staff}|`,
  ({ staff }, k) => `sum d : Day . sum w : Watch . ${staff} / ${k}`,
  ({ hours }, k) => `sum g : Guard . |${hours} - ${k} * days|`,
  ({ hours }) => `max([${hours} | g : Guard])`,
  ({ works }, k) => `sum g : Guard . sum d : int(2..days) . ${k} * toInt(${works("d")} != ${works("d - 1")})`,
];

test("rosters of random rules and costs get valid solutions, and the network stays right", () => {
  const some = <T>(choices: T[]) =>
    fc.array(fc.tuple(fc.constantFrom(...choices), fc.integer({ min: 1, max: 5 })), { minLength: 1, maxLength: 4 });
  const sizes = fc.tuple(
    fc.integer({ min: 3, max: 6 }),
    fc.integer({ min: 5, max: 20 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const rosters = fc.tuple(fc.constantFrom(...Object.values(PHRASINGS)), sizes, some(RULES), some(COSTS))
    .map(([[finds, on], size, rules, costs]) => {
      const words = vocabulary(on);
      return `${declarations(...size, finds)}
      such that forAll g : Guard . forAll d : int(3..days) . ${words.works("d - 2")} -> ${words.works("d - 1")} \\/ !${
        words.works("d")
      },
        ${rules.map(([rule, k]) => rule(words, k)).join(",\n")}
      minimising ${costs.map(([cost, k]) => `(${cost(words, k)})`).join(" + ")}`;
    });
  fc.assert(
    fc.property(rosters, (specification) =>
      withProblem(specification, "", (problem) => {
        const search = new LocalSearch(problem, 0, true);
        for (let slices = 0; slices < 4 || !search.hasNews && slices < 100; slices++) search.run(1e6);
        expect(search.take()).toBe(true);
        problem.validate();
        expect(search.audit(5)).toBeUndefined();
      })),
    { seed: 1, numRuns: Number(process.env.ROSTER_RUNS ?? 15) },
  );
});

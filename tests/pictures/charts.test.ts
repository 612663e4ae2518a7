/** Gantt charts and lanes of routes, for several ways of writing each. */
import { expect, test } from "bun:test";
import { check, Problem, score } from "../../src/ts/mod.ts";
import { Marks } from "../../src/ts/pictures/marks.ts";
import { Illustrator } from "../../src/ts/pictures/mod.ts";
import { roundsOf } from "../../src/ts/pictures/rounds.ts";
import { Shapes } from "../../src/ts/pictures/shapes.ts";
import { fileOf } from "../../src/ts/pipeline/plain-values.ts";
import { readPlan } from "../../src/ts/planning/plan.ts";

/** The markup of each chart, by its name. */
function chartsOf(text: string, data: string, plan: string): Record<string, string> {
  const [specification, parameters] = [check(text), fileOf("data", data)];
  const problem = new Problem(specification);
  problem.setParameters(parameters);
  const { values } = readPlan(specification, parameters, fileOf("plan", plan));
  const { violations } = score(specification, plan, { parameters: data });
  const charts = new Illustrator(problem, parameters).figures(values, violations).filter(({ text }) => !text);
  return Object.fromEntries(charts.map(({ name, drawing }) => [name, drawing!.content]));
}

/** The name of each lane, and then what hovering says of each thing in it. A star is a mark. */
function lanes(chart: string): string[] {
  return chart.split('<text x="-14"').slice(1).map((lane) => {
    const things = lane.split("<title>").slice(1)
      .map((thing) => thing.split("<")[0] + (thing.includes('class="broken"') ? " *" : ""));
    return [/>([^<]*)/.exec(lane)![1], ...things.sort()].join(" | ");
  });
}

const ganttOf = (text: string, data: string, plan: string): string[] => lanes(chartsOf(text, data, plan).Schedule);

const SHOP = `given Job, Machine new type enum given d : matrix indexed by [Job, Machine] of int(1..)
  find s : function (total) (Job, Machine) --> int(0..50)`;
const SHOP_DATA = `letting Job be new type enum {"2", "1"} letting Machine be new type enum {saw, mill}
  letting d be [[2, 3; Machine], [4, 1; Machine]; Job]`;
const shopPlan = (late: number): string =>
  `letting s be function(("2", saw) --> 0, ("2", mill) --> 2, ("1", saw) --> ${late}, ("1", mill) --> 6)`;

test.each([
  "forAll m : Machine . disjunctive([s((j, m)) | j : Job], [d[j, m] | j : Job])",
  "forAll m : Machine . forAll a, b : Job, a < b . s((a, m)) + d[a, m] <= s((b, m)) \\/ s((b, m)) + d[b, m] <= s((a, m))",
])("a machine is a lane: %s", (rule) => {
  expect(ganttOf(`${SHOP} such that ${rule}`, SHOP_DATA, shopPlan(2)))
    .toEqual(["saw | 1, saw: 2 to 6 | 2, saw: 0 to 2", "mill | 1, mill: 6 to 7 | 2, mill: 2 to 5"]);
  expect(ganttOf(`${SHOP} such that ${rule}`, SHOP_DATA, shopPlan(1)))
    .toEqual(["saw | 1, saw: 1 to 5 * | 2, saw: 0 to 2 *", "mill | 1, mill: 6 to 7 | 2, mill: 2 to 5"]);
});

test("machines are named from the data, and times may be ends", () => {
  const text = `letting Op be domain int(1..4) given op : matrix indexed by [Op] of record {takes : int, bay : int}
    find end : matrix indexed by [Op] of int(0..20) find last : int(0..20)
    such that forAll i, j : Op, i < j /\\ op[i][bay] = op[j][bay] .
      end[i] <= end[j] - op[j][takes] \\/ end[j] <= end[i] - op[i][takes],
      forAll i : Op . end[i] <= last /\\ end[i] >= op[i][takes]
    minimising last`;
  const data = JSON.stringify({ op: [[2, 7], [3, 5], [1, 7], [4, 5]].map(([takes, bay]) => ({ takes, bay })) });
  expect(ganttOf(text, data, "letting end be [2, 3, 3, 7] letting last be 7"))
    .toEqual(["bay 5 | Op 2: 0 to 3 | Op 4: 3 to 7", "bay 7 | Op 1: 0 to 2 | Op 3: 2 to 3"]);
});

test("a task is in the lane of the machine that was chosen, for as long as it takes there", () => {
  const text = `letting T be new type enum {a, b, c} letting M be new type enum {slow, fast}
    given d : matrix indexed by [T, M] of int(1..)
    find plan : function (total) T --> record {on : M, at : int(0..20)}
    such that forAll t, u : T, t < u . plan(t)[on] = plan(u)[on] ->
      plan(t)[at] + d[t, plan(t)[on]] <= plan(u)[at] \\/ plan(u)[at] + d[u, plan(u)[on]] <= plan(t)[at]`;
  const plan = { a: { on: "fast", at: 0 }, b: { on: "slow", at: 0 }, c: { on: "fast", at: 2 } };
  expect(ganttOf(text, "letting d be [[4, 2; M], [6, 3; M], [2, 1; M]; T]", JSON.stringify({ plan })).sort())
    .toEqual(["fast | a: 0 to 2 | c: 2 to 3", "slow | b: 0 to 6"]);
});

test("a task is in the lane of the queue that holds it", () => {
  const text = `letting T be domain int(1..3) letting Oven be domain int(1..2)
    given d : matrix indexed by [T, Oven] of int(1..)
    find line : matrix indexed by [Oven] of sequence (maxSize 3, injective) of T
    find begins, ends : matrix indexed by [T] of int(0..30)
    such that forAll t : T . (sum o : Oven . sum (_, u) in line[o] . toInt(u = t)) = 1,
      forAll o : Oven . forAll (i, t) in line[o] .
        ends[t] = begins[t] + d[t, o] /\\ (i > 1 -> ends[line[o](i - 1)] <= begins[t])
    minimising max(ends)`;
  const plan = "letting line be [sequence(2), sequence(3, 1)] letting begins be [1, 0, 0] letting ends be [3, 6, 1]";
  expect(ganttOf(text, "letting d be [[4, 2], [6, 3], [2, 1]]", plan))
    .toEqual(["Oven 1 | T 2: 0 to 6", "Oven 2 | T 1: 1 to 3 | T 3: 0 to 1"]);
});

test("a resource shows its use, and where that is too much", () => {
  const text = `letting T be new type enum {dig, pour, dry} given days, crew : function (total) T --> int(0..)
    find s : function (total) T --> int(0..20)
    such that s(pour) + days(pour) <= s(dry),
      forAll h : int(0..30) . (sum t : T . crew(t) * toInt(s(t) <= h /\\ h < s(t) + days(t))) <= 4
    minimising max([s(t) + days(t) | t : T])`;
  const data = JSON.stringify({ days: { dig: 3, pour: 2, dry: 5 }, crew: { dig: 3, pour: 2, dry: 0 } });
  const drawn = ganttOf(text, data, '{"s": {"dig": 0, "pour": 2, "dry": 4}}');
  expect(drawn.slice(0, 3).map((lane) => lane.replace(" *", "")))
    .toEqual(["dig | dig: 0 to 3", "pour | pour: 2 to 4", "dry | dry: 4 to 9"]);
  expect(drawn[3]).toBe("crew | 2 of 4: 3 to 4 | 3 of 4: 0 to 2 | 5 of 4: 2 to 3 *");
});

const STOPS = "letting S be new type enum {a, b, c, d}";
const TIMES = "letting at be function(a --> 5, b --> 30, c --> 12, d --> 8)";

test.each([
  ["set (maxSize 2) of sequence (maxSize 4) of S", "{sequence(a, c, b), sequence(d)}", ["round 1", "round 2"]],
  ["matrix indexed by [Van] of sequence (maxSize 4) of S", "[sequence(a, c, b), sequence(d)]", ["Van 1", "Van 2"]],
])("routes with times are lanes: %s", (domain, value, names) => {
  const text =
    `${STOPS} letting Van be domain int(1..2) find r : ${domain} find at, fee : function (total) S --> int(0..99)`;
  const charts = chartsOf(
    text,
    "",
    `letting r be ${value} ${TIMES} letting fee be function(a --> 9, b --> 1, c --> 3, d --> 2)`,
  );
  expect(Object.keys(charts)).toEqual(["at along r"]);
  const drawn = lanes(charts["at along r"]);
  expect(drawn.map((lane) => lane.split(" | ")[0])).toEqual(names);
  expect(drawn.map((lane) => lane.replace(/.*? \| /, "")).sort()).toEqual(["a: 5 | b: 30 | c: 12", "d: 8"]);
});

test.each([
  ["function (total) int(1..4) --> int(0..4)", { 1: 3, 2: 0, 3: 2, 4: 0 }],
  ["relation of (int(0..4) * int(0..4))", [[0, 1], [1, 3], [3, 2], [2, 0], [0, 4], [4, 0]]],
  ["matrix indexed by [int(1..2), int(1..4)] of int(0..4)", {
    1: { 1: 1, 2: 3, 3: 2, 4: 0 },
    2: { 1: 4, 2: 0, 3: 0, 4: 0 },
  }],
])("so is a find that is known to be a route: %s", (domain, r) => {
  const problem = new Problem(check(`find r : ${domain} find at : matrix indexed by [int(1..4)] of int(0..99)`));
  problem.setParameters();
  const [route, times] = new Shapes(problem).finds;
  const { content } = roundsOf({ r, at: { 1: 5, 2: 30, 3: 12, 4: 8 } }, route, times, true, new Marks())!;
  expect(lanes(content).map((lane) => lane.replace(/.*? \| /, ""))).toEqual(["1: 5 | 2: 30 | 3: 12", "4: 8"]);
});

test("numbers that are not times get no chart", () => {
  const text = "find x, y : matrix indexed by [int(1..3)] of int(1..9) such that allDiff(x), sum(y) = 12";
  expect(chartsOf(text, "", "letting x be [1, 2, 3] letting y be [1, 4, 7]")).toEqual({});
});

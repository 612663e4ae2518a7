/** Which picture a value gets, and `conjure show`. */
import { expect, test } from "bun:test";
import { check, Problem, validate } from "../../src/ts/mod.ts";
import { Illustrator, pictureOf as drawn } from "../../src/ts/pictures/mod.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();

const LONG = "a name that goes on for much longer than most";
const DECLARED = `letting E be new type enum {a, b, c} letting Day be new type enum {Mon, Tue}
  letting Room be new type enum {"12", "3", hall} letting Long be new type enum {"${LONG} 1", "${LONG} 2"}
  letting U be new type of size 11 letting A be domain int(1..2) letting B be domain int(1..2)`;

function pictureOf(domain: string, value: string) {
  const specification = check(`${DECLARED} find x : ${domain}`);
  const problem = new Problem(specification);
  problem.setParameters();
  return drawn(new Illustrator(problem).figures(validate(specification, `letting x be ${value}`).values)[0]);
}

const count = (svg, pattern) => svg.match(pattern)?.length ?? 0;
const labels = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text).join(" ");
const ARROW = /<path d="M0 0/g;

test("two dimensions are a grid, in the order of their domains", () => {
  const { svg } = pictureOf(
    "matrix indexed by [int(-1..0), E] of int(1..6)",
    "[[1, 2, 3; E], [4, 5, 1; E]; int(-1..0)]",
  );
  expect(labels(svg)).toBe("E a b c -1 0 1 2 3 4 5 1");
  const fills = [...svg.matchAll(/<rect[^>]*fill="([^"]*)"/g)].map(([, fill]) => fill);
  expect(new Set(fills).size).toBe(5);
  expect(fills[5]).toBe(fills[0]);
  expect(labels(pictureOf("function (int(1..3), E) --> int(0..9)", "function((1, c) --> 7, (3, a) --> 8)").svg))
    .toBe("E a b c 1 2 3 – – 7 – – – 8 – –");
});

test("one domain is a graph, with arrows unless a relation is symmetric", () => {
  expect(count(pictureOf("function E --> E", "function(a --> b, b --> a)").svg, ARROW)).toBe(2);
  expect(count(pictureOf("permutation of E", "permutation((a, b, c))").svg, ARROW)).toBe(3);
  expect(count(pictureOf("relation of (E * E)", "relation((a, b), (b, c))").svg, ARROW)).toBe(2);
  const { svg } = pictureOf("relation of (E * E)", "relation((a, b), (b, a), (c, c))");
  expect([count(svg, ARROW), count(svg, /<line/g), count(svg, /<path/g)]).toEqual([0, 1, 1]);
  expect(count(pictureOf("function int(1..2) --> int(1..3)", "function(1 --> 2, 2 --> 1)").svg, ARROW)).toBe(0);
});

test("parts are groups, and a sequence is a path", () => {
  expect(count(pictureOf("partition from E", "partition({a, c}, {b})").svg, /<rect[^>]*stroke=/g)).toBe(2);
  expect(labels(pictureOf("set of set of E", "{{}, {b}}").svg)).toBe("empty b");
  const { svg } = pictureOf(
    "sequence (maxSize 60) of int(1..60)",
    `sequence(${Array.from({ length: 60 }, (_, i) => 60 - i)})`,
  );
  expect(count(svg, ARROW)).toBe(59);
  expect(labels(svg)).toStartWith("60 59 58");
  expect(Number(/width="(\d+)"/.exec(svg)[1])).toBeLessThan(740);
});

test.each([
  [
    "function E --> (Day, Room)",
    'function(a --> (Tue, "3"), c --> (Mon, hall))',
    "E Day Room a Tue 3 b – – c Mon hall",
  ],
  [
    "function (total) Day --> record {to : E, by : set of A}",
    "function(Mon --> record {to = a, by = {1, 2}}, Tue --> record {to = b, by = {}})",
    "Day to by Mon a {1, 2} Tue b {}",
  ],
  [
    "relation of (A * Day * E)",
    "relation((1, Tue, a), (1, Tue, c), (2, Mon, b))",
    "A by Day A Mon Tue 1 a c 2 b A cell lists each E that goes with its row and column.",
  ],
  [
    "matrix indexed by [Day, A] of set of E",
    "[[{a, b}, {}], [{c}, {a}]; Day]",
    "Day by A Day 1 2 Mon a b Tue c a",
  ],
  [
    "matrix indexed by [A, B, Day] of bool",
    "[[[true, false; Day], [true, true; Day]], [[false, false; Day], [false, true; Day]]]",
    "A by B A 1 2 1 Mon Mon Tue 2 Tue A cell lists each Day for which it is true.",
  ],
  [
    "matrix indexed by [Day, A, B] of int(0..9)",
    "[[[1, 2], [3, 4]], [[5, 6], [7, 8]]; Day]",
    "Day Mon B A 1 2 1 2 1 2 3 4 Day Tue B A 1 2 1 2 5 6 7 8",
  ],
  ["relation of (A * B * Day * E)", "relation((2, 1, Mon, c))", "A B Day E 2 1 Mon c"],
  ["set of record {n : A, e : E}", "{record {n = 2, e = a}}", "n e 2 a"],
  ["function set of A --> E", "function({1, 2} --> b)", "argument E {1, 2} b"],
])("%s is a labelled table", (domain, value, expected) => {
  expect(labels(pictureOf(domain, value).svg)).toBe(expected);
});

test("two domains of one size are not one graph", () => {
  expect(labels(pictureOf("function A --> B", "function(1 --> 2, 2 --> 1)").svg)).toBe("A 1 2 2 1");
  expect(labels(pictureOf("relation of (E * Room)", "relation((a, hall))").svg)).toBe("Room E 12 3 hall a b c");
  expect(count(pictureOf("function int(1..2) --> int(1 .. 2)", "function(1 --> 2)").svg, ARROW)).toBe(1);
});

test("names keep their order and their whole length", () => {
  const cells = "[7, 8, 9; Room]";
  expect(labels(pictureOf("matrix indexed by [Room] of int(7..9)", cells).svg)).toBe("Room 12 3 hall 7 8 9");
  expect(pictureOf("(A, matrix indexed by [Room] of int(7..9))", `(1, ${cells})`).text).toBe("(1, [7, 8, 9])");
  expect(pictureOf("function U --> A", "function(U_10 --> 1, U_2 --> 2)").text).toBe("function(U_2 --> 2, U_10 --> 1)");
  expect(labels(pictureOf("set of Long", `{"${LONG} 2"}`).svg)).toBe(`${LONG} 2`);
});

test("every member of a domain is drawn, and false is not undefined", () => {
  expect(count(pictureOf("set of (int(1..6), int(1..6))", "{(1, 2), (2, 4)}").svg, /<rect/g)).toBe(36);
  expect(labels(pictureOf("function E --> E", "function(a --> b)").svg)).toBe("a b c");
  expect(labels(pictureOf("function E --> set of A", "function(b --> {1})").svg)).toBe("a – b 1 c –");
  expect(labels(pictureOf("function int(1, 4..5) --> E", "function()").svg)).toBe("1 4 5 – – –");
  const { svg } = pictureOf("function E --> bool", "function(a --> true, b --> false)");
  expect(new Set([...svg.matchAll(/<rect[^>]*fill="([^"]*)"/g)].map(([, fill]) => fill)).size).toBe(3);
  expect(labels(pictureOf("function int(1..999999) --> E", "function(70 --> a)").svg))
    .toBe("70 a What has no entry is left out.");
});

test.each([
  ["int(1..3)", "2", "2"],
  ["record {n : int(1..3), s : set of E}", "record {n = 1, s = {a}}", "record {n = 1, s = {a}}"],
  ["set of int(1..1999)", `{${Array.from({ length: 1500 }, (_, i) => i + 1)}}`, "{1, 2, 3,"],
])("%s falls back to text", (domain, value, text) => {
  const picture = pictureOf(domain, value);
  expect(picture.svg).toBeUndefined();
  expect(picture.text).toStartWith(text);
});

test("show writes SVG or HTML, in which names stay text", () => {
  const here = workspace({
    "x.essence": `given T new type enum find "<b>" : partition from T find n : int(1..3)`,
    "x.param": `letting T be new type enum {"</text><script>", "a&b"}`,
    "x.solution": `letting "<b>" be partition({"</text><script>"}, {"a&b"}) letting n be 3`,
  });
  here.ok("show x.essence x.param x.solution");
  here.ok("show x.essence x.param x.solution --out=x.html");
  for (const text of [here.read("x.solution.svg"), here.read("x.html")]) {
    expect(text).toContain("&#60;/text&#62;&#60;script&#62;");
    expect(text).not.toMatch(/<script|<b>|a&b/);
  }
  expect(here.refused("show x.essence x.param x.solution --out=x.png")).toContain("neither .svg nor .html");
  expect(here.refused("show x.essence x.solution")).toContain("`T`");
});

test("show lists what a plan breaks, and marks just the cells that this is about", () => {
  const here = workspace({
    "x.essence": `find m : matrix indexed by [int(1..3), int(1..3)] of int(1..5)
      such that
        $ Rows rise
        forAll r : int(1..3) . forAll c : int(1..2) . m[r, c] < m[r, c + 1]`,
    "x.solution": "letting m be [[1, 2, 3], [1, 4, 2], [1, 2, 9]]",
  });
  here.ok("show x.essence x.solution");
  const svg = here.read("x.solution.svg");
  expect([...svg.matchAll(/>(\d)<\/text><rect[^>]*class="broken"/g)].map(([, cell]) => cell)).toEqual(["4", "2", "9"]);
  expect(labels(svg)).toMatch(/Broken constraints: 2 .* 4 Rows rise r = 2, c = 2/);
});

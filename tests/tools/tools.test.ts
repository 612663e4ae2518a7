/** pretty, diff, split, symmetry-detection and ide, as a user runs them. */
import { describe, expect, test } from "bun:test";
import { parseOrThrow } from "../../src/ts/syntax/parser.ts";
import { diff } from "../../src/ts/tools/diff.ts";
import { lettingsOfJson } from "../../src/ts/tools/json-values.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();

const ROTA = `given n, spare : int(1..)
  where n > 1
  letting Day be new type enum {mon, tue}
  letting q1 be 2
  find shift : function (total) int(1..n) --> record {day : Day}
  find idle, busy : int(0..n)
  such that forAll i : int(1..n) . exists (j, day) in shift . day[day] = mon /\\ i + j > q1, busy > 0
  minimising busy`;

describe("pretty", () => {
  test("--normalise-quantified captures no name and leaves fields alone", () => {
    const printed = workspace({ "a.essence": ROTA }).ok("pretty a.essence --normalise-quantified");
    expect(printed).toContain("forAll q2 : int(1..n) . exists (q3, day) in shift . day[day] = mon /\\ q2 + q3 > q1");
  });

  test("--remove-unused keeps what is needed, through any chain", () => {
    const printed = workspace({ "a.essence": ROTA }).ok("pretty a.essence --remove-unused");
    expect([...printed.matchAll(/^(?:given|find|letting) (\w+)/gm)].map(([, name]) => name))
      .toEqual(["n", "Day", "q1", "shift", "busy"]);
  });

  test("JSON values are read, with a warning that their kinds are guessed", () => {
    const { stdout, stderr } = workspace({ "a.json": '{"s": [1, 2,], "n": 9007199254740993}' }).run("pretty a.json");
    expect(stdout).toContain("letting s be [1, 2]\nletting n be 9007199254740993");
    expect(stderr).toContain("warning");
  });
});

describe("diff", () => {
  const differences = (a: string, b: string) =>
    diff(parseOrThrow({ name: "a", text: a }), parseOrThrow({ name: "b", text: b }), 120);

  test.each([
    ["letting s be {2, 1, 2} letting n be 2 * 3", "letting n be 6 letting s be {1, 2}"],
    ["letting m be [1, 2]", "letting m be [1, 2; int(1, 2)]"],
    ["letting p be permutation((2, 3, 1), (4))", "letting p be permutation((1, 2, 3))"],
    ["letting p be partition({3}, {2, 1})", "letting p be partition({1, 2}, {3})"],
    ["letting e be ({} : `set of int`)", "letting e be {}"],
    [
      "find x, y : set (minSize 1, maxSize 2) of bool",
      "find y : set (maxSize 2, minSize 1) of bool, x : set (minSize 1, maxSize 2) of bool",
    ],
    ["such that a > b /\\ m[1][2] = c + d", "such that d + c = m[1, 2] such that b < a"],
    ["such that forAll i in s, i > 0 . f(i)", "such that and([f(j) | j <- s, j > 0])"],
  ])("%s is the same as %s", (a, b) => expect(differences(a, b)).toEqual([]));

  test.each([
    ["letting s be {1, 2}", "letting s be {2, 3}", { at: "members of s", first: "{1}", second: "{3}" }],
    ["letting s be mset(1, 1)", "letting s be mset(1)", { at: "members of s", first: "mset(1)" }],
    ["letting s be {1}", "letting s be mset(1)", { at: "s", first: "{1}", second: "mset(1)" }],
    ["letting m be [[5, 6; int(0..1)]]", "letting m be [[5, 7; int(0..1)]]", {
      at: "m[1][1]",
      first: "6",
      second: "7",
    }],
    ["letting f be function(1 --> (2, 3))", "letting f be function(1 --> (2, 4))", {
      at: "f(1)[2]",
      first: "3",
      second: "4",
    }],
    ["letting n be 1", "", { at: "n", first: "letting n be 1" }],
    ["minimising a - b", "minimising b - a", {
      at: "objective",
      first: "minimising a - b",
      second: "minimising b - a",
    }],
  ])("%s differs from %s", (a, b, difference) => expect(differences(a, b)).toEqual([difference]));

  test("a function in JSON is compared by its arguments", () => {
    const here = workspace({
      "a.json": '{"f": [[[1, 2], 5], [[2, 1], 6]], "g": {"1": [[[true], [0]], [[false], [1]]]}}',
      "b.json": '{"f": [[[0, 0], 4], [[2, 1], 6], [[1, 2], 5]], "g": {"1": [[[false], [1]], [[true], [0]]]}}',
    });
    const { stdout, stderr } = here.run("diff a.json b.json --output-format=json");
    expect(JSON.parse(stdout)).toEqual([{ at: expect.stringMatching(/^f\(.0, 0/), second: "4" }]);
    expect(stderr).toContain("taken for a function");
  });

  test.each([
    ["letting E be new type enum {b, a} letting m be [1, 2; E]", '{"E": ["b", "a"], "m": {"a": 2, "b": 1}}'],
    ["letting m be [1, 2; bool]", '{"m": {"true": 2, "false": 1}}'],
    ["letting s be sequence(7, 8)", '{"s": {"2": 8, "1": 7}}'],
    ["letting s be sequence(((2, 2), 1), ((1, 1), 1))", '{"s": [[[2, 2], 1], [[1, 1], 1]]}'],
  ])("%s is the same as the JSON %s", (text, json) => {
    const read = lettingsOfJson({ name: "b", text: json }, parseOrThrow({ name: "a", text }));
    expect(differences(text, read.text)).toEqual([]);
  });

  test("the order of a sequence, of indices and of nested quantifiers counts", () => {
    expect(differences("letting s be sequence(1, 2)", "letting s be sequence(2, 1)")).toHaveLength(2);
    expect(differences("letting m be [1; int(0)]", "letting m be [1]")).toHaveLength(2);
    expect(differences("such that forAll i, j : D . i < j", "such that forAll j, i : D . i < j")).toHaveLength(2);
  });

  test("the exit code tells, across formats", () => {
    const here = workspace({ a: "letting s be {1, 2}", same: '{"s": [2, 1]}', other: '{"s": [1, 3]}' });
    expect(here.ok("diff a same")).toBe("");
    expect(here.run("diff a other")).toMatchObject({
      code: 1,
      stdout: "--- a\n+++ other\n@ members of s\n- {2}\n+ {3}\n",
    });
    expect(here.refused("diff a absent")).toContain("cannot read absent");
  });
});

test("split writes distinct smaller specifications that type-check", () => {
  const here = workspace({ "a.essence": ROTA });
  here.ok("split a.essence -o parts");
  const pieces = here.list("parts").map((name) => `parts/${name}`);
  for (const piece of pieces) here.ok(["type-check", piece]);
  const texts = pieces.map((piece) => here.read(piece));
  expect(new Set(texts).size).toBe(9);
  expect(texts).toContain("given n : int(1..)\nwhere n > 1\nfind busy : int(0..n)\nsuch that busy > 0\n");
});

test("symmetry-detection marks the nodes whose children may be swapped", () => {
  const here = workspace({ "a.essence": "find a, b : bool such that a -> allDiff([a, b])" });
  here.ok("symmetry-detection a.essence");
  const { model, nodes_to_swap } = here.json("a.essence-json");
  const [a, b] = ["a", "b"].map((Name) => ({ Reference: { Name } }));
  expect(nodes_to_swap).toEqual(["a", "b"]);
  expect(model.children[2].children).toEqual([
    { type: "OpImply", children: [a, { type: "OpAllDiff", symmetricChildren: true, children: [a, b] }] },
  ]);
});

test("ide --dump-declarations lists each name with its place", () => {
  const declarations = JSON.parse(workspace({ "a.essence": ROTA }).ok("ide --dump-declarations a.essence"));
  expect(declarations.slice(1, 3)).toEqual([
    { name: "spare", kind: "Given", domain: "int(1..)", line: 1, column: 10 },
    { name: "Day", kind: "enumerated type", values: ["mon", "tue"], line: 3, column: 11 },
  ]);
});

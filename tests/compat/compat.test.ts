/** What programs written for Conjure 2.6 rely on, with and without CONJURE_COMPAT. */
import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import process from "node:process";
import { writeHaskellTree } from "../../src/ts/compat/astjson.ts";
import { readHaskellTree } from "../../src/ts/formats/haskell-tree.ts";
import { CROWD, PAIR, PICK, size } from "../support/problems.ts";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const source = (text: string) => ({ name: "file", text });

function compatible(files: Record<string, string> = {}) {
  const made = workspace(files);
  made.env.CONJURE_COMPAT = "2.6";
  return made;
}

describe("the switch", () => {
  test("gives the version on two lines, and takes no other value", () => {
    const files = compatible();
    expect(files.ok("--version"))
      .toMatch(
        /^Conjure: The Automated Constraint Modelling Tool\nConjure v\d+\.\d+\.\d+ \(Repository version \w+\)\n$/,
      );
    files.env.CONJURE_COMPAT = "2.5";
    expect(files.refused("--version")).toContain("CONJURE_COMPAT");
  });

  test("gives 2.6's keys, which are read back, and shows no solution", () => {
    const files = compatible({
      "a.essence": `letting E be new type enum {"green tea", b} letting T be new type of size 2
        find m : matrix indexed by [E] of E find f : function (total) bool --> int(4611686018427387903 / 10 ** 18) find t : T
        such that m["green tea"] = b, m[b] = "green tea"`,
    });
    expect(files.ok(`solve a.essence ${GECODE} --output-format=json`)).not.toContain("letting");
    expect(files.json("a.solution.json"))
      .toEqual({ T: ["T_1", "T_2"], f: { false: 4, true: 4 }, m: { 1: "b", 2: '"green tea"' }, t: "T_1" });
    files.ok("validate-solution --essence=a.essence --solution=a.solution.json");
  });

  test("swaps every name that is referred to", () => {
    const files = compatible({ "a.essence": "given n : int\nfind x, unused : int(1..n)\nsuch that x < n" });
    files.ok("symmetry-detection a.essence");
    expect(files.json("a.essence-json").nodes_to_swap).toEqual(["n", "x"]);
  });

  test("gives the tree of a file that declares `_`, as 2.6 does", () => {
    const tree = JSON.parse(
      compatible({ "a.essence": "given _ : bool" }).ok("pretty a.essence --output-format=astjson"),
    );
    expect(tree.mStatements[0].Declaration.FindOrGiven[1]).toEqual({ Name: "_" });
  });

  test("gives 2.6's tree, which anyone can read", () => {
    const files = compatible({ "a.essence": PICK, "n.param": size(1) });
    files.write("a.json", files.ok("pretty a.essence --output-format=astjson"));
    files.write("n.json", files.ok("pretty n.param --output-format=astjson"));
    expect(files.json("n.json").mStatements)
      .toEqual([{ Declaration: { Letting: [{ Name: "n" }, { Constant: { ConstantInt: [{ TagInt: [] }, 1] } }] } }]);
    delete files.env.CONJURE_COMPAT;
    expect(files.ok(`solve a.json n.json ${GECODE}`)).toContain("letting x be 0");
  });
});

test.each([
  ["chuffed", "-t 300 --rnd-seed 7"],
  ["chuffed", "--time-out=300"],
  ["or-tools", "--time_limit=0.3 --cp_random_seed 7 --fz_seed 7 --threads=2"],
  ["or-tools", "-t 300 -p 1"],
])("the embedded %s obeys its own program's %s", (solver, options) => {
  const files = workspace({
    "a.essence": `find m : matrix indexed by [int(1..16)] of int(0..400)
      such that allDiff([m[j] - m[i] | i, j : int(1..16), i < j]), forAll i : int(2..16) . m[i - 1] < m[i]
      minimising m[16]`,
  });
  files.run(["solve", "a.essence", `--solver=${solver}`, "--backend=embedded", `--solver-options=${options}`]);
  expect(files.json("conjure-output/model000001.stats.json").status).toBe("TimeOut");
});

describe("2.6's tree", () => {
  test.each(["dinner", "golomb", "knapsack", "magic-square", "queens", "tour"])("of %s is read back", (name) => {
    for (const ending of ["essence", "param"]) {
      const tree = writeHaskellTree(
        source(readFileSync(new URL(`../../examples/${name}.${ending}`, import.meta.url), "utf8")),
      );
      expect(writeHaskellTree(source(readHaskellTree(source(tree))))).toBe(tree);
    }
  });

  test.each([
    "letting n be 4611686018427387903 - (2 - -1) * 3 / 4 ** 2",
    'letting "a b" be {(1, variant {v = true}), (2, variant {v = false})}',
    "find r : relation (maxSize 2, symmetric) of (bool * bool)\nsuch that r(true, false), |r(_, true)| = 1",
    "find m : matrix indexed by [bool] of matrix indexed by [int:Row(1, 3..)] of bool\nsuch that m[.., 1:Row] <lex m[true, ..]",
    "such that {x = 1 @ find x : int(1..2) such that x < 2}, ({} : `set of (int, bool)`) = {}",
  ])("keeps %s", (text) => {
    expect(readHaskellTree(source(writeHaskellTree(source(text))))).toBe(`language Essence 1.3\n\n${text}\n`);
  });

  test("has a plain reference for the named domain of a `restrict`", () => {
    const text = "letting D be domain int(1..2)\nfind f : function int(1..3) --> bool\nsuch that |restrict(f, D)| = 1";
    const tree = writeHaskellTree(source(text));
    expect(JSON.stringify(JSON.parse(tree))).toContain(
      '"MkOpRestrict":[{"Reference":[{"Name":"f"},null]},{"Reference":[{"Name":"D"},null]}]',
    );
    expect(readHaskellTree(source(tree))).toContain("restrict(f, D)");
  });

  test("is refused in words if it is damaged", () => {
    const tree = writeHaskellTree(source(CROWD));
    for (const { index, 0: part } of tree.matchAll(/(?<=mStatements.*)("\w+"|\d+|null)/g)) {
      try {
        readHaskellTree(
          source(`${tree.slice(0, index)}${part[0] === '"' ? '"Other"' : "{}"}${tree.slice(index + part.length)}`),
        );
      } catch (error) {
        expect((error as Error).message).toStartWith("file is damaged");
      }
    }
  });
});

test("a run leaves the files and fields that clients read", () => {
  const files = workspace({ "a.essence": PICK, "n.param": size(2) });
  files.ok(`solve a.essence n.param ${GECODE} --solutions-in-one-file --number-of-solutions=all`);
  const stats = files.json("a-n.stats.json");
  const info = files.read("conjure-output/model000001-n.eprime-info").trimEnd().split("\n").map((line) =>
    line.split(":")
  );
  expect(Object.fromEntries(info)).toEqual({ ...stats.savilerowInfo, SolverSolutionsFound: "2" });
  expect(files.read("conjure-output/model000001-n.eprime-solutions").match(/^\$ Solution|^letting x/gm)).toHaveLength(
    4,
  );
  expect(stats).toMatchObject({ savilerowVersion: "", savilerowLogs: { exitCode: 0 }, runsolverInfo: {} });
});

describe("--follow-model", () => {
  const body = (text: string) => text.replace(/^\s*\$.*\n/gm, "");

  test("repeats a model's answers", () => {
    const files = workspace({ "a.essence": PAIR });
    files.ok("modelling a.essence -ax --limit-models=6 -o all");
    for (const name of ["model000002.eprime", "model000006.eprime"]) {
      files.ok(`modelling a.essence --follow-model=all/${name}`);
      expect(files.read("conjure-output/model000001.eprime")).toBe(files.read(`all/${name}`));
    }
  });

  test("takes the representations from the names in a model that has no record of them", () => {
    const files = workspace({ "a.essence": "find s : set (maxSize 2) of set (size 2) of int(1..3)" });
    files.ok("modelling a.essence -ax -o all");
    for (const name of files.list("all", ".eprime").slice(-2)) {
      files.write("old.eprime", body(files.read(`all/${name}`)));
      files.ok("modelling a.essence --follow-model=old.eprime");
      expect(body(files.read("conjure-output/model000001.eprime"))).toBe(files.read("old.eprime"));
    }
  });
});

describe("instance generators", () => {
  const SHELF =
    "given n : int(1..)\ngiven width : function (total) int(1..n) --> int(2..)\ngiven top : set of int(1..n)\n" +
    "where n > 1\nfind x : bool\n";

  test("a tunable one makes valid instances within its settings, which the repair puts in order", () => {
    const files = compatible({ "shelf.essence": SHELF });
    files.ok("parameter-generator shelf.essence --MAXINT=6");
    const irace = files.read("shelf-instanceGenerator.essence.irace");
    expect(irace).toStartWith(
      'n_min "-n_min " i (1, 6)\nn_max "-n_max " i (1, 6)\nwidth_range_min "-width_range_min " i (2, 6)\n',
    );
    files.ok("autoig --generator-to-irace shelf-instanceGenerator.essence again.irace");
    expect(files.read("again.irace")).toBe(irace);

    const ranges = { n_m: [3, 3], width_range_m: [5, 5], top_cardM: [1, 1], top_inner_m: [3, 6] };
    const settings = Object.entries(ranges).map(([name, [a, b]]) =>
      `letting ${name}in be ${a} letting ${name}ax be ${b}\n`
    ).join("");
    files.write("set.param", settings);
    files.ok(`solve shelf-instanceGenerator.essence set.param ${GECODE} --output-format=json`);
    expect(files.json("shelf-instanceGenerator-set.solution.json")).toEqual({
      n: 3,
      width: { 1: 5, 2: 5, 3: 5 },
      top: [3],
    });
    files.write("set.param", settings.replace("n_min be 3", "n_min be 5"));
    expect(files.ok(`solve shelf-instanceRepair.essence set.param ${GECODE}`)).toContain("Objective value: 2");
  });

  test("autoig drops auxiliary lettings, and lists the values of a domain with gaps", () => {
    const files = workspace({
      "a.param": "letting AuxSeed be 1 letting n be 2",
      "g.essence": "given k : int(1, 4..5)",
    });
    files.ok("autoig --remove-aux a.param b.param");
    files.ok("autoig --generator-to-irace g.essence g.irace");
    expect([files.read("b.param"), files.read("g.irace")]).toEqual(["letting n be 2\n", 'k "-k " o (1, 4, 5)\n']);
  });
});

describe.skipIf(process.platform === "win32")("the runsolver limits", () => {
  test("a run out of time keeps its best solution, and the next still runs", () => {
    const files = workspace({ "a.essence": CROWD, "hard.param": size(14), "easy.param": size(3) });
    expect(files.ok(`solve a.essence hard.param easy.param ${GECODE} --runsolver-cpu-time-limit=1`)).toContain(
      "CPU time limit",
    );
    expect(files.json("a-hard.stats.json")).toMatchObject({
      status: "TimeOut",
      solutions: 1,
      runsolverInfo: { TIMEOUT: "true" },
    });
    expect(files.json("a-easy.stats.json")).toMatchObject({ status: "OK", runsolverInfo: { TIMEOUT: "false" } });
    expect(files.has("a-hard.solution")).toBe(true);
  });

  test.each([["memory-limit=150", "MemOut", 2], ["wall-time-limit=1", "TimeOut", 0]])(
    "%s stops flattening",
    (flag, status, code) => {
      const files = workspace({
        "a.essence":
          "find m : matrix indexed by [int(1..3000)] of int(1..99)\nsuch that forAll i, j, k : int(1..3000) . m[i] * m[j] != m[k] + i",
      });
      expect(files.run(`solve a.essence ${GECODE} --runsolver-${flag}`).code).toBe(code);
      expect(files.json("a.stats.json").status).toBe(status);
    },
  );
});

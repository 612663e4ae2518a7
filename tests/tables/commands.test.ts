/** `--tables`, the formats `csv` and `xlsx`, and `template`, on the command line. */
import { expect, test } from "bun:test";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

const FILES = {
  "bag.essence": `given Item new type enum
given weight, gain : function (total) Item --> int(0..)
given limit : int(0..)
find packed : set of Item
find load : int(0..limit)
such that load = sum i in packed . weight(i)
maximising sum i in packed . gain(i)`,
  "trip/items.csv": "Item,weight,gain\ntent,4,5\n=rope,1,2\nstove,3,1\n",
  "trip/sizes.csv": "name,value\nlimit,5\n",
};

test("a solution is written as tables, which every command reads back", () => {
  const here = workspace(FILES);
  here.ok(`solve bag.essence --tables=trip/ --output-format=csv ${GECODE}`);
  expect(here.read("bag-trip.solution.packed.csv")).toBe("Item\ntent\n'=rope\n");
  expect(here.read("bag-trip.solution.load.csv")).toBe("load\n5\n");
  here.ok("template bag.essence --tables=trip --out=trip.xlsx");
  expect(here.refused("template bag.essence --out=trip.xlsx")).toContain("trip.xlsx is there already");
  const validate = "validate-solution --essence=bag.essence --tables=trip.xlsx";
  here.write("all.csv", here.ok(`${validate} --solution=bag-trip.solution.load.csv --output-format=csv`));
  expect(here.ok(`${validate} --solution=all.csv`)).toContain("Objective value: 7");

  here.ok(`solve bag.essence trip.xlsx --output-format=xlsx ${GECODE}`);
  expect(here.list(".", ".csv")).toEqual(["all.csv"]);
  here.shell("cp bag-trip.solution.xlsx plan");
  here.ok("show bag.essence --tables=trip plan --out=bag.svg");
  expect(here.read("bag.svg")).toContain("=rope");
  here.ok("translate-parameter --eprime=conjure-output/model000001.eprime --tables=trip");
  expect(here.read("trip.eprime-param")).toContain("letting limit be 5");
});

test("what only the core can find wrong is traced to its cell", () => {
  const here = workspace({ "a.essence": "given n : int(1..2 ** 3) find x : int(1..n)", "a.csv": "name,value\nn,9" });
  for (const command of ["solve", "explain"]) {
    expect(here.refused(`${command} a.essence a.csv ${GECODE}`)).toContain("a.csv, row 2, column B: ");
  }
});

test("a changed table is solved again under --resume, and a cluster's task reads the tables", () => {
  const here = workspace({ ...FILES, "small.param": "letting limit be 1" });
  const solve = `solve bag.essence small.param --tables=trip/items.csv ${GECODE}`;
  here.ok(`${solve} --slurm --dry-run`);
  here.ok("task conjure-output/slurm/plan-1.json 1");
  expect(here.ok(`${solve} --resume`)).toContain("Skipping 1 finished run");
  here.write("trip/items.csv", "Item,weight,gain\ntent,1,9\n");
  expect(here.ok(`${solve} --resume`)).toContain("Objective value: 9");
  here.write("trip/items.csv", "Item,weight,gain\ntent,37.5,9\n");
  expect(here.refused(`${solve} --resume`)).toContain("trip/items.csv:2:6");
  expect(here.json("conjure-output/model000001-small.stats.json").status).toBe("Invalid");
});

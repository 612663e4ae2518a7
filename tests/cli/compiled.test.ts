/** The executable is compiled ahead of time, and the other tests of the core run its code on another compiler. */
import { expect, test } from "bun:test";
import process from "node:process";
import { Core } from "../../src/ts/core/core.ts";
import { check, generateModels, loadModel, translateParameters } from "../../src/ts/mod.ts";
import { render } from "../random/phrase.ts";
import { SpecificationMaker } from "../random/specification.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const SEEDS = Array.from({ length: Number(process.env.COMPILED_RUNS ?? 40) }, (_, seed) => seed);

test.each(SEEDS)("the executable models and translates specification %d as the sources do", (seed) => {
  const core = new Core();
  const { specification, parameters } = new SpecificationMaker(seed, core).complete();
  core.close();
  const here = workspace({ "a.essence": render(specification), "a.param": parameters });
  here.ok("modelling -ax --limit-models=3 a.essence -o .");
  const models = [...generateModels(check(render(specification), "a.essence"), { strategyA: "x", limitModels: 3 })];
  expect(here.list(".", ".eprime").map((name) => here.read(name))).toEqual(models.map(({ text }) => text));
  here.ok("translate-parameter --eprime=model000001.eprime a.param");
  const model = loadModel(models[0].text);
  expect(here.read("a.eprime-param")).toBe(translateParameters(model, parameters));
  model.problem.core.close();
});

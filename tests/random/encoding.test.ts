/** Encoding a value as a parameter, then decoding that as a solution, gives the value back in every representation. */
import { expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Core } from "../../src/ts/core/core.ts";
import { Model } from "../../src/ts/pipeline/model.ts";
import { Refiner } from "../../src/ts/pipeline/refiner.ts";
import { phraseOf } from "./domain.ts";
import { inputFile } from "./oracle.ts";
import { essence, render } from "./phrase.ts";
import { SpecificationMaker } from "./specification.ts";

// deno-fmt-ignore
const REPRESENTATIONS = [
  "Explicit", "Occurrence", "ExplicitVarSizeWithDummy", "ExplicitVarSizeWithMarker", "ExplicitVarSizeWithFlags",
  "ExplicitWithFlags", "ExplicitWithRepetition", "MOccurrence", "Function1D", "Function1DPartial", "FunctionND",
  "FunctionNDPartial", "FunctionNDPartialDummy", "FunctionAsRelation", "ExplicitBounded", "RelationAsMatrix",
  "RelationAsSet", "PartitionAsSet", "PartitionOccurrence", "PermutationAsFunction",
];

function refinerOf(text: string): { refiner: Refiner; options: string[] } {
  const specification = checkSpecification({ name: "spec.essence", text });
  const refiner = new Refiner(specification, {
    representationLevels: false,
    unnamedSymmetryBreaking: "none",
    lineWidth: 120,
    trace: false,
  });
  return { refiner, options: refiner.subjects.find(({ name }) => name === "x")!.options };
}

function modelOf({ refiner, options }: ReturnType<typeof refinerOf>, option: string): Model {
  const choices = refiner.subjects.map(({ name, compact }) => [name === "x" ? options.indexOf(option) : compact]);
  const { text } = refiner.refine(choices, []);
  refiner.core.close();
  return new Model(inputFile("model.eprime", text));
}

test("a value survives encoding and decoding", () => {
  const core = new Core();
  const seen = new Set<string>();
  for (let seed = 0; seed < 600; seed++) {
    const maker = new SpecificationMaker(seed, core);
    const { domain, value } = maker.sample(1 + seed % 3, 300);
    const { parameters } = maker.instance();
    const [given, find] = ["given", "find"].map((role) =>
      refinerOf(render(maker.instance(essence`${role} x : ${phraseOf(domain)}`).specification))
    );
    const option = maker.random.pick(find.options.filter((each) => given.options.includes(each)));
    const [encoder, decoder] = [modelOf(given, option), modelOf(find, option)];
    const encoded = encoder.translateParameters(inputFile("case.param", `${parameters}\nletting x be ${value}`)).bytes;
    decoder.translateParameters(inputFile("case.param", parameters));
    decoder.translateSolution({ name: "case.eprime-solution", bytes: encoded });
    expect(new TextDecoder().decode(decoder.problem.printSolution("plain", Infinity))).toContain(
      `letting x be ${value}\n`,
    );
    for (const name of option.match(/\w+/g)!) seen.add(name);
    for (const { problem } of [encoder, decoder]) problem.core.close();
  }
  expect(REPRESENTATIONS.filter((name) => !seen.has(name))).toEqual([]);
});

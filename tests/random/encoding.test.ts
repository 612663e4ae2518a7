/** A value that is encoded as a parameter, copied to a find by the solver and decoded is the same value. */
import { expect, test } from "bun:test";
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Core } from "../../src/ts/core/core.ts";
import { phraseOf } from "./domain.ts";
import { gecode, hasGecode } from "./gecode.ts";
import { essence, render } from "./phrase.ts";
import { SpecificationMaker } from "./specification.ts";
import { refinerOf, solve } from "./trial.ts";

// deno-fmt-ignore
const REPRESENTATIONS = [
  "Explicit", "Occurrence", "ExplicitVarSizeWithDummy", "ExplicitVarSizeWithMarker", "ExplicitVarSizeWithFlags",
  "ExplicitWithFlags", "ExplicitWithRepetition", "MOccurrence", "Function1D", "Function1DPartial", "FunctionND",
  "FunctionNDPartial", "FunctionNDPartialDummy", "FunctionAsRelation", "ExplicitBounded", "RelationAsMatrix",
  "RelationAsSet", "PartitionAsSet", "PartitionOccurrence", "PermutationAsFunction",
];

const TIMES_EACH = 3;

test.skipIf(!hasGecode)("every representation encodes and decodes its values (needs fzn-gecode)", async () => {
  const core = new Core();
  const owed = new Map(
    ["given", "find"].flatMap((role) => REPRESENTATIONS.map((name) => [`${role} ${name}`, TIMES_EACH])),
  );
  for (let seed = 0; seed < 2000 && owed.size > 0; seed++) {
    const maker = new SpecificationMaker(seed, core);
    const { domain, value } = maker.sample(1 + seed % 3, 300);
    const written = phraseOf(domain);
    const { specification, parameters } = maker.instance(
      essence`given g : ${written} find x : ${written} such that x = g`,
    );
    const refiner = refinerOf(checkSpecification({ name: "spec.essence", text: render(specification) }), false);
    const choices = refiner.subjects.map(({ options }) => maker.random.between(0, options.length - 1));
    const used = refiner.subjects.flatMap(({ role, options }, i) =>
      options[choices[i]].split(/\W+/).map((name) => `${role} ${name}`)
    );
    const due = used.filter((use) => owed.has(use));
    const model = due.length > 0 && refiner.refine(choices.map((choice) => [choice, choice]), []).text;
    refiner.core.close();
    if (!model) continue;
    const found = await solve(model, `${parameters}\nletting g be ${value}`, gecode(), false, 2);
    expect(found!.map(({ text }) => /^letting x be (.*)/m.exec(text)![1])).toEqual([value]);
    for (const use of new Set(due)) if (owed.set(use, owed.get(use)! - 1).get(use) === 0) owed.delete(use);
  }
  expect([...owed.keys()]).toEqual([]);
});

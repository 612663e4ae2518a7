/** Compact models and their solutions, through the library. */
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Model } from "../../src/ts/pipeline/model.ts";
import { type Refinement, Refiner, type RefinerOptions } from "../../src/ts/pipeline/refiner.ts";
import { inputFile } from "../random/oracle.ts";
import { route } from "../solvers/support.ts";

export function compactModel(text: string, options: Partial<RefinerOptions> = {}): Refinement {
  const defaults = {
    representationLevels: true,
    unnamedSymmetryBreaking: "none",
    lineWidth: 120,
    trace: false,
  } as const;
  return new Refiner(checkSpecification({ name: "spec.essence", text }), { ...defaults, ...options }).refine([], []);
}

/** In the order that Gecode finds them, as JSON values. */
export async function solutionsOf(eprime: string, parameters = "", optimising = false) {
  const file = inputFile("model.eprime", eprime);
  const model = new Model(file);
  const { bytes } = model.translateParameters(inputFile("case.param", parameters));
  const gecode = route({ solver: "gecode" });
  const found = [];
  for await (
    const solution of gecode.solve({ model: file, parameters: { name: "p", bytes }, solutions: "all", optimising })
  ) {
    model.translateSolution({ name: "solution", bytes: solution });
    model.problem.validate();
    found.push(JSON.parse(new TextDecoder().decode(model.problem.printSolution("json", Infinity))));
  }
  gecode.close();
  return found;
}

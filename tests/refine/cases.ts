/**
 * The cases in `cases/*.essence`. Each starts with `$ == name: number of solutions`; lines of `$ letting ...` after
 * that are its parameters. UPDATE=1 rewrites the numbers from brute force.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Specification } from "../../src/ts/check/mod.ts";
import { type Refinement, Refiner } from "../../src/ts/pipeline/refiner.ts";

const FOLDER = join(import.meta.dirname!, "cases");

export const CASES = readdirSync(FOLDER).flatMap((file) =>
  readFileSync(join(FOLDER, file), "utf8").split(/^\$ == /m).slice(1).map((text) => {
    const [head, name, solutions] = /^(.*): (\d+)\n/.exec(text)!;
    return {
      name,
      solutions: Number(solutions),
      specification: text.slice(head.length),
      parameters: [...text.matchAll(/^\$ (letting .*)/gm)].map(([, line]) => line).join("\n"),
      update(count: number) {
        const path = join(FOLDER, file);
        writeFileSync(path, readFileSync(path, "utf8").replace(head, `${name}: ${count}\n`));
      },
    };
  })
);

const MOST_MODELS = 8;

/** The compact model; the nth option for everything, up to a few; and one that channels and takes alternative rules. */
export function modelsOf(specification: Specification, trace = false): Refinement[] {
  const options = { representationLevels: true, unnamedSymmetryBreaking: "none", lineWidth: 120, trace } as const;
  const refiner = new Refiner(specification, options);
  const choose = (option: (count: number, occurrence: number) => number) =>
    refiner.subjects.map(({ options, occurrences }) => occurrences.map((_, i) => option(options.length, i)));
  const most = Math.min(MOST_MODELS, Math.max(...refiner.subjects.map(({ options }) => options.length)));
  const models = [
    refiner.refine([], []),
    ...Array.from({ length: most }, (_, n) => refiner.refine(choose((count) => Math.floor(n * count / most)), [])),
    refiner.refine(choose((count, occurrence) => (count - 1 + occurrence) % count), Array(50).fill(1)),
  ];
  return [...new Map(models.map((model) => [model.body, model])).values()];
}

/** Solves each example of the gallery, and writes the pictures that docs/gallery.md shows. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, write } from "../build/files.ts";
import { check, Problem, type Solution, solve } from "../src/ts/mod.ts";
import { svgDocument } from "../src/ts/pictures/documents.ts";
import { type Figure, Illustrator } from "../src/ts/pictures/mod.ts";

const FOLDER = join(ROOT, "examples/gallery");

export const GALLERY: string[] = readdirSync(FOLDER).flatMap((file) => /^(.*)\.essence$/.exec(file)?.[1] ?? []).sort();

export async function solveExample(name: string): Promise<{ solution: Solution; figures: Figure[] }> {
  const specification = check(readFileSync(join(FOLDER, `${name}.essence`), "utf8"));
  const parameters = readFileSync(join(FOLDER, `${name}.param`));
  const solutions = await Array.fromAsync(solve(specification, { parameters, solver: "chuffed", validate: true }));
  const solution = solutions.at(-1);
  if (!solution) throw new Error(`${name} has no solution`);
  const problem = new Problem(specification);
  problem.setParameters({ name, bytes: parameters });
  return { solution, figures: new Illustrator(problem, { name, bytes: parameters }).figures(solution.values) };
}

if (import.meta.main) {
  for (const name of GALLERY) {
    write(join(ROOT, `docs/pictures/${name}.svg`), svgDocument(name, (await solveExample(name)).figures));
  }
}

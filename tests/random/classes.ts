/** Compares classes up to isomorphism with those that trying every renaming of every solution gives. */
import { Core } from "../../src/ts/core/core.ts";
import { refinerFor } from "../../src/ts/modelling/explorer.ts";
import { interchangeableTypes } from "../../src/ts/modelling/interchangeable.ts";
import { Classes, mentionsType, unnamedTypes } from "../../src/ts/pipeline/classes.ts";
import type { Problem } from "../../src/ts/pipeline/problem.ts";
import type { Route } from "../../src/ts/solvers/route.ts";
import { DomainMaker } from "./domain-maker.ts";
import { type Domain, isUnnamed, phraseOf, sizeOf, span, subdomains } from "./domain.ts";
import { bruteForce, inputFile, loadProblem } from "./oracle.ts";
import { render } from "./phrase.ts";
import { Random } from "./random.ts";
import { SpecificationMaker } from "./specification.ts";
import { solve } from "./trial.ts";

export interface Case {
  readonly specification: string;
  readonly parameters: string;
}

const MOST_VALUES = 1500;

/** Finds of any shape over one or two unnamed types, with no constraint. */
export function randomShapes(seed: number): Case {
  const random = new Random(seed);
  const domains = new DomainMaker(random);
  const types = ["Peg", "Hole"].slice(0, random.between(1, 2)).map((name, i) => {
    const members = span(1, random.pick(i ? [2, 3] : [2, 3, 3, 4, 4])).map((k) => `${name}_${k}`);
    domains.enumerations.push(...Array(2).fill({ name, kind: "unnamed", members }));
    return `letting ${name} be new type of size ${members.length}`;
  });
  const first = domains.domain(random.between(1, 3), MOST_VALUES, (each) => subdomains(each).some(isUnnamed));
  const finds: Domain[] = [first];
  if (random.chance(0.5)) finds.push(domains.domain(random.between(0, 2), MOST_VALUES / Math.max(1, sizeOf(first))));
  const lines = [...types, ...finds.map((domain, i) => `find x${i} : ${render(phraseOf(domain))}`)];
  return { specification: lines.join("\n"), parameters: "" };
}

/** Any constraints, which may tell the members apart. */
export function randomConstraints(seed: number): Case {
  const core = new Core();
  const maker = new SpecificationMaker(seed, core);
  maker.enumeration("Hole", "unnamed", ["Hole_1", "Hole_2", "Hole_3"]);
  maker.domains.enumerations.push(...Array(3).fill(maker.domains.enumerations.at(-1)));
  const { specification, parameters } = maker.complete();
  core.close();
  return { specification: render(specification).replace(/^(min|max)imising .*/m, ""), parameters };
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

const decoded = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** The text of each renaming of a solution. In JSON every member is written by its name, even as an index. */
function renamings(problem: Problem, solution: string, types: readonly string[]): string[] {
  problem.setSolution(inputFile("a.solution", solution));
  let texts = [decoded(problem.json("finds"))];
  for (const type of types) {
    const member = new RegExp(`\\b${type}_(\\d+)`, "g");
    const size = new Set(solution.match(member)).size;
    texts = permutations(span(1, size)).flatMap((images) =>
      texts.map((text) => text.replace(member, (_, k) => `${type}_${images[k - 1]}`))
    );
  }
  return texts.map((text) => {
    problem.setSolution(inputFile("a.json", text));
    return decoded(problem.printSolution("plain", Infinity));
  });
}

/** Throws if anything disagrees. `seed` chooses representations; without it the model is the compact one. */
export async function checkClasses({ specification: text, parameters }: Case, route: Route, seed?: number) {
  const problem = loadProblem(text, parameters);
  const { specification } = problem;
  const check = (holds: boolean, what: string): void => {
    if (!holds) throw new Error(`${what} in\n${text}\n${parameters}`);
  };
  try {
    const solutions = new Set(bruteForce(problem)?.map(({ text }) => text));
    const types = unnamedTypes(specification);
    const renamed = types.filter((each) => specification.finds.some(({ type }) => mentionsType(type, each)));
    if (solutions.size === 0 || renamed.length === 0) return undefined;
    const free = interchangeableTypes(specification).map((position) => types[position].name);
    const leaders = new Map<string, string>();
    const classes = new Classes(specification);
    for (const solution of solutions) {
      const isFirst = !leaders.has(solution);
      const images = isFirst ? renamings(problem, solution, renamed.map(({ name }) => name)) : [];
      for (const image of images) leaders.set(image, solution);
      if (isFirst) check(renamings(problem, solution, free).every((image) => solutions.has(image)), "lost symmetry");
      problem.setSolution(inputFile("a.solution", solution));
      check(classes.admits(problem) === isFirst, `a wrong class for\n${solution}`);
      const automorphisms = BigInt(images.filter((image) => image === solution).length);
      check(!isFirst || classes.automorphisms === automorphisms, `wrong automorphisms for\n${solution}`);
    }
    const refiner = refinerFor(specification, { upToIsomorphism: true });
    const choices = refiner.subjects.map(({ name, options, compact, occurrences }) =>
      occurrences.map((_, i) =>
        seed === undefined ? compact : new Random(seed, name, seed % 2 * i).between(0, options.length - 1)
      )
    );
    const model = refiner.refine(choices, []).text;
    refiner.core.close();
    const found = (await solve(model, parameters, route, false, solutions.size + 1))?.map(({ text }) => text);
    if (!found) return undefined;
    const count = new Set(leaders.values()).size;
    check(found.every((solution) => solutions.has(solution)), "a wrong solution");
    check(new Set(found.map((solution) => leaders.get(solution))).size === count, "a lost class");
    return { solutions: solutions.size, kept: found.length, classes: count, isBroken: free.length === types.length };
  } finally {
    problem.core.close();
  }
}

/** Collections of pairs and triples, which have a representation of their own and which chance seldom makes. */
export const SUBSET_CASES: readonly Case[] = [
  "find e : set of set (size 2) of V such that forAll u, v, w : V . !({u, v} in e /\\ {v, w} in e /\\ {u, w} in e)",
  "find e : set (minSize 1) of set (size 3) of V find x : V such that exists u, v : V . {x, u, v} in e, |e| != 2",
  "find e : mset (maxOccur 2) of set (size 3) of V such that forAll u, v, w : V . freq(e, {u, v, w}) != 1 \\/ |e| > 3",
  "find f : function (total) set (size 3) of V --> V such that forAll (t, v) in f . v in t",
  "find f : function set (size 2) of V --> bool such that exists u, v : V . f({u, v}), |f| < 4",
  "find s : set (size 2) of set of set (size 3) of V",
  "find m : matrix indexed by [bool] of set of set (size 3) of V such that m[false] subset m[true]",
].map((text) => ({ specification: `letting V be new type of size 4\n${text}`, parameters: "" }));

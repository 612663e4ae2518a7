/** Finds the fewest things to give up, by opening them all and minimising how many are false. */
import type { Solution } from "../pipeline/plain-values.ts";
import type { Drafts } from "./drafts.ts";
import type { Opener } from "./opening.ts";
import { byFamily, conditionOf, listOver, type Thing } from "./things.ts";
import type { Trials } from "./trials.ts";

export interface Relaxation {
  readonly broken: readonly Thing[];
  readonly minimal: boolean;
  /** The attributes that the domains cannot do without. */
  readonly assumed: readonly Thing[];
  readonly solution: Solution;
}

/** Little has to go as a rule, and a solver that is told so need not creep down from a poor solution. */
const CEILINGS = [1, 4, 16];

/**
 * The things cannot all hold with the background. A search under a ceiling has `seconds` to find a solution. Gives
 * nothing if stopped early, or if nothing given up would help.
 */
export async function relax(
  things: readonly Thing[],
  background: readonly Thing[],
  drafts: Drafts,
  trials: Trials,
  opener: Opener,
  seconds: number,
  onImprovement: (size: number) => void,
): Promise<Relaxation | undefined> {
  const declarations = things.filter(({ kind }) => kind === "declaration");
  const attributes = things.filter(({ attribute }) => attribute);
  let assumed = attributes;
  // Of two attributes that each keep a domain finite, the size is the one to hold on to.
  const isSize = ({ attribute }: Thing): number => Number(/^(size|maxSize)$/.test(attribute!.name));
  for (const thing of attributes.toSorted((a, b) => isSize(a) - isSize(b))) {
    const rest = assumed.filter((other) => other !== thing);
    if (!thing.isUnwritten && trials.canState([...background, ...declarations, ...rest])) assumed = rest;
  }
  const hard = new Set([...background, ...declarations, ...assumed]);
  const soft = opener.openFully(things.filter((thing) => !hard.has(thing)));
  const counts = [...byFamily(soft)].map(([family, members]) =>
    `sum(${listOver(members, `toInt(!${conditionOf(family)})`, `${drafts.fresh}row`)})`
  );
  const total = `${drafts.fresh}total`;
  let least = 1;
  for (const most of [...CEILINGS.filter((ceiling) => ceiling < soft.length), soft.length]) {
    const ending = `letting ${total} be sum([${[...counts, 0].join(", ")}])
      such that ${total} >= ${least}, ${total} <= ${most} minimising ${total}`;
    const { text } = drafts.write([...hard], ending)!;
    const { witness, isComplete } = await trials.solve(text, most < soft.length ? seconds : Infinity, (solution) => {
      onImprovement(Number(solution.objective![0]));
      return solution.objective![0] <= least;
    });
    if (witness) {
      const solution = { values: witness.solution.values, text: witness.solution.text };
      return { broken: trials.brokenBy(witness, soft), minimal: isComplete, assumed, solution };
    }
    if (isComplete) least = most + 1;
  }
}

/** Explains a conflict as a shortage, if it is one, without shrinking it to its last instance. */
import type { Conflict } from "./conflict.ts";
import type { Count, Counter } from "./counts.ts";
import type { Opener } from "./opening.ts";
import { Slicer } from "./slicing.ts";
import { byFamily, type Thing } from "./things.ts";

/** A conflict of no more instances than this is quick to shrink in full, and short enough to read. */
const FEW_INSTANCES = 12;

/**
 * Gives the count if there is one, and then the instances that enter it all stay. Either way the conflict is no larger
 * than it was.
 */
export async function findShortage(
  conflict: Conflict,
  opener: Opener,
  counter: Counter,
  count: () => Promise<Count | undefined>,
): Promise<Count | undefined> {
  const constraints = (): Thing[] => conflict.things.filter(({ kind }) => kind === "constraint");
  await conflict.shrinkWholes("constraint");
  const opened = new Map(constraints().map((whole) => [whole, opener.openFully([whole])]));
  const instances = [...opened.values()].flat();
  const rank = (things: readonly Thing[]): number => {
    const quotas = counter.quotasOf(things[0].family);
    return quotas.some(({ isDemand }) => isDemand) ? 2 : Math.min(quotas.length, 1);
  };
  const groups = [...byFamily(instances).values()].sort((a, b) => rank(b) - rank(a));
  if (instances.length <= FEW_INSTANCES || rank(groups[0]) === 0 || conflict.isStopped) return undefined;

  // Each group is one line of the answer. A constraint that is needed and makes one line needs no second trial.
  const doubtful = new Set(
    [...opened].flatMap(([whole, parts]) =>
      byFamily(parts).size > 1 || conflict.reasons.get(whole)?.kind !== "satisfiable" ? [...byFamily(parts).keys()] : []
    ),
  );
  const dropDoubtful = async (): Promise<void> => {
    for (const family of doubtful) {
      const { kind } = await conflict.drop(constraints().filter((thing) => thing.family === family));
      if (kind === "satisfiable" || kind === "unsatisfiable") doubtful.delete(family);
    }
  };
  conflict.replace(opened);
  await dropDoubtful();
  await new Slicer(conflict).slice(groups.map(([{ family }]) => family));
  await dropDoubtful();
  if (doubtful.size > 0 || constraints().length <= FEW_INSTANCES) return undefined;
  const first = await count();
  if (!first) return undefined;
  const attributes = (): number => conflict.things.filter(({ attribute }) => attribute).length;
  const before = attributes();
  await conflict.shrinkWholes("declaration");
  await conflict.shrinkWholes("attribute");
  // Without an attribute, the rest may allow more.
  return attributes() < before ? await count() : first;
}

/** Explains a conflict as a shortage, if it is one, without shrinking it to its last instance. */
import type { Conflict } from "./conflict.ts";
import type { Count, Counter } from "./counts.ts";
import type { Opener } from "./opening.ts";
import { Slicer } from "./slicing.ts";
import { byFamily, type Thing } from "./things.ts";

/** A conflict of no more instances than this is quick to shrink in full, and short enough to read. */
const FEW_INSTANCES = 12;

/** How many small sets of constraints are tried. */
const MOST_PROBES = 20;
/** A problem of no more instances than this seems hard only on a busy machine, which should not change the answer. */
const SMALL_PROBLEM = 200;

/** Sets of two constraints and then of three, each with one of the anchors. */
function* smallSets(anchors: readonly Thing[], all: readonly Thing[]): Generator<Thing[]> {
  for (const size of [2, 3].filter((size) => size < all.length)) {
    for (const [i, anchor] of anchors.entries()) {
      const others = all.filter((other) => !anchors.slice(0, i + 1).includes(other));
      for (const [j, other] of others.entries()) {
        yield* size === 2 ? [[anchor, other]] : others.slice(j + 1).map((third) => [anchor, other, third]);
      }
    }
  }
}

/**
 * Gives the count if there is one, and then the instances that enter it all stay. Either way the conflict is no larger
 * than it was. Where the whole problem was hard, so is most of it, and it is quicker to try a demand with one or two
 * other constraints, for `probeSeconds` each.
 */
export async function findShortage(
  conflict: Conflict,
  opener: Opener,
  counter: Counter,
  count: () => Promise<Count | undefined>,
  probeSeconds: number | undefined,
): Promise<Count | undefined> {
  const constraints = (): Thing[] => conflict.things.filter(({ kind }) => kind === "constraint");
  const parts = new Map<Thing, Thing[]>();
  const partsOf = (whole: Thing): Thing[] =>
    parts.get(whole) ?? parts.set(whole, opener.openFully([whole])).get(whole)!;
  /** Demands that are sums come first, then those for one of something, and then capacities. */
  const rank = (things: readonly Thing[]): number =>
    Math.max(
      0,
      ...[...byFamily(things).keys()].flatMap((family) =>
        counter.quotasOf(family).map(({ isDemand }) => !isDemand ? 1 : family.body.kind === "quantifier" ? 2 : 3)
      ),
    );
  if (probeSeconds && constraints().flatMap(partsOf).length > SMALL_PROBLEM) {
    // Constraints of few instances make the quickest questions.
    const all = constraints().filter(({ family }) => !family.wording).sort((a, b) =>
      partsOf(a).length - partsOf(b).length
    );
    const ranks = new Map(all.map((whole) => [whole, rank(partsOf(whole))]));
    const best = Math.max(1, ...ranks.values());
    let probes = 0;
    for (const kept of smallSets(all.filter((whole) => ranks.get(whole) === best), all)) {
      const others = constraints().filter((whole) => !kept.includes(whole));
      if (++probes > MOST_PROBES || (await conflict.drop(others, probeSeconds)).kind === "unsatisfiable") break;
    }
  }
  await conflict.shrinkWholes("constraint");
  const opened = new Map(constraints().map((whole) => [whole, partsOf(whole)]));
  const instances = [...opened.values()].flat();
  const groups = [...byFamily(instances).values()].sort((a, b) => rank(b) - rank(a));
  // An `exists` is seldom part of a count, so it is not worth the questions in a small problem.
  const mayCount = (group: Thing[]): boolean =>
    rank(group) > 0 && (group[0].family.body.kind !== "quantifier" || instances.length > SMALL_PROBLEM);
  if (instances.length <= FEW_INSTANCES || !groups.some(mayCount) || conflict.isStopped) return undefined;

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

/** Known counts up to isomorphism, each in several phrasings. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../build/files.ts";
import type { Stats } from "../src/ts/run/stats.ts";
import { run } from "./measure.ts";

export interface Family {
  readonly name: string;
  /** The size that is timed, and its number of classes. */
  readonly size: number;
  readonly classes: number;
  /** Each follows the declaration of `V`, a type of size `n`. */
  readonly phrasings: Readonly<Record<string, string>>;
}

function designs(sort: "set" | "mset", lambda: number): Family["phrasings"] {
  const blocks = `letting b be ${lambda} * n * (n - 1) / 6`;
  const pairs = "such that forAll p, q : V, p != q .";
  return {
    [`${sort} of sets`]: `find blocks : ${sort} (size ${lambda} * n * (n - 1) / 6) of set (size 3) of V
      ${pairs} (sum block in blocks . toInt({p, q} subsetEq block)) = ${lambda}`,
    // Its size hangs on a given, as in a family of designs.
    [`${sort} of k-sets`]: `letting k be 3 + n - n ${blocks}
      find blocks : ${sort} (size b) of set (size k) of V
      ${pairs} (sum block in blocks . toInt(p in block /\\ q in block)) = ${lambda}`,
    "relation": `${blocks} letting Block be new type of size b
      find on : relation of (V * Block)
      such that forAll k : Block . |on(_, k)| = 3
      ${pairs} (sum k : Block . toInt(on(p, k) /\\ on(q, k))) = ${lambda}`,
    "function": `${blocks} letting Block be new type of size b
      find points : function (total) Block --> set (size 3) of V
      ${pairs} (sum k : Block . toInt({p, q} subsetEq points(k))) = ${lambda}`,
  };
}

export const FAMILIES: readonly Family[] = [{
  name: "graphs",
  size: 8,
  classes: 12346,
  phrasings: {
    "set of sets": "find edges : set of set (size 2) of V",
    "relation": "find edges : relation (symmetric, irreflexive) of (V * V)",
    "matrix": `find edge : matrix indexed by [V, V] of bool
      such that forAll u : V . !edge[u, u], forAll u, v : V . edge[u, v] = edge[v, u]`,
    "function": `find near : function (total) V --> set of V
      such that forAll u : V . !(u in near(u)), forAll u, v : V . u in near(v) <-> v in near(u)`,
  },
}, {
  name: "tournaments",
  size: 7,
  classes: 456,
  phrasings: {
    "relation": "find beats : relation (aSymmetric, connex) of (V * V)",
    "matrix": `find beats : matrix indexed by [V, V] of bool
      such that forAll u : V . !beats[u, u], forAll u, v : V, u != v . beats[u, v] != beats[v, u]`,
    "set of tuples": `find arcs : set (size n * (n - 1) / 2) of (V, V)
      such that forAll (u, v) in arcs . !((v, u) in arcs)`,
    "function": `find winner : function (total) set (size 2) of V --> V
      such that forAll (game, v) in winner . v in game`,
  },
}, {
  name: "partial orders",
  size: 7,
  classes: 2045,
  phrasings: {
    "relation": "find below : relation (partialOrder) of (V * V)",
    "matrix": `find below : matrix indexed by [V, V] of bool
      such that forAll u : V . !below[u, u], forAll u, v, w : V . below[u, v] /\\ below[v, w] -> below[u, w]`,
    "function": `find under : function (total) V --> set of V
      such that forAll u : V . !(u in under(u)), forAll u : V . forAll v in under(u) . under(v) subsetEq under(u)`,
  },
}, {
  name: "semigroups",
  size: 5,
  classes: 1915,
  phrasings: {
    "function": `find f : function (total) (V, V) --> V
      such that forAll x, y, z : V . f((f((x, y)), z)) = f((x, f((y, z))))`,
    "matrix": `find m : matrix indexed by [V, V] of V
      such that forAll x, y, z : V . m[m[x, y], z] = m[x, m[y, z]]`,
  },
}, {
  name: "Steiner triples",
  size: 9,
  classes: 1,
  phrasings: {
    ...designs("set", 1),
    "packing": `find blocks : set (size n * (n - 1) / 6) of set (size 3) of V
      such that forAll {a, b} subsetEq blocks . |a intersect b| <= 1`,
  },
}, { name: "2-(n,3,2) designs", size: 7, classes: 4, phrasings: designs("mset", 2) }];

export function specificationOf(phrasing: string): string {
  return `given n : int(1..)\nletting V be new type of size n\n${phrasing}\n`;
}

export function timeClasses(report: (name: string, result: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "conjure-bench-"));
  const flags = ["--up-to-isomorphism", "--print-solutions=no", "--copy-solutions=no", "-o", "out"];
  try {
    for (const { name, size, classes, phrasings } of FAMILIES) {
      for (const [how, phrasing] of Object.entries(phrasings)) {
        writeFileSync(join(folder, "a.essence"), specificationOf(phrasing));
        writeFileSync(join(folder, "n.param"), `letting n be ${size}\n`);
        const used = run([join(ROOT, "dist/conjure"), "solve", "a.essence", "n.param", ...flags], folder);
        const stats: Stats = JSON.parse(readFileSync(join(folder, "out/model000001-n.stats.json"), "utf8"));
        if (stats.solutions !== classes) throw new Error(`${name} as ${how}: ${stats.solutions}, not ${classes}`);
        const found = `${classes} of ${stats.savilerowInfo.SolverSolutionsFound} solutions`;
        report(
          `${name}, ${how}`,
          `${found}; ${used.seconds.toFixed(1)} s, ${used.processorSeconds.toFixed(1)} of processor`,
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

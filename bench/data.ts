/** Large parameter files, each with a specification whose validation reads all of it. */

export interface Data {
  readonly specification: string;
  /** A parameter file of about so many bytes. */
  parameters(bytes: number): string;
}

function listed(count: number, member: (i: number) => string, separator = ", "): string {
  return Array.from({ length: Math.round(count) }, (_, i) => member(i)).join(separator);
}

/** Scattered over 0..999, and the same in every run. */
function scattered(i: number): number {
  return (Math.imul(i + 1, 0x9e3779b1) >>> 8) % 1000;
}

function square(cells: number, row: (side: number, i: number) => string): [number, string] {
  const side = Math.round(Math.sqrt(cells));
  return [side, listed(side, (i) => row(side, i + 1), ",\n")];
}

export const SOLUTION = "letting x be 0\n";
const HEAD = "given n : int(1..)\nfind x : int(0..1)\n";
const SETS = `${HEAD}given s : set of set of int(0..)\nsuch that forAll t in s . forAll y in t . y >= x`;

export const DATA: Readonly<Record<string, Data>> = {
  matrix: {
    specification: `${HEAD}given m : matrix indexed by [int(1..n), int(1..n)] of int(0..)
such that forAll i, j : int(1..n) . m[i, j] >= x`,
    parameters(bytes) {
      const [n, rows] = square(bytes / 4.9, (side, i) => `[${listed(side, (j) => `${scattered(i * side + j)}`)}]`);
      return `letting n be ${n}\nletting m be [${rows}]\n`;
    },
  },
  function: {
    specification: `${HEAD}given f : function (total) (int(1..n), int(1..n)) --> int(0..)
such that forAll (_, y) in f . y >= x`,
    parameters(bytes) {
      const [n, rows] = square(
        bytes / 20,
        (side, i) => listed(side, (j) => `(${i}, ${j + 1}) --> ${scattered(i * side + j)}`),
      );
      return `letting n be ${n}\nletting f be function(${rows})\n`;
    },
  },
  relation: {
    specification: `${HEAD}given r : relation of (int(1..n) * int(1..2 * n))
such that forAll (a, b) in r . a + b >= x`,
    parameters(bytes) {
      const [n, rows] = square(
        bytes / 13,
        (side, i) => listed(side, (j) => `(${i}, ${2 * j + 1 + scattered(i + j) % 2})`),
      );
      return `letting n be ${n}\nletting r be relation(${rows})\n`;
    },
  },
  "set of sets": {
    specification: SETS,
    parameters(bytes) {
      const sets = listed(bytes / 52, (i) => `{${i}, ${listed(8 + i % 3, (j) => `${scattered(i * 10 + j)}`)}}`, ",\n");
      return `letting n be 1\nletting s be {${sets}}\n`;
    },
  },
  "set of triples": {
    specification: SETS,
    parameters(bytes) {
      const triple = (i: number): string =>
        `{${scattered(i)}, ${scattered(i >> 8)}, ${scattered(Math.imul(i, i) >>> 5)}}`;
      return `letting n be 1\nletting s be {${listed(bytes / 16.7, triple, ",\n")}}\n`;
    },
  },
};

/** So many different constraints over a set and a function. */
export function manyConstraints(count: number): string {
  const constraint = (i: number): string => `${i + 1} in s -> f(${i % 97 + 1}) + ${i} != f(${i % 89 + 1}) * |s|`;
  return `given n : int(${count}..)\nfind s : set of int(1..n)\nfind f : function int(1..n) --> int(1..n)
such that ${listed(count, constraint, ",\n")}\n`;
}

/** A knapsack of about 2 KB, different for each seed. */
export function knapsack(seed: number): string {
  const items = 55;
  const pairs = (offset: number): string => listed(items, (i) => `i${i} --> ${scattered(seed * 200 + offset + i) + 1}`);
  return `letting Item be new type enum {${listed(items, (i) => `i${i}`)}}\nletting capacity be ${seed}
letting weight be function(${pairs(0)})\nletting value be function(${pairs(100)})\n`;
}

export const STOCK = `given Item new type enum
given weight, gain : function (total) Item --> int(0..)
given fragile : set of Item
find x : int(0..1)`;

/** A CSV file of four columns for `STOCK`. */
export function stockTable(rows: number): string {
  const row = (i: number): string => `item ${i},${scattered(i)},${scattered(i + rows)},${i % 3 ? "no" : "yes"}`;
  return `Item,weight,gain,fragile\n${listed(rows, row, "\n")}\n`;
}

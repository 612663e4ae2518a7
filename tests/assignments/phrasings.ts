/** Tiny random assignments, each written in many ways that have the same optimum. The first way is the plainest. */

export interface Case {
  readonly phrasings: readonly string[];
  /** The search that every phrasing should get first. */
  readonly method: string;
}

export const ANNEALING = "annealing on assignments";
export const TABU = "tabu search on assignments";
export const INTERCHANGE = "interchange of sites";
export const WEIGHTING = "row weighting";

class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = seed * 7919 + 1;
  }

  roll(low: number, high: number): number {
    this.state = this.state * 48271 % 2147483647;
    return low + (this.state >> 8) % (high - low + 1);
  }

  pick<T>(options: readonly T[]): T {
    return options[this.roll(0, options.length - 1)];
  }

  row(length: number, low: number, high: number): string {
    return `[${Array.from({ length }, () => this.roll(low, high))}]`;
  }

  grid(height: number, width: number, low: number, high: number): string {
    return `[${Array.from({ length: height }, () => this.row(width, low, high))}]`;
  }

  edges(count: number, vertices: number): string {
    const edge = (): string => {
      const u = this.roll(1, vertices - 1);
      return `(${u}, ${this.roll(u + 1, vertices)})`;
    };
    return `{${Array.from({ length: count }, edge)}}`;
  }
}

/** A way to declare that each item of `I` has a value of `V`, and to ask whether one has another. */
interface Wording {
  readonly finds: string;
  has(item: string, value: string): string;
  of?(item: string): string;
}

const WORDINGS: readonly Wording[] = [
  { finds: "find x : matrix indexed by [I] of V", has: (i, v) => `(x[${i}] = ${v})`, of: (i) => `x[${i}]` },
  { finds: "find x : function (total) I --> V", has: (i, v) => `(${i} in preImage(x, ${v}))`, of: (i) => `x(${i})` },
  {
    finds: "find x : relation of (I * V)\nsuch that forAll i : I . |x(i, _)| = 1",
    has: (i, v) => `x(${i}, ${v})`,
  },
  {
    finds: "find x : matrix indexed by [V, I] of int(0..1)\nsuch that forAll i : I . 1 = sum v : V . x[v, i]",
    has: (i, v) => `(x[${v}, ${i}] = 1)`,
  },
  {
    finds: "find x : matrix indexed by [V] of set of I\nsuch that forAll i : I . 1 = sum v : V . toInt(i in x[v])",
    has: (i, v) => `(${i} in x[${v}])`,
  },
  {
    finds: `find x : function (total) V --> set of I
    such that forAll i : I . exists v : V . i in x(v), forAll u, v : V, u < v . |x(u) intersect x(v)| = 0`,
    has: (i, v) => `(${i} in x(${v}))`,
  },
];

/** Sets of sets that hold every item. */
const COVERINGS = [
  "find x : set of set of I\nsuch that forAll i : I . exists p in x . i in p",
  "find x : set (maxSize 6) of set (minSize 1) of I\nsuch that forAll i : I . 1 = sum p in x . toInt(i in p)",
  "find x : set of set of I\nsuch that 6 = sum p in x . |p|, forAll p, q in x, p != q . p intersect q = {}",
];

const domains = (items: number, values: number): string =>
  `letting I be domain int(1..${items})\nletting V be domain int(1..${values})\n`;
const load = (w: Wording): string => `(sum i : I . size[i] * toInt(${w.has("i", "v")}))`;
const costs = (w: Wording): string =>
  w.of ? `(sum i : I . cost[i, ${w.of("i")}])` : `(sum i : I . sum v : V . cost[i, v] * toInt(${w.has("i", "v")}))`;
const isUsed = (w: Wording): string => `(exists i : I . ${w.has("i", "v")})`;

/** Conditions that no table holds, or none. They stay true when values are renamed. */
function side(dice: Dice): (together: (a: number, b: number) => string) => string {
  return dice.pick([
    () => "",
    (together) => `such that ${together(1, 2)} \\/ ${together(2, 3)} \\/ !${together(4, 5)}\n`,
    (together) => `such that ${together(1, 3)} -> ${together(2, 4)}\n`,
  ]);
}

const share = (w: Wording) => (a: number, b: number): string =>
  w.of ? `(${w.of(`${a}`)} = ${w.of(`${b}`)})` : `(exists v : V . ${w.has(`${a}`, "v")} /\\ ${w.has(`${b}`, "v")})`;
const together = (a: number, b: number): string => `together({${a}, ${b}}, x)`;

function capacities(dice: Dice): Case {
  const data = `${domains(6, 3)}letting size be ${dice.row(6, 2, 6)}\nletting cost be ${dice.grid(6, 3, -3, 20)}\n`;
  const extra = side(dice);
  const phrasings = WORDINGS.flatMap((w) => {
    const start = `${data}${w.finds}\n${extra(share(w))}`;
    return [
      `${start}such that forAll v : V . ${load(w)} <= 12\nminimising ${costs(w)}`,
      `${start}find loads : matrix indexed by [V] of int(0..12)\nfind total : int(-99..999)
      such that forAll v : V . loads[v] = ${load(w)}, total = ${costs(w)}\nminimising total`,
    ];
  });
  phrasings.push(`${data}find x : matrix indexed by [I] of record {at : V, paid : int(-3..20)}
    ${extra((a, b) => `(x[${a}][at] = x[${b}][at])`)}such that forAll i : I . x[i][paid] = cost[i, x[i][at]],
      forAll v : V . sum([size[i] | i : I, x[i][at] = v]) <= 12\nminimising sum i : I . x[i][paid]`);
  return { phrasings, method: ANNEALING };
}

function colours(dice: Dice): Case {
  const data = `${domains(6, 5)}letting edges be ${dice.edges(9, 6)}\n`;
  const phrasings = WORDINGS.flatMap((w) => {
    const differ = w.of
      ? `${w.of("a")} != ${w.of("b")}`
      : `forAll v : V . !(${w.has("a", "v")} /\\ ${w.has("b", "v")})`;
    const start = `${data}${w.finds}\nsuch that forAll (a, b) in edges . ${differ}\n`;
    return [
      w.of ? `${start}minimising max([${w.of("i")} | i : I])` : `${start}minimising sum v : V . toInt(${isUsed(w)})`,
      `${start}find k : V\nsuch that forAll i : I . forAll v : V . ${w.has("i", "v")} -> v <= k\nminimising k`,
      `${start}find used : set of V
      such that forAll i : I . forAll v : V . ${w.has("i", "v")} -> v in used\nminimising |used|`,
    ];
  });
  const partition = `${data}find x : partition from I\nminimising |parts(x)|\nsuch that `;
  phrasings.push(
    `${data}find x : function (total) I --> V\nsuch that forAll (a, b) in edges . x(a) != x(b)\nminimising |range(x)|`,
    `${partition}forAll (a, b) in edges . apart({a, b}, x)`,
    `${partition}forAll (a, b) in edges . party(a, x) != party(b, x)`,
    `${partition}forAll p in parts(x) . forAll (a, b) in edges . !(a in p /\\ b in p)`,
    `${partition}forAll (a, b) in edges . forAll p in parts(x) . !({a, b} subsetEq p)`,
    `${partition}forAll (a, b) in edges . !(exists p in parts(x) . a in p /\\ b in p)`,
    ...COVERINGS.map((covering) =>
      `${data}${covering}\nsuch that forAll (a, b) in edges . forAll p in x . !({a, b} subsetEq p)\nminimising |x|`
    ),
  );
  return { phrasings, method: TABU };
}

function bins(dice: Dice): Case {
  const data = `${domains(6, 5)}letting size be ${dice.row(6, 2, 7)}\n`;
  const extra = side(dice);
  const phrasings = WORDINGS.flatMap((w) => {
    const start = `${data}${w.finds}\n${extra(share(w))}`;
    return [
      `${start}such that forAll v : V . ${load(w)} <= 14\nminimising sum v : V . toInt(${load(w)} > 0)`,
      `${start}find used : matrix indexed by [V] of int(0..1)
      such that forAll v : V . ${load(w)} <= 14 * used[v]\nminimising sum(used)`,
    ];
  });
  const partition = `${data}find x : partition from I\n${extra(together)}
    such that forAll p in parts(x) . 14 >= sum i in p . size[i]\n`;
  phrasings.push(`${partition}minimising |parts(x)|`, `${partition}minimising sum p in parts(x) . 1`);
  if (!extra(together)) {
    for (const covering of COVERINGS) {
      phrasings.push(`${data}${covering}\nsuch that forAll p in x . 14 >= sum i in p . size[i]\nminimising |x|`);
    }
  }
  return { phrasings, method: TABU };
}

function makespan(dice: Dice): Case {
  const data = `${domains(7, 3)}letting size be ${dice.row(7, 2, 30)}\n`;
  const phrasings = WORDINGS.flatMap((w) => [
    `${data}${w.finds}\nminimising max([${load(w)} | v : V])`,
    `${data}${w.finds}\nfind end : int(0..999)\nsuch that forAll v : V . ${load(w)} <= end\nminimising end`,
  ]);
  phrasings.push(`${data}find x : partition (maxNumParts 3) from I
    minimising max([sum i in p . size[i] | p <- parts(x)])`);
  return { phrasings, method: TABU };
}

function cuts(dice: Dice): Case {
  const data = `${domains(8, 2)}letting edges be ${dice.edges(16, 8)}\n`;
  const phrasings = [
    "find x : matrix indexed by [I] of V\nsuch that 4 = sum i : I . toInt(x[i] = 1)\nminimising sum (a, b) in edges . toInt(x[a] != x[b])",
    "find x : set (size 4) of I\nminimising sum (a, b) in edges . toInt((a in x) != (b in x))",
    "find x : matrix indexed by [I] of int(0..1)\nsuch that sum(x) = 4\nminimising sum (a, b) in edges . |x[a] - x[b]|",
    "find x : matrix indexed by [I] of int(0..1)\nsuch that sum(x) = 4\nminimising sum (a, b) in edges . x[a] + x[b] - 2 * x[a] * x[b]",
    "find x : partition (numParts 2, regular) from I\nminimising sum (a, b) in edges . toInt(apart({a, b}, x))",
    "find x : partition (numParts 2, partSize 4) from I\nminimising |edges| - sum p in parts(x) . sum (a, b) in edges . toInt(a in p /\\ b in p)",
    "find x : set (size 4) of I\nminimising sum a in x . sum b : I . toInt(!(b in x)) * (toInt((a, b) in edges) + toInt((b, a) in edges))",
  ];
  return { phrasings: phrasings.map((text) => data + text), method: ANNEALING };
}

function quadratic(dice: Dice): Case {
  const data = `${domains(5, 5)}letting flow be ${dice.grid(5, 5, 0, 9)}\nletting far be ${dice.grid(5, 5, 0, 9)}\n`;
  const phrasings = [
    "find x : function (total, bijective) I --> V\nminimising sum a, b : I . flow[a, b] * far[x(a), x(b)]",
    "find x : matrix indexed by [V] of I\nsuch that allDiff(x)\nminimising sum([far[s, t] * flow[x[s], x[t]] | s, t : V])",
    "find x : sequence (size 5, injective) of V\nminimising sum (a, s) in x . sum (b, t) in x . flow[a, b] * far[s, t]",
    `${WORDINGS[3].finds}, forAll v : V . sum(x[v, ..]) = 1
    minimising sum a, b : I . sum s, t : V . flow[a, b] * far[s, t] * x[s, a] * x[t, b]`,
  ];
  return { phrasings: phrasings.map((text) => data + text), method: ANNEALING };
}

function sites(dice: Dice): Case {
  const data = `${domains(7, 6)}letting cost be ${dice.grid(7, 6, 1, 40)}\nletting rent be ${dice.row(6, 0, 15)}\n`;
  const extra = dice.pick(["", "such that !(1 in open /\\ 2 in open)\n", "such that (3 in open) -> (4 in open)\n"]);
  const open = `find open : set (maxSize 3) of V\n${extra}`;
  const rents = "(sum v in open . rent[v])";
  const phrasings = [
    `${open}minimising ${rents} + sum i : I . min([cost[i, v] | v <- open])`,
    `${open}minimising ${rents} + sum i : I . min([cost[i, v] + 999 * (1 - toInt(v in open)) | v : V])`,
    `${open}${WORDINGS[1].finds}\nsuch that forAll i : I . x(i) in open\nminimising ${rents} + ${costs(WORDINGS[1])}`,
    `${open}${WORDINGS[1].finds}\nsuch that range(x) subsetEq open\nminimising ${rents} + ${costs(WORDINGS[1])}`,
    ...WORDINGS.map((w) =>
      `${open}${w.finds}\nsuch that forAll i : I . forAll v : V . ${w.has("i", "v")} -> v in open
      minimising ${rents} + ${costs(w)}`
    ),
  ];
  if (!extra) {
    phrasings.push(`${WORDINGS[1].finds}\nsuch that |range(x)| <= 3
      minimising (sum v in range(x) . rent[v]) + sum (i, v) in x . cost[i, v]`);
  }
  return { phrasings: phrasings.map((text) => data + text), method: INTERCHANGE };
}

/** Each site is one of the items, and serves itself. */
function medians(dice: Dice): Case {
  const data = `${domains(5, 5)}letting far be ${dice.grid(5, 5, 1, 40)}\nletting rent be ${dice.row(5, 0, 15)}
  letting cost be [[far[i, v] * toInt(i != v) | v : V] | i : I]\n`;
  const count = dice.pick(["2 =", "3 >="]);
  const stated = (w: Wording, rule: string): string =>
    `${data}${w.finds}\nsuch that ${rule}, ${count} sum v : V . toInt(${w.has("v", "v")})
    minimising (sum v : V . rent[v] * toInt(${w.has("v", "v")})) + ${costs(w)}`;
  const phrasings = [
    stated(WORDINGS[0], "forAll i : I . x[x[i]] = x[i]"),
    stated(WORDINGS[1], "forAll (_, v) in x . v = x(v)"),
    stated(WORDINGS[3], "forAll i : I . forAll v : V . x[v, i] <= x[v, v]"),
    ...WORDINGS.map((w) => stated(w, `forAll i : I . forAll v : V . ${w.has("i", "v")} -> ${w.has("v", "v")}`)),
  ];
  return { phrasings, method: INTERCHANGE };
}

function centres(dice: Dice): Case {
  const data = `${domains(7, 6)}letting cost be ${dice.grid(7, 6, 1, 40)}\n`;
  const phrasings = [
    "find open : set (size 2) of V\nminimising max([min([cost[i, v] | v <- open]) | i : I])",
    `${WORDINGS[1].finds}\nsuch that |range(x)| <= 2\nminimising max([cost[i, x(i)] | i : I])`,
    `${WORDINGS[0].finds}\nfind open : matrix indexed by [V] of bool\nfind radius : int(0..99)
    such that forAll i : I . open[x[i]] /\\ cost[i, x[i]] <= radius, 2 >= sum v : V . toInt(open[v])\nminimising radius`,
  ];
  return { phrasings: phrasings.map((text) => data + text), method: INTERCHANGE };
}

function covers(dice: Dice): Case {
  const rows = Array.from({ length: 9 }, () => `toSet(${dice.row(3, 1, 10)})`);
  const data = `${domains(9, 10)}letting rows be [${rows}]\nletting cost be ${dice.row(10, 0, 9)}\n`;
  const extra = dice.pick(["true", "#1 != #2", "(#1 /\\ #2) \\/ (#3 /\\ !#4) \\/ #5"]);
  const stated = (has: string): string => `such that ${extra.replace(/#(\d)/g, has)}\n`;
  const set = `find x : set of V\n${stated("($1 in x)")}minimising sum v in x . cost[v]\nsuch that forAll i : I . `;
  const phrasings = [
    `${set}exists v in rows[i] . v in x`,
    `${set}|rows[i] intersect x| >= 1`,
    `${set}x intersect rows[i] != {}`,
    ...["9 = |reached|", "|reached| >= 9", "reached = toSet([i | i : I])", "toSet([i | i : I]) subsetEq reached"].map((
      all,
    ) =>
      `find x : set of V\n${stated("($1 in x)")}letting reached be toSet([i | v <- x, i : I, v in rows[i]])
      such that ${all}\nminimising sum v in x . cost[v]`
    ),
    `find x : matrix indexed by [V] of int(0..1)\n${stated("(x[$1] = 1)")}
    such that forAll i : I . (sum v in rows[i] . x[v]) > 0\nminimising sum v : V . cost[v] * x[v]`,
    `find out : matrix indexed by [V] of bool\n${stated("(!out[$1])")}
    such that forAll i : I . !(forAll v in rows[i] . out[v])\nminimising sum(cost) - sum v : V . cost[v] * toInt(out[v])`,
  ];
  if (extra === "true") {
    phrasings.push(`find x : function (total) I --> V\nsuch that forAll i : I . x(i) in rows[i]
    minimising sum v in range(x) . cost[v]`);
  }
  return { phrasings: phrasings.map((text) => data + text), method: WEIGHTING };
}

function knapsacks(dice: Dice): Case {
  const data = `${domains(6, 2)}letting size be ${dice.row(6, 2, 9)}\nletting gain be ${dice.row(6, 1, 20)}\n`;
  const fits = (w: Wording): string => `such that forAll v : V . ${load(w)} <= 11\n`;
  const phrasings = [
    `find x : function I --> V\n${fits(WORDINGS[1])}maximising sum i in defined(x) . gain[i]`,
    `find x : matrix indexed by [I] of int(0..2)\n${fits(WORDINGS[0])}maximising sum i : I . gain[i] * toInt(x[i] > 0)`,
  ];
  return { phrasings: phrasings.map((text) => data + text), method: ANNEALING };
}

/** Each item has at least one value, and nothing gains by a second. */
function atLeastOne(dice: Dice): Case {
  const data = `${domains(6, 3)}letting size be ${dice.row(6, 2, 6)}\nletting cost be ${dice.grid(6, 3, 0, 20)}\n`;
  const sets: Wording = {
    finds: "find x : matrix indexed by [V] of set of I\nsuch that forAll i : I . exists v : V . i in x[v]",
    has: (i, v) => `(${i} in x[${v}])`,
  };
  const wordings: Wording[] = [
    WORDINGS[0],
    sets,
    { ...sets, finds: `${sets.finds}, 6 = sum v : V . |x[v]|` },
    {
      finds: "find x : set (size 6) of (I, V)\nsuch that forAll i : I . exists (j, _) in x . j = i",
      has: (i, v) => `((${i}, ${v}) in x)`,
    },
    {
      finds: `find x : matrix indexed by [I, V] of int(0..1)
      such that forAll i : I . 1 <= (sum v : V . x[i, v]) /\\ 1 >= sum v : V . x[i, v]`,
      has: (i, v) => `(x[${i}, ${v}] = 1)`,
    },
  ];
  const phrasings = wordings.map((w) =>
    `${data}${w.finds}\nsuch that forAll v : V . ${load(w)} <= 13 /\\ !(${w.has("1", "v")} /\\ ${w.has("2", "v")})
    minimising ${costs(w)}`
  );
  return { phrasings, method: ANNEALING };
}

const KINDS = {
  atLeastOne,
  capacities,
  colours,
  bins,
  makespan,
  cuts,
  quadratic,
  sites,
  medians,
  centres,
  covers,
  knapsacks,
};
export const KIND_NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];

export function caseOf(kind: keyof typeof KINDS, seed: number): Case {
  return KINDS[kind](new Dice(seed));
}

/** Random Essence' models with the structures that the flattener recognises, and with near misses of them. */
import { type RandomModel, total, tuples } from "./random-model.ts";

type Draw = (bound: number) => number;
/** A piece of a model over the row `x` and the integer `n`. */
interface Part<T> {
  readonly text: string;
  readonly at: (x: number[], n: number) => T;
}

const upTo = (count: number, first = 0): number[] => Array.from({ length: count }, (_, i) => first + i);
const isDistinct = (xs: number[]): boolean => new Set(xs).size === xs.length;

class Builder {
  readonly lettings: string[] = [];
  readonly constraints: Part<boolean>[] = [];

  constructor(readonly draw: Draw) {}

  pick<T>(options: readonly T[]): T {
    return options[this.draw(options.length)];
  }

  add(text: string, at: Part<boolean>["at"]): void {
    this.constraints.push({ text, at });
  }

  /** A table of small constants, indexed from 0. */
  table(rows: number, columns: number): [string, number[][]] {
    const cells = upTo(rows).map(() => upTo(columns).map(() => this.draw(7) - 1));
    const name = `t${this.lettings.length}`;
    const listed = cells.map((row) => `[${row}; int(0..${columns - 1})]`);
    this.lettings.push(`letting ${name} be [${listed}; int(0..${rows - 1})]`);
    return [name, cells];
  }

  /** Compares a number with a value that it has somewhere, perhaps under a condition. */
  bound({ text, at }: Part<number>, sample: number[], n: number): void {
    const level = at(sample, n);
    this.pick([
      () => this.add(`${text} <= ${level}`, (x, n) => at(x, n) <= level),
      () => this.add(`${text} >= ${level}`, (x, n) => at(x, n) >= level),
      () => this.add(`${text} = ${level}`, (x, n) => at(x, n) === level),
      () => this.add(`|(${text})| % 3 != 1`, (x, n) => Math.abs(at(x, n)) % 3 !== 1),
      () => this.add(`x[1] = ${sample[0]} <-> ${text} < ${level}`, (x, n) => (x[0] === sample[0]) === at(x, n) < level),
    ])();
  }

  model(size: number, values: number[], ns: number[]): RandomModel {
    const solutions = tuples([ns, ...upTo(size).map(() => values)])
      .filter(([n, ...x]) => this.constraints.every(({ at }) => at(x, n)));
    const finds = [`find n : int(${ns})`, `find x : matrix indexed by [int(1..${size})] of int(${values})`];
    const constraints = this.constraints.map(({ text }) => `such that ${text}`);
    if (this.draw(2)) constraints.reverse();
    return {
      text: `language ESSENCE' 1.0\n${[...this.lettings, ...finds, ...constraints].join("\n")}\n`,
      solutions: solutions.map((row) => row.join(" ")),
    };
  }
}

function sumOf(parts: Part<number>[]): Part<number> {
  return { text: `sum([${parts.map(({ text }) => text)}])`, at: (x, n) => total(parts.map(({ at }) => at(x, n))) };
}

function tour(b: Builder): RandomModel {
  const size = 4 + b.draw(2);
  const values = b.pick([upTo(size, 1), upTo(size), upTo(size + 1, 1), [0, 2, 3, 5, 6]]);
  const varies = b.draw(3) === 0;
  const shortest = varies ? b.draw(3) : size;
  const lengths = upTo(size - shortest + 1, shortest);
  const sample = values.map((value) => [b.draw(99), value]).sort().map(([, value]) => value).slice(0, size);
  const guard = (cell: number, { text, at }: Part<number>): Part<number> =>
    varies ? { text: `toInt(${cell + 1} <= n) * ${text}`, at: (x, n) => cell < n ? at(x, n) : 0 } : { text, at };
  if (varies) {
    const padding = b.pick(values);
    const entries = upTo(size, 1).map((i) => `toInt(${i} <= n) * (x[${i}] + 1)`);
    b.add(`alldifferent_except([${entries}], 0)`, (x, n) => isDistinct(x.slice(0, n)));
    b.add(`forAll i : int(1..${size}) . i > n -> x[i] = ${padding}`, (x, n) => x.slice(n).every((v) => v === padding));
  } else b.add("allDiff(x)", isDistinct);

  const legs = (): Part<number>[] => {
    const [[name, cells], [oddName, oddCells]] = [b.table(7, 7), b.table(7, 7)];
    const [isDistance, odd] = [b.draw(5) === 0, b.draw(6 * size)];
    return upTo(size - Number(varies || b.draw(2) === 0)).map((i) => {
      const j = (i + 1) % size;
      const [u, v] = [`x[${i + 1}]`, `x[${j + 1}]`];
      if (isDistance) return guard(j, { text: `|(${u} - ${v})|`, at: (x) => Math.abs(x[i] - x[j]) });
      const [table, entries] = i === odd ? [oddName, oddCells] : [name, cells];
      return guard(j, { text: `${table}[${u}, ${v}]`, at: (x) => entries[x[i]][x[j]] });
    });
  };
  const visits = (): Part<number>[] => {
    const [name, rows] = b.table(2, 7);
    const odd = b.draw(3 * size);
    return upTo(size).map((i) =>
      guard(i, { text: `${name}[${Number(i === odd)}, x[${i + 1}]]`, at: (x) => rows[Number(i === odd)][x[i]] })
    );
  };
  const last = (): Part<number>[] => {
    const [name, [row]] = b.table(1, 7);
    return shortest ? [{ text: `${name}[0, x[n]]`, at: (x, n) => row[x[n - 1]] }] : [];
  };
  const avoid = (parts: Part<number>[]) => {
    const barred = b.pick([1, 2, 5]);
    for (const { text, at } of parts) b.add(`${text} != ${barred}`, (x, n) => at(x, n) !== barred);
  };
  const cell = () => b.pick([0, 0, size - 1, b.draw(size)]);
  const cost = () =>
    b.bound(sumOf([...legs(), ...b.draw(2) ? visits() : [], ...b.draw(2) ? last() : []]), sample, size);
  b.pick([cost, cost, () => avoid(legs())])();
  for (let extras = b.draw(4); extras > 0; extras--) {
    const [i, j, value] = [cell(), cell(), b.pick(values)];
    b.pick([
      cost,
      () => avoid(legs()),
      () => avoid(visits()),
      () => b.bound(sumOf(visits()), sample, size),
      () => b.add(`x[${i + 1}] = ${sample[i]}`, (x) => x[i] === sample[i]),
      () => b.add(`x[${i + 1}] = ${sample[i]}`, (x) => x[i] === sample[i]),
      () => b.add(`x[${i + 1}] != ${value}`, (x) => x[i] !== value),
      () => b.add(`x[${i + 1}] <= x[${j + 1}]`, (x) => x[i] <= x[j]),
      () => b.add(`exists i : int(1..${size}) . i <= n /\\ x[i] = ${value}`, (x, n) => x.slice(0, n).includes(value)),
    ])();
  }
  return b.model(size, values, lengths);
}

function cliques(b: Builder): RandomModel {
  const size = 4 + b.draw(2);
  for (let cliques = 1 + b.draw(3); cliques > 0; cliques--) {
    const slope = b.draw(3) - 1;
    for (const [i, j] of tuples([upTo(size), upTo(size)])) {
      const gap = slope * (j - i) + Number(b.draw(20) === 0);
      if (i < j && b.draw(20)) b.add(`x[${i + 1}] != x[${j + 1}] + (${gap})`, (x) => x[i] !== x[j] + gap);
    }
  }
  if (b.draw(3) === 0) b.add("x[2] = n", (x, n) => x[1] === n);
  return b.model(size, b.pick([upTo(size, 1), upTo(size - 1), [0, 1, 3, 4, 30]]), [1, 3]);
}

function packing(b: Builder): RandomModel {
  const [size, bins] = [5 + b.draw(2), upTo(3 + b.draw(2), b.pick([1, 1, 1, 0]))];
  const greatest = (xs: number[]): number => Math.max(0, ...xs);
  const greatestOf = (count: number): string => `max([${[0, ...upTo(count, 1).map((i) => `x[${i}]`)]}])`;
  const counted = size - Number(b.draw(6) === 0);
  b.add(`n = ${greatestOf(counted)}`, (x, n) => n === greatest(x.slice(0, counted)));
  for (const i of b.draw(4) ? upTo(size) : []) {
    const [seen, step] = [Math.max(0, i - Number(b.draw(20) === 0)), 1 + Number(b.draw(20) === 0)];
    b.add(`x[${i + 1}] <= ${greatestOf(seen)} + ${step}`, (x) => x[i] <= greatest(x.slice(0, seen)) + step);
  }
  for (let dimensions = b.draw(3); dimensions > 0; dimensions--) {
    const weights = upTo(size).map(() => 1 + b.draw(5));
    const [capacity, sign] = [Math.ceil(total(weights) / 2) - b.draw(3), b.pick([1, 1, 1, -1])];
    for (const bin of bins.filter(() => b.draw(10))) {
      const load = sumOf(
        upTo(size).filter(() => b.draw(30)).map((i) => ({
          text: `toInt(x[${i + 1}] = ${bin}) * ${weights[i]}`,
          at: (x) => x[i] === bin ? weights[i] : 0,
        })),
      );
      const [level, from] = [sign > 0 ? capacity : -3, b.draw(6) ? bin : bin + 1];
      b.add(`${from} <= n -> ${sign} * ${load.text} <= ${level}`, (x, n) => from > n || sign * load.at(x, n) <= level);
    }
  }
  return b.model(size, bins, upTo(5));
}

/** Tasks that start at the cells, with lengths, demands and a capacity at the edges of what solvers take. */
function schedule(b: Builder): RandomModel {
  const size = 3 + b.draw(2);
  const constant = (value: number): Part<number> => ({ text: `${value}`, at: () => value });
  const cell = (i: number, shift = 0): Part<number> => ({ text: `(x[${i + 1}] + ${shift})`, at: (x) => x[i] + shift });
  const variable = (): Part<number> => {
    const [i, level, weight] = [b.draw(size), b.draw(3), 1 + b.draw(3)];
    return b.pick<Part<number>>([
      { text: "n", at: (_, n) => n },
      { text: "(n + 1)", at: (_, n) => n + 1 },
      { text: `toInt(n != ${level}) * ${weight}`, at: (_, n) => Number(n !== level) * weight },
      { text: `toInt(x[${i + 1}] > ${level}) * ${weight}`, at: (x) => Number(x[i] > level) * weight },
      { text: `toInt(x[${i + 1}] != ${level}) * n`, at: (x, n) => Number(x[i] !== level) * n },
      b.draw(3) ? { text: "(3 - n)", at: (_, n) => 3 - n } : { text: "(n - 1)", at: (_, n) => n - 1 },
    ]);
  };
  const amounts = (): Part<number>[] => {
    const varies = b.draw(2) === 0;
    return upTo(size).map(() => varies && b.draw(2) ? variable() : constant(b.pick([0, 1, 1, 1, 2, 2, 3])));
  };
  for (let left = 1 + Number(b.draw(4) === 0); left > 0; left--) {
    const starts = upTo(size).map((i) => b.draw(8) ? cell(i) : b.pick([cell(0), cell(i, 1), constant(1)]));
    const [durations, isUnary] = [amounts(), b.draw(2) === 0];
    const demands = isUnary ? starts.map(() => constant(1)) : amounts();
    const capacity = isUnary ? constant(1) : b.draw(3) ? constant(b.draw(5)) : variable();
    const holds = (x: number[], n: number) =>
      upTo(20, -5).every((now) => {
        const runs = (i: number) => starts[i].at(x, n) <= now && now < starts[i].at(x, n) + durations[i].at(x, n);
        return total(upTo(size).filter(runs).map((i) => demands[i].at(x, n))) <= capacity.at(x, n);
      });
    const [s, d, r] = [starts, durations, demands].map((parts) => `[${parts.map(({ text }) => text)}]`);
    const text = isUnary ? `disjunctive(${s}, ${d})` : `cumulative(${s}, ${d}, ${r}, ${capacity.text})`;
    if (b.draw(8)) b.add(text, holds);
    else b.add(`(n = 1) = ${text}`, (x, n) => (n === 1) === holds(x, n));
  }
  if (b.draw(8) === 0) b.add("x[1] = x[2]", (x) => x[0] === x[1]);
  return b.model(size, b.pick([upTo(4), upTo(4, -2), [0, 1, 3, 5]]), upTo(3));
}

export function randomSchedule(draw: Draw): RandomModel {
  return schedule(new Builder(draw));
}

export function randomStructure(draw: Draw): RandomModel {
  return [tour, tour, tour, cliques, packing][draw(5)](new Builder(draw));
}

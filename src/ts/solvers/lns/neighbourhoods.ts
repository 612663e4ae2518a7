/** The ways to choose a part of a solution. Each is made for a shape of the model, and takes the size that is wanted. */
import type { Confined, Part, Repairs } from "./repairs.ts";
import { type Arc, NONE } from "./repairs.ts";
import { type Table, tablesOf } from "./table.ts";

/** Draws from 0 up to a bound. */
export type Random = (bound: number) => number;

export interface Neighbourhood {
  readonly name: string;
  /** The size at which it would take all that it can. */
  readonly whole: number;
  choose(size: number): Part;
}

/** An axis with fewer slices than this leaves nothing to choose. */
const FEWEST_SLICES = 3;
/** A block has up to this many times the slices that its size would fill, each cut short to match. */
const MOST_STRETCH = 5;
/** A walk finds several sources in each slice, so it is asked for this many times the slices that are wanted. */
const WALK_SURPLUS = 3;
/** The least that a time may shift, as a share of the span of all times: about the length of a task. */
const LEAST_SHIFT = 1 / 40;
const LARGEST_SEED = 2 ** 31;

function range(from: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + i);
}

class Chooser {
  private readonly repairs: Repairs;
  private readonly random: Random;

  constructor(repairs: Repairs, random: Random) {
    this.repairs = repairs;
    this.random = random;
  }

  /** Those that suit any model: the surroundings of a costly term, and of any variable. */
  general(): Neighbourhood[] {
    const { sources } = this.repairs.layout;
    const whole = sources.length;
    return [
      { name: "around a cost", whole, choose: (size) => ({ free: this.walk(size) }) },
      {
        name: "around a variable",
        whole,
        choose: (size) => ({ free: this.walk(size, sources[this.random(whole)]), isStrict: true }),
      },
    ];
  }

  /** Rows or columns: any, neighbouring ones, those behind a cost, and those that hold the same values. */
  slices(table: Table, axis: number): Neighbourhood[] {
    const extent = table.extents[axis];
    const pickers: Record<string, (count: number) => Iterable<number>> = {
      "any": () => [],
      "adjacent": (count) => range(this.random(extent - count + 1), count),
      "costly": (count) =>
        this.walk(WALK_SURPLUS * count).flatMap((source) => table.entryOf(source) ?? [])
          .map((entry) => table.sliceOf(axis, entry)),
      "sharing": (count) => this.sharing(table, axis, count),
    };
    return Object.entries(pickers).map(([name, pick]) => ({
      name: `${name} slices of [${table.extents}] along ${axis + 1}`,
      whole: table.size,
      choose: (size) => this.withTimesShifting(table, this.block(table, axis, size, pick)),
    }));
  }

  /** The tasks that start one after another. Those before stay, and those after shift: all, or only the next few. */
  windows(table: Table): Neighbourhood[] {
    const [{ cells }] = table.times;
    const tasks = range(0, table.size).filter((entry) => cells[entry] !== NONE);
    const timeOf = (entry: number): number => Number(this.repairs.values[cells[entry]]);
    const window = (size: number, shifting: number): Part => {
      tasks.sort((a, b) => timeOf(a) - timeOf(b));
      // A window may hang over either end, or the first and last tasks would seldom be in one.
      const first = Math.max(0, Math.min(tasks.length - size, this.random(tasks.length) - (size >> 1)));
      const inside = tasks.slice(first, first + size);
      const reach = Math.max(timeOf(inside.at(-1)!) - timeOf(inside[0]), this.leastShift(table));
      return {
        free: table.variablesAt(inside, table.finds.filter((find) => !table.times.includes(find))),
        confined: [
          ...this.near(table, inside, 2 * reach, true),
          ...this.near(table, tasks.slice(first + size, first + size + shifting), reach, false),
        ],
      };
    };
    return [
      { name: "a window of time", whole: tasks.length, choose: (size) => window(size, tasks.length) },
      { name: "a window and the next tasks", whole: tasks.length, choose: (size) => window(size, 2 * size) },
    ];
  }

  /** A few stretches of the routes are cut up, and any arcs may join their pieces. */
  stretches(arcs: readonly Arc[]): Neighbourhood {
    const { values } = this.repairs;
    const vertices = arcs.reduce((count, { tail }) => Math.max(count, tail + 1), 0);
    const isTaken = ({ literal }: Arc): boolean =>
      literal === undefined || (literal < 0 ? values[~literal] === 0n : values[literal] !== 0n);
    const choose = (size: number): Part => {
      const next: number[][] = range(0, vertices).map(() => []);
      for (const arc of arcs) if (isTaken(arc)) next[arc.tail].push(arc.head);
      const [tails, heads] = [new Set<number>(), new Set<number>()];
      const longest = Math.ceil(size / (1 + this.random(3)));
      for (let cuts = 0; cuts < size;) {
        for (let at = this.random(vertices), left = longest; left-- > 0 && cuts++ < size;) {
          tails.add(at);
          heads.add(at = next[at][this.random(next[at].length)] ?? at);
        }
      }
      const joins = arcs.filter(({ tail, head, source }) => source !== NONE && tails.has(tail) && heads.has(head));
      return { free: joins.map(({ source }) => source) };
    };
    return { name: "stretches of routes", whole: vertices, choose };
  }

  private walk(count: number, source?: number): number[] {
    return this.repairs.related(this.random(LARGEST_SEED), count, source);
  }

  /** About `size` entries, as the same stretch of each of some slices. What `pick` falls short of is drawn at random. */
  private block(table: Table, axis: number, size: number, pick: (count: number) => Iterable<number>): number[] {
    const extent = table.extents[axis];
    const length = table.size / extent;
    const stretch = length > FEWEST_SLICES && axis === 0 && this.random(2) ? 1 + this.random(MOST_STRETCH) : 1;
    const count = Math.min(extent, Math.max(2, Math.round(stretch * size / length)));
    const slices = new Set<number>();
    for (const slice of pick(count)) if (slices.size < count) slices.add(slice);
    while (slices.size < count) slices.add(this.random(extent));
    const width = Math.min(length, Math.ceil(size / count * (stretch > 1 || count === 2 ? 1 : length)));
    const places = range(Math.max(0, Math.min(length - width, this.random(length) - (width >> 1))), width);
    return [...slices].flatMap((slice) => places.map((place) => table.entryAt(axis, slice, place)));
  }

  /** The members of a few classes, such as the jobs of some agents: slices that have one value in one place. */
  private sharing(table: Table, axis: number, count: number): number[] {
    const { values } = this.repairs;
    const extent = table.extents[axis];
    const length = table.size / extent;
    const valueAt = (slice: number, place: number): bigint | undefined =>
      values[table.variablesAt([table.entryAt(axis, slice, place)])[0]];
    const members = new Set<number>();
    for (let classes = 0; classes < count && (classes < 2 || members.size < count); classes++) {
      const model = this.random(extent);
      // In a row of flags, it is one that is set that tells the class.
      let place = this.random(length);
      for (let tries = 1; tries < length && !valueAt(model, place); tries++) place = (place + 1) % length;
      const value = valueAt(model, place);
      for (let slice = 0; slice < extent; slice++) if (valueAt(slice, place) === value) members.add(slice);
    }
    const pool = [...members];
    return range(0, Math.min(count, pool.length)).map(() => pool.splice(this.random(pool.length), 1)[0]);
  }

  /** A task can seldom move unless others make room, so all the others may shift. */
  private withTimesShifting(table: Table, entries: readonly number[]): Part {
    const free = table.variablesAt(entries);
    if (table.times.length === 0) return { free };
    return {
      free,
      confined: this.near(table, range(0, table.size), this.leastShift(table) * (1 + this.random(3)), false),
    };
  }

  private leastShift({ times: [{ cells }] }: Table): number {
    let [least, most] = [Infinity, -Infinity];
    for (const cell of cells) {
      if (cell === NONE) continue;
      const time = Number(this.repairs.values[cell]);
      [least, most] = [Math.min(least, time), Math.max(most, time)];
    }
    return Math.max(2, LEAST_SHIFT * (most - least));
  }

  /** Narrow bounds settle the order of all tasks that are far apart, which keeps their constraints out of the model. */
  private near(table: Table, entries: readonly number[], reach: number, isFree: boolean): Confined[] {
    const [{ values }, by] = [this.repairs, BigInt(Math.ceil(Math.min(reach, 2 ** 61)))];
    return table.variablesAt(entries, table.times)
      .map((variable) => ({ variable, low: values[variable] - by, high: values[variable] + by, isFree }));
  }
}

export function neighbourhoodsOf(repairs: Repairs, random: Random): Neighbourhood[] {
  const chooser = new Chooser(repairs, random);
  const ofTable = (table: Table): Neighbourhood[] => [
    ...table.times.length > 0 ? chooser.windows(table) : [],
    ...table.extents.flatMap((extent, axis) => extent >= FEWEST_SLICES ? chooser.slices(table, axis) : []),
  ];
  const { layout } = repairs;
  return [
    ...tablesOf(layout).flatMap(ofTable),
    ...layout.graphs.map((arcs) => chooser.stretches(arcs)),
    ...chooser.general(),
  ];
}

/** The cells of a sequence that the solver knows only as a tour: see `as-core/flatten/template.ts`. */
import type { Reader } from "../core/wire.ts";

export type Integer = string | number | bigint;

export interface Reported {
  readonly integers: (bigint | undefined)[];
  readonly booleans: (boolean | undefined)[];
}

/** One way out of a vertex: a constant, an integer that numbers its head from 1, or a Boolean for one head. */
interface Move {
  readonly tail: number;
  readonly head: number;
  readonly source: number;
  readonly negated: boolean;
}

const NONE = -1;

function inGroups(values: number[], size: number): number[][] {
  return Array.from({ length: values.length / size }, (_, i) => values.slice(i * size, (i + 1) * size));
}

export class TourReader {
  readonly integerCount: number;
  readonly booleanCount: number;
  private readonly isClosed: boolean;
  /** By vertex. The last is for a cell beyond the length, which is at the depot. */
  private readonly values: bigint[];
  /** Pairs of a slot and a cell. */
  private readonly slots: number[][];
  private readonly moves: Move[];
  /** By cell, its vertex if that is fixed. */
  private readonly fixed: number[];
  private readonly length: number;
  private readonly lengthSource: number;

  constructor(reply: Reader) {
    const ints = (): number[] => reply.list(() => reply.int());
    this.isClosed = reply.bool();
    this.values = reply.list(() => reply.long());
    this.slots = inGroups(ints(), 2);
    this.moves = inGroups(ints(), 4).map(([tail, head, source, how]) => ({
      tail,
      head,
      source,
      negated: how % 2 === 1,
    }));
    this.fixed = ints();
    this.length = reply.int();
    this.lengthSource = reply.int();
    this.integerCount = this.moves.filter(({ head }) => head === NONE).length;
    this.booleanCount = this.moves.filter(({ source }) => source !== NONE).length - this.integerCount;
  }

  private get depot(): number {
    return this.values.length - 1;
  }

  /** The vertex whose move gives the start. */
  private get entrance(): number {
    return this.depot + Number(!this.isClosed);
  }

  /** Each slot with its value. */
  fill(integers: readonly Integer[], booleans: readonly boolean[]): [number, bigint][] {
    const next: number[] = [];
    for (const { tail, head, source, negated } of this.moves) {
      if (head === NONE) next[tail] = Number(integers[source]) - 1;
      else if (source === NONE || booleans[source] !== negated) next[tail] = head;
    }
    const vertices = [this.isClosed ? next[this.entrance] : next[this.depot]];
    for (let at = vertices[0]; vertices.length < this.fixed.length;) {
      vertices.push(at = at === this.depot ? at : next[at]);
    }
    return this.slots.map(([slot, cell]) => [slot, this.values[vertices[cell]]]);
  }

  /** Adds the moves to what is reported, given the value in each slot. */
  report(values: readonly (bigint | undefined)[], { integers, booleans }: Reported): void {
    const vertices = [...this.fixed];
    for (const [slot, cell] of this.slots) vertices[cell] = this.values.indexOf(values[slot]!);
    const length = this.length === NONE ? integers[this.lengthSource] : this.length;
    const cycle = [...this.isClosed ? [] : [this.depot], ...vertices.slice(0, Number(length))];
    const isKnown = length !== undefined && !cycle.includes(NONE);
    const next = new Map([[this.entrance, cycle[0]]]);
    cycle.forEach((vertex, i) => next.set(vertex, cycle[(i + 1) % cycle.length]));
    for (const { tail, head, source, negated } of this.moves) {
      const successor = next.get(tail) ?? tail;
      if (head === NONE) integers[source] = isKnown ? BigInt(successor + 1) : undefined;
      else if (source !== NONE) booleans[source] = isKnown ? (successor === head) !== negated : undefined;
    }
  }
}

/** The assignments that strategy `x` leaves open, in the orders in which they are tried. */
import type { Subject } from "../pipeline/refiner.ts";
import { randomSource } from "../pipeline/random.ts";
import { assign, type Assignment, type Slot } from "./slots.ts";

/** Slots that vary together. */
type Group = readonly Slot[];

const CANDIDATES_PER_MODEL = 40;

const sizeOf = (group: Group): number => group[0].question.options.length;

/** Every combination of options, with the first group changing fastest. */
function* combinations(groups: readonly Group[]): Generator<number[]> {
  const picks = groups.map(() => 0);
  let carried;
  do {
    yield [...picks];
    for (carried = 0; carried < picks.length && ++picks[carried] === sizeOf(groups[carried]);) picks[carried++] = 0;
  } while (carried < picks.length);
}

export class Space {
  private readonly subjects: readonly Subject[];
  private readonly base: Assignment;
  private readonly bySubject: readonly Group[];
  private readonly bySlot: readonly Group[];

  /** `base` has the answers that are settled, and the compact ones for the `open` slots. */
  constructor(subjects: readonly Subject[], base: Assignment, open: readonly Slot[]) {
    this.subjects = subjects;
    this.base = base;
    // The finds go first, since their representations change a model most.
    const slots = [...open].sort((a, b) => this.weight(b.subject) - this.weight(a.subject));
    this.bySlot = slots.map((slot) => [slot]);
    const groups = new Map<number, Slot[]>(slots.map((slot) => [slot.subject, []]));
    for (const slot of slots) groups.get(slot.subject)!.push(slot);
    this.bySubject = [...groups.values()];
  }

  get size(): bigint {
    return this.bySlot.reduce((size, group) => size * BigInt(sizeOf(group)), 1n);
  }

  /** Those in which a subject's open occurrences all agree. */
  *unchannelled(): Generator<Assignment> {
    for (const picks of combinations(this.bySubject)) yield assign(this.base, this.bySubject, picks);
  }

  *channelled(): Generator<Assignment> {
    if (this.bySlot.length === this.bySubject.length) return;
    for (const picks of combinations(this.bySlot)) {
      const assignment = assign(this.base, this.bySlot, picks);
      const pickOf = (slot: Slot): number => assignment[slot.subject][slot.occurrences[0]];
      if (this.bySubject.some((group) => group.some((slot) => pickOf(slot) !== pickOf(group[0])))) yield assignment;
    }
  }

  /** The compact assignment, then again and again the one of a random sample that is furthest from all before it. */
  *spreadOut(seed: number): Generator<Assignment> {
    const random = randomSource(seed);
    const taken = [this.base];
    yield this.base;
    for (const groups of [this.bySubject, this.bySlot]) {
      for (;;) {
        const sample = Array.from({ length: CANDIDATES_PER_MODEL }, () => {
          const assignment = assign(this.base, groups, groups.map((group) => random(sizeOf(group))));
          return {
            assignment,
            distance: taken.reduce((least, other) => Math.min(least, this.distance(assignment, other)), Infinity),
          };
        });
        const furthest = sample.reduce((best, next) => next.distance > best.distance ? next : best);
        if (furthest.distance === 0) break;
        taken.push(furthest.assignment);
        yield furthest.assignment;
      }
    }
  }

  private weight(subject: number): number {
    return this.subjects[subject].role === "find" ? 100 : 1;
  }

  private distance(a: Assignment, b: Assignment): number {
    return a.reduce((sum, picks, subject) => {
      const differing = picks.filter((pick, i) => pick !== b[subject][i]).length;
      return sum + this.weight(subject) * differing / picks.length;
    }, 0);
  }
}

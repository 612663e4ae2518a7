/**
 * Finds the places that divide a search tree into equal shares. The size of a subtree is estimated by random dives, as
 * in Knuth's "Estimating the efficiency of backtrack programs" (1975).
 */
import type { Domains } from "./domains.ts";

/** A fork of the tree: `variable <= value` on the left, and the opposite on the right. */
export interface Fork {
  readonly variable: number;
  readonly value: number;
}

export interface Step extends Fork {
  readonly goesRight: boolean;
}

/** The way from the root to a subtree, whose last step goes right. The boundary lies just before that subtree. */
export type Boundary = readonly Step[];

/** A boundary may miss its place by this much of a part. Less would make longer conditions and more probes. */
const TOLERANCE = 1 / 6;
/** The dives on each side of a fork go by its share of the tree. The fewest still tell a half from a tenth. */
const [DIVES_AT_ROOT, FEWEST_DIVES] = [200, 6];
/** Further down than this many forks an estimate is all noise, and two subtrees that both reach it count as equal. */
const HORIZON = 40;
/** Dives can miss nearly all of a subtree, so one that propagation does not refute has at least this share. */
const LEAST_SHARE = 1 / 32;
/** Once this much work is done for each part, about a tenth of a second's, the remaining forks count as even. */
const WORK_PER_PART = 1e7;
/** A tree that is all one long path is not cut any further. */
const DEEPEST = 500;

class Prober {
  readonly boundaries: Boundary[] = [];
  private readonly domains: Domains;
  private readonly variables: readonly number[];
  private readonly failsFirst: boolean;
  private readonly parts: number;
  private readonly mostWork: number;
  private state = 1;

  constructor(domains: Domains, variables: readonly number[], failsFirst: boolean, parts: number) {
    [this.domains, this.variables, this.failsFirst, this.parts] = [domains, variables, failsFirst, parts];
    this.mostWork = domains.work + WORK_PER_PART * parts;
  }

  /** The present subtree spans `from` to `to`, in parts, and is to hold the boundaries numbered `first` to `last`. */
  place(path: Boundary, from: number, to: number, first: number, last: number): void {
    const fork = first <= last && path.length < DEEPEST && this.nextFork();
    if (!fork) return;
    const middle = from + (to - from) * this.leftShare(fork, to - from);
    const nearest = Math.min(last, Math.max(first, Math.round(middle)));
    const isHere = Math.abs(nearest - middle) <= TOLERANCE;
    const [left, right] = [false, true].map((goesRight) => [...path, { ...fork, goesRight }]);
    const lastOnLeft = isHere ? nearest - 1 : Math.min(last, Math.floor(middle));
    const firstOnRight = isHere ? nearest + 1 : Math.max(first, Math.floor(middle) + 1);
    this.within(fork, false, () => this.place(left, from, middle, first, lastOnLeft));
    if (isHere) this.boundaries.push(right);
    this.within(fork, true, () => this.place(right, middle, to, firstOnRight, last));
  }

  private leftShare(fork: Fork, parts: number): number {
    const dives = Math.max(FEWEST_DIVES, DIVES_AT_ROOT * parts / this.parts);
    const sizes = [1, 1];
    [false, true].forEach((goesRight, side) =>
      this.within(fork, goesRight, () => {
        for (let i = 0; i < dives && this.domains.work < this.mostWork; i++) sizes[side] += this.dive();
      })
    );
    if (this.domains.work >= this.mostWork) return 1 / 2;
    return Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, sizes[0] / (sizes[0] + sizes[1])));
  }

  /** An estimate of the number of nodes in the present subtree. */
  private dive(): number {
    const mark = this.domains.mark();
    let [nodes, weight] = [1, 1];
    for (let fork; weight < 2 ** HORIZON && (fork = this.choose());) {
      const side = this.coin();
      const otherLives = this.lives(fork, !side);
      const before = this.domains.mark();
      nodes += 2 * weight;
      if (this.take(fork, side)) weight *= otherLives ? 2 : 1;
      else {
        this.domains.undo(before);
        if (!otherLives || !this.take(fork, !side)) break;
      }
    }
    this.domains.undo(mark);
    return nodes;
  }

  /** The next fork whose sides both survive propagation. One that has a dead side needs no place in a boundary. */
  private nextFork(): Fork | undefined {
    for (let fork; (fork = this.choose());) {
      const [left, right] = [this.lives(fork, false), this.lives(fork, true)];
      if (left && right) return fork;
      if (!left && !right || !this.take(fork, right)) return undefined;
    }
  }

  private choose(): Fork | undefined {
    const { low, high } = this.domains;
    let variable = -1;
    for (const x of this.variables) {
      if (low[x] === high[x]) continue;
      if (variable < 0 || high[x] - low[x] < high[variable] - low[variable]) variable = x;
      if (!this.failsFirst) break;
    }
    return variable < 0 ? undefined : { variable, value: this.domains.median(variable) };
  }

  private take({ variable, value }: Fork, goesRight: boolean): boolean {
    const { domains } = this;
    return domains.narrow(variable, goesRight ? value + 1 : -Infinity, goesRight ? Infinity : value) &&
      domains.propagate();
  }

  private lives(fork: Fork, goesRight: boolean): boolean {
    const mark = this.domains.mark();
    const lives = this.take(fork, goesRight);
    this.domains.undo(mark);
    return lives;
  }

  private within(fork: Fork, goesRight: boolean, work: () => void): void {
    const mark = this.domains.mark();
    if (this.take(fork, goesRight)) work();
    this.domains.undo(mark);
  }

  /** From a linear congruential generator with a fixed seed, so that every machine makes the same cut. */
  private coin(): boolean {
    this.state = Math.imul(this.state, 1664525) + 1013904223 | 0;
    return this.state < 0;
  }
}

/** At most `parts - 1`, from left to right. There are fewer if the tree is too small. */
export function boundariesOf(
  domains: Domains,
  variables: readonly number[],
  failsFirst: boolean,
  parts: number,
): Boundary[] {
  if (!domains.propagate()) return [];
  const prober = new Prober(domains, variables, failsFirst, parts);
  prober.place([], 0, parts, 1, parts - 1);
  return prober.boundaries;
}

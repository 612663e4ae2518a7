/** Large neighbourhood search: frees a part of the best solution and has CP-SAT repair it, again and again. */
import { randomSource } from "../../pipeline/random.ts";
import { atMost } from "../cpsat/model.ts";
import type { Parameters } from "../cpsat/parameters.ts";
import { REPAIR_STYLES, repairAttempt } from "../cpsat/settings.ts";
import type { Solver } from "../cpsat/solver.ts";
import type { Link } from "../engines/engine.ts";
import { Bandit } from "./bandit.ts";
import { type Neighbourhood, neighbourhoodsOf, type Random } from "./neighbourhoods.ts";
import type { Repairs, Submodel } from "./repairs.ts";

/** The time that a repair is given at first. Many quick repairs gain more than a few thorough ones. */
const REPAIR_MS = 120;
/** That time grows by this share of the time since the last gain, as small parts come to hold nothing more. */
const STALL_SHARE = 0.05;
/** A neighbourhood starts with this many entries or this share of them all, whichever is more. */
const [FIRST_SIZE, FIRST_SHARE] = [12, 1 / 25];
/** Time grows much faster than size, so a repair that took an eighth of its time earns only twice the size. */
const [GROWTH_POWER, LEAST_GROWTH, MOST_GROWTH] = [1 / 3, 1.1, 2.5];
/** After a repair that ran out of time. With the growth above, about two in three then finish. */
const SHRINKAGE = 0.7;
/** A move to another solution of the same cost is worth this much of a usual gain, since it may lead to one. */
const SIDEWAYS_REWARD = 0.03;
/** No gain is worth more than this many usual ones, or an early stroke of luck would be remembered for too long. */
const MOST_REWARD = 10;
/** How much of the usual gain is left after each gain. */
const GAIN_MEMORY = 0.8;

function firstSize({ whole }: Neighbourhood): number {
  return Math.max(2, Math.min(whole / 4, Math.max(FIRST_SIZE, FIRST_SHARE * whole)));
}

/** What a size is multiplied by after a repair that took this share of its time. There are too few repairs to creep. */
function growthAfter(isFinished: boolean, shareOfTime: number): number {
  return isFinished ? Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, shareOfTime ** -GROWTH_POWER)) : SHRINKAGE;
}

export class NeighbourhoodSearch {
  /** How many repairs have been tried. */
  count = 0;
  /** Whether a repair of the whole model has finished, so that there is nothing more to try. */
  isExhausted = false;
  private readonly repairs: Repairs;
  private readonly solver: Solver;
  private readonly link: Link;
  private readonly random: Random;
  private readonly neighbourhoods: Bandit<Neighbourhood>;
  private readonly styles: Bandit<Parameters>;
  private readonly sizes = new Map<Neighbourhood, number>();
  private usualGain: number | undefined;
  private gainedAt = 0;

  constructor(repairs: Repairs, solver: Solver, link: Link, seed: number) {
    this.repairs = repairs;
    this.solver = solver;
    this.link = link;
    this.random = randomSource(seed);
    this.neighbourhoods = new Bandit(neighbourhoodsOf(repairs, this.random), this.random);
    this.styles = new Bandit(REPAIR_STYLES, this.random);
  }

  /** Moves to a solution that has these values, if the model has one that is better than that in hand. */
  adopt(known: ReadonlyMap<number, bigint>, patienceMs: number): boolean {
    const { repairs } = this;
    const submodel = repairs.openAt(known);
    const limit = repairs.cost === undefined ? undefined : repairs.cost - 1n;
    const { solution } = submodel ? this.solve(submodel, REPAIR_STYLES[0], limit, false, patienceMs) : {};
    if (!solution) return false;
    repairs.keep(solution);
    this.gainedAt = this.link.now();
    return true;
  }

  /** One repair of the solution in hand. Gives whether it is now better. */
  step(): boolean {
    const { repairs, link } = this;
    const [neighbourhood, style] = [this.neighbourhoods.pick(), this.styles.pick()];
    const size = this.sizes.get(neighbourhood) ?? firstSize(neighbourhood);
    const [started, before] = [link.now(), repairs.cost!];
    const patienceMs = REPAIR_MS + STALL_SHARE * (started - this.gainedAt);
    const isWhole = size >= neighbourhood.whole;
    const part = isWhole ? { free: repairs.layout.sources } : neighbourhood.choose(Math.floor(size));
    // A hint has the solver look only for better solutions. Without one it may find others that are as good.
    const isHinted = this.random(2) === 0;
    const submodel = repairs.open(part);
    const { solution, isFinished } = this.solve(submodel, style, before, isHinted, patienceMs);
    const hasMoved = solution !== undefined && repairs.keep(solution);
    const [gain, spentMs] = [Number(before - repairs.cost!), link.now() - started];
    this.count++;
    this.isExhausted ||= isWhole && isFinished;
    const next = size * growthAfter(isFinished, spentMs / patienceMs);
    this.sizes.set(neighbourhood, Math.max(2, Math.min(next, neighbourhood.whole)));
    const reward = gain > 0 ? this.rewardFor(gain) : hasMoved ? SIDEWAYS_REWARD : 0;
    this.neighbourhoods.credit(neighbourhood, reward, spentMs);
    this.styles.credit(style, reward, spentMs);
    return gain > 0;
  }

  private rewardFor(gain: number): number {
    const usual = this.usualGain ?? gain;
    this.usualGain = GAIN_MEMORY * usual + (1 - GAIN_MEMORY) * Math.min(gain, MOST_REWARD * usual);
    this.gainedAt = this.link.now();
    return Math.min(MOST_REWARD, gain / usual);
  }

  private solve(
    { pieces, hint, cost }: Submodel,
    style: Parameters,
    limit: bigint | undefined,
    isHinted: boolean,
    patienceMs: number,
  ): { solution?: BigInt64Array; isFinished: boolean } {
    const deadline = this.link.now() + patienceMs;
    const additions = [...limit === undefined ? [] : [atMost(cost, limit)], ...isHinted ? [hint] : []];
    let solution: BigInt64Array | undefined;
    const ending = this.solver.solve(
      repairAttempt(this.repairs.whole, pieces, style, this.random(2 ** 31)),
      additions,
      {
        solution: (values) => solution = values.slice(),
        hasHadEnough: (now) => now > deadline,
      },
    );
    return { solution, isFinished: ending === "exhausted" };
  }
}

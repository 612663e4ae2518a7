/** Shares time among ways of working, by what each has lately gained in its time. */
import type { Random } from "./neighbourhoods.ts";

/** How much of an arm's record is left after each further try. */
const MEMORY = 0.9;
/** Every arm is credited with this share of the best arm's rate, so that one whose time has come is noticed. */
const CURIOSITY = 0.04;
const DRAWS = 2 ** 30;

interface Tally {
  reward: number;
  milliseconds: number;
  tries: number;
}

export class Bandit<Arm> {
  private readonly tallies: Map<Arm, Tally>;
  private readonly random: Random;

  constructor(arms: readonly Arm[], random: Random) {
    this.tallies = new Map(arms.map((arm) => [arm, { reward: 0, milliseconds: 0, tries: 0 }]));
    this.random = random;
  }

  /** Each is tried once. Then an arm's share of the time follows its rate of reward. */
  pick(): Arm {
    const entries = [...this.tallies];
    const untried = entries.find(([, { tries }]) => tries === 0);
    if (untried) return untried[0];
    const rates = entries.map(([, { reward, milliseconds }]) => reward / milliseconds);
    const floor = CURIOSITY * Math.max(...rates) || 1;
    const weights = entries.map(([, { milliseconds, tries }], i) => (rates[i] + floor) * tries / milliseconds);
    let point = this.random(DRAWS) / DRAWS * weights.reduce((a, b) => a + b);
    return entries[Math.max(0, weights.findIndex((weight) => (point -= weight) < 0))][0];
  }

  credit(arm: Arm, reward: number, milliseconds: number): void {
    const tally = this.tallies.get(arm)!;
    tally.reward = MEMORY * tally.reward + reward;
    tally.milliseconds = MEMORY * tally.milliseconds + Math.max(1, milliseconds);
    tally.tries = MEMORY * tally.tries + 1;
  }
}

/** Shares the search's time among the kinds of move, by how much each has paid of late. */
import { Move, Trait } from "../moves/move";
import { Kind } from "../network/node";
import { below, fraction } from "../random";
import { Family } from "../state/holder";
import { FEW_VALUES, Scalar } from "../state/scalar";
import { Repair } from "./repair";

const TICKETS = 2048;
/** The share of the time that goes to all arms alike, so that one which starts to pay is noticed. */
const EXPLORATION = 0.15;
/** What is left of an arm's sums after each deal: it remembers some thirty. */
const MEMORY = 0.97;
/** An arm with fewer recent pulls than this has to remember for longer, or it would know nothing. */
const SELDOM = 16;
const LONG_MEMORY = 0.999;
/** An arm starts as if it had gained this much for this much work: a poor rate, which one success outweighs. */
const PRIOR_GAIN = 0.01;
const PRIOR_WORK = 1000;
/** The work of one pull, until it has been measured. */
const PRIOR_MOVE = 30;
const PRIOR_EXCURSION = 3000;

export class Arm {
  // Recent sums.
  gain: f64 = 0;
  work: f64 = 0;
  pulls: f64 = 0;
  /** The most that the goal has lately made up for, of what a move cost in violations. */
  relief: f64 = 0;

  /** Without a family, the move is made where a violation or the objective is blamed. */
  constructor(public move: Move, public family: Family | null, public repair: Repair) {}

  /** Its claim on the time for exploration. What an excursion finds is rare, and out of others' reach. */
  get explorationWeight(): f64 {
    return this.move.has(Trait.Compound) && this.family !== null ? 2 : 1;
  }
}

function hasIntegers(family: Family): bool {
  const first = family.members[0];
  if (family.members.length < 2 || !(first instanceof Scalar) || !isSearched(family)) return false;
  return changetype<Scalar>(first).isFree && changetype<Scalar>(first).count > FEW_VALUES;
}

function isSearched(family: Family): bool {
  for (let i = 0; i < family.members.length; i++) {
    const member = family.members[i];
    if (!(member instanceof Scalar) || changetype<Scalar>(member).cell.kind == Kind.Cell) return true;
  }
  return false;
}

export class Bandit {
  arms: Arm[] = [];
  /** What is left of their shares to the arms that follow blame. */
  aimedShare: f64 = 1;
  private hasIntegers: bool = false;
  /** Each names an arm. They are dealt again from time to time. */
  private tickets: StaticArray<i32> = new StaticArray<i32>(TICKETS);

  constructor(private moves: Move[], private families: Family[], private constrained: bool) {
    for (let i = 0; i < families.length; i++) if (hasIntegers(families[i])) this.hasIntegers = true;
    this.gatherArms();
  }

  addMoves(moves: Move[]): void {
    this.moves = this.moves.concat(moves);
    this.gatherArms();
  }

  /** Again, if more moves come to apply. */
  gatherArms(): void {
    const families = this.families;
    this.arms = [];
    for (let m = 0; m < this.moves.length; m++) {
      const move = this.moves[m];
      let applies = move.has(Trait.OnlyAimed);
      for (let i = 0; i < families.length && !move.has(Trait.OnlyAimed); i++) {
        if (!move.appliesTo(families[i].members[0]) || !isSearched(families[i])) continue;
        applies = true;
        this.add(move, families[i]);
      }
      if (applies && !move.has(Trait.NeverAimed)) this.add(move, null);
    }
    this.deal();
  }

  pull(): Arm {
    return unchecked(this.arms[unchecked(this.tickets[below(TICKETS)])]);
  }

  deal(): void {
    const arms = this.arms;
    let rates: f64 = 0;
    for (let i = 0; i < arms.length; i++) rates += rateOf(arms[i]);
    let chances: f64 = 0;
    for (let i = 0; i < arms.length; i++) chances += this.chanceOf(arms[i], rates);
    // The tickets are evenly spaced from a random start, so an arm with less than one's worth still gets its turn.
    let reach = fraction();
    for (let i = 0, ticket = 0; i < arms.length; i++) {
      const arm = arms[i];
      reach += this.chanceOf(arm, rates) / chances * TICKETS;
      for (; ticket < TICKETS && (ticket + 1 <= reach || i == arms.length - 1); ticket++) this.tickets[ticket] = i;
      const memory = arm.pulls < SELDOM ? LONG_MEMORY : MEMORY;
      arm.gain *= memory;
      arm.work *= memory;
      arm.pulls *= memory;
      arm.relief *= memory;
    }
  }

  private add(move: Move, family: Family | null): void {
    this.arms.push(new Arm(move, family, Repair.None));
    if (!this.constrained) return;
    if (move.has(Trait.Chained)) this.arms.push(new Arm(move, family, Repair.Chain));
    if (move.has(Trait.Small)) this.arms.push(new Arm(move, family, Repair.Nudges));
    if (this.hasIntegers && move.has(Trait.Displacing)) this.arms.push(new Arm(move, family, Repair.Pushes));
  }

  /** Its share of the time, over the time that one pull takes. */
  private chanceOf(arm: Arm, rates: f64): f64 {
    const share = EXPLORATION * arm.explorationWeight / this.arms.length + (1 - EXPLORATION) * rateOf(arm) / rates;
    return share * (arm.family === null ? this.aimedShare : 1) * (arm.pulls + 1) /
      (arm.work + (arm.move.has(Trait.Compound) ? PRIOR_EXCURSION : PRIOR_MOVE));
  }
}

function rateOf(arm: Arm): f64 {
  return (arm.gain + PRIOR_GAIN) / (arm.work + PRIOR_WORK);
}

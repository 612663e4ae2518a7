/**
 * The whole search: runs of each phase in turn, and a roomier network when the finds outgrow theirs. It goes by moves
 * and work and never by the clock, so a seed gives the same walk however it is cut into slices.
 */
import { keep, Lifetime } from "../../base/memory";
import { contains } from "../../eval/membership";
import { domainsOfFinds } from "../../eval/parameters";
import { UNDEFINED, Value } from "../../value/value";
import { currentValue } from "../compile/group";
import { buildModel, Model } from "../model";
import { Forest } from "../network/forest";
import { Cell } from "../network/node";
import * as network from "../network/propagate";
import { below, coin } from "../random";
import { Family } from "../state/holder";
import { Allowance } from "../state/layout";
import { learnNeighbours } from "../state/neighbours";
import { forestsOf, survey, workOfSurvey } from "../trees/survey";
import { Cooling, Reheating } from "./annealing";
import { movesOfTree } from "./catalogue";
import { construct } from "./construction";
import { ColumnGeneration } from "./generation";
import { Mending } from "./mending";
import { Phase } from "./phase";
import { Regrowing } from "./regrowing";
import { Walk } from "./walk";

/** The work between changes of temperature, and between deals of the bandit. Each takes about 1% of the time. */
const TICK = 2000;
const DEAL = 60_000;
/** After this many runs with no better solution, the search may start from nothing. */
const PATIENCE = 6;
/** Each run of a phase is longer than the last by this factor, so that one suits whatever time there turns out to be. */
const GROWTH = 1.3;
/** A phase that has just found a better solution gets this many times its share, and the favour fades with each run. */
const FULL_MERIT = 3;
const LEAST_MERIT = 0.25;
const MERIT_DECAY = 0.7;
/** The shares of annealing, where each kind of mending has 1. It wins on most objectives. */
const REHEATING_SHARE = 4;
const COOLING_SHARE = 6;
/** Where it applies, the others only get in its way, unless constraints that it cannot see decide the matter. */
const REGROWING_SHARE = 12;
/** A survey is made once it costs no more than this many times the search so far, since its moves are so much better. */
const SURVEY_ADVANCE = 4;
/** Where column generation applies at all, it is far ahead of annealing. */
const GENERATION_SHARE = 24;
/** Cooling is only as good as its longest run, which this keeps to about a third of its time. */
const COOLING_GROWTH = 2;
/** In a test: a heat at which some moves are undone, and one at which none is. */
const MILD = 0.3;
const BOILING = 1e30;
/** A network larger than this is given no more room, unless a solution from elsewhere needs it. */
const ROOMIEST: usize = 48 << 20;

export class Search {
  model: Model = changetype<Model>(0);
  walk: Walk = changetype<Walk>(0);
  moves: i64 = 0;
  /** The walk's count of solutions when the best was last taken, or came from elsewhere. */
  private taken: i32 = 0;
  private allowance: Allowance = new Allowance();
  phases: Phase[] = [];
  phase: Phase = changetype<Phase>(0);
  private solutionsBefore: i32 = 0;
  /** Runs since the last better solution, and whether the next that mends should start from nothing. */
  private fruitless: i32 = 0;
  private isLost: bool = false;
  private unstudied: Family[] = [];
  private unsurveyed: Forest[] = [];
  private started: i64 = network.work;
  private ticked: i64 = network.work;
  private dealt: i64 = network.work;

  constructor(private audited: bool) {}

  start(): void {
    this.build();
    while (this.model.hopeless && this.widen(false)) this.build();
    this.walk.randomise();
    if (!this.walk.solutions || this.walk.best.length) construct(this.walk);
    this.beginRun();
  }

  get isSolved(): bool {
    return this.walk.solutions > 0 && !this.model.goals.length;
  }

  get hasNews(): bool {
    return this.walk.solutions > this.taken;
  }

  /** Stops after about this much work, at this many moves in all, or at a solution if there is no objective. */
  run(work: i64, moves: i64): void {
    const end = network.work + work;
    if (work && this.isSolved && !this.hasNews) this.startAgain();
    while (network.work < end && this.moves < moves && !this.isSolved) {
      this.phase.step();
      this.moves++;
      if (network.work - this.ticked < TICK && this.phase.isGoing) continue;
      this.ticked = network.work;
      if (network.work - this.dealt >= DEAL) {
        this.dealt = network.work;
        this.walk.dealer.deal();
      }
      if (this.phase.isGoing && this.phase.progress < 1) this.phase.tick();
      else this.nextRun();
    }
  }

  /** The values of the finds in the best solution. */
  takeBest(): Value[] {
    const work = network.work;
    this.walk.setBest();
    network.propagate();
    const values = this.values();
    network.undoMove();
    network.spend(<i32> (work - network.work));
    this.taken = this.walk.solutions;
    return values;
  }

  values(): Value[] {
    const values = new Array<Value>(this.model.finds.length);
    for (let i = 0; i < values.length; i++) values[i] = currentValue(this.model.finds[i].form);
    return values;
  }

  /**
   * Goes on from a solution that was found elsewhere. A run of cooling only notes it: it shows nothing until its end,
   * which it would never reach beside an engine that keeps making small gains.
   */
  adopt(values: Value[]): void {
    // Moves keep some attributes, so the network would not see that a value breaks one.
    for (let i = 0; i < values.length; i++) {
      if (values[i] != UNDEFINED && !contains(domainsOfFinds()[i], values[i])) return;
    }
    const model = this.model;
    const cells = model.layout.cells;
    const state = cells.map<i64>((cell: Cell) => cell.total);
    while (!this.load(values)) {
      if (!this.widen(false, true)) return;
      this.build();
    }
    this.taken = this.walk.solutions;
    if (this.model != model) return this.beginRun();
    if (!(this.phase instanceof Cooling) || !this.walk.solutions) {
      this.phase.charge();
      return this.beginRun();
    }
    for (let i = 0; i < cells.length; i++) network.setCell(cells[i], state[i]);
    this.walk.force();
    this.solutionsBefore = this.walk.solutions;
  }

  /** One move of a test, which sees good states and bad. */
  wander(): void {
    this.walk.temperature = below(4) ? MILD : BOILING;
    if (below(32)) this.walk.step();
    else this.walk.randomise();
  }

  /** For another solution, where there is no objective. */
  private startAgain(): void {
    if (this.allowance.derives) {
      this.allowance.derives = false;
      this.build();
    }
    this.taken = this.walk.solutions = 0;
    this.moves++;
    this.walk.randomise();
    this.beginRun();
  }

  private load(values: Value[]): bool {
    for (let i = 0; i < values.length; i++) {
      if (values[i] != UNDEFINED && this.model.finds[i].load(values[i])) continue;
      network.undoMove();
      return false;
    }
    this.walk.force();
    return true;
  }

  private build(): void {
    this.model = buildModel(this.allowance, this.audited);
    const walk = this.walk = new Walk(this.model);
    this.phases = [
      new Mending(walk, true).withClaim(1, GROWTH),
      new Mending(walk, false).withClaim(1, GROWTH),
      new Reheating(walk).withClaim(REHEATING_SHARE, GROWTH),
      new Cooling(walk).withClaim(COOLING_SHARE, COOLING_GROWTH),
      new ColumnGeneration(walk).withClaim(GENERATION_SHARE, GROWTH),
    ];
    this.unstudied = this.model.layout.families.slice();
    this.unsurveyed = forestsOf(this.model);
    this.taken = 0;
    keep(Lifetime.Parameters);
  }

  /** Allows more room to the families that are cramped, or to all that could use it. Says whether there were any. */
  private widen(crampedOnly: bool, atAnyCost: bool = false): bool {
    const layout = this.model.layout;
    let widened = false;
    for (let i = 0; i < layout.limited.length && (atAnyCost || this.model.bytes < ROOMIEST); i++) {
      const members = layout.limited[i].members;
      let cramped = !crampedOnly;
      for (let j = 0; j < members.length && !cramped; j++) cramped = members[j].isCramped() && members[j].isLive();
      if (cramped) this.allowance.widen(layout.limitedDomains[i]);
      widened = widened || cramped;
    }
    return widened;
  }

  private nextRun(): void {
    const phase = this.phase;
    const walk = this.walk;
    phase.charge();
    phase.finish();
    phase.merit = walk.solutions > this.solutionsBefore ? FULL_MERIT : max(phase.merit * MERIT_DECAY, LEAST_MERIT);
    phase.length *= phase.growth;
    phase.runs++;
    this.fruitless = walk.solutions > this.solutionsBefore ? 0 : this.fruitless + 1;
    const stuck = this.fruitless > 0 && this.fruitless % PATIENCE == 0;
    if (stuck && !walk.solutions && this.model.layout.narrowed) {
      this.allowance.narrows = false;
      this.rebuild();
    } else if (this.widen(!stuck || walk.solutions > 0)) this.rebuild();
    else if (stuck && (walk.solutions > 0 || coin())) this.isLost = true;
    this.learn();
    this.learnTree();
    if (network.stampsRunOut()) network.forgetStamps(this.model.nodes);
    this.beginRun();
  }

  /** Finds the families' neighbour lists, once that costs no more than the search has so far. */
  private learn(): void {
    const unstudied = this.unstudied;
    for (let i = unstudied.length - 1; i >= 0 && this.walk.best.length && this.walk.solutions; i--) {
      if (learnNeighbours(unstudied[i], this.model.goals[0].node, network.work - this.started)) continue;
      if (unstudied[i].neighbours !== null) this.walk.bandit.gatherArms();
      unstudied[i] = unstudied[unstudied.length - 1];
      unstudied.pop();
      keep(Lifetime.Parameters);
    }
  }

  private learnTree(): void {
    const walk = this.walk;
    if (!this.unsurveyed.length || !walk.solutions) return;
    if (workOfSurvey(this.unsurveyed.at(-1)) > SURVEY_ADVANCE * (network.work - this.started)) return;
    walk.setBest();
    walk.force();
    const links = survey(this.model, this.unsurveyed.pop());
    if (links === null) return;
    walk.bandit.addMoves(movesOfTree(links));
    if (links.paysForDearest) this.phases.push(new Regrowing(walk, links).withClaim(REGROWING_SHARE, GROWTH));
    keep(Lifetime.Parameters);
  }

  private rebuild(): void {
    const solved = this.walk.solutions > 0;
    const news = this.hasNews;
    const values = solved ? this.takeBest() : this.values();
    this.build();
    if (!this.load(values)) this.walk.randomise();
    if (!solved && !this.walk.solutions) construct(this.walk);
    if (solved && !news) this.taken = this.walk.solutions;
  }

  private beginRun(): void {
    const walk = this.walk;
    const phases = this.phases;
    let phase = phases[0];
    for (let i = 1; i < phases.length; i++) {
      if (phases[i].isReady && (!phase.isReady || phases[i].due < phase.due)) phase = phases[i];
    }
    // A phase saves up no time while it waits.
    for (let i = 0; i < phases.length; i++) if (!phases[i].isReady) phases[i].spent = phase.spent;
    this.phase = phase;
    walk.narrowed = null;
    this.solutionsBefore = walk.solutions;
    if (this.isLost && phase instanceof Mending) {
      this.isLost = false;
      walk.randomise();
    }
    phase.level = this.anyLevel();
    phase.began = network.work;
    phase.isGoing = true;
    phase.begin();
  }

  /** Earlier goals come up more often, unless they are as low as they can be. */
  private anyLevel(): i32 {
    const walk = this.walk;
    let level = 0;
    while (level + 1 < walk.best.length && (coin() || walk.best[level] == this.model.goals[level].node.low)) level++;
    return level;
  }
}

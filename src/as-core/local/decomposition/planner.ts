/** Sets column generation up for a model, a step at a time, and carries solutions between it and the network. */
import { keep, Lifetime } from "../../base/memory";
import { Automaton } from "./automaton";
import { Beam } from "./beam";
import { decomposeAlong } from "./cut";
import { Decomposition } from "./decomposition";
import { DiagramDraft } from "./diagram";
import { Diving } from "./diving";
import { Folder } from "./folder";
import { Generator } from "./generator";
import { Pool } from "./pool";
import { Pricer, Workspace } from "./pricing";

/** The reach of a rule is halved, down to this, whenever some line's rules have too many states. */
const LEAST_REACH = 2;
/** The arcs that the diagram of one line may have before it is reduced, and the diagrams of all lines. */
const MOST_ARCS = 150_000;
const MOST_ARCS_IN_ALL = 8_000_000;
const MOST_WIDTH = 1 << 14;
/** Objectives are integers, so a better one is better by 1, less the error of the relaxation. */
const LEAST_GAIN = 0.9;

export class Planner {
  /** Null until every line has its diagram and a first column. */
  private diving: Diving | null = null;
  /** Whether it has turned out that the lines cannot be searched this way. */
  hasFailed: bool = false;
  private draft: DiagramDraft;
  private workspace: Workspace | null = null;
  private pricers: Pricer[] = [];
  private generator: Generator | null = null;
  private heldCount: i32 = 0;

  constructor(public decomposition: Decomposition) {
    const lines = decomposition.lines;
    this.draft = new DiagramDraft(lines.length, MOST_WIDTH, min(MOST_ARCS, MOST_ARCS_IN_ALL / lines.count));
  }

  get isPrepared(): bool {
    return this.diving !== null;
  }

  get isDiving(): bool {
    return this.diving!.isUnderWay;
  }

  get hasDived(): bool {
    return this.diving !== null && this.diving!.dives > 0;
  }

  /** Whether the relaxation leaves room for a solution that is better than this. */
  mayBeat(cost: i64): bool {
    return this.diving === null || this.decomposition.leftOut > 0 || this.diving!.rootCost < <f64> cost - LEAST_GAIN;
  }

  beginDive(): void {
    this.diving!.begin();
  }

  /** Takes the dive a step on, and says whether it has ended with a result. */
  advance(): bool {
    return this.diving!.step();
  }

  /** Does the work of one line. */
  prepare(): void {
    const count = this.decomposition.lines.count;
    if (this.pricers.length < count) this.addPricer();
    else if (this.generator === null) this.generator = new Generator(this.decomposition, this.pricers);
    else if (this.heldCount < count) this.hasFailed = !this.holdFirst(this.generator!.pools[this.heldCount++]);
    else this.diving = new Diving(this.generator!);
    keep(Lifetime.Parameters);
  }

  /** Sets the cells to the result of the last dive. Says whether every collection has a size that its domain allows. */
  write(): bool {
    const lines = this.decomposition.lines;
    for (let line = 0; line < lines.count; line++) {
      const options = this.diving!.result[line].options;
      for (let position = 0; position < lines.length; position++) lines.set(line, position, options[position]);
    }
    for (let i = 0; i < lines.grids.length; i++) if (!lines.grids[i].isSound()) return false;
    return true;
  }

  /** Makes the result of the last dive the one that the next ones start from. */
  accept(): void {
    const pools = this.generator!.pools;
    for (let line = 0; line < pools.length; line++) pools[line].held = this.diving!.result[line];
    this.diving!.noteBest();
  }

  /** Likewise for the solution that the cells hold. */
  read(): void {
    const lines = this.decomposition.lines;
    for (let line = 0; line < lines.count; line++) {
      const fixed = this.pricers[line].fixed;
      for (let position = 0; position < lines.length; position++) fixed[position] = <u8> lines.get(line, position);
      this.generator!.pools[line].holdCheapest();
    }
    this.diving!.noteBest();
  }

  /** Each line is filled at the prices that those before it leave. */
  private holdFirst(pool: Pool): bool {
    if (!pool.holdCheapest()) return false;
    pool.restrict();
    return true;
  }

  private addPricer(): void {
    const decomposition = this.decomposition;
    const line = this.pricers.length;
    const automaton = new Automaton(decomposition, line, this.draft);
    if (automaton.diagram !== null) {
      this.pricers.push(
        new Pricer(
          automaton,
          decomposition.terms[line].counters,
          this.sharedWorkspace(),
          decomposition.lines.optionCount,
        ),
      );
      return;
    }
    const shorter = decomposition.reach > LEAST_REACH
      ? decomposeAlong(decomposition.lines, decomposition.reach + 1 >> 1)
      : null;
    if (shorter !== null) this.decomposition = shorter;
    this.hasFailed = shorter === null;
    this.pricers.length = 0;
    this.workspace = null;
  }

  private sharedWorkspace(): Workspace {
    if (this.workspace !== null) return this.workspace!;
    const lines = this.decomposition.lines;
    let mostCounters = 0;
    for (let i = 0; i < lines.count; i++) mostCounters = max(mostCounters, this.decomposition.terms[i].counters.length);
    const folder = new Folder(this.draft, lines.length, this.draft.mostArcs + 1);
    const beam = new Beam(lines.length, lines.optionCount, mostCounters);
    this.workspace = new Workspace(folder, beam, this.draft.mostArcs + 1, lines.length);
    return this.workspace!;
  }
}

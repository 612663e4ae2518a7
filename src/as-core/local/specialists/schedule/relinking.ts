/**
 * Keeps a few good plans, and starts each tabu search from a point between two of them, as path relinking does (Peng, Lü
 * and Cheng 2015). The mean of two plans' starts keeps every order that the two agree on.
 */
import { below, coin, fraction } from "../../random";
import { copyInto } from "../arrays";
import { Graph } from "./graph";
import { Method } from "./method";
import { distance, Plan } from "./plan";
import { Plans } from "./plans";
import { Tabu } from "./tabu";

/** Fewer plans soon become alike, and more are slow to improve. */
const POOL = 8;
/** A tabu search ends after this many moves with no better plan. */
const PATIENCE = 10_000;
/** The share of each task's priority that is left to chance in a plan that is made anew. */
const NOISE = 0.5;
/** A new search starts at least this share of the way from either plan. */
const LEAST_SHARE = 0.3;
/** Two plans are one if their starts differ, on average, by less than this share of a task's length. */
const NEARNESS = 0.15;
/** After this many searches that add nothing to the pool, all but its best plan are made anew. */
const STALE = 30;

export class Relinking extends Method {
  private graph: Graph;
  private tabu: Tabu;
  private pool: Plan[] = [];
  private size: i32 = 0;
  /** The best of the search in hand, and its state while the shop is lent to another method. */
  private elite: Plan;
  private scratch: Plan;
  private isEliteNew: bool = false;
  private idle: i32 = 0;
  private stale: i32 = 0;
  private meanLength: f64 = 0;
  private bestSpan: i64 = i64.MAX_VALUE;

  constructor(private plans: Plans) {
    super();
    const graph = new Graph(plans.shop);
    this.graph = graph;
    this.tabu = new Tabu(graph);
    this.elite = plans.newPlan();
    this.scratch = plans.newPlan();
    for (let i = 0; i < POOL; i++) this.pool.push(plans.newPlan());
    for (let i = 0; i < plans.shop.count; i++) {
      this.meanLength += <f64> (plans.shop.slot(i).end - plans.shop.slot(i).begin) / plans.shop.count;
    }
    this.adopt(plans.best);
  }

  adopt(plan: Plan): void {
    this.scratch.copy(plan);
    this.plans.generator.listByStart(this.scratch, plan.starts, 1);
    this.begin(this.scratch);
  }

  override resume(): void {
    this.plans.shop.selectAll(this.scratch.options);
  }

  /** Has the best plan so far scored, which is too costly to do for each one that is soon bettered. */
  override pause(): void {
    const options = this.plans.shop.options;
    if (this.isEliteNew) {
      const chosen = options.slice<StaticArray<i32>>();
      this.report();
      copyInto(this.scratch.options, chosen);
    } else copyInto(this.scratch.options, options);
  }

  step(): void {
    const graph = this.graph;
    this.moves++;
    const isStuck = !this.tabu.step(this.elite.span);
    if (graph.span < this.elite.span) this.keep();
    else if (++this.idle > PATIENCE || isStuck) this.restart();
    this.work = graph.work;
  }

  private keep(): void {
    this.graph.save(this.elite);
    this.idle = 0;
    if (this.elite.span < this.bestSpan) this.isEliteNew = true;
    this.bestSpan = min(this.bestSpan, this.elite.span);
  }

  private report(): void {
    const generator = this.plans.generator;
    this.isEliteNew = false;
    this.scratch.copy(this.elite);
    generator.listByStart(this.scratch, this.elite.starts, 1);
    generator.generate(this.scratch);
    this.plans.score(this.scratch);
  }

  private begin(plan: Plan): void {
    this.graph.load(plan);
    this.tabu.forget();
    this.keep();
  }

  private restart(): void {
    const child = this.scratch;
    const generator = this.plans.generator;
    if (this.isEliteNew || !this.plans.isSpanAll) this.report();
    this.admit();
    if (this.size < POOL) {
      this.plans.construct(child, NOISE);
      generator.listByStart(child, child.starts, 1);
      return this.begin(child);
    }
    const first = below(POOL);
    const a = this.pool[first];
    const b = this.pool[(first + 1 + below(POOL - 1)) % POOL];
    const share = LEAST_SHARE + (1 - 2 * LEAST_SHARE) * fraction();
    child.copy(a);
    for (let i = 0; i < child.options.length; i++) if (coin()) child.options[i] = b.options[i];
    for (let i = 0; i < child.starts.length; i++) child.starts[i] += <i64> (share * <f64> (b.starts[i] - a.starts[i]));
    generator.listByStart(child, child.starts, 1);
    this.begin(child);
  }

  /** The elite plan takes the place of one that is nearly the same, or else of the worst, unless it is worse. */
  private admit(): void {
    const elite = this.elite;
    let place = this.size;
    if (this.size == POOL) {
      place = 0;
      for (let i = 1; i < POOL; i++) if (this.pool[i].span > this.pool[place].span) place = i;
      let least = NEARNESS * this.meanLength * elite.starts.length;
      for (let i = 0; i < POOL; i++) {
        const apart = <f64> distance(elite, this.pool[i]);
        if (apart >= least) continue;
        least = apart;
        place = i;
      }
    } else this.pool[this.size++].span = i64.MAX_VALUE;
    this.stale = elite.span < this.pool[place].span ? 0 : this.stale + 1;
    if (elite.span <= this.pool[place].span) this.pool[place].copy(elite);
    if (this.stale < STALE) return;
    for (let i = 1; i < POOL; i++) if (this.pool[i].span < this.pool[0].span) this.pool[0].copy(this.pool[i]);
    this.size = 1;
    this.stale = 0;
  }
}

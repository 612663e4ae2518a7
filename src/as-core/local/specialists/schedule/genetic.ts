/**
 * A genetic algorithm on lists, for a makespan under resources: two-point crossover (Hartmann 1998), and each child
 * justified, that is, placed as late as it can be and then as early again (Valls, Ballestín and Quintanilla 2005).
 */
import { below } from "../../random";
import { Generator } from "./generator";
import { Method } from "./method";
import { distance, Plan } from "./plan";
import { Plans } from "./plans";
import { Shop } from "./shop";

/** The population starts small, for an early answer, and doubles each time that it has converged. */
const FIRST_SIZE = 48;
const LARGEST_SIZE = 1536;
/** It takes no more memory than this many tasks in all. */
const MOST_TASKS = 1_000_000;
/** It has converged after this many children for each member with no better one. */
const PATIENCE = 100;
/** The share of each task's priority that is left to chance in the first members. */
const NOISE = 0.6;
/** One child in this many has two nearby tasks swapped, and an option drawn anew. More than that undoes the crossover. */
const MUTATION_ODDS = 4;
const MUTATION_REACH = 8;

export class Genetic extends Method {
  private members: Plan[] = [];
  private size: i32 = 0;
  private wanted: i32 = FIRST_SIZE;
  private child: Plan;
  private mirror: Generator;
  private isTaken: StaticArray<bool>;
  private bestCost: f64 = Infinity;
  private fruitless: i32 = 0;

  constructor(private plans: Plans) {
    super();
    const count = plans.shop.count;
    this.child = plans.newPlan();
    this.mirror = new Generator(new Shop(plans.schedule, true));
    this.isTaken = new StaticArray<bool>(count);
    const room = max(min(LARGEST_SIZE, MOST_TASKS / count), 2);
    for (let i = 0; i < room; i++) this.members.push(plans.newPlan());
    this.wanted = min(FIRST_SIZE, room);
    this.adopt(plans.best);
  }

  adopt(plan: Plan): void {
    this.child.copy(plan);
    this.justify(this.child);
    this.admit(below(max(this.size, 1)), below(max(this.size, 1)));
  }

  step(): void {
    const child = this.child;
    this.moves++;
    if (this.size < this.wanted) {
      this.plans.construct(child, NOISE);
      this.justify(child);
      return this.admit(0, 0);
    }
    const mother = this.tournament();
    const father = below(this.size);
    this.cross(this.members[mother], this.members[father], child);
    if (!below(MUTATION_ODDS)) this.mutate(child);
    this.plans.generator.generate(child);
    this.justify(child);
    this.admit(mother, father);
    if (++this.fruitless < PATIENCE * this.size) return;
    this.wanted = min(2 * this.wanted, this.members.length);
    this.size = this.fruitless = 0;
    this.bestCost = Infinity;
  }

  private tournament(): i32 {
    const a = below(this.size);
    const b = below(this.size);
    return this.members[a].isBetterThan(this.members[b]) ? a : b;
  }

  /** The plan has its starts. It ends scored, and listed by them. */
  private justify(plan: Plan): void {
    const forward = this.plans.generator;
    this.mirror.listByStart(plan, plan.starts, -1);
    this.mirror.generate(plan);
    forward.listByStart(plan, plan.starts, -1);
    forward.generate(plan);
    this.plans.score(plan);
    forward.listByStart(plan, plan.starts, 1);
    this.work = this.mirror.work;
  }

  private cross(mother: Plan, father: Plan, child: Plan): void {
    const count = child.list.length;
    const isTaken = this.isTaken.fill(false);
    const tasks = this.plans.schedule.tasks;
    const one = below(count + 1);
    const other = below(count + 1);
    child.copy(mother);
    for (let at = 0, inMother = 0, inFather = 0; at < count; at++) {
      const isFathers = at >= min(one, other) && at < max(one, other);
      let task: i32;
      do task = unchecked(isFathers ? father.list[inFather++] : mother.list[inMother++]); while (
        unchecked(isTaken[task])
      );
      unchecked(isTaken[task] = true);
      unchecked(child.list[at] = task);
      const choice = unchecked(tasks[task]).choice;
      if (isFathers && choice !== null) child.options[choice.number] = father.options[choice.number];
    }
  }

  private mutate(child: Plan): void {
    const list = child.list;
    const a = below(list.length);
    const b = min(a + 1 + below(MUTATION_REACH), list.length - 1);
    const task = list[a];
    list[a] = list[b];
    list[b] = task;
    if (child.options.length) {
      const choice = below(child.options.length);
      child.options[choice] = this.plans.anyOption(choice);
    }
    this.plans.generator.mendOrder(list);
  }

  /** The child takes the place of the parent that it is more like, if it is no worse. That keeps the others unlike it. */
  private admit(mother: i32, father: i32): void {
    const child = this.child;
    if (!child.violation && child.cost < this.bestCost) {
      this.bestCost = child.cost;
      this.fruitless = 0;
    }
    let place = this.size;
    if (this.size < this.wanted) this.size++;
    else {
      const toMother = distance(child, this.members[mother]);
      const toFather = distance(child, this.members[father]);
      place = toMother <= toFather ? mother : father;
      if (this.members[place].isBetterThan(child)) return;
    }
    this.child = this.members[place];
    this.members[place] = child;
  }
}

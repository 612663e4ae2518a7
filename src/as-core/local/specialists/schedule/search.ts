/** The specialist for schedules: picks the methods that suit one, and has them take turns. */
import { isOpaque } from "../../../structure/normal/form";
import { Instance } from "../../../structure/normal/instance";
import { Judgeable } from "../../../structure/schedule/account";
import { Schedule } from "../../../structure/schedule/schedule";
import { Value } from "../../../value/value";
import { Specialist } from "../specialist";
import { Genetic } from "./genetic";
import { ListAnnealing } from "./list-annealing";
import { Method } from "./method";
import { Plan } from "./plan";
import { Plans } from "./plans";
import { Relinking } from "./relinking";
import { Shop } from "./shop";

/** Of this many turns, all but one go to the method that found the best plan. */
const ROUND = 4;
/** One for this many precedences. */
const FEW_SIDE_CONSTRAINTS = 4;

/** Whether the order on each machine is all that there is to decide, beside options. */
function isDisjunctive(shop: Shop): bool {
  if (shop.profile.words || shop.backward.length || !shop.machines.length) return false;
  for (let i = 0; i < shop.count; i++) {
    for (let k = 0; k < shop.slotsOf[i].length; k++) {
      const slot = shop.slotsOf[i][k];
      if (slot.hasCalendar || slot.holds !== null && slot.holds!.next !== null) return false;
    }
  }
  return true;
}

/** Whether a method that goes by the span alone sees all that matters. */
function isPlain(plans: Plans): bool {
  const schedule = plans.schedule;
  for (let i = 0; i < schedule.choices.length; i++) if (schedule.choices[i].tasks.length > 1) return false;
  for (let i = 0; i < schedule.tasks.length; i++) if (plans.shop.slot(i).hasCalendar) return false;
  return plans.isSpanAll && !plans.shop.backward.length && (!plans.best.violation || !schedule.objectives.length);
}

export class ScheduleSearch extends Specialist {
  private plans: Plans;
  private methods: Method[] = [];
  private spare: Plan;
  private leader: i32 = 0;
  private turns: i32 = 0;

  constructor(schedule: Schedule, instance: Instance) {
    super("the structure of a schedule");
    const plans = new Plans(schedule, instance);
    this.plans = plans;
    this.spare = plans.newPlan();
    plans.construct(this.spare, 0);
    const isContended = schedule.exclusives.length + schedule.resources.length > 0;
    if (plans.shop.hasSpan && isContended) {
      this.methods.push(isDisjunctive(plans.shop) ? <Method> new Relinking(plans) : <Method> new Genetic(plans));
    }
    if (!this.methods.length || !isPlain(plans)) this.methods.push(new ListAnnealing(plans));
    this.noteBest();
  }

  /** Precedences alone call for it only if they are the whole problem. */
  static suits(schedule: Schedule, instance: Instance): bool {
    const judgeable = new Judgeable(instance);
    for (let i = 0; i < schedule.objectives.length; i++) if (!judgeable.has(schedule.objectives[i])) return false;
    for (let i = 0; i < instance.finds.forms.length; i++) if (isOpaque(instance.finds.forms[i])) return false;
    return schedule.exclusives.length + schedule.resources.length > 0 ||
      !schedule.isIncomplete && schedule.sideConstraints.length <= schedule.precedences.length / FEW_SIDE_CONSTRAINTS;
  }

  run(work: i64): i64 {
    const plans = this.plans;
    const index = ++this.turns % ROUND ? this.leader : (this.leader + 1) % this.methods.length;
    const method = this.methods[index];
    const before = method.work + plans.generator.work;
    const improvements = plans.improvements;
    const moves = method.moves;
    method.resume();
    while (method.work + plans.generator.work + method.moves - moves - before < work) method.step();
    method.pause();
    this.moves += method.moves - moves;
    if (plans.improvements > improvements) {
      this.leader = index;
      // Annealing mends what the other method cannot see.
      if (index + 1 < this.methods.length) this.methods[index + 1].adopt(plans.best);
      this.noteBest();
    }
    return method.work + plans.generator.work - before;
  }

  bestValues(): Value[] {
    return this.plans.bestValues();
  }

  adopt(values: Value[]): void {
    const improvements = this.plans.improvements;
    this.plans.read(this.spare, values);
    if (this.plans.improvements == improvements) return;
    for (let i = 0; i < this.methods.length; i++) this.methods[i].adopt(this.plans.best);
    this.noteBest();
  }

  private noteBest(): void {
    if (!this.plans.best.violation) this.cost = this.plans.bestObjectives;
    this.version++;
  }
}

/** What the searches of an assignment share: the best solution, and turning it into the values of the finds and back. */
import { Assignment } from "../../../structure/assignment/assignment";
import { loadCells } from "../../../structure/normal/load";
import { valueOf } from "../../../structure/normal/value";
import { UNDEFINED, Value } from "../../../value/value";
import { Specialist } from "../specialist";
import { copy } from "./lists";

export abstract class Keeper extends Specialist {
  /** The best placement that it knows, or else the last that it was told of, and which classes count as used there. */
  best: StaticArray<i32>;
  protected bestUsed: StaticArray<bool>;
  /** Its objective, if it breaks nothing. */
  protected record: f64 = Infinity;
  private claim: i64[];
  private offered: StaticArray<i32>;
  private offeredUsed: StaticArray<bool>;

  constructor(name: string, protected assignment: Assignment) {
    super(name);
    const items = assignment.items;
    this.unseenSteps = assignment.steps;
    this.best = new StaticArray<i32>(items.all.length);
    this.bestUsed = new StaticArray<bool>(items.stride);
    this.offered = new StaticArray<i32>(items.all.length);
    this.offeredUsed = new StaticArray<bool>(items.stride);
    this.claim = new Array<i64>(assignment.instance.objectives.length);
  }

  /** Goes on from a solution that came from elsewhere. Every item may have its value. */
  abstract resume(values: StaticArray<i32>, used: StaticArray<bool>): void;

  /** Keeps a placement that breaks nothing, if it is the best yet. */
  protected offer(objective: f64, values: StaticArray<i32>, sizes: StaticArray<i32>): bool {
    if (objective >= this.record) return false;
    this.record = objective;
    this.remember(values, sizes);
    if (objective > this.assignment.ceiling) return true;
    if (this.claim.length) this.claim[0] = <i64> objective;
    this.cost = this.claim;
    this.version++;
    return true;
  }

  protected remember(values: StaticArray<i32>, sizes: StaticArray<i32>): void {
    copy(values, this.best);
    for (let value = 0; value < sizes.length; value++) unchecked(this.bestUsed[value] = sizes[value] > 0);
  }

  bestValues(): Value[] {
    const assignment = this.assignment;
    const items = assignment.items;
    for (let i = 0; i < items.all.length; i++) items.all[i].show(this.best[i]);
    for (let i = 0; items.hasLeaders && i < items.classes; i++) if (this.bestUsed[i]) items.all[i].show(i);
    for (let i = 0; i < items.usageFlags.length; i++) {
      items.usageFlags[i].value = i64(this.bestUsed[items.places[items.usageFlags[i].number]]);
    }
    const forms = assignment.instance.finds.forms;
    const values = new Array<Value>(forms.length).fill(UNDEFINED);
    for (let i = 0; i < assignment.derived.length; i++) {
      const value = valueOf(assignment.definitions[i]);
      if (value == UNDEFINED) return values;
      assignment.derived[i].value = value;
    }
    for (let i = 0; i < forms.length; i++) values[i] = valueOf(forms[i]);
    return values;
  }

  adopt(values: Value[]): void {
    const items = this.assignment.items;
    for (let i = 0; i < values.length; i++) loadCells(this.assignment.instance.finds.forms[i], values[i]);
    this.offeredUsed.fill(false);
    let isAllowed = true;
    for (let i = 0; i < items.all.length; i++) {
      const value = this.offered[i] = items.all[i].read();
      if (this.assignment.isNearest) continue;
      if (items.all[i].isMain) this.offeredUsed[value] = true;
      if (this.assignment.isBarred[i * items.stride + value]) isAllowed = false;
    }
    for (let i = 0; i < items.usageFlags.length; i++) {
      const flag = items.usageFlags[i];
      if (flag.find >= 0 && flag.value) this.offeredUsed[items.places[flag.number]] = true;
    }
    if (isAllowed) this.resume(this.offered, this.offeredUsed);
  }

  /** Any other solution is then worth offering. */
  override refuse(): void {
    this.record = Infinity;
  }
}

/** What the searches of an assignment share: the best solution, and turning it into the values of the finds and back. */
import { Op } from "../../../generated/op";
import { Assignment } from "../../../structure/assignment/assignment";
import { cellOf, collectionOf, Form, hasKind, isConstant, Kind } from "../../../structure/normal/form";
import { valueOf } from "../../../structure/normal/value";
import { image } from "../../../eval/functions";
import { search } from "../../../value/order";
import { countOf, item, UNDEFINED, Value } from "../../../value/value";
import { Specialist } from "../specialist";
import { copy } from "./lists";

/** Gives the cells of a stored form what a value has for them. */
function spread(form: Form, value: Value): void {
  if (isConstant(form) || value == UNDEFINED) return;
  if (hasKind(form, Kind.Cell)) {
    cellOf(form).value = value;
    return;
  }
  const collection = collectionOf(form);
  const sort = collection.sort;
  if (sort == Op.TPartition) {
    for (let part = 0; part < countOf(value); part++) {
      const members = item(value, part);
      for (let i = 0; i < countOf(members); i++) {
        spread(collection.members[search(collection.keys, item(members, i))], min(part + 1, collection.members.length));
      }
    }
    return;
  }
  for (let i = 0; i < collection.members.length; i++) {
    if (sort == Op.TSet || sort == Op.TRelation) {
      spread(collection.guards[i], i64(search(value, collection.members[i]) >= 0));
    } else if (sort == Op.TFunction || sort == Op.TPermutation) {
      const key = item(collection.keys, i);
      const member = image(value, key, sort == Op.TFunction ? UNDEFINED : key);
      spread(collection.guards[i], i64(member != UNDEFINED));
      spread(collection.members[i], member);
    } else spread(collection.members[i], item(value, i));
  }
}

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
    for (let i = 0; i < values.length; i++) spread(this.assignment.instance.finds.forms[i], values[i]);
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

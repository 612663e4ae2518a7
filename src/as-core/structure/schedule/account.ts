/** Says what a schedule accounts for: its findings, the statements that it replaces, and the side constraints. */
import { Certainty, Findings, StructureKind } from "../finding";
import { collectionOf, FALSE, Form, hasKind, isOpaque, Kind } from "../normal/form";
import { Instance } from "../normal/instance";
import { Reads } from "../normal/reads";
import { Fact, Schedule, Use } from "./schedule";

function countTasks(uses: Use[]): i32 {
  const tasks = new Set<i32>();
  for (let i = 0; i < uses.length; i++) tasks.add(uses[i].task.number);
  return tasks.size;
}

/** Tells the forms that `valueOf` can judge from those that stand for more than they show. */
export class Judgeable {
  private reads: Reads = new Reads();
  private isSampled: StaticArray<bool>;
  private hasSamples: bool = false;

  constructor(instance: Instance) {
    this.isSampled = new StaticArray<bool>(instance.finds.cells.length);
    const collections = instance.finds.collections;
    for (let i = 0; i < collections.length; i++) {
      if (!collections[i].isSample) continue;
      this.hasSamples = true;
      const cells = this.reads.of(collections[i].form).expanded().cells;
      for (let j = 0; j < cells.length; j++) this.isSampled[cells[j].number] = true;
    }
  }

  has(form: Form): bool {
    // Samples are too short for what counts their members, as `n = sum m : Machine . |queue[m]|` does.
    if (isOpaque(form) || form == FALSE && this.hasSamples) return false;
    const reads = this.reads.of(form);
    for (let i = 0; i < reads.collections.length; i++) {
      if (reads.collections[i].isSample || this.startsWithSample(reads.collections[i].form)) return false;
    }
    for (let i = 0; i < reads.cells.length; i++) {
      if (reads.cells[i].number < 0 || this.isSampled[reads.cells[i].number]) return false;
    }
    return true;
  }

  private startsWithSample(form: Form): bool {
    if (!hasKind(form, Kind.Collection)) return false;
    const collection = collectionOf(form);
    return collection.isSample || collection.members.length > 0 && this.startsWithSample(collection.members[0]);
  }
}

export function accountFor(schedule: Schedule, facts: Fact[], instance: Instance): void {
  const judgeable = new Judgeable(instance);
  const sources = new Array<i32>(instance.steps.length);
  const isReplaced = schedule.isReplaced = new Array<bool>(instance.steps.length).fill(true);
  for (let i = 0; i < facts.length; i++) facts[i].conjunct.isRecognised = true;
  for (let i = 0; i < facts.length; i++) {
    const fact = facts[i];
    if (!i || facts[i - 1].conjunct != fact.conjunct) sources[fact.conjunct.statement]++;
    if (!fact.isReplaced || fact.certainty != Certainty.Equivalent) isReplaced[fact.conjunct.statement] = false;
    if (fact.isUsed) continue;
    fact.conjunct.isRecognised = false;
    if (judgeable.has(fact.form)) schedule.sideConstraints.push(fact.form);
    else schedule.isIncomplete = true;
  }
  // A conjunct that gave no fact was rewritten or is a definition, and the others rest on it.
  const conjuncts = new Array<i32>(isReplaced.length);
  for (let i = 0; i < instance.conjuncts.length; i++) conjuncts[instance.conjuncts[i].statement]++;
  for (let i = 0; i < isReplaced.length; i++) if (!conjuncts[i] || conjuncts[i] != sources[i]) isReplaced[i] = false;
}

export function reportSchedule(schedule: Schedule, findings: Findings, isExplained: bool[]): void {
  for (let i = 0; i < schedule.precedences.length; i++) {
    const precedence = schedule.precedences[i];
    findings.tally(StructureKind.Precedence, precedence.fact.conjunct.statement);
    isExplained[precedence.from.cell.find] = isExplained[precedence.to.cell.find] = true;
  }
  for (let i = 0; i < schedule.exclusives.length; i++) {
    const group = schedule.exclusives[i];
    findings.add(StructureKind.Exclusive, group.statement, countTasks(group.uses));
    noteUses(group.uses, isExplained);
  }
  for (let i = 0; i < schedule.resources.length; i++) {
    const resource = schedule.resources[i];
    findings.add(StructureKind.Resource, resource.statement, countTasks(resource.uses));
    noteUses(resource.uses, isExplained);
  }
  for (let i = 0; i < schedule.queues.length; i++) isExplained[schedule.queues[i].cells[0].find] = true;
}

function noteUses(uses: Use[], isExplained: bool[]): void {
  for (let i = 0; i < uses.length; i++) uses[i].task.isContended = isExplained[uses[i].task.cell.find] = true;
}

/** Hands an instance's schedule to the pictures. `ts/pipeline/outline.ts` is the other side. */
import { Reply } from "../base/wire";
import { Domain } from "../eval/domain";
import { Op } from "../generated/op";
import { arg, spanOf } from "../term/arena";
import { writtenProgram } from "../term/places";
import { item, Value } from "../value/value";
import { StructureKind } from "./finding";
import { Finds } from "./normal/finds";
import { Cell, cellOf, collectionOf, Form, hasKind, isConstant, Kind, nodeOf } from "./normal/form";
import { Reads } from "./normal/reads";
import { valueOf } from "./normal/value";
import { Choice, Queue, Schedule, Shortage, Task, Use } from "./schedule/schedule";
import { Structure } from "./structure";

/** What a cell says of the part of a find that its path leads to. In the order of `ASPECTS` in `outline.ts`. */
enum Aspect {
  Value,
  Presence,
  Length,
  /** Whether it has a certain member. */
  Member,
  /** Nothing: the cell is in no find. */
  Hidden,
}

/** A part of a find: the scalars of each key that leads to it, or the position of each field or member, in turn. */
class Part {
  constructor(public find: i32, public path: i64[], public aspect: Aspect, public domain: Domain) {}

  write(aspect: Aspect, member: i64[], reply: Reply): void {
    reply.int(this.find);
    reply.int(aspect);
    reply.int(this.path.length);
    for (let i = 0; i < this.path.length; i++) reply.long(this.path[i]);
    reply.int(member.length);
    for (let i = 0; i < member.length; i++) reply.long(member[i]);
  }
}

/** Where each cell and collection is in its find. */
class Paths {
  private parts: Map<Form, Part> = new Map();
  private find: i32 = 0;

  constructor(private finds: Finds) {
    for (; this.find < finds.forms.length; this.find++) {
      this.visit(finds.forms[this.find], finds.domains[this.find], [], Aspect.Value);
    }
  }

  has(cell: Cell): bool {
    return this.parts.has(cell.form);
  }

  write(cell: Cell, reply: Reply): void {
    const part = this.has(cell)
      ? this.parts.get(cell.form)
      : new Part(cell.find, [], Aspect.Hidden, this.finds.domains[cell.find]);
    part.write(part.aspect, [], reply);
  }

  writeMembership(membership: Membership, reply: Reply): void {
    const part = this.parts.get(membership.queue.collection!.form);
    const member: i64[] = [];
    pushScalars(membership.queue.items[membership.index], part.domain.element, member);
    part.write(Aspect.Member, member, reply);
  }

  private visit(form: Form, domain: Domain, path: i64[], aspect: Aspect): void {
    if (!isConstant(form)) this.parts.set(form, new Part(this.find, path, aspect, domain));
    if (!hasKind(form, Kind.Collection)) return;
    const collection = collectionOf(form);
    for (let i = 0; i < collection.members.length; i++) {
      const longer = path.slice();
      if (collection.keys) pushScalars(item(collection.keys, i), domain.parts[0], longer);
      else longer.push(i);
      if (collection.keys) this.visit(collection.guards[i], domain, longer, Aspect.Presence);
      this.visit(
        collection.members[i],
        domain.op == Op.DTuple ? domain.parts[i] : domain.element,
        longer,
        Aspect.Value,
      );
    }
    this.visit(collection.length, domain, path, Aspect.Length);
  }
}

function pushScalars(key: Value, domain: Domain, path: i64[]): void {
  if (domain.op != Op.DTuple) path.push(key);
  else for (let i = 0; i < domain.parts.length; i++) pushScalars(item(key, i), domain.parts[i], path);
}

/** For each cell, what an objective such as a makespan adds to it inside a maximum. */
function noteTails(form: Form, isInMaximum: bool, tails: Map<i32, i64>): void {
  if (!hasKind(form, Kind.Sum) && !hasKind(form, Kind.Max)) return;
  const node = nodeOf(form);
  if (
    isInMaximum && node.kind == Kind.Sum && node.count == 1 && node.weight(0) == 1 && hasKind(node.arg(0), Kind.Cell)
  ) {
    tails.set(cellOf(node.arg(0)).number, node.constant);
  }
  for (let i = 0; i < node.count; i++) noteTails(node.arg(i), node.kind == Kind.Max, tails);
}

function writeTask(task: Task, tails: Map<i32, i64>, paths: Paths, reply: Reply): void {
  paths.write(task.cell, reply);
  reply.int(task.choice === null ? -1 : task.choice!.number);
  reply.long(tails.has(task.cell.number) ? tails.get(task.cell.number) : 0);
  reply.long(task.releases[0]);
  reply.int(task.outgoing.length);
  for (let i = 0; i < task.outgoing.length; i++) {
    reply.int(task.outgoing[i].to.number);
    reply.long(task.outgoing[i].least);
  }
}

/** That a queue holds an item. */
class Membership {
  constructor(public queue: Queue, public index: i32) {}
}

/** By the number of the cell that decides each. No find holds that cell, so a solution shows it only by these. */
function membershipsOf(schedule: Schedule): Map<i32, Membership[]> {
  const memberships = new Map<i32, Membership[]>();
  const reads = new Reads();
  for (let q = 0; q < schedule.queues.length; q++) {
    const queue = schedule.queues[q];
    for (let i = 0; i < queue.holds.length && queue.collection !== null; i++) {
      const cells = reads.of(queue.holds[i]).cells;
      if (cells.length != 1) continue;
      if (!memberships.has(cells[0].number)) memberships.set(cells[0].number, []);
      memberships.get(cells[0].number).push(new Membership(queue, i));
    }
  }
  return memberships;
}

function writeChoice(choice: Choice, memberships: Map<i32, Membership[]>, paths: Paths, reply: Reply): void {
  const cells: Cell[] = [];
  let held: Membership[] = [];
  for (let i = 0; i < choice.cells.length && choice.tasks.length > 0; i++) {
    const cell = choice.cells[i];
    if (paths.has(cell)) cells.push(cell);
    else if (memberships.has(cell.number)) held = held.concat(memberships.get(cell.number));
  }
  reply.int(cells.length + held.length);
  for (let i = 0; i < cells.length; i++) paths.write(cells[i], reply);
  for (let i = 0; i < held.length; i++) paths.writeMembership(held[i], reply);
  const count = choice.tasks.length ? choice.options.length : 0;
  reply.int(count);
  choice.reset();
  for (let k = 0; k < count; k++) {
    choice.select(k);
    for (let i = 0; i < cells.length; i++) reply.long(cells[i].value);
    for (let i = 0; i < held.length; i++) reply.long(valueOf(held[i].queue.holds[held[i].index]));
  }
}

function writeGroup(statement: i32, capacity: i64, uses: Use[], shortages: Shortage[], reply: Reply): void {
  reply.int(spanOf(arg(writtenProgram(), statement)));
  reply.long(capacity);
  reply.int(uses.length);
  for (let i = 0; i < uses.length; i++) {
    reply.int(uses[i].task.number);
    reply.int(uses[i].option);
    reply.long(uses[i].offset);
    reply.long(uses[i].length);
    reply.long(uses[i].demand);
  }
  reply.int(shortages.length);
  for (let i = 0; i < shortages.length; i++) {
    reply.long(shortages[i].start);
    reply.long(shortages[i].length);
    reply.long(shortages[i].amount);
  }
}

/** Writes lists of the finds that are routes, the tasks, the choices, the exclusive groups and the resources. */
export function writeOutline(structure: Structure, reply: Reply): void {
  const findings = structure.findings.all;
  const routes: i32[] = [];
  for (let i = 0; i < findings.length; i++) {
    const find = structure.instance.declarations.indexOf(findings[i].statement);
    if (findings[i].kind == StructureKind.Route && find >= 0) routes.push(find);
  }
  reply.int(routes.length);
  for (let i = 0; i < routes.length; i++) reply.int(routes[i]);

  const schedule = structure.schedule === null ? new Schedule() : structure.schedule!;
  const paths = new Paths(structure.schedule === null ? new Finds() : structure.instance.finds);
  const tails = new Map<i32, i64>();
  for (let i = 0; i < schedule.objectives.length; i++) noteTails(schedule.objectives[i], false, tails);
  reply.int(schedule.tasks.length);
  for (let i = 0; i < schedule.tasks.length; i++) writeTask(schedule.tasks[i], tails, paths, reply);
  const memberships = membershipsOf(schedule);
  reply.int(schedule.choices.length);
  for (let i = 0; i < schedule.choices.length; i++) writeChoice(schedule.choices[i], memberships, paths, reply);
  reply.int(schedule.exclusives.length);
  for (let i = 0; i < schedule.exclusives.length; i++) {
    writeGroup(schedule.exclusives[i].statement, 1, schedule.exclusives[i].uses, [], reply);
  }
  reply.int(schedule.resources.length);
  for (let i = 0; i < schedule.resources.length; i++) {
    const resource = schedule.resources[i];
    writeGroup(resource.statement, resource.capacity, resource.uses, resource.shortages, reply);
  }
}

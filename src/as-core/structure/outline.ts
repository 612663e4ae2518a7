/** Hands an instance's schedule to the pictures. `ts/pipeline/outline.ts` is the other side. */
import { Reply } from "../base/wire";
import { Domain } from "../eval/domain";
import { Op } from "../generated/op";
import { arg, spanOf } from "../term/arena";
import { writtenProgram } from "../term/places";
import { item, Value } from "../value/value";
import { StructureKind } from "./finding";
import { Finds } from "./normal/finds";
import { Cell, cellOf, collectionOf, Form, hasKind, Kind, nodeOf } from "./normal/form";
import { Schedule, Shortage, Task, Use } from "./schedule/schedule";
import { Structure } from "./structure";

/** What a cell says of the part of a find that its path leads to. In the order of `ASPECTS` in `outline.ts`. */
enum Aspect {
  Value,
  Presence,
  Length,
}

/** Where each cell is in its find: the scalars of each key, or the position of each field or member, in turn. */
class Paths {
  private paths: Array<i64[] | null>;
  private aspects: Aspect[];

  constructor(finds: Finds) {
    this.paths = new Array<i64[] | null>(finds.cells.length);
    this.aspects = new Array<Aspect>(finds.cells.length);
    for (let i = 0; i < finds.forms.length; i++) this.visit(finds.forms[i], finds.domains[i], [], Aspect.Value);
  }

  write(cell: Cell, reply: Reply): void {
    const path = this.paths[cell.number]!;
    reply.int(cell.find);
    reply.int(this.aspects[cell.number]);
    reply.int(path.length);
    for (let i = 0; i < path.length; i++) reply.long(path[i]);
  }

  private visit(form: Form, domain: Domain, path: i64[], aspect: Aspect): void {
    if (hasKind(form, Kind.Cell)) {
      this.paths[cellOf(form).number] = path;
      this.aspects[cellOf(form).number] = aspect;
    }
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

function writeChoices(schedule: Schedule, paths: Paths, reply: Reply): void {
  reply.int(schedule.choices.length);
  for (let i = 0; i < schedule.choices.length; i++) {
    const choice = schedule.choices[i];
    const cells: Cell[] = choice.tasks.length ? choice.cells : [];
    reply.int(cells.length);
    for (let j = 0; j < cells.length; j++) paths.write(cells[j], reply);
    reply.int(cells.length ? choice.options.length : 0);
    choice.reset();
    for (let k = 0; k < choice.options.length && cells.length > 0; k++) {
      choice.select(k);
      for (let j = 0; j < cells.length; j++) reply.long(cells[j].value);
    }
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
  writeChoices(schedule, paths, reply);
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

/** Works out the assignment that an instance is. It fills tables, so it is done only when a search starts. */
import { Form, hasKind, isOpaque, Kind } from "../normal/form";
import { Conjunct } from "../normal/instance";
import { restate } from "../normal/restate";
import { choicesAmong } from "../rows";
import { Structure } from "../structure";
import { Assignment } from "./assignment";
import { requireDomain } from "./attributes";
import { ClassGrounder } from "./classes";
import { Definitions } from "./definitions";
import { Items, UNCLAIMED } from "./items";
import { noteLeaders } from "./leaders";
import { Clients } from "./nearest";
import { MOST_TABLE_CELLS, Reader } from "./reader";
import { Ties } from "./ties";

/** An option takes some 30 bytes of a search's tables. */
const MOST_OPTIONS: i64 = 6_000_000;
/** A pair's key has 22 bits for each item. */
const MOST_ITEMS = 1 << 22;
/** Side constraints may be this many times the size of what is in tables. Beyond that they are the problem. */
const MOST_FOREIGN_SHARE = 2;

/** Null if the instance is not mainly an assignment. */
export function tabulate(structure: Structure): Assignment | null {
  const instance = structure.instance;
  if (instance.objectives.length > 1) return null;
  const definitions = new Definitions(instance, structure.derived);
  const assignment = new Tabulation(structure, definitions).run();
  definitions.withdraw();
  return assignment;
}

class Tabulation {
  private items: Items;
  private conditions: Form[] = [];
  /** The statements whose loops over classes are to be grounded again. */
  private loops: i32[] = [];
  /** The other statements that have no normal form at all. */
  private opaque: Conjunct[] = [];

  constructor(private structure: Structure, private definitions: Definitions) {
    this.items = new Items(structure.instance, definitions.cells);
  }

  run(): Assignment | null {
    const instance = this.structure.instance;
    const items = this.items;
    items.addChoices(choicesAmong(this.structure.oneHots, instance));
    if (!items.isSound) return null;
    this.listConditions();
    noteLeaders(items, this.conditions);
    let objective = instance.objectives.length ? restate(instance.objectives[0]) : 0;
    const clients = new Clients(items.all.length ? 0 : objective);
    if (clients.forms.length) {
      items.addNotional(clients.forms.length, clients.sites.length);
      for (let i = 0; i < clients.sites.length; i++) items.tie(clients.sites[i], i);
      if (items.owners.includes(UNCLAIMED)) return null;
    } else if (items.mainCount) new Ties(items).apply(this.conditions);
    const mayOpenEmpty = items.usageFlags.length > 0;
    items.addFlags();
    const count = items.all.length;
    if (!items.isSound || count < 2 || count >= MOST_ITEMS || <i64> count * items.stride > MOST_OPTIONS) return null;

    const grounder = new ClassGrounder(instance, items);
    for (let i = 0; i < this.loops.length; i++) grounder.constrain(this.loops[i]);
    for (let i = 0; i < this.opaque.length; i++) {
      if (!grounder.constrainEachClass(this.opaque[i].statement)) this.conditions.push(this.opaque[i].form);
    }
    if (isOpaque(objective) && ClassGrounder.concerns(instance.objectiveStatement)) {
      objective = restate(grounder.objective(instance.objectiveStatement));
    }
    if (isOpaque(objective)) return null;

    const assignment = new Assignment(instance, items);
    assignment.mayOpenEmpty = mayOpenEmpty;
    assignment.steps = grounder.budget.stepsInAll * (grounder.ofEachPart.length ? items.classes : 1);
    const reader = new Reader(assignment);
    if (clients.forms.length) serve(clients, assignment, reader);
    else reader.aim(objective);
    if (reader.foreign > reader.native) return null;
    for (let i = 0; i < instance.finds.forms.length; i++) {
      if (!requireDomain(reader, assignment, instance.finds.forms[i], instance.finds.domains[i])) return null;
    }
    for (let i = 0; i < this.conditions.length; i++) reader.require(this.conditions[i]);
    for (let i = 0; i < grounder.conditions.length; i++) reader.require(restate(grounder.conditions[i]));
    for (let i = 0; i < grounder.ofEachPart.length; i++) reader.require(restate(grounder.ofEachPart[i]), true);
    // The domains of derived finds may be the capacities, and never count against the instance.
    const foreign = reader.foreign;
    const bounds = this.definitions.bounds;
    for (let i = 0; i < bounds.length; i++) reader.require(restate(bounds[i]));
    if (!reader.native || foreign > MOST_FOREIGN_SHARE * reader.native) return null;
    return reader.isSound && !reader.sum.isInexact && this.finish(assignment) ? assignment : null;
  }

  private listConditions(): void {
    const conjuncts = this.structure.instance.conjuncts;
    for (let i = 0; i < conjuncts.length; i++) {
      const statement = conjuncts[i].statement;
      if (!isOpaque(conjuncts[i].form) || this.loops.includes(statement)) continue;
      if (ClassGrounder.concerns(statement)) this.loops.push(statement);
    }
    const hasDefinitions = this.definitions.cells.length > 0;
    for (let i = 0; i < conjuncts.length; i++) {
      const conjunct = conjuncts[i];
      if (this.items.settled.has(conjunct) || this.definitions.settled.has(conjunct)) continue;
      if (this.loops.includes(conjunct.statement)) continue;
      if (hasKind(conjunct.form, Kind.Opaque) && isAlone(conjuncts, i)) this.opaque.push(conjunct);
      else this.conditions.push(hasDefinitions ? restate(conjunct.form) : conjunct.form);
    }
  }

  private finish(assignment: Assignment): bool {
    const stride = this.items.stride;
    assignment.ceiling = this.definitions.ceiling;
    assignment.derived = this.definitions.cells;
    for (let i = 0; i < assignment.derived.length; i++) {
      assignment.definitions.push(restate(assignment.derived[i].form));
    }
    for (let first = 0; first < assignment.options; first += stride) {
      let value = 0;
      while (value < stride && assignment.isBarred[first + value]) value++;
      if (value == stride) return false;
    }
    if (assignment.isInjective && this.items.mainCount > this.items.classes) return false;
    return assignment.conflicts.finish(stride, MOST_TABLE_CELLS) &&
      assignment.pairCosts.finish(stride, MOST_TABLE_CELLS);
  }
}

/** Whether a conjunct is the only one of its statement. */
function isAlone(conjuncts: Conjunct[], at: i32): bool {
  const statement = conjuncts[at].statement;
  return (!at || conjuncts[at - 1].statement != statement) &&
    (at + 1 == conjuncts.length || conjuncts[at + 1].statement != statement);
}

/** Makes each client an item, whose values are the sites. */
function serve(clients: Clients, assignment: Assignment, reader: Reader): void {
  const items = assignment.items;
  const nearest = clients.nearest;
  assignment.isNearest = true;
  assignment.isBarred.fill(true);
  assignment.costs = new StaticArray<f64>(assignment.options);
  const costs = assignment.costs!;
  for (let i = 0; i < clients.forms.length; i++) {
    nearest.read(clients.forms[i]);
    for (let j = 0; j < nearest.sites.length; j++) {
      const option = i * items.stride + items.places[nearest.sites[j].number];
      const cost = reader.sum.exact(<f64> clients.weights[i] * <f64> nearest.costs[j]);
      costs[option] = assignment.isBarred[option] ? cost : min(cost, costs[option]);
      assignment.isBarred[option] = false;
    }
    reader.native += nearest.sites.length;
  }
  for (let i = 0; i < clients.others.length; i++) {
    if (clients.isPeak) assignment.floor = max(assignment.floor, <f64> clients.others[i]);
    else reader.addCost(clients.others[i], <f64> clients.otherWeights[i]);
  }
  if (!clients.isPeak) return;
  assignment.peakWeight = 1;
  assignment.heights = costs;
  assignment.costs = null;
}

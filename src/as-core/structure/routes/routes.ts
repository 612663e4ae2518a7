/** Routes: places in order, with amounts that build up along the way. Tries each find as each way of writing them. */
import { mark, release } from "../../base/memory";
import { opOf } from "../../term/arena";
import { Findings, StructureKind } from "../finding";
import { isSelection } from "../normal/apply";
import { collectionOf, Form, hasKind, isConstant, isOpaque, Kind, nodeOf } from "../normal/form";
import { Instance } from "../normal/instance";
import { isFlagCell } from "../rows";
import { asArcs } from "./arcs";
import { FEWEST_PLACES, findOf } from "./cells";
import { asCutOrder } from "./cuts";
import { Encoding } from "./encoding";
import { asPositions } from "./positions";
import { asRows } from "./rows";
import { Role } from "./scan";
import { asSequences } from "./sequences";
import { asSuccessors } from "./successors";

const WAYS = 6;

/** Marks the finds that something is looked up by. With `isKey`, all that the form reads are. */
function markKeys(form: Form, isKey: bool, isMarked: StaticArray<bool>): void {
  if (isConstant(form) || isOpaque(form)) return;
  const node = nodeOf(form);
  if (node.kind == Kind.Cell || node.kind == Kind.Collection && collectionOf(form).isStored) {
    if (isKey && findOf(form) >= 0) isMarked[findOf(form)] = true;
  } else if (node.kind == Kind.Collection) {
    const members = collectionOf(form).members;
    for (let i = 0; i < members.length; i++) markKeys(members[i], isKey, isMarked);
  } else {
    const isLookUp = node.kind == Kind.Apply && isSelection(opOf(node.operator));
    for (let i = 0; i < node.count; i++) markKeys(node.arg(i), isKey || isLookUp && i > 0, isMarked);
  }
}

/** Whether it equates a sum of flags with one that an objective reads, as the arcs out of a place with its prize. */
function countsAim(form: Form, isAimed: StaticArray<bool>): bool {
  if (!hasKind(form, Kind.Equal) || nodeOf(form).count <= FEWEST_PLACES) return false;
  let aims = 0;
  for (let i = 0; i < nodeOf(form).count; i++) {
    if (!isFlagCell(nodeOf(form).arg(i))) return false;
    aims += i32(isAimed[findOf(nodeOf(form).arg(i))]);
  }
  return aims == 1;
}

/** Only a find that something is looked up by, or that a cost is a sum of, is worth the trial. */
function candidates(instance: Instance): StaticArray<bool> {
  const isMarked = new StaticArray<bool>(instance.variables.length);
  const objectives = instance.objectives;
  let isCostNamed = false;
  for (let i = 0; i < objectives.length; i++) {
    markKeys(objectives[i], true, isMarked);
    if (!isConstant(objectives[i]) && nodeOf(objectives[i]).size <= 2) isCostNamed = true;
  }
  const isAimed = isMarked.slice<StaticArray<bool>>();
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const form = instance.conjuncts[i].form;
    markKeys(
      form,
      isCostNamed && !isConstant(form) && nodeOf(form).kind == Kind.Equal || countsAim(form, isAimed),
      isMarked,
    );
  }
  return isMarked;
}

function tryWay(way: i32, instance: Instance, find: i32): Encoding | null {
  switch (way) {
    case 0:
      return asSequences(instance, find);
    case 1:
      return asCutOrder(instance, find);
    case 2:
      return asRows(instance, find);
    case 3:
      return asSuccessors(instance, find);
    case 4:
      return asArcs(instance, find);
    default:
      return asPositions(instance, find);
  }
}

/** The first that is found. It is only suggested: an engine that goes by it must have its solutions checked. */
export function findRoutes(instance: Instance): Encoding | null {
  const isCandidate = candidates(instance);
  let found: Encoding | null = null;
  for (let way = 0; way < WAYS && found === null; way++) {
    for (let find = 0; find < isCandidate.length && found === null; find++) {
      const start = mark();
      if (isCandidate[find]) found = tryWay(way, instance, find);
      if (found === null) release(start);
    }
  }
  const cells = instance.finds.cells;
  for (let i = 0; i < cells.length; i++) cells[i].value = cells[i].low;
  return found;
}

/** The followers that a constraint ties to the routes are derived. `isExplained` is by find. */
export function reportRoutes(routes: Encoding, isExplained: bool[], findings: Findings): void {
  const instance = routes.instance;
  const scan = routes.pieces.scan;
  findings.add(StructureKind.Route, instance.declarations[routes.find], routes.stops.length);
  for (let find = 0; find < isExplained.length; find++) {
    if (routes.roles[find] != Role.Follower) isExplained[find] = true;
  }
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const conjunct = instance.conjuncts[i];
    if (!scan.of(conjunct.form).spelling.length && !scan.isWide || isOpaque(conjunct.form)) continue;
    conjunct.isRecognised = true;
    const find = scan.lookedUp >= 0 ? scan.lookedUp : scan.followers.length ? scan.followers[0].find : -1;
    if (find < 0 || isExplained[find]) continue;
    isExplained[find] = true;
    findings.add(StructureKind.Derived, conjunct.statement, routes.stops.length);
  }
}

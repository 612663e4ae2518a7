/** Says whose each cell of a follower is: which stop's or position's, and which of that one's amounts. */
import { Op } from "../../../generated/op";
import { cellOf, collectionOf, Form, hasKind, Kind } from "../../../structure/normal/form";
import { isKeyedSet } from "../../../structure/normal/collections";
import { keyAt } from "../../../structure/routes/cells";
import { Encoding } from "../../../structure/routes/encoding";
import { Role } from "../../../structure/routes/scan";
import { countOf, isBox, item, UNDEFINED, Value } from "../../../value/value";
import { scramble } from "../../random";

/** The cells that hold one amount, such as the arrival time, for every stop. 0 is none. */
export type Family = u64;

function mixed(family: Family, key: Value): u64 {
  return scramble(family + <u64> key) | 1;
}

export class Followers {
  /** By the number of a cell: the name of its stop or the key of its position, and its family. */
  owners: StaticArray<Value>;
  families: StaticArray<Family>;
  /** By find. */
  isByPosition: StaticArray<bool>;
  private cells: Map<u64, i32> = new Map();
  /** The keys that lead to the cell in hand, and all that each axis has. */
  private path: Value[] = [];
  private axes: Set<Value>[] = [];

  constructor(private encoding: Encoding) {
    const finds = encoding.instance.finds;
    this.owners = new StaticArray<Value>(finds.cells.length).fill(UNDEFINED);
    this.families = new StaticArray<Family>(finds.cells.length);
    this.isByPosition = new StaticArray<bool>(finds.forms.length);
  }

  survey(): Followers {
    const encoding = this.encoding;
    const forms = encoding.instance.finds.forms;
    for (let find = 0; find < forms.length; find++) {
      const isFollower = encoding.roles[find] == Role.Follower;
      if (!isFollower && !encoding.describesStops(find)) continue;
      this.isByPosition[find] = isFollower && encoding.positions > 0 && !encoding.pieces.isLookedUp[find];
      this.axes = [];
      this.walk(forms[find], -1);
      const axis = this.isByPosition[find] ? this.axisOfPositions() : this.axisOfStops();
      if (axis >= 0) this.walk(forms[find], axis);
    }
    return this;
  }

  /** Its number, or -1. */
  cellOf(family: Family, owner: Value): i32 {
    const key = mixed(family, owner);
    return this.cells.has(key) ? this.cells.get(key) : -1;
  }

  private axisOfStops(): i32 {
    const stops = this.encoding.stops;
    for (let axis = this.axes.length - 1; axis >= 0; axis--) {
      const keys = this.axes[axis];
      if (keys.size >= stops.length && keys.has(stops[0]) && keys.has(stops[stops.length - 1])) return axis;
    }
    return -1;
  }

  /** The longest, but for a first that goes by vehicle. */
  private axisOfPositions(): i32 {
    const axes = this.axes;
    let best = axes.length - 1;
    const first = i32(axes.length > 1 && axes[0].size == this.encoding.vehicles);
    for (let axis = best - 1; axis >= first; axis--) if (axes[axis].size > axes[best].size) best = axis;
    return best;
  }

  /** With no axis for the owner, it only notes the keys. */
  private walk(form: Form, axis: i32): void {
    if (hasKind(form, Kind.Cell)) return this.arrive(cellOf(form).number, cellOf(form).find, axis);
    if (!hasKind(form, Kind.Collection) || collectionOf(form).sort == Op.TPartition) return;
    const collection = collectionOf(form);
    const depth = this.path.length;
    for (let i = 0; i < collection.members.length; i++) {
      const key = keyAt(collection, i);
      const width = isBox(key) ? countOf(key) : 1;
      for (let j = 0; j < width; j++) this.path.push(isBox(key) ? item(key, j) : key);
      this.walk(isKeyedSet(collection) ? collection.guards[i] : collection.members[i], axis);
      this.path.length = depth;
    }
  }

  private arrive(cell: i32, find: i32, axis: i32): void {
    const path = this.path;
    let family = scramble(find + 1);
    for (let i = 0; i < path.length; i++) {
      if (i == this.axes.length) this.axes.push(new Set<Value>());
      if (axis < 0) this.axes[i].add(path[i]);
      else if (i != axis) family = mixed(family, path[i]);
    }
    if (axis < 0 || axis >= path.length) return;
    this.owners[cell] = path[axis];
    this.families[cell] = family;
    this.cells.set(mixed(family, path[axis]), cell);
  }
}

/** Finds the flags that must be set for a value to be taken, as a depot must be open, and ties each to its class. */
import { mark, release } from "../../base/memory";
import { valueAt } from "../../value/ranges";
import { placeOfKey } from "../normal/collections";
import { Cell, cellOf, Form, hasKind, Kind, nodeOf, TRUE } from "../normal/form";
import { Reads } from "../normal/reads";
import { Assumptions, restate } from "../normal/restate";
import { valueOf } from "../normal/value";
import { Atoms, NONE } from "./atoms";
import { Items, UNCLAIMED } from "./items";
import { Scope } from "./scope";

export class Ties {
  private atoms: Atoms;
  private scope: Scope;
  private assumptions: Assumptions = new Assumptions();
  private flags: Cell[] = [];
  /** By the number of a flag, its class; and for each class, whether it has a flag. */
  private classes: Map<i32, i32> = new Map();
  private isTaken: bool[];
  /** The shapes of the conditions that look a flag up by an item's value. */
  private lookUps: Set<u64> = new Set();

  constructor(private items: Items) {
    this.atoms = new Atoms(items);
    this.scope = new Scope(items);
    this.isTaken = new Array<bool>(items.classes);
  }

  /** Replaces each condition by what it still asks once the flags follow their classes. */
  apply(conditions: Form[]): void {
    if (!this.items.owners.includes(UNCLAIMED)) return;
    const remainders = conditions.slice();
    for (let i = 0; i < conditions.length; i++) {
      const scope = this.scope.of(conditions[i]);
      if (scope.isUnknown || !scope.items.length || !scope.unclaimed.length) continue;
      if (scope.unclaimed.length == 1) remainders[i] = this.remainder(conditions[i], scope.unclaimed[0]);
      else if (scope.items.length == 1 && this.isLookUp(conditions[i], scope)) remainders[i] = TRUE;
    }
    // A flag for an odd class or two belongs to a side constraint, and may well be set while they are empty.
    if (2 * this.flags.length <= this.items.classes) return;
    for (let i = 0; i < conditions.length; i++) conditions[i] = this.unguarded(remainders[i]);
    for (let i = 0; i < this.flags.length; i++) this.items.tie(this.flags[i], this.classes.get(this.flags[i].number));
  }

  private note(flag: Cell, value: i32): bool {
    if (this.classes.has(flag.number)) return this.classes.get(flag.number) == value;
    if (this.isTaken[value]) return false;
    this.classes.set(flag.number, value);
    this.flags.push(flag);
    return this.isTaken[value] = true;
  }

  private assuming(form: Form, flag: Cell, value: i64): Form {
    this.assumptions.assume(flag, value);
    const restated = restate(form);
    this.assumptions.withdraw();
    return restated;
  }

  private remainder(form: Form, flag: Cell): Form {
    const ifShut = this.atoms.occupancy(this.assuming(form, flag, 0));
    if (ifShut == NONE || !(ifShut & 1) || !this.note(flag, ifShut >> 1)) return form;
    const ifOpen = this.assuming(form, flag, 1);
    if (ifOpen == TRUE || this.atoms.usage(ifOpen) == (ifShut ^ 1)) return TRUE;
    return hasKind(ifOpen, Kind.AtMost) && nodeOf(ifOpen).constant <= 0 ? ifOpen : form;
  }

  /** A capacity that is asked only of a class whose flag is set may as well be asked of an empty one. */
  private unguarded(form: Form): Form {
    if (!hasKind(form, Kind.Or) || nodeOf(form).count != 2 || !hasKind(nodeOf(form).arg(0), Kind.Not)) return form;
    const flag = nodeOf(nodeOf(form).arg(0)).arg(0);
    const limit = nodeOf(form).arg(1);
    if (!hasKind(flag, Kind.Cell) || !this.classes.has(cellOf(flag).number)) return form;
    return this.atoms.isCapacityOf(limit, this.classes.get(cellOf(flag).number)) ? limit : form;
  }

  /** Whether it holds just when the flag that is stored under the item's value is set. */
  private isLookUp(form: Form, scope: Scope): bool {
    const item = this.items.all[scope.items[0]];
    if (!item.isMain || item.cell === null || item.presence !== null) return false;
    if (this.lookUps.has(scope.shape)) return true;
    const stores = new Reads().of(form).collections;
    if (stores.length != 1) return false;
    const flags: Cell[] = [];
    for (let value = 0; value < item.count; value++) {
      const place = placeOfKey(stores[0], valueAt(item.cell!.ranges, value));
      if (place < 0) return false;
      const flag = stores[0].guards[place] == TRUE ? stores[0].members[place] : stores[0].guards[place];
      if (!hasKind(flag, Kind.Cell) || this.items.ownerOf(cellOf(flag)) != UNCLAIMED) return false;
      flags.push(cellOf(flag));
      item.show(value);
      if (holdsWith(form, cellOf(flag), 0) || !holdsWith(form, cellOf(flag), 1)) return false;
    }
    for (let value = 0; value < item.count; value++) if (!this.note(flags[value], value)) return false;
    this.lookUps.add(scope.shape);
    return true;
  }
}

function holdsWith(form: Form, flag: Cell, value: i64): bool {
  const start = mark();
  flag.value = value;
  const holds = valueOf(form) != 0;
  flag.value = 0;
  release(start);
  return holds;
}

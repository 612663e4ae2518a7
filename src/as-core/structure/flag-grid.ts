/** The flags of a find as a full grid, in the order in which they are stored. */
import { Op } from "../generated/op";
import { countOf, isBox, item, Value } from "../value/value";
import { isKeyedSet } from "./normal/collections";
import { Cell, cellOf, collectionOf, Form, hasKind, isFlag, Kind } from "./normal/form";
import { keyAt } from "./routes/cells";

export class FlagGrid {
  flags: Cell[] = [];
  axes: Value[][] = [];

  /** False if it is no such thing. */
  add(form: Form, depth: i32): bool {
    if (hasKind(form, Kind.Cell)) return isFlag(form) && this.flags.push(cellOf(form)) > 0;
    if (!hasKind(form, Kind.Collection)) return false;
    const collection = collectionOf(form);
    const isSet = isKeyedSet(collection);
    if (!isSet && (collection.sort != Op.TMatrix && collection.sort != Op.TFunction || !collection.isWhole)) {
      return false;
    }
    const isFirst = !this.flags.length;
    for (let i = 0; i < collection.members.length; i++) {
      const key = keyAt(collection, i);
      const width = isBox(key) ? countOf(key) : 1;
      for (let j = 0; isFirst && j < width; j++) {
        if (!this.noteKey(depth + j, isBox(key) ? item(key, j) : key)) return false;
      }
      if (!this.add(isSet ? collection.guards[i] : collection.members[i], depth + width)) return false;
    }
    return true;
  }

  strideOf(axis: i32): i32 {
    let stride = 1;
    for (let i = axis + 1; i < this.axes.length; i++) stride *= this.axes[i].length;
    return stride;
  }

  coordinateOf(flag: Cell, axis: i32): i32 {
    return (flag.number - this.flags[0].number) / this.strideOf(axis) % this.axes[axis].length;
  }

  private noteKey(axis: i32, key: Value): bool {
    if (axis == this.axes.length) this.axes.push([]);
    const keys = this.axes[axis];
    if (!keys.length || key > keys[keys.length - 1]) keys.push(key);
    return !isBox(key);
  }
}

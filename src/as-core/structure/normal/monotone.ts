/** Which cells a solution may lower, and stay a solution that is no worse. */
import { Form, isConstant, Kind, lowOf, Node, nodeOf } from "./form";
import { Pull } from "./pulls";
import { Reads } from "./reads";

/** Notes the cells that some form could want higher. */
export class Monotonicity {
  /** Whether a form had a part with no normal form, which could want anything. */
  isUnknown: bool = false;
  isRaised: StaticArray<bool>;
  private reads: Reads = new Reads();

  constructor(cells: i32) {
    this.isRaised = new StaticArray<bool>(cells);
  }

  pull(form: Form, pull: Pull): void {
    if (isConstant(form)) return;
    const node = nodeOf(form);
    if (node.isOpaque) this.isUnknown = true;
    else if (node.kind == Kind.Cell ? pull != Pull.Down : !isMonotone(node)) this.reads.and(form);
    else if (node.kind != Kind.Cell) {
      for (let i = 0; i < node.count; i++) this.pull(node.arg(i), pull * slopeOf(node, i));
    }
  }

  /** Fills in `isRaised`. */
  finish(): void {
    const cells = this.reads.expanded().cells;
    for (let i = 0; i < cells.length; i++) if (cells[i].number >= 0) this.isRaised[cells[i].number] = true;
  }
}

/** Whether the sum in a comparison is never negative, so that `= 0` says `<= 0`. */
function hasNoNegativeSide(node: Node): bool {
  for (let i = 0; i < node.count; i++) if (node.weight(i) < 0 || lowOf(node.arg(i)) < 0) return false;
  return node.constant >= 0;
}

function isMonotone(node: Node): bool {
  switch (node.kind) {
    case Kind.Equal:
    case Kind.Unequal:
      return hasNoNegativeSide(node);
    case Kind.Product:
    case Kind.Guarded:
      for (let i = 0; i < node.count; i++) if (lowOf(node.arg(i)) < 0) return false;
      return true;
    default:
      return node.kind != Kind.Apply && node.kind != Kind.Collection;
  }
}

/** 1 if a monotone node rises with this argument, and -1 if it falls. */
function slopeOf(node: Node, i: i32): i32 {
  switch (node.kind) {
    case Kind.Sum:
    case Kind.Unequal:
      return node.weight(i) > 0 ? 1 : -1;
    case Kind.AtMost:
    case Kind.Equal:
      return node.weight(i) > 0 ? -1 : 1;
    default:
      return node.kind == Kind.Not ? -1 : 1;
  }
}

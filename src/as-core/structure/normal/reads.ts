/** Finds the cells that a form reads. */
import { isOptionalCell, partOfOptional } from "./optional";
import { Cell, cellOf, Collection, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "./form";

/** Use one again and again: `of` forgets the last form. */
export class Reads {
  cells: Cell[] = [];
  /** How often each of them occurs. */
  counts: i32[] = [];
  /** Stored collections that are read whole, or at a place that is not constant. Their cells are not listed. */
  collections: Collection[] = [];
  isOpaque: bool = false;

  of(form: Form): Reads {
    this.cells.length = this.counts.length = 0;
    this.collections.length = 0;
    this.isOpaque = false;
    return this.and(form);
  }

  and(form: Form): Reads {
    if (isConstant(form)) return this;
    if (nodeOf(form).isOpaque) this.isOpaque = true;
    else this.visit(nodeOf(form));
    return this;
  }

  /** Whether it reads nothing but the cells that are listed. */
  get isPlain(): bool {
    return !this.isOpaque && !this.collections.length;
  }

  has(cell: Cell): bool {
    return <u32> cell.slot < <u32> this.cells.length && unchecked(this.cells[cell.slot]) == cell;
  }

  /** Lists the cells of the collections too. */
  expanded(): Reads {
    while (this.collections.length) this.visitMembers(this.collections.pop());
    return this;
  }

  /** @inline */
  private note(cell: Cell): void {
    if (!this.has(cell)) {
      cell.slot = this.cells.push(cell) - 1;
      this.counts.push(0);
    }
    unchecked(this.counts[cell.slot]++);
  }

  private visit(node: Node): void {
    if (node.kind == Kind.Cell) {
      this.note(cellOf(node.form));
    } else if (node.kind == Kind.Apply && isOptionalCell(node.form)) {
      this.and(partOfOptional(node.form, true)).and(partOfOptional(node.form, false));
    } else if (node.kind != Kind.Collection) {
      for (let i = 0; i < node.count; i++) {
        const part = node.arg(i);
        if (hasKind(part, Kind.Cell)) this.note(cellOf(part));
        else if (!isConstant(part)) this.visit(nodeOf(part));
      }
    } else if (!collectionOf(node.form).isStored) this.visitMembers(collectionOf(node.form));
    else if (<u32> node.slot >= <u32> this.collections.length || this.collections[node.slot].form != node.form) {
      node.slot = this.collections.length;
      this.collections.push(collectionOf(node.form));
    }
  }

  private visitMembers(collection: Collection): void {
    for (let i = 0; i < collection.members.length; i++) this.and(collection.guards[i]).and(collection.members[i]);
  }
}

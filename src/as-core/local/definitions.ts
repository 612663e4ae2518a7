/** Turns a cell that a constraint equates with something else into a node that computes it, so that it is not searched. */
import { Op } from "../generated/op";
import { draft } from "./network/draft";
import { between, within } from "./network/logic";
import { asCell, Form, isConstant, Kind, nextTraversal, Node, nodeOf } from "./network/node";
import { Layout } from "./state/layout";
import { Row } from "./state/row";
import { Scalar } from "./state/scalar";

/** How many nodes may be visited, in all, to rule out circles. */
const MOST_VISITS = 20_000_000;

export class Definitions {
  /** For each constraint that a definition has used: what is still asked. */
  private remainders: Map<Form, Form> = new Map();
  private visits: i32 = 0;
  private pending: Node[] = [];

  constructor(private layout: Layout, private asserted: Set<Form>) {}

  /** `equations` are in threes, as the context keeps them. */
  apply(equations: Form[]): void {
    this.loosenRows(equations);
    for (let i = 0; i < equations.length && this.visits < MOST_VISITS; i += 3) {
      const holds = equations[i];
      const cell = nodeOf(equations[i + 1]);
      const value = equations[i + 2];
      if (!this.mayDefine(holds, cell) || this.remainders.has(holds)) continue;
      const scalar = changetype<Scalar>(asCell(cell).holder);
      if (scalar.parent !== null && scalar.parent!.injective || this.reads(value, cell)) continue;
      this.define(cell, value);
      this.replace(holds, between(value, cell.low, cell.high));
      this.layout.requirements.push(within(cell.form, scalar.ranges));
    }
  }

  /** The value is held within the cell's bounds. */
  define(cell: Node, value: Form): void {
    cell.kind = Kind.Defined;
    draft.begin().add(value).settle().giveTo(cell);
  }

  replace(conjunct: Form, remainder: Form): void {
    this.remainders.set(conjunct, remainder);
  }

  /** What has to be checked for a conjunct to hold. */
  remainderOf(conjunct: Form): Form {
    while (this.remainders.has(conjunct) && this.remainders.get(conjunct) != conjunct) {
      conjunct = this.remainders.get(conjunct);
    }
    return conjunct;
  }

  /** Whether it is a scalar that is searched, and may take any value between its bounds whatever the others have. */
  isDerivable(node: Node): bool {
    if (node.kind != Kind.Cell || !(asCell(node).holder! instanceof Scalar)) return false;
    const scalar = changetype<Scalar>(asCell(node).holder);
    return scalar.count == node.high - node.low + 1 && (scalar.parent === null || !scalar.parent!.injective);
  }

  reads(value: Form, cell: Node): bool {
    return this.readsAny(value, [cell]);
  }

  /** Also true once it has taken too long to find out. */
  readsAny(value: Form, cells: Node[]): bool {
    if (isConstant(value)) return false;
    const pending = this.pending;
    const sought = nextTraversal();
    const traversal = nextTraversal();
    for (let i = 0; i < cells.length; i++) cells[i].visit = sought;
    pending.length = 0;
    pending.push(nodeOf(value));
    while (pending.length) {
      const node = pending.pop();
      if (node.visit == sought || this.visits > MOST_VISITS) return true;
      if (node.visit == traversal) continue;
      node.visit = traversal;
      this.visits += node.count;
      for (let i = 0; i < node.count; i++) pending.push(node.input(i));
    }
    return false;
  }

  private mayDefine(holds: Form, cell: Node): bool {
    return cell.kind == Kind.Cell && this.asserted.has(holds) && asCell(cell).holder! instanceof Scalar;
  }

  /** Where most of an injective row could be computed, that is worth more than keeping it injective. */
  private loosenRows(equations: Form[]): void {
    const counts = new Map<usize, i32>();
    for (let i = 0; i < equations.length; i += 3) {
      const cell = nodeOf(equations[i + 1]);
      if (!this.mayDefine(equations[i], cell) || isConstant(equations[i + 2])) continue;
      const key = changetype<usize>(asCell(cell).holder!.parent);
      const row = changetype<Row>(key);
      if (!key || !row.injective || row.parent !== null || row.plan.op == Op.DPermutation) continue;
      counts.set(key, counts.has(key) ? counts.get(key) + 1 : 1);
      if (counts.get(key) * 4 > row.items.length * 3) this.layout.loosen(row);
    }
  }
}

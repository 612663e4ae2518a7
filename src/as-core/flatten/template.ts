/** What the solver prints, and the text of a solution with a slot for each value that it does. */
import { Bytes } from "../base/bytes";
import { Reply } from "../base/wire";
import * as mk from "../generated/make";
import { TMatrix } from "../generated/nodes";
import { boundValue, Term } from "../term/arena";
import { typeOf } from "../term/typing";
import { countOf, indicesOf, isBox, item, Value } from "../value/value";
import { isNegated, isVariable, nodeOf, resolve, resolveAll, TRUE } from "./network/node";
import { Tour } from "./recognise/tour";

/** How a slot shows the value that fills it. `ts/pipeline/flat-solution.ts` reads these. */
const NEGATED = 1;
const AS_BOOLEAN = 2;
const FROM_BOOLEANS = 4;
const FROM_WALK = 8;
const NONE = -1;

/** Cells that the solver does not report, since they can be read off the arcs of a tour. */
class CellsOfTour {
  /** For each slot that it fills: the slot, and the cell. */
  slots: i32[] = [];
  /** For each arc that can be taken: its tail, its head, where the solver reports it, and how that is shown. */
  moves: i32[] = [];

  constructor(public tour: Tour) {}
}

function sendInts(reply: Reply, values: i32[]): void {
  reply.int(values.length);
  for (let i = 0; i < values.length; i++) reply.int(values[i]);
}

export class Template {
  private text: Bytes = new Bytes();
  /** For each slot: where it goes in the text, and how it is shown. Slots take the printed values in order. */
  private slots: i32[] = [];
  /** What the solver reports. It tells solutions apart by these alone. */
  integers: Value[] = [];
  booleans: Value[] = [];

  private walks: CellsOfTour[] = [];
  private walkOf: Map<Value, CellsOfTour> = new Map();

  constructor() {
    this.text.text("language ESSENCE' 1.0\n\n");
  }

  /** Comes before the finds. */
  addWalk(tour: Tour): void {
    const walk = new CellsOfTour(tour);
    this.walks.push(walk);
    const cells = resolveAll(tour.sequence.cells);
    for (let i = 0; i < cells.length; i++) if (isVariable(cells[i])) this.walkOf.set(cells[i], walk);
  }

  /** Comes after the finds. A walk's start is a move from one more vertex than it has. */
  finish(): void {
    for (let i = 0; i < this.walks.length; i++) {
      const walk = this.walks[i];
      const graph = walk.tour.graph!;
      this.addSuccessor(walk, graph.size, walk.tour.startNumber);
      for (let tail = 0; tail < graph.size; tail++) {
        if (!graph.arcs.length) this.addSuccessor(walk, tail, graph.successors[tail]);
        else {for (let head = 0; head < graph.size; head++) {
            this.addArc(walk, tail, head, resolve(graph.arc(tail, head)));
          }}
      }
    }
  }

  private addMove(walk: CellsOfTour, tail: i32, head: i32, source: i32, how: i32): void {
    walk.moves.push(tail);
    walk.moves.push(head);
    walk.moves.push(source);
    walk.moves.push(how);
  }

  private addSuccessor(walk: CellsOfTour, tail: i32, successor: Value): void {
    successor = resolve(successor);
    if (isVariable(successor)) this.addMove(walk, tail, NONE, this.integers.push(successor) - 1, 0);
    else this.addMove(walk, tail, <i32> successor - 1, NONE, 0);
  }

  private addArc(walk: CellsOfTour, tail: i32, head: i32, arc: Value): void {
    if (arc == TRUE) this.addMove(walk, tail, head, NONE, 0);
    if (!isVariable(arc)) return;
    this.addMove(walk, tail, head, this.booleans.push(arc & ~1) - 1, FROM_BOOLEANS | (isNegated(arc) ? NEGATED : 0));
  }

  addFind(find: Term, printedName: string): void {
    this.text.text(`letting ${printedName} be `);
    this.addValue(boundValue(find), typeOf(find));
    this.text.text("\n");
  }

  private addValue(value: Value, type: Term): void {
    if (isBox(value)) return this.addMatrix(value, type);
    value = resolve(value);
    if (this.walks.length && this.walkOf.has(value)) {
      const walk = this.walkOf.get(value);
      walk.slots.push(this.slots.length >> 1);
      walk.slots.push(walk.tour.sequence.cells.indexOf(value));
      this.slots.push(<i32> this.text.length);
      this.slots.push(FROM_WALK);
    } else if (isVariable(value)) {
      const isBoolean = nodeOf(value).isBoolean;
      this.slots.push(<i32> this.text.length);
      this.slots.push(
        (isNegated(value) ? NEGATED : 0) | (type == mk.TBool ? AS_BOOLEAN : 0) | (isBoolean ? FROM_BOOLEANS : 0),
      );
      (isBoolean ? this.booleans : this.integers).push(value & ~1);
    } else if (type == mk.TBool) this.text.text(value ? "true" : "false");
    else this.text.decimal(value);
  }

  private addMatrix(matrix: Value, type: Term): void {
    this.text.text("[");
    for (let i = 0; i < countOf(matrix); i++) {
      if (i) this.text.text(", ");
      this.addValue(item(matrix, i), TMatrix.element(type));
    }
    if (TMatrix.index(type) == mk.TBool) return this.text.text("; bool]");
    const ranges = indicesOf(matrix);
    this.text.text(countOf(ranges) ? "; int(" : "; int(1..0");
    for (let i = 0; i < countOf(ranges); i++) {
      if (i) this.text.text(i & 1 ? ".." : ", ");
      this.text.decimal(item(ranges, i));
    }
    this.text.text(")]");
  }

  /** The text, the slots, then the walks. */
  send(reply: Reply): void {
    const opened = reply.open();
    reply.out.copy(this.text.start, this.text.length);
    reply.close(opened);
    sendInts(reply, this.slots);
    reply.int(this.walks.length);
    for (let i = 0; i < this.walks.length; i++) this.sendWalk(reply, this.walks[i]);
  }

  /** The fixed cells and the length are for going back from a solution to its arcs. */
  private sendWalk(reply: Reply, walk: CellsOfTour): void {
    const sequence = walk.tour.sequence;
    reply.bool(walk.tour.isClosed);
    reply.int(sequence.depot + 1);
    for (let i = 0; i < sequence.depot; i++) reply.long(sequence.values[i]);
    reply.long(sequence.padding);
    sendInts(reply, walk.slots);
    sendInts(reply, walk.moves);
    reply.int(sequence.cells.length);
    for (let i = 0; i < sequence.cells.length; i++) reply.int(sequence.values.indexOf(sequence.cells[i]));
    const length = resolve(sequence.length);
    reply.int(isVariable(length) ? NONE : <i32> length);
    reply.int(this.integers.indexOf(length));
  }
}

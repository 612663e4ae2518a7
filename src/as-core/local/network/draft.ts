/** Makes nodes, one at a time: inputs are added to the draft, which then becomes a node. Equal nodes are made once. */
import { Fallback } from "../compile/fallback";
import { scramble } from "../random";
import {
  asPicker,
  Census,
  clamp,
  Delegate,
  EDGE,
  Finder,
  Form,
  isConstant,
  Kind,
  Node,
  nodeAt,
  nodeOf,
  Picker,
  setEdge,
  times,
  weightAt,
  WIDE,
} from "./node";

/** A sum of no more inputs than this is merged into the sums that read it. */
const MOST_MERGED = 4;
const MOST_SORTED = 32;

class Draft {
  count: i32 = 0;
  bias: i64 = 0;
  /** The bounds of the total, once `settle` has found them. */
  low: i64 = 0;
  high: i64 = 0;
  private room: i32 = 64;
  private edges: usize = heap.alloc(64 * EDGE);
  private table: StaticArray<usize> = new StaticArray<usize>(1024);
  private population: i32 = 0;
  /** Where the last node that was not found belongs in the table. */
  private vacancy: i32 = 0;

  begin(bias: i64 = 0): Draft {
    this.count = 0;
    this.bias = bias;
    return this;
  }

  input(i: i32): Node {
    return nodeAt(this.edges + <usize> i * EDGE);
  }

  weight(i: i32): i64 {
    return weightAt(this.edges + <usize> i * EDGE);
  }

  /** Adds an input, whether or not it is one already. */
  append(node: Node, weight: i64): Draft {
    if (this.count == this.room) this.edges = heap.realloc(this.edges, <usize> (this.room *= 2) * EDGE);
    node.draftPlace = this.count;
    this.put(this.count++, node, weight);
    return this;
  }

  /** 0 if the node is not an input. */
  weightOf(node: Node): i64 {
    return <u32> node.draftPlace < <u32> this.count && this.input(node.draftPlace) == node
      ? this.weight(node.draftPlace)
      : 0;
  }

  /** Adds a multiple of a scalar to the total. */
  add(scalar: Form, weight: i64 = 1): Draft {
    if (isConstant(scalar)) {
      this.bias = clamp(this.bias + times(scalar, weight), -WIDE, WIDE);
      return this;
    }
    const node = nodeOf(scalar);
    if (node.kind == Kind.Sum && node.count <= MOST_MERGED) {
      for (let i = 0; i < node.count; i++) this.add(node.input(i).form, times(node.weight(i), weight));
      return this.add(node.bias, weight);
    }
    const before = this.weightOf(node);
    if (!before) return this.append(node, weight);
    this.put(node.draftPlace, node, clamp(before + weight, -WIDE, WIDE));
    return this;
  }

  /** Drops inputs without weight, puts the rest in a standard order, and bounds the total. */
  settle(): Draft {
    const count = this.count;
    let size = abs(<f64> this.bias);
    this.low = this.high = this.bias;
    this.count = 0;
    for (let i = 0; i < count; i++) {
      const node = this.input(i);
      const weight = this.weight(i);
      if (!weight) continue;
      let at = this.count++;
      for (; count <= MOST_SORTED && at && this.input(at - 1).id > node.id; at--) {
        this.put(at, this.input(at - 1), this.weight(at - 1));
      }
      this.put(at, node, weight);
      this.low += weight * (weight > 0 ? node.low : node.high);
      this.high += weight * (weight > 0 ? node.high : node.low);
      size += abs(<f64> weight) * <f64> max(-node.low, node.high);
    }
    if (size >= 4e18 && this.count) this.low = -(this.high = WIDE);
    return this;
  }

  /** For a node to which the sign of the total makes no difference. */
  unsign(): Draft {
    if (!this.count || this.weight(0) > 0) return this;
    for (let i = 0; i < this.count; i++) this.put(i, this.input(i), -this.weight(i));
    const low = this.low;
    this.low = -this.high;
    this.high = -low;
    this.bias = -this.bias;
    return this;
  }

  /** A constant if the bounds meet, as with the others that finish. */
  finish(kind: Kind, low: i64, high: i64): Form {
    return low == high ? low : this.intern(kind, low, high).form;
  }

  finishPicker(kind: Kind, low: i64, high: i64, options: Form[]): Form {
    if (low == high) return low;
    const known = this.find(kind, options.dataStart);
    if (known !== null) return known.form;
    const picker = new Picker(kind, low, high);
    picker.options = options.dataStart;
    picker.optionCount = options.length;
    return this.enter(picker).form;
  }

  finishFinder(positions: Map<i64, i32>, last: i32): Form {
    const known = this.find(Kind.Lookup, changetype<usize>(positions));
    if (known !== null) return known.form;
    const finder = new Finder(Kind.Lookup, -1, last);
    finder.positions = positions;
    return this.enter(finder).form;
  }

  finishCensus(kind: Kind, high: i64, span: i32): Form {
    if (!high) return 0;
    const known = this.find(kind, 0);
    if (known !== null) return known.form;
    const census = new Census(kind, 0, high);
    census.span = span;
    return this.enter(census).form;
  }

  finishDelegate(low: i64, high: i64, fallback: Fallback): Form {
    const delegate = new Delegate(Kind.Evaluated, low, high);
    delegate.fallback = fallback;
    this.giveTo(delegate);
    return delegate.form;
  }

  intern(kind: Kind, low: i64, high: i64): Node {
    const known = this.find(kind, 0);
    return known !== null ? known : this.enter(new Node(kind, low, high));
  }

  giveTo(node: Node): void {
    node.bias = this.bias;
    node.count = this.count;
    node.inputs = heap.alloc(<usize> this.count * EDGE);
    memory.copy(node.inputs, this.edges, <usize> this.count * EDGE);
  }

  /** The node that the draft describes, if it has been made. */
  private find(kind: Kind, source: usize): Node | null {
    const bytes = <usize> this.count * EDGE;
    const mask = this.table.length - 1;
    let slot = hashOf(kind, this.bias, source, this.edges, this.count) & mask;
    for (; unchecked(this.table[slot]); slot = (slot + 1) & mask) {
      const found = changetype<Node>(unchecked(this.table[slot]));
      if (found.kind != kind || found.bias != this.bias || found.count != this.count) continue;
      if (sourceOf(found) == source && !memory.compare(found.inputs, this.edges, bytes)) return found;
    }
    this.vacancy = slot;
    return null;
  }

  /** Comes after `find` has failed. */
  private enter(node: Node): Node {
    this.giveTo(node);
    unchecked(this.table[this.vacancy] = changetype<usize>(node));
    if (++this.population * 2 > this.table.length) this.grow();
    return node;
  }

  private put(i: i32, node: Node, weight: i64): void {
    setEdge(this.edges + <usize> i * EDGE, node, weight);
  }

  private grow(): void {
    const old = this.table;
    this.table = new StaticArray<usize>(old.length * 4);
    const mask = this.table.length - 1;
    for (let i = 0; i < old.length; i++) {
      if (!old[i]) continue;
      const node = changetype<Node>(old[i]);
      let slot = hashOf(node.kind, node.bias, sourceOf(node), node.inputs, node.count) & mask;
      while (this.table[slot]) slot = (slot + 1) & mask;
      this.table[slot] = old[i];
    }
  }
}

/** The address of what a node reads besides its inputs, or 0. */
function sourceOf(node: Node): usize {
  if (node.kind == Kind.Table || node.kind == Kind.Element) return asPicker(node).options;
  return node.kind == Kind.Lookup ? changetype<usize>(changetype<Finder>(node).positions) : 0;
}

function hashOf(kind: Kind, bias: i64, source: usize, edges: usize, count: i32): i32 {
  let hash = scramble(<u64> bias * 64 + <u64> kind) + <u64> source;
  for (let edge = edges; edge < edges + <usize> count * EDGE; edge += EDGE) {
    hash = scramble(hash + load<u64>(edge)) + <u64> weightAt(edge);
  }
  return <i32> scramble(hash);
}

export let draft = changetype<Draft>(0);

/** Starts a network that shares nothing with the last. */
export function beginDrafts(): void {
  draft = new Draft();
}

/** For an input that has to be a node. Uses the draft. */
export function asNode(scalar: Form): Node {
  return isConstant(scalar) ? draft.begin(scalar).intern(Kind.Constant, scalar, scalar) : nodeOf(scalar);
}

/** The sum that the draft holds. */
export function finishSum(): Form {
  draft.settle();
  if (draft.count == 1 && !draft.bias && draft.weight(0) == 1) return draft.input(0).form;
  return draft.finish(Kind.Sum, draft.low, draft.high);
}

/** Starts the draft as a multiple of a node's total. */
export function beginWithTotal(node: Node, sign: i64): Draft {
  draft.begin(node.bias * sign);
  for (let i = 0; i < node.count; i++) draft.append(node.input(i), node.weight(i) * sign);
  return draft;
}

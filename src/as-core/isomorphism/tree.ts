/** A solution as a tree whose leaves are points, which are the members of unnamed types, and values that have none. */
import { scramble } from "../base/random";
import { Label, TEnum, TFunction, TMatrix } from "../generated/nodes";
import { Op } from "../generated/op";
import { arg, arity, opOf, Term } from "../term/arena";
import { elementOf } from "../term/parts";
import { intoMSet } from "../value/build";
import { valueAt } from "../value/ranges";
import { countOf, indicesOf, isBox, item, newBox, setItem, Shape, shapeOf, Value } from "../value/value";

enum Kind {
  Atom,
  Point,
  Ordered,
  Unordered,
}

/** Odd, so that multiplying by it loses nothing. */
const SPREAD: u64 = 0x9e3779b97f4a7c15;

function hashOf(value: Value): u64 {
  if (!isBox(value)) return scramble(<u64> value + SPREAD);
  let hash = <u64> countOf(value);
  for (let i = 0; i < countOf(value); i++) hash = scramble(hash + hashOf(item(value, i)));
  return hash;
}

function unlabelled(type: Term): Term {
  return opOf(type) == Op.Label ? Label.type(type) : type;
}

/** Each node comes after its parent, and children are in order. The root is a tuple of all that was added. */
export class Tree {
  /** For each point, the position of its type. A member that the solution does not mention is no point. */
  types: i32[] = [];
  private kinds: i32[] = [Kind.Ordered];
  private parents: i32[] = [0];
  /** What tells a node from its siblings: nothing, if they have no order. */
  private places: u64[] = [0];
  /** An atom's value, a point's number, or how many children a node has. */
  private contents: i64[] = [0];
  /** The hash of an atom. */
  private seeds: u64[] = [0];
  private hashes: u64[] = [];
  private contexts: u64[] = [];
  private points: Map<i64, i32> = new Map();
  private moving: Map<Term, bool> = new Map();
  private cursor: i32 = 0;

  /** Takes the variables of the unnamed types. */
  constructor(private unnamed: Term[]) {}

  /** Whether a value of this declared type can hold a point. */
  moves(type: Term): bool {
    if (opOf(type) == Op.TEnum) return this.unnamed.includes(TEnum.declaration(type));
    if (this.moving.has(type)) return this.moving.get(type);
    let moves = false;
    for (let i = 0; i < arity(type) && !moves; i++) moves = this.moves(unlabelled(arg(type, i)));
    this.moving.set(type, moves);
    return moves;
  }

  add(value: Value, type: Term, parent: i32 = 0): void {
    if (!this.moves(type)) return this.addAtom(value, parent);
    const op = opOf(type);
    if (op == Op.TEnum) return this.addPoint(value, this.unnamed.indexOf(TEnum.declaration(type)), parent);
    if (op == Op.TMatrix) return this.addMatrix(value, type, parent);
    const shape = shapeOf(value);
    const isOrdered = shape == Shape.Tuple || shape == Shape.Variant || shape == Shape.Sequence;
    const node = this.newNode(isOrdered ? Kind.Ordered : Kind.Unordered, 0, parent);
    if (shape == Shape.Variant) {
      this.addAtom(item(value, 0), node);
      return this.add(item(value, 1), unlabelled(arg(type, <i32> item(value, 0))), node);
    }
    for (let i = 0; i < countOf(value); i++) {
      const member = item(value, i);
      if (shape == Shape.Tuple) this.add(member, unlabelled(arg(type, i)), node);
      else if (op == Op.TFunction || op == Op.TPermutation) {
        this.addPair(
          member,
          op == Op.TFunction ? TFunction.from(type) : elementOf(type),
          item(value, ++i),
          elementOf(type),
          node,
        );
      } else if (op == Op.TPartition) {
        const part = this.newNode(Kind.Unordered, 0, node);
        for (let k = 0; k < countOf(member); k++) this.add(item(member, k), elementOf(type), part);
      } else this.add(member, elementOf(type), node);
    }
  }

  private addMatrix(matrix: Value, type: Term, parent: i32): void {
    const node = this.newNode(Kind.Unordered, 0, parent);
    for (let i = 0; i < countOf(matrix); i++) {
      this.addPair(valueAt(indicesOf(matrix), i), TMatrix.index(type), item(matrix, i), TMatrix.element(type), node);
    }
  }

  private addPair(first: Value, firstType: Term, second: Value, secondType: Term, parent: i32): void {
    const pair = this.newNode(Kind.Ordered, 0, parent);
    this.add(first, firstType, pair);
    this.add(second, secondType, pair);
  }

  private addAtom(value: Value, parent: i32): void {
    const node = this.newNode(Kind.Atom, value, parent);
    this.seeds[node] = hashOf(value);
  }

  private addPoint(member: Value, type: i32, parent: i32): void {
    const key = member * this.unnamed.length + type;
    if (!this.points.has(key)) this.points.set(key, this.types.push(type) - 1);
    this.newNode(Kind.Point, this.points.get(key), parent);
  }

  private newNode(kind: Kind, content: i64, parent: i32): i32 {
    const position = this.contents[parent] + 1;
    this.contents[parent] = position;
    this.places.push(this.kinds[parent] == Kind.Ordered ? <u64> position * SPREAD : 0);
    this.parents.push(parent);
    this.contents.push(content);
    this.seeds.push(kind);
    return this.kinds.push(kind) - 1;
  }

  /** Comes after the last `add`. */
  finish(): void {
    this.hashes = new Array<u64>(this.kinds.length);
    this.contexts = new Array<u64>(this.kinds.length);
  }

  /** Of the whole tree, as far as the colours tell its points apart. */
  hash(colours: i32[]): u64 {
    const hashes = this.hashes;
    memory.copy(hashes.dataStart, this.seeds.dataStart, <usize> hashes.length << 3);
    for (let node = hashes.length - 1; node > 0; node--) {
      const own = this.kinds[node] == Kind.Point ? ~<u64> colours[<i32> this.contents[node]] : hashes[node];
      hashes[node] = scramble(own + this.places[node]);
      hashes[this.parents[node]] += hashes[node];
    }
    return hashes[0];
  }

  /** Comes after `hash`. Gives each point a hash of what surrounds it, wherever it occurs. */
  sign(signatures: u64[]): void {
    const contexts = this.contexts;
    signatures.fill(0);
    for (let node = 1; node < contexts.length; node++) {
      contexts[node] = scramble(contexts[this.parents[node]] * SPREAD + this.hashes[node]);
      if (this.kinds[node] == Kind.Point) signatures[<i32> this.contents[node]] += contexts[node];
    }
  }

  /** The tree as a value, with each point's label in its place. No hash is involved, so equal values are equal trees. */
  labelled(labels: i32[]): Value {
    this.cursor = 0;
    return this.nextValue(labels);
  }

  private nextValue(labels: i32[]): Value {
    const kind = this.kinds[this.cursor];
    const content = this.contents[this.cursor++];
    if (kind == Kind.Atom) return content;
    if (kind == Kind.Point) return labels[<i32> content];
    const box = newBox(Shape.Tuple, content);
    for (let i = 0; i < <i32> content; i++) setItem(box, i, this.nextValue(labels));
    return kind == Kind.Ordered ? box : intoMSet(box);
  }
}

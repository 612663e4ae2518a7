/**
 * A canonical labelling by individualisation and refinement, as in McKay and Piperno's "Practical graph isomorphism, II".
 * Hashes steer the search, so a collision costs only time: leaves are compared exactly.
 */
import { mark, release } from "../base/memory";
import { scramble } from "../base/random";
import { compare } from "../value/order";
import { Value } from "../value/value";
import { Tree } from "./tree";

/** What `explore` gives when no ancestor is to be gone back to. */
const GO_ON = i32.MAX_VALUE;

function identity(size: i32): i32[] {
  const points = new Array<i32>(size);
  for (let point = 0; point < size; point++) points[point] = point;
  return points;
}

/** The orbits of some automorphisms. Each is known by its least point. */
class Orbits {
  private parents: i32[];
  /** How many of the search's automorphisms have been offered. */
  offered: i32 = 0;

  constructor(size: i32) {
    this.parents = identity(size);
  }

  of(point: i32): i32 {
    const parents = this.parents;
    while (parents[point] != point) point = parents[point] = parents[parents[point]];
    return point;
  }

  join(a: i32, b: i32): void {
    a = this.of(a);
    b = this.of(b);
    this.parents[max(a, b)] = min(a, b);
  }
}

/** A colouring in which every point differs, with the way to it. */
class Leaf {
  constructor(public labels: i32[], public form: Value, public path: i32[], public traces: u64[]) {}
}

/** A colour is the number of points of lower colours, so splitting one cell renames no other. */
export class Labelling {
  /** The length of an orbit at each step of a chain of stabilisers. Their product is the number of automorphisms. */
  factors: i32[] = [];
  private size: i32;
  private first: Leaf | null = null;
  private best: Leaf | null = null;
  /** The points that were individualised on the way to the node in hand, and an invariant of each node passed. */
  private path: i32[] = [];
  private traces: u64[] = [];
  /** Each is its moved points, alternating with their images. */
  private automorphisms: i32[][] = [];
  private isOnPath: bool[];
  /** Under every automorphism found, which all fix the way to any node of the first path that is still open. */
  private orbits: Orbits;
  private signatures: u64[];
  private keys: u64[];

  constructor(private tree: Tree) {
    const size = tree.types.length;
    this.size = size;
    this.orbits = new Orbits(size);
    this.isOnPath = new Array<bool>(size);
    this.signatures = new Array<u64>(size);
    this.keys = new Array<u64>(size);
  }

  /** Equal for two trees exactly if a renaming makes one the other. */
  canonicalForm(): Value {
    const colours = new Array<i32>(this.size);
    for (let point = 0; point < this.size; point++) this.keys[point] = <u64> this.tree.types[point] << 32 | point;
    this.explore(colours, this.recolour(colours, 32));
    return this.best!.form;
  }

  /** Colours by the keys, whose low bits are their points. Gives the number of cells. */
  private recolour(colours: i32[], bits: u64): i32 {
    const keys = this.keys.sort();
    let cells = 0;
    for (let i = 0, colour = 0; i < keys.length; i++) {
      if (!i || keys[i] >> bits != keys[i - 1] >> bits) {
        colour = i;
        cells++;
      }
      colours[<i32> (keys[i] & (1 << bits) - 1)] = colour;
    }
    return cells;
  }

  /** Splits cells until the points of each are surrounded alike. Gives a trace, whose high half counts the cells. */
  private refine(colours: i32[], cells: i32): u64 {
    const bits = <u64> (32 - clz(this.size));
    let trace: u64 = 0;
    for (let before = 0; cells > before && cells < this.size;) {
      trace = scramble(trace + this.tree.hash(colours));
      this.tree.sign(this.signatures);
      for (let point = 0; point < this.size; point++) {
        this.keys[point] = <u64> colours[point] << 64 - bits | this.signatures[point] >> 2 * bits << bits | point;
      }
      before = cells;
      cells = this.recolour(colours, bits);
    }
    return <u64> cells << 32 | trace >> 32;
  }

  /** How the traces so far compare with those on the way to a leaf. */
  private against(leaf: Leaf): i32 {
    for (let i = 0; i < this.traces.length; i++) {
      if (this.traces[i] != leaf.traces[i]) return this.traces[i] < leaf.traces[i] ? -1 : 1;
    }
    return 0;
  }

  /** Gives the depth of the node at which the search goes on. */
  private explore(colours: i32[], cells: i32): i32 {
    const trace = this.refine(colours, cells);
    this.traces.push(trace);
    cells = <i32> (trace >> 32);
    const isHopeless = this.first !== null && this.against(this.first!) != 0 && this.against(this.best!) > 0;
    const depth = isHopeless ? GO_ON : cells == this.size ? this.reach(colours) : this.branch(colours, cells);
    this.traces.pop();
    return depth;
  }

  /** The first of the largest cells. */
  private targetCell(colours: i32[]): i32[] {
    const sizes = new Array<i32>(this.size);
    let target = 0;
    for (let point = 0; point < this.size; point++) sizes[colours[point]]++;
    for (let colour = 1; colour < this.size; colour++) if (sizes[colour] > sizes[target]) target = colour;
    const cell: i32[] = [];
    for (let point = 0; point < this.size; point++) if (colours[point] == target) cell.push(point);
    return cell;
  }

  private branch(colours: i32[], cells: i32): i32 {
    const cell = this.targetCell(colours);
    const isFirst = this.first === null;
    const orbits = isFirst ? this.orbits : new Orbits(this.size);
    let hasTwins = true;
    for (let i = 0; i < cell.length; i++) {
      const point = cell[i];
      if (i && this.update(orbits).of(point) != point) continue;
      if (i && hasTwins) hasTwins = this.areTwins(cell[0], point);
      if (i && hasTwins) {
        this.automorphisms.push([cell[0], point, point, cell[0]]);
        continue;
      }
      const child = colours.slice();
      for (let k = 0; k < cell.length; k++) if (k != i) child[cell[k]]++;
      this.path.push(point);
      this.isOnPath[point] = true;
      const depth = this.explore(child, cells + 1);
      this.isOnPath[this.path.pop()] = false;
      if (depth < this.path.length) return depth;
    }
    if (isFirst) {
      let length = 0;
      for (let i = 0; i < cell.length; i++) length += i32(this.update(orbits).of(cell[i]) == cell[0]);
      this.factors.push(length);
    }
    return GO_ON;
  }

  /** Takes in the new automorphisms that fix every point of the path. */
  private update(orbits: Orbits): Orbits {
    while (orbits.offered < this.automorphisms.length) {
      const moves = this.automorphisms[orbits.offered++];
      let fixesPath = true;
      for (let i = 0; i < moves.length && fixesPath; i += 2) fixesPath = !this.isOnPath[moves[i]];
      for (let i = 0; i < moves.length && fixesPath; i += 2) orbits.join(moves[i], moves[i + 1]);
    }
    return orbits;
  }

  /** Whether swapping two points changes nothing. That is common, and far cheaper to ask than to find at a leaf. */
  private areTwins(a: i32, b: i32): bool {
    const start = mark();
    const same = identity(this.size);
    const swapped = same.slice();
    swapped[a] = b;
    swapped[b] = a;
    const tree = this.tree;
    const areTwins = tree.hash(same) == tree.hash(swapped) && compare(tree.labelled(same), tree.labelled(swapped)) == 0;
    release(start);
    return areTwins;
  }

  /** The canonical leaf has the least traces, and among those the least form. */
  private reach(labels: i32[]): i32 {
    const start = mark();
    const form = this.tree.labelled(labels);
    const first = this.first;
    const best = this.best;
    let order = best ? this.against(best) : -1;
    if (!order) order = compare(form, best!.form);
    if (order < 0) {
      this.best = new Leaf(labels, form, this.path.slice(), this.traces.slice());
      if (!first) this.first = this.best;
      return GO_ON;
    }
    const isLikeFirst = this.against(first!) == 0 && compare(form, first!.form) == 0;
    release(start);
    return isLikeFirst ? this.meet(labels, first!) : order == 0 ? this.meet(labels, best!) : GO_ON;
  }

  /** Two leaves of one form give an automorphism, under which the rest of this branch has been seen. */
  private meet(labels: i32[], other: Leaf): i32 {
    const points = new Array<i32>(this.size);
    for (let point = 0; point < this.size; point++) points[other.labels[point]] = point;
    const moves: i32[] = [];
    for (let point = 0; point < this.size; point++) {
      if (points[labels[point]] == point) continue;
      moves.push(point);
      moves.push(points[labels[point]]);
    }
    this.automorphisms.push(moves);
    let shared = 0;
    while (this.path[shared] == other.path[shared]) shared++;
    return shared;
  }
}

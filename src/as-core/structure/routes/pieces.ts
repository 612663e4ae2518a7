/**
 * Cuts the constraints and objectives into pieces that each read a few of the cells that spell the routes, and files
 * them by those cells. What an arc costs or demands is then in the few pieces that read only its cells.
 */
import { Op } from "../../generated/op";
import { UNDEFINED, Value } from "../../value/value";
import { isApplicationOf } from "../normal/apply";
import { Cell, cellOf, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf, TRUE } from "../normal/form";
import { Instance } from "../normal/instance";
import { compare } from "../normal/linear";
import { partAs, widthAs } from "../normal/logic";
import { Reads } from "../normal/reads";
import { Assumptions, restate } from "../normal/restate";
import { Definition, findDefinitions } from "./definitions";
import { namesIn, testsValue, valueTested } from "./naming";
import { Scan } from "./scan";

/** The places at the ends of an arc, and the vehicle at each. */
const MOST_LOCAL_CELLS = 4;
/** A limit on each beginning of a route is told from a limit on the whole by this many of them. */
const PREFIXES = 3;

/** Stands for a cell, or for its holding one value. The tokens of a piece's cells add up to its key. */
export type Token = u64;

function scrambled(x: u64): Token {
  x = (x ^ x >> 31) * 0x9e3779b97f4a7c15;
  return (x ^ x >> 29) * 0xbf58476d1ce4e5b9;
}

export function tokenOf(cell: Cell): Token {
  return scrambled(<u64> cell.number + 1);
}

export function tokenOfValue(cell: Cell, value: Value): Token {
  return scrambled(tokenOf(cell) + <u64> value + 1);
}

/** The salt keeps it apart from the token of a cell whose number is that name. */
export function tokenOfName(place: Value): Token {
  return scrambled(scrambled(<u64> place + 0x5bd1e9955bd1e995));
}

/** A sum along routes: an objective, or something that must be at most zero. */
export class Total {
  constant: i64 = 0;
  /** What each stop adds besides its pieces, as in `10 * |route|`. */
  perStop: i64 = 0;
  /** Whether the limit holds at every stop, and not only at the end. */
  isRunning: bool = false;
  firstPosition: i32 = i32.MAX_VALUE;
  lastPosition: i32 = -1;
  /** One of the cells that it reads. */
  someCell: Cell | null = null;

  constructor(public statement: i32) {}
}

/** A term of a total or, with none, a condition. */
export class Piece {
  constructor(public form: Form, public weight: i64, public total: Total | null) {}
}

export class Pieces {
  objectives: Total[] = [];
  limits: Total[] = [];
  /** The conditions that read none of the cells that spell the routes. */
  standing: Form[] = [];
  /** How many terms of objectives read two positions that are neighbours, and two that are not. */
  nearTerms: i32 = 0;
  farTerms: i32 = 0;
  /** Whether a piece that matters only while a cell holds one value is filed under that value. */
  isFiledByValue: bool = false;
  hasValueTokens: bool = false;
  /** Whether one that reads the whole order to ask about one place, as "nothing leads to it" does, is filed by name. */
  isFiledByName: bool = false;
  hasNameTokens: bool = false;
  /** The cells that count the members of sequences, and what they are taken to hold. */
  lengths: Cell[] = [];
  length: i32 = 0;
  /** The sizes of collections of routes, which are taken to be as great as they can be. */
  sizes: Cell[] = [];
  /** By the number of a cell: its position in a row or sequence, from 0, or -1. */
  positions: StaticArray<i32>;
  /** For each find, whether a piece looks it up, so that it goes by stop and not by position. */
  isLookedUp: bool[] = [];
  definitions: Definition[] = [];
  private groups: Map<Token, Piece[]> = new Map();
  private assumptions: Assumptions = new Assumptions();
  /** The followers that an objective pulls down, each with the piece that it stands in. */
  private pulled: Map<i32, Piece> = new Map();

  constructor(private instance: Instance, public scan: Scan) {
    this.positions = new StaticArray<i32>(instance.finds.cells.length).fill(-1);
  }

  under(key: Token): Piece[] | null {
    return this.groups.has(key) ? this.groups.get(key) : null;
  }

  /** Whether it is a term of an objective or a limit. */
  counts(piece: Piece): bool {
    return piece.total !== null && (this.objectives.includes(piece.total!) || this.limits.includes(piece.total!));
  }

  /** The value that a condition on this cell alone gives it, or UNDEFINED. */
  pinOf(cell: Cell): Value {
    if (cell.low == cell.high) return cell.low;
    const group = this.under(tokenOf(cell));
    for (let i = 0; group !== null && i < group.length; i++) {
      if (group[i].total === null && testsValue(group[i].form, Kind.Equal)) return valueTested(nodeOf(group[i].form));
    }
    return UNDEFINED;
  }

  cut(): void {
    const instance = this.instance;
    for (let i = 0; i < instance.conjuncts.length; i++) this.scan.of(instance.conjuncts[i].form);
    const definitions = this.definitions = findDefinitions(instance, this.scan);
    const assumptions = this.assumptions;
    this.scan.isLookedUp.fill(false);
    for (let i = 0; i < definitions.length; i++) assumptions.assume(definitions[i].cell, definitions[i].form);
    for (let i = 0; i < this.sizes.length; i++) assumptions.assume(this.sizes[i], this.sizes[i].high);
    for (let i = 0; i < this.lengths.length; i++) assumptions.assume(this.lengths[i], this.length);
    const aimed = new Reads();
    for (let i = 0; i < instance.objectives.length; i++) {
      this.objectives.push(new Total(instance.objectiveStatement));
      this.addTerm(restate(instance.objectives[i]), 1, this.objectives[i]);
      aimed.and(instance.objectives[i]);
    }
    const isAimed = new StaticArray<bool>(instance.variables.length);
    for (let i = 0; i < aimed.cells.length; i++) isAimed[aimed.cells[i].find] = true;
    for (let i = 0; i < instance.conjuncts.length; i++) {
      this.addCondition(instance.conjuncts[i].form, instance.conjuncts[i].statement);
    }
    // A capacity is often only the domain of a load. That of a cost is there because a find must have one.
    for (let i = 0; i < definitions.length; i++) {
      const cell = definitions[i].cell;
      if (isAimed[cell.find] && instance.finds.forms[cell.find] == cell.form) continue;
      this.addCondition(compare(Kind.AtMost, definitions[i].form, cell.high), instance.declarations[cell.find]);
    }
    assumptions.withdraw();
    this.isLookedUp = this.scan.isLookedUp.slice();
  }

  /** Keeps the limits that span these positions, and says of each whether it holds all the way. */
  keepLimitsOver(first: i32, last: i32): void {
    const prefixes = new Set<i64>();
    const all = this.limits;
    for (let i = 0; i < all.length; i++) prefixes.add(<i64> all[i].statement << 32 | all[i].lastPosition);
    this.limits = [];
    for (let i = 0; i < all.length; i++) {
      const limit = all[i];
      if (limit.lastPosition >= 0 && (limit.firstPosition > first || limit.lastPosition < last)) continue;
      limit.isRunning = limit.lastPosition > 0 && prefixes.has(<i64> limit.statement << 32 | limit.lastPosition - 1);
      this.limits.push(limit);
    }
  }

  private addCondition(original: Form, statement: i32): void {
    const whole = restate(original);
    const moment = this.length ? this.scan.of(whole).moment : null;
    if (moment === null) return this.addRestated(whole, original, statement);
    // A quantifier over positions can look like one over time, and be left rolled up.
    for (let i = max(this.length - PREFIXES + 1, 1); i <= this.length; i++) {
      moment.substitute = i;
      this.addRestated(restate(original), original, statement);
    }
    moment.substitute = moment.form;
  }

  private addRestated(whole: Form, original: Form, statement: i32): void {
    for (let i = 0; i < widthAs(Kind.And, whole); i++) {
      const form = partAs(Kind.And, whole, i);
      if (isConstant(form)) continue;
      const scan = this.scan.of(form);
      const count = scan.spelling.length;
      if (scan.moment !== null) continue;
      if (scan.readsFollowers) this.fileByName(new Piece(form, 1, null));
      if (scan.isWide) continue;
      if (!count) this.standing.push(form);
      else if (count <= MOST_LOCAL_CELLS) this.file(new Piece(form, 1, null));
      if (count < PREFIXES || !hasKind(form, Kind.AtMost) || scan.looksUp) continue;
      if (scan.followers.length == 1) this.addBoundOnAim(nodeOf(form), scan.followers[0]);
      else if (!scan.followers.length) this.addLimit(nodeOf(form), form == whole ? original : TRUE, statement);
    }
  }

  private addLimit(node: Node, original: Form, statement: i32): void {
    if (isAtMostOne(node)) return;
    const limit = new Total(statement);
    limit.constant = node.constant;
    for (let i = 0; i < node.count; i++) if (!this.addTerm(node.arg(i), node.weight(i), limit)) return;
    this.limits.push(limit);
    if (!this.lengths.length) return;
    for (let i = 0; i < this.lengths.length; i++) this.lengths[i].substitute = this.length - 1;
    const shorter = restate(original);
    for (let i = 0; i < this.lengths.length; i++) this.lengths[i].substitute = this.length;
    if (hasKind(shorter, Kind.AtMost)) limit.perStop = node.constant - nodeOf(shorter).constant;
  }

  /** As in `longest >= sum ...`. The sum then guides the search, though the objective is only the greatest of several. */
  private addBoundOnAim(node: Node, follower: Cell): void {
    if (!this.pulled.has(follower.number)) return;
    const aim = this.pulled.get(follower.number);
    for (let i = 0; i < node.count; i++) {
      if (node.arg(i) != follower.form) this.addTerm(node.arg(i), node.weight(i) * aim.weight, aim.total!);
    }
  }

  /** Says whether all of it could be filed. */
  private addTerm(form: Form, weight: i64, total: Total): bool {
    if (isConstant(form)) return true;
    const node = nodeOf(form);
    let isWhole = true;
    if (node.kind == Kind.Sum) {
      for (let i = 0; i < node.count; i++) {
        if (!this.addTerm(node.arg(i), node.weight(i) * weight, total)) isWhole = false;
      }
      return isWhole;
    }
    const scan = this.scan.of(form);
    const piece = new Piece(form, weight, total);
    if (node.kind == Kind.Cell && scan.readsFollowers && weight > 0) this.pulled.set(cellOf(form).number, piece);
    if (scan.readsFollowers) return false;
    if (this.objectives.includes(total) && this.fileByName(piece) || scan.isWide) return false;
    if (!this.isLocal(total)) {
      if (this.objectives.includes(total)) this.addParts(node, weight, total);
      return false;
    }
    this.file(piece);
    return true;
  }

  /** The greatest of several sums is best approached through all of them. */
  private addParts(node: Node, weight: i64, total: Total): void {
    if (node.kind == Kind.Max) { for (let i = 0; i < node.count; i++) this.addTerm(node.arg(i), weight, total); }
    else if (isApplicationOf(node.form, Op.Max) && hasKind(node.arg(0), Kind.Collection)) {
      const members = collectionOf(node.arg(0)).members;
      for (let i = 0; i < members.length; i++) this.addTerm(members[i], weight, total);
    }
  }

  /** Of the term that was last scanned. Notes its positions in the total. */
  private isLocal(total: Total): bool {
    const cells = this.scan.spelling;
    let first = i32.MAX_VALUE;
    let last = -1;
    let count = 0;
    for (let i = 0; i < cells.length; i++) {
      const position = this.positions[cells[i].number];
      if (position < 0) continue;
      first = min(first, position);
      last = max(last, position);
      count++;
    }
    if (cells.length > MOST_LOCAL_CELLS || count > 2) return false;
    if (cells.length) total.someCell = cells[0];
    total.firstPosition = min(total.firstPosition, first);
    total.lastPosition = max(total.lastPosition, last);
    if (count < 2) return true;
    if (last - first == 1) this.nearTerms++;
    else if (first > 0 || last < this.length - 1) this.farTerms += i32(this.objectives.includes(total));
    return true;
  }

  /** Of what was last scanned. Says whether it was filed. */
  private fileByName(piece: Piece): bool {
    const scan = this.scan;
    if (!this.isFiledByName || !scan.isWide && scan.spelling.length <= MOST_LOCAL_CELLS) return false;
    if (scan.followers.length > 1 || scan.looksUp) return false;
    const names = namesIn(piece.form, scan);
    if (names.length == 1) this.put(tokenOfName(names[0]), piece);
    this.hasNameTokens = this.hasNameTokens || names.length == 1;
    return names.length == 1;
  }

  private put(key: Token, piece: Piece): void {
    if (!this.groups.has(key)) this.groups.set(key, []);
    this.groups.get(key).push(piece);
  }

  /** Under the cells that were last scanned. */
  private file(piece: Piece): void {
    const cells = this.scan.spelling;
    let key: Token = 0;
    for (let i = 0; i < cells.length; i++) key += tokenOf(cells[i]);
    const test = this.isFiledByValue ? triggerOf(piece) : 0;
    const tested = test ? cellOf(nodeOf(test).arg(0)) : null;
    if (tested !== null && this.scan.isOrder(tested)) {
      key += tokenOfValue(tested, valueTested(nodeOf(test))) - tokenOf(tested);
      this.hasValueTokens = true;
    }
    this.put(key, piece);
  }
}

/** The test of one cell without which the piece says nothing, or 0. */
function triggerOf(piece: Piece): Form {
  const form = piece.form;
  if (piece.total !== null) return testsValue(form, Kind.Equal) ? form : 0;
  for (let i = 0; i < widthAs(Kind.Or, form); i++) {
    if (testsValue(partAs(Kind.Or, form, i), Kind.Unequal)) return partAs(Kind.Or, form, i);
  }
  return 0;
}

/** Such a constraint only says that a place is not come to twice. */
function isAtMostOne(node: Node): bool {
  for (let i = 0; i < node.count; i++) {
    if (node.weight(i) != 1 || nodeOf(node.arg(i)).low < 0 || nodeOf(node.arg(i)).high > 1) return false;
  }
  return node.constant == -1;
}

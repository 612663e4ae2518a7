/** A holder keeps one part of a find's value in cells, and offers the changes from which moves are made. */
import { UNDEFINED, Value } from "../../value/value";
import { Cell, Form, Kind, Node } from "../network/node";
import { below } from "../random";
import { Neighbours } from "./neighbours";
import { Row } from "./row";

/** The holders that stand for one domain in one place of a find, such as all the routes of a plan. */
export class Family {
  members: Holder[] = [];
  /** Those of an equal domain, in any find. Collections among them can pass members to each other. */
  cousins: Holder[] = [];
  /** For rows of scalars, once it is known that the objective prefers some values side by side. */
  neighbours: Neighbours | null = null;
}

/** Draws before `anyLive` gives up: enough to find one holder in ten nearly always. */
const MOST_DRAWS = 24;

export function anyOf(holders: Holder[]): Holder {
  return unchecked(holders[below(holders.length)]);
}

/** Null if a few draws find none. */
export function anyLive(holders: Holder[]): Holder | null {
  for (let tries = 0; tries < MOST_DRAWS; tries++) {
    const holder = anyOf(holders);
    if (holder.isLive()) return holder;
  }
  return null;
}

/** What a cell holds in the move that is being made. @inline */
export function held(cell: Node): i64 {
  return cell.kind == Kind.Cell ? cell.total : cell.value;
}

export abstract class Holder {
  form: Form = 0;
  parent: Row | null = null;
  place: i32 = 0;
  /** Its cells, and those of all that it holds, lie together in the layout. */
  first: i32 = 0;
  width: i32 = 0;

  constructor(public family: Family) {}

  /** Whether it is part of the value at present, and not a spare. */
  isLive(): bool {
    const parent = this.parent;
    return parent === null || parent.has(this.place) && parent.isLive();
  }

  /** Whether it has no room to grow, though its domain has. */
  isCramped(): bool {
    return false;
  }

  /** A partition labels its values with parts, and a row labels its places with scalars that may repeat. */
  labelCount(): i32 {
    return 0;
  }

  /** UNDEFINED if the place is not in use. */
  labelAt(_place: i32): i64 {
    return UNDEFINED;
  }

  /** One that may not be in use; UNDEFINED if there is none. */
  anyLabel(): i64 {
    return UNDEFINED;
  }

  /** False if the domain does not allow it. */
  relabel(_place: i32, _label: i64): bool {
    return false;
  }

  /** False if there is no room for the value. */
  abstract load(value: Value): bool;

  abstract randomise(): void;

  /** Changes one of its own cells by about this much or, for 0, in any way. */
  abstract nudge(cell: Cell, wish: i64): bool;
}

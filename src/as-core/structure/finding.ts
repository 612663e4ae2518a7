/** What `conjure analyse` says of each structure. */

/** In the order of `STRUCTURE_KINDS` in `ts/pipeline/structure.ts`. */
export enum StructureKind {
  Precedence,
  Exclusive,
  Resource,
  Route,
  Assignment,
  Cover,
  Derived,
}

/** How a structure stands to the constraints that it was found in. */
export enum Certainty {
  /** It may take their place. */
  Equivalent,
  /** Every solution has it, and they must stay. */
  Implied,
  /** Only an engine that proves nothing may go by it. */
  Suggested,
}

export class Finding {
  /** `statement` is a position in the program. `size` counts precedences, tasks, places, items, rows or cells. */
  constructor(public kind: StructureKind, public statement: i32, public size: i32) {}
}

export class Findings {
  all: Finding[] = [];
  private tallies: Map<i64, Finding> = new Map();

  add(kind: StructureKind, statement: i32, size: i32): void {
    this.all.push(new Finding(kind, statement, size));
  }

  /** Counts one more in the one finding of this kind that the statement has. */
  tally(kind: StructureKind, statement: i32): void {
    const key = <i64> statement << 32 | kind;
    if (!this.tallies.has(key)) {
      this.add(kind, statement, 0);
      this.tallies.set(key, this.all[this.all.length - 1]);
    }
    this.tallies.get(key).size++;
  }
}

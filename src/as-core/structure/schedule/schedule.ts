/** A schedule: tasks with start times, and the precedences, exclusive groups and resources among them. */
import { Value } from "../../value/value";
import { Certainty } from "../finding";
import { Cell, Collection, Form, TRUE, UNBOUNDED } from "../normal/form";
import { Conjunct } from "../normal/instance";

/** As a lag: no constraint. */
export const NO_LAG: i64 = -UNBOUNDED;
/** As an option: whichever is chosen. */
export const ANY_OPTION = -1;

/** A conjunct as the recognisers read it, with defined finds put in, or something that follows from conjuncts. */
export class Fact {
  /** Whether the schedule says all that it does. */
  isUsed: bool = false;
  /** Whether groups or resources that are `Equivalent` do. */
  isReplaced: bool = false;
  /** Whether it is a disjunction whose lags hold only between neighbours in a queue. */
  isChained: bool = false;

  /** `certainty` is how it stands to its conjunct, given the other conjuncts. */
  constructor(public form: Form, public conjunct: Conjunct, public certainty: Certainty) {}

  /** Another that stands to the conjunct as this one does, or less surely. */
  saying(form: Form, certainty: Certainty = Certainty.Equivalent): Fact {
    const fact = new Fact(form, this.conjunct, max(this.certainty, certainty));
    fact.isChained = this.isChained;
    return fact;
  }
}

/** One way to fill the cells of a choice. Those that it leaves out hold their least values. */
export class Option {
  cells: Cell[] = [];
  values: i64[] = [];

  set(cell: Cell, value: i64): Option {
    this.cells.push(cell);
    this.values.push(value);
    return this;
  }
}

/** Cells that are decided together, such as a task's machine or mode, or whether it is present. */
export class Choice {
  number: i32 = 0;
  cells: Cell[] = [];
  /** Only those that the constraints on these cells alone allow. */
  options: Option[] = [];
  tasks: Task[] = [];
  private chosen: Option | null = null;

  /** Gives the cells their values, for `valueOf`. */
  select(index: i32): void {
    const old = this.chosen;
    const option = unchecked(this.options[index]);
    if (old == option) return;
    if (old !== null) {
      for (let i = 0; i < old.cells.length; i++) unchecked(old.cells[i]).value = unchecked(old.cells[i]).low;
    }
    for (let i = 0; i < option.cells.length; i++) unchecked(option.cells[i]).value = unchecked(option.values[i]);
    this.chosen = option;
  }

  /** The option that the cells hold, or the first if they hold none. */
  optionInCells(): i32 {
    let moved = 0;
    for (let i = 0; i < this.cells.length; i++) moved += i32(this.cells[i].value != this.cells[i].low);
    for (let k = 0; k < this.options.length; k++) {
      const option = this.options[k];
      let missing = moved;
      for (let i = 0; i < option.cells.length; i++) {
        if (option.cells[i].value != option.values[i]) missing = i32.MAX_VALUE;
        else missing -= i32(option.values[i] != option.cells[i].low);
      }
      if (!missing) return k;
    }
    return 0;
  }

  /** To be called when something else has set the cells. */
  reset(): void {
    for (let i = 0; i < this.cells.length; i++) this.cells[i].value = this.cells[i].low;
    this.chosen = null;
  }
}

/** A time that is to be found: a start, or something that only follows others, such as a makespan. */
export class Task {
  choice: Choice | null = null;
  /** The least and greatest value of its cell under each option, from constraints on it alone. */
  releases: i64[] = [];
  deadlines: i64[] = [];
  /** The greatest value of its cell that the precedences leave, under any option. */
  latest: i64 = 0;
  /** Any other condition on its cell and its choice alone, such as working hours. */
  calendar: Form = TRUE;
  outgoing: Precedence[] = [];
  incoming: Precedence[] = [];
  /** How many facts have been looked through for its choice. */
  facts: i32 = 0;
  /** Whether some exclusive group or resource has it. */
  isContended: bool = false;

  constructor(public number: i32, public cell: Cell) {}

  get optionCount(): i32 {
    return this.choice === null ? 1 : this.choice!.options.length;
  }

  select(option: i32): void {
    if (this.choice !== null) this.choice!.select(option);
  }
}

/** `to >= from + lag`. */
export class Precedence {
  /** For each option of `from`, the lag for each option of `to`; or null if it is always `least`. */
  lags: StaticArray<i64> | null = null;
  least: i64 = 0;

  constructor(public from: Task, public to: Task, public fact: Fact) {}

  lag(fromOption: i32, toOption: i32): i64 {
    const lags = this.lags;
    return lags === null ? this.least : unchecked(lags[fromOption * this.to.optionCount + toOption]);
  }
}

/** The half-open interval from `offset` after a task's cell, during which it holds a machine or some of a resource. */
export class Use {
  constructor(
    public task: Task,
    public option: i32,
    public offset: i64,
    public length: i64,
    public demand: i64 = 1,
  ) {}
}

/** Uses of which no two overlap. One of length zero may not lie strictly inside another. */
export class Exclusive {
  uses: Use[] = [];
  /** For each use, the time that must pass after it before each other use; or null if none need. */
  setups: StaticArray<i64> | null = null;
  /** Whether a set-up time applies only to the very next use, as it does along a queue. */
  isBetweenNeighbours: bool = false;
  /** Whether the program states it as a global constraint. */
  isStated: bool = false;

  /** `certainty` is that of the group without its set-up times. */
  constructor(public statement: i32, public certainty: Certainty) {}
}

/** A stretch of time in which a resource has less than its capacity. */
export class Shortage {
  constructor(public start: i64, public length: i64, public amount: i64) {}
}

/** Uses whose demands at any moment stay within a capacity. Each has a positive length and demand. */
export class Resource {
  uses: Use[] = [];
  shortages: Shortage[] = [];
  isStated: bool = false;

  constructor(public statement: i32, public certainty: Certainty, public capacity: i64) {}
}

/** A cell that a form gives the value of. */
export class Definition {
  constructor(public cell: Cell, public form: Form) {}
}

/** A find that lists items in the order of their times. */
export class Queue {
  /** The sequence or matrix, if it is a stored one. */
  collection: Collection | null = null;
  /** Its positions; only the first few of a sample. */
  cells: Cell[] = [];
  /** The items that it may hold. For each: whether it does, and the time by which it is placed. */
  items: Value[] = [];
  holds: Form[] = [];
  times: Form[] = [];
  /** When the item after it could start, which orders those that take no time. */
  ends: Form[] = [];
}

export class Schedule {
  tasks: Task[] = [];
  /** Those of the tasks, and one for each other find with few values. */
  choices: Choice[] = [];
  precedences: Precedence[] = [];
  exclusives: Exclusive[] = [];
  resources: Resource[] = [];
  /** Each reads only tasks, choices, queues and the cells before it. */
  definitions: Definition[] = [];
  /** Of the cells that no find holds, by those that one does. */
  inverses: Definition[] = [];
  queues: Queue[] = [];
  /** The instance's objectives, with the definitions put in. */
  objectives: Form[] = [];
  /** What it does not account for, where `valueOf` can judge that. */
  sideConstraints: Form[] = [];
  /** Whether there is a constraint that it neither accounts for nor lists. */
  isIncomplete: bool = false;
  /** For each statement, whether the groups and resources that are `Equivalent` say all that it does. */
  isReplaced: bool[] = [];
}

/** The schedule of an instance, in terms of its finds. `as-core/structure/outline.ts` is the other side. */
import type { Specification } from "../check/mod.ts";
import { Core } from "../core/core.ts";
import { Writer } from "../core/wire.ts";
import type { InputFile, Span } from "../syntax/source.ts";
import { Problem } from "./problem.ts";
import { lineOf } from "./structure.ts";

const ASPECTS = ["value", "presence", "length", "member", "hidden"] as const;

/** An integer or a Boolean that a find decides. */
export interface Cell {
  readonly find: string;
  readonly aspect: typeof ASPECTS[number];
  /** The scalars of each key as integers, or the position from 0 of each field or member, outermost first. */
  readonly path: readonly number[];
  /** The scalars of the member that the cell says is there or not. */
  readonly member: readonly number[];
}

export interface Task {
  /** Its time. */
  readonly cell: Cell;
  readonly choice?: Choice;
  /** What the objective adds to its time inside a maximum, as a makespan does its duration. */
  readonly tail: number;
  /** Its least time, under its first option. */
  readonly release: number;
  readonly successors: readonly { readonly task: number; readonly lag: number }[];
}

/** Cells that are decided together, such as a machine or a mode. An option has a value for each. */
export interface Choice {
  readonly cells: readonly Cell[];
  readonly options: readonly (readonly number[])[];
}

export interface Use {
  readonly task: number;
  /** Of the task's choice. Without one, it holds under any. */
  readonly option?: number;
  /** From the task's time. */
  readonly offset: number;
  readonly length: number;
  readonly demand: number;
}

/** A machine or a resource. */
export interface Group {
  /** Of the statement that it was found in. */
  readonly span?: Span;
  readonly line: number;
  readonly capacity: number;
  readonly uses: readonly Use[];
  readonly shortages: readonly { readonly start: number; readonly length: number; readonly amount: number }[];
}

export interface Outline {
  /** The finds that give the order of routes. */
  readonly routes: readonly string[];
  readonly tasks: readonly Task[];
  readonly machines: readonly Group[];
  readonly resources: readonly Group[];
}

/**
 * The gaps between two tasks, or between tasks of one length, are the same whether their times are starts or ends, and
 * the core then takes them for starts. They are ends if other times of the find are, or if none can come before its length.
 */
function withEnds(machines: readonly Group[], tasks: readonly Task[]): Group[] {
  const findOf = ({ task }: Use): string => tasks[task].cell.find;
  const ofEnds = new Set(machines.flatMap(({ uses }) => uses.filter(({ offset }) => offset < 0).map(findOf)));
  return machines.map((machine) => {
    const { uses } = machine;
    const isDoubtful = uses.every(({ offset, length }) =>
      offset === 0 && (uses.length === 2 || length === uses[0].length)
    );
    const ends = uses.map((use, i) => ({ ...use, length: uses.at(i - 1)!.length, offset: -uses.at(i - 1)!.length }));
    // A task of length 1 that cannot come before 1 is more likely in a period that is counted from 1.
    const areLate = ends.every(({ task, length }) => tasks[task].release === length && tasks[task].tail === 0) &&
      ends.some(({ length }) => length > 1);
    return isDoubtful && (areLate || uses.every((use) => ofEnds.has(findOf(use))))
      ? { ...machine, uses: ends }
      : machine;
  });
}

export function outlineOf(specification: Specification, parameters?: InputFile): Outline {
  const core = new Core("local");
  try {
    new Problem(specification, core).setParameters(parameters);
    const reply = core.run("analyseStructure", new Writer().bool(true));
    const number = (): number => Number(reply.long());
    const find = (): string => specification.finds[reply.int()].name;
    const cell = (): Cell => ({
      find: find(),
      aspect: ASPECTS[reply.int()],
      path: reply.list(number),
      member: reply.list(number),
    });
    const use = (): Use => {
      const [task, option] = [reply.int(), reply.int()];
      return { task, option: option < 0 ? undefined : option, offset: number(), length: number(), demand: number() };
    };
    const group = (span = core.span(reply.int())): Group => ({
      span,
      line: lineOf(span),
      capacity: number(),
      uses: reply.list(use),
      shortages: reply.list(() => ({ start: number(), length: number(), amount: number() })),
    });
    const routes = reply.list(find);
    const tasks = reply.list(() => ({
      cell: cell(),
      choice: reply.int(),
      tail: number(),
      release: number(),
      successors: reply.list(() => ({ task: reply.int(), lag: number() })),
    }));
    const choices = reply.list((): Choice => {
      const cells = reply.list(cell);
      return { cells, options: reply.list(() => cells.map(number)) };
    });
    const chosen = tasks.map((task) => ({ ...task, choice: choices[task.choice] }));
    return {
      routes,
      tasks: chosen,
      machines: withEnds(reply.list(() => group()), chosen),
      resources: reply.list(() => group()),
    };
  } finally {
    core.close();
  }
}

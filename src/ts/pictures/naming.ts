/**
 * Names for machines and resources. The structure of a schedule knows them only as sets of tasks, so a name is whatever
 * in the finds or the data singles out just those tasks.
 */
import type { Choice, Group, Outline } from "../pipeline/outline.ts";
import type { Value } from "../pipeline/plain-values.ts";
import type { Located } from "./cells.ts";
import { axesIn, Cube, type Keys } from "./cube.ts";
import type { Shape, Shapes } from "./shapes.ts";
import { fieldsOf, hasFields, isScalar } from "./values.ts";

export interface Name {
  readonly text: string;
  /** The axis of the tasks that the name is a member of, which their labels need not repeat. */
  readonly axis?: number;
}

/** A scalar that the data has for each task. */
interface Column {
  readonly name: string;
  readonly shape: Shape;
  at(keys: Keys): Value | undefined;
}

/** A member of an enumerated type speaks for itself, and a number does not. */
export function memberName(kind: string, shape: Shape | undefined, member: string): string {
  return shape?.op === "TEnum" ? member : `${kind} ${member}`.trim();
}

function areAlike(a: readonly Shape[], b: readonly Shape[]): boolean {
  return a.length === b.length && a.every((axis, d) => axis.identity === b[d].identity);
}

/** From each given that has these axes, and perhaps one more before or after them. */
function columnsAlong(axes: readonly Shape[], shapes: Shapes): Column[] {
  return [...shapes.givens()].flatMap(([name, shape]): Column[] => {
    const own = axesIn(shape);
    const [isLast, isFirst] = [areAlike(own.slice(0, -1), axes), areAlike(own.slice(1), axes)];
    // A table of tasks by tasks, such as their precedences, is large and names nothing.
    const extra = isLast === isFirst ? undefined : isLast ? own.at(-1) : own[0];
    const value = (extra || areAlike(own, axes)) && axes.length > 0 ? shapes.valueOfGiven(name) : undefined;
    if (value === undefined) return [];
    const cube = new Cube(value, shape);
    const { cell = extra! } = cube;
    if (extra) {
      const members = new Set(cube.entries.map(([keys]) => isLast ? keys.at(-1)! : keys[0]));
      return !isScalar(cell) ? [] : [...members].map((member) => ({
        name: memberName(extra.name || name, extra, member),
        shape: { ...cell, op: "TInt" },
        at: (keys) => cube.at(isLast ? [...keys, member] : [member, ...keys]),
      }));
    }
    if (!cell || !hasFields(cell)) {
      return cell && isScalar(cell) ? [{ name, shape: cell, at: (keys) => cube.at(keys) }] : [];
    }
    return cell.parts.flatMap((part, i) =>
      !isScalar(part) ? [] : {
        name: part.field ?? (part.name || name),
        shape: part,
        at: (keys: Keys) => cube.at(keys) && fieldsOf(cube.at(keys)!, cell)[i],
      }
    );
  });
}

function theOnly<Thing>(things: readonly Thing[]): Thing | undefined {
  return things.every((thing) => thing === things[0]) ? things[0] : undefined;
}

export class Namer {
  private readonly outline: Outline;
  private readonly tasks: readonly Located[];
  private readonly cellsOf: (choice: Choice) => readonly Located[];
  private readonly shapes: Shapes;
  private holding: number[] | undefined;
  private readonly columns = new Map<string, Column[]>();

  constructor(outline: Outline, tasks: readonly Located[], cellsOf: Namer["cellsOf"], shapes: Shapes) {
    [this.outline, this.tasks, this.cellsOf, this.shapes] = [outline, tasks, cellsOf, shapes];
  }

  machines(): Name[] {
    return this.named(
      this.outline.machines,
      "machine",
      (group) => this.byChoice(group) ?? this.byKey(group) ?? this.byValue(group) ?? this.byDemand(group),
    );
  }

  resources(): Name[] {
    return this.named(
      this.outline.resources,
      "resource",
      (group) => this.byDemand(group) ?? this.byChoice(group) ?? this.byKey(group) ?? this.byValue(group),
    );
  }

  private named(groups: readonly Group[], kind: string, nameOf: (group: Group) => Name | undefined): Name[] {
    return groups.map((group, i) => {
      const { line, uses } = group;
      return uses.length > 0 && nameOf(group) ||
        { text: `${kind}${groups.length > 1 ? ` ${i + 1}` : ""} of line ${line}` };
    });
  }

  /** The value that a choice has in all of its uses, as with `machine[t] = m`, or the flag that is set in them. */
  private byChoice({ uses }: Group): Name | undefined {
    const names = uses.map(({ task, option }) => {
      const { choice } = this.outline.tasks[task];
      return !choice || option === undefined ? [] : this.cellsOf(choice).flatMap((cell, i) => {
        const [{ find, fields, shape, keys, axes }, value] = [cell, choice.options[option][i]];
        if (shape && shape.op !== "TBool" && keys.length <= this.tasks[task].keys.length) {
          return memberName(shape.name || (fields.at(-1) ?? find), shape, shape.textOf(value));
        }
        const d = keys.findLastIndex((_, d) => !this.tasks[task].axes.some((axis) => areAlike([axis], [axes[d]])));
        return value === 1 && d >= 0 ? memberName(axes[d].name || find, axes[d], keys[d]) : [];
      });
    }).filter(({ length }) => length > 0);
    const text = names[0]?.find((name) => names.every((others) => others.includes(name)));
    return text === undefined ? undefined : { text };
  }

  /** An index that just these tasks have, as with `start[job, machine]`. */
  private byKey(group: Group): Name | undefined {
    const { axes } = this.tasks[group.uses[0].task];
    for (let axis = axes.length - 1; axis >= 0 && axes.length > 1; axis--) {
      const member = this.singling(group, ({ keys }) => keys[axis]);
      if (member !== undefined) return { text: memberName(axes[axis].name || "index", axes[axis], member), axis };
    }
  }

  /** A value that the data has for just these tasks, as with `machine[job, step]`. */
  private byValue(group: Group): Name | undefined {
    for (const { name, shape, at } of this.columnsFor(group)) {
      const member = this.singling(group, ({ keys }) => at(keys)?.toString());
      if (member !== undefined && shape.op !== "TBool") return { text: memberName(name, shape, member) };
    }
  }

  /** A column of the data that is what each task takes of it. */
  private byDemand(group: Group): Name | undefined {
    const demands = new Map(group.uses.map(({ task, demand }) => [task, demand]));
    const { find, fields } = this.tasks[group.uses[0].task];
    const peers = [...this.tasks.entries()].filter(([, each]) =>
      each.find === find && `${each.fields}` === `${fields}`
    );
    const agrees = ({ at }: Column): boolean =>
      peers.every(([task, { keys }]) => Number(at(keys) ?? 0) === (demands.get(task) ?? 0));
    const column = this.columnsFor(group).find(agrees);
    return column && { text: column.name };
  }

  /** What the tasks of the group have, if no other task has it. */
  private singling(group: Group, valueOf: (task: Located) => string | undefined): string | undefined {
    const own = new Set(group.uses.map(({ task }) => task));
    const value = theOnly([...own].map((task) => valueOf(this.tasks[task])));
    const others = this.peersOf(group).filter((task) => !own.has(task));
    return others.length > 0 && others.every((task) => valueOf(this.tasks[task]) !== value) ? value : undefined;
  }

  /** The tasks that are in the same find as its first, and hold something. */
  private peersOf({ uses }: Group): number[] {
    const { machines, resources } = this.outline;
    this.holding ??= [...new Set([...machines, ...resources].flatMap(({ uses }) => uses.map(({ task }) => task)))];
    return this.holding.filter((task) => this.tasks[task].find === this.tasks[uses[0].task].find);
  }

  /** Those that the constraint names come first, since another may agree with it by chance. */
  private columnsFor({ uses, span }: Group): Column[] {
    const { find, axes } = this.tasks[uses[0].task];
    if (!this.columns.has(find)) this.columns.set(find, columnsAlong(axes, this.shapes));
    const text = span?.source.text.slice(span.start, span.end) ?? "";
    return this.columns.get(find)!.toSorted((a, b) => Number(text.includes(b.name)) - Number(text.includes(a.name)));
  }
}

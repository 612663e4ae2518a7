/** Lays values out as the rows of their tables. */
import { enumVariable, type Type } from "../check/types.ts";
import { fromJson, toJson, type Value, type Values } from "../pipeline/plain-values.ts";
import type { Problem } from "../pipeline/problem.ts";
import { type Cells, fieldName, type Shape, type Subject } from "./shape.ts";
import type { Written } from "./table.ts";

function writtenScalar(value: Value): Written {
  return typeof value === "boolean" ? value ? "yes" : "no" : typeof value === "object" ? toJson(value) : value;
}

/** The givens or the finds that a problem holds. */
export class ValueRows {
  private readonly values: Map<string, Value>;
  private readonly positions = new Map<unknown, Map<string, number>>();

  constructor(problem: Problem, role: "givens" | "finds") {
    this.values = new Map(Object.entries(fromJson(new TextDecoder().decode(problem.json(role))) as Values));
    const given = new Map(Object.entries(problem.givenMembers()));
    for (const [type, { members = given.get(type.name) }] of problem.specification.enums) {
      if (members) this.positions.set(type, new Map(members.map((member, i) => [member, i])));
    }
  }

  of({ name, shape, columns }: Subject): Written[][] {
    const rows: Written[][] = [];
    const add = (shape: Shape, value: Value, before: readonly Written[]): void => {
      const start = rows.length;
      const extended = (cells: Cells, part: Value): Written[] => {
        const row = before.slice();
        fill(row, cells, part);
        return row;
      };
      if (shape.kind === "value") rows.push(extended(shape.cells, value));
      else if (shape.kind === "members") {
        for (const member of value as Value[]) rows.push(extended(shape.cells, member));
      } else {for (const [key, item] of this.entries(value, shape.type)) {
          add(shape.inner, item, extended(shape.key, key));
        }}
      // An empty collection inside another is a row with only its keys.
      if (rows.length === start && shape.from > 0) rows.push(before.slice());
    };
    add(shape, this.values.get(name)!, columns.map(() => undefined));
    return rows;
  }

  private entries(value: Value, { op, args: [key] }: Type): (readonly [Value, Value])[] {
    if (op === "TPermutation") {
      return (value as Value[][]).flatMap((cycle) =>
        cycle.map((point, i) => [point, cycle[(i + 1) % cycle.length]] as const)
      );
    }
    if (Array.isArray(value)) return op === "TFunction" ? value : value.map((item, i) => [i + 1, item]);
    // An object puts the keys that look like numbers first, so their order has to be restored.
    const positions = key.op === "TEnum" ? this.positions.get(enumVariable(key)) : undefined;
    const entries = Object.entries(value).map(([text, item]) =>
      [key.op === "TEnum" ? text : fromJson(text), item] as const
    );
    const rank = (each: Value) => positions?.get(each as string) ?? (Number(each) || 0);
    return entries.sort(([a], [b]) => rank(a) - rank(b));
  }
}

function fill(row: Written[], cells: Cells, value: Value | undefined): void {
  if (value === undefined) return;
  if (typeof cells === "number") return void (row[cells] = writtenScalar(value));
  const { op, args } = cells.type;
  const fields = op === "TTuple" ? undefined : new Map(Object.entries(value));
  cells.parts.forEach((part, i) => fill(row, part, fields ? fields.get(fieldName(args[i])) : (value as Value[])[i]));
}

/** Reads a cell as a value of its column's domain, and knows the members and bounds that this takes. */
import { Context } from "../check/context.ts";
import type { Specification } from "../check/mod.ts";
import { enumVariable, printType, type Type } from "../check/types.ts";
import type { Term, Variable } from "../core/term.ts";
import { fromJson, type Value } from "../pipeline/plain-values.ts";
import type { Datum } from "./datum.ts";
import type { Faults } from "./faults.ts";
import { Members, nameOf, quote, readBoolean, readInteger, Refusal } from "./scalars.ts";
import { type Column, fieldName, isScalar, partTypes } from "./shape.ts";
import { type Cell, type Table, textOf } from "./table.ts";

/**
 * What tables are held to. With `types`, values may lie outside their domains or be missing. With `spelling`, so may
 * names that are no members, as in a plan that was made for other data.
 */
export type Strictness = "domains" | "types" | "spelling";

/** The ends of each range. An end that is open, or not known without the evaluator, is infinite. */
export type Ranges = readonly (readonly [number, number])[];

/** Reading stops short without a message, because the members of a type are missing and that is reported. */
const UNLISTED = new Refusal("", undefined);

export class CellReader {
  readonly faults: Faults;
  readonly strictness: Strictness;
  readonly members = new Map<Variable, Members>();
  private readonly specification: Specification;
  private readonly context = new Context();
  private readonly ranges = new Map<Column, Ranges | undefined>();

  constructor(specification: Specification, faults: Faults, strictness: Strictness) {
    this.specification = specification;
    this.faults = faults;
    this.strictness = strictness;
    for (const [type, { members }] of specification.enums) if (members) this.list(type, members);
    this.learn([]);
  }

  list(type: Variable, names: readonly string[]): void {
    this.members.set(type, new Members(type.name, names));
    this.context.constants.set(type, BigInt(names.length));
  }

  /** Takes in the values of integer givens, on which the bounds of others may hang. */
  learn(values: readonly (readonly [Variable, bigint])[]): void {
    for (const [variable, value] of values) this.context.constants.set(variable, value);
    for (const { op, args } of this.specification.program.args) {
      const constant = op === "Letting" ? this.context.constantOf(args[1]) : undefined;
      if (constant !== undefined) this.context.constants.set(args[0].payload as Variable, constant);
    }
    this.ranges.clear();
  }

  rangesOf(column: Column): Ranges | undefined {
    if (column.domain?.op !== "DInt") return undefined;
    if (!this.ranges.has(column)) {
      const end = (bound: Term, open: number) => Number(this.context.constantOf(bound) ?? open);
      this.ranges.set(column, column.domain.args.map(({ args }) => [end(args[0], -Infinity), end(args[1], Infinity)]));
    }
    return this.ranges.get(column);
  }

  /** Whether a cell could be data of this column, as against a header or a title. */
  fits(cell: Cell, { type }: Column, table: Table): boolean {
    if (cell === undefined || !type) return typeof readInteger(cell) === "number";
    if (type.op === "TInt") return typeof cell === "number" || /^[-+−]?[.,]?\d[\d.,'’\se+]*$/i.test(textOf(cell));
    if (!isScalar(type)) return /^[[{\d]/.test(textOf(cell));
    return !(this.scalar(cell, type, table, 0, 0, true) instanceof Refusal);
  }

  /** Gives nothing after a fault. */
  read(cell: Cell, of: Column, table: Table, row: number, column: number): Datum | undefined {
    const datum = typeof cell === "object" && "broken" in cell
      ? new Refusal(`this cell holds ${cell.broken}`, cell.hint)
      : !of.type
      ? { row, column, scalar: textOf(cell) }
      : isScalar(of.type)
      ? this.scalar(cell, of.type, table, row, column)
      : this.collection(cell, of.type, table, row, column);
    if (datum === UNLISTED) return void this.faults.count++;
    if (datum instanceof Refusal) return this.faults.add({ table, row, column }, datum.message, datum.hint);
    const ranges = this.strictness === "domains" ? this.rangesOf(of) : undefined;
    if (!ranges) return datum;
    for (const range of ranges) if (range[0] <= datum.rank! && datum.rank! <= range[1]) return datum;
    const allowed = ranges.map((ends) => [...new Set(ends)].map((end) => this.show(end, of.type!)).join("..")).join(
      ", ",
    );
    const message = `${quote(cell)} is outside the domain of \`${of.name}\``;
    return this.faults.add({ table, row, column }, message, `it takes ${allowed || "no value"}`);
  }

  /** The value of a scalar type that has this rank. */
  show(rank: number, type: Type): string {
    if (!Number.isFinite(rank)) return "";
    if (type.op !== "TEnum") return String(rank);
    return this.members.get(enumVariable(type))?.names[rank - 1] ?? `${enumVariable(type).name}_${rank}`;
  }

  /** The members that a cell lists, as in `1, 5` or `{ann; bob}`; or nothing, if it holds one value. */
  split(cell: Cell, type: Type | undefined, table: Table): string[] | Refusal | undefined {
    if (typeof cell !== "string" || !/[,;\n[{]/.test(cell) || !type || !isScalar(type)) return undefined;
    if (type.op === "TInt" && /^-?[1-9]\d{0,2}(,\d{3}){2,}$/.test(cell.trim())) {
      return new Refusal(`${quote(cell)} may be one number or several`, "remove the commas, or put a space after each");
    }
    // 1,5 is a decimal number in half the world.
    const isOne = type.op === "TInt"
      ? /^-?(\d+,\d+|[\d,]*\.[\d.,]*)$/.test(cell.trim())
      : !(this.scalar(cell, type, table, 0, 0, true) instanceof Refusal);
    if (isOne) return undefined;
    const inside = cell.trim().replace(/^\[(.*)\]$|^\{(.*)\}$/s, "$1$2");
    const pieces = inside.match(/[;\n]/.test(inside) ? /"[^"]*"|[^;\n\s][^;\n]*/g : /"[^"]*"|[^,\s][^,]*/g) ?? [];
    return pieces.map((piece) => piece.trim().replace(/^"(.*)"$/s, "$1"));
  }

  private scalar(cell: Cell, type: Type, table: Table, row: number, column: number, isTrial = false): Datum | Refusal {
    if (type.op !== "TEnum") {
      const scalar = type.op === "TInt" ? readInteger(cell) : readBoolean(cell);
      return scalar instanceof Refusal ? scalar : { row, column, scalar, rank: Number(scalar) };
    }
    const variable = enumVariable(type);
    if (this.specification.enums.get(variable)!.unnamed) {
      const [, name, number] = /^(?:(.*)_)?([1-9]\d{0,14})$/s.exec(textOf(cell)) ?? [];
      return number && (name ?? variable.name).toLowerCase() === variable.name.toLowerCase()
        ? { row, column, scalar: `${variable.name}_${number}`, rank: Number(number) }
        : new Refusal(`${quote(cell)} is not a member of \`${variable.name}\``, `write ${variable.name}_1 and so on`);
    }
    const members = this.members.get(variable);
    const rank = members?.read(cell, table) ?? UNLISTED;
    if (typeof rank === "number") return { row, column, scalar: members!.names[rank - 1], rank };
    if (isTrial || this.strictness !== "spelling") return rank;
    return { row, column, scalar: nameOf(cell), rank: Infinity };
  }

  /** A collection in one cell: its JSON, or a list of scalars. */
  private collection(cell: Cell, type: Type, table: Table, row: number, column: number): Datum | Refusal {
    const text = textOf(cell);
    const refusal = new Refusal(
      `${quote(cell)} is not a \`${printType(type)}\``,
      "write it as a JSON parameter file would, or give it a table of its own",
    );
    const convert = (value: Value, type: Type): Datum => {
      const { op, args } = type;
      const isObject = typeof value === "object";
      if (value === null || isObject === isScalar(type)) throw refusal;
      if (!isObject) {
        const datum = this.scalar(typeof value === "bigint" ? String(value) : value, type, table, row, column);
        if (datum instanceof Refusal) throw datum;
        return datum;
      }
      const composite = (items: Datum["items"], keys?: Datum[]): Datum => ({ row, column, items, keys });
      const entries = Object.entries(value);
      if (op === "TRecord" || op === "TVariant") {
        const fields = new Map(entries);
        const items = partTypes(type).map((part, i) => {
          const field = fields.get(fieldName(args[i]));
          return field === undefined ? undefined : convert(field, part);
        });
        const wanted = op === "TRecord" ? args.length : 1;
        if (fields.size !== wanted || items.filter(Boolean).length !== wanted) throw refusal;
        return composite(items);
      }
      if (op === "TFunction" || op === "TMatrix" && !Array.isArray(value)) {
        const pairs = (Array.isArray(value) ? value : entries).map((pair) =>
          convert(pair, { op: "TTuple", args }).items!
        )
          .sort(([a], [b]) => (a!.rank ?? 0) - (b!.rank ?? 0));
        return composite(pairs.map(([, image]) => image), pairs.map(([key]) => key!));
      }
      if (!Array.isArray(value) || op === "TTuple" && value.length !== args.length) throw refusal;
      const element: Type = op === "TPartition" || op === "TPermutation" ? { op: "TSet", args } : args.at(-1)!;
      return composite(value.map((item, i) => convert(item, op === "TTuple" ? args[i] : element)));
    };
    try {
      const value = parsedJson(text) ?? this.split(cell, type.args.at(-1), table) ?? (text ? [text] : []);
      return value instanceof Refusal ? value : convert(value, type);
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }
}

function parsedJson(text: string): Value | undefined {
  if (!/^[[{]/.test(text) || text === "{}") return undefined;
  try {
    return fromJson(text);
  } catch {
    return undefined;
  }
}

/** Works out which givens or finds a table holds, and in which of the three forms. */
import type { CellReader } from "./cell-reader.ts";
import { candidatesOf, Headed } from "./columns.ts";
import { byPosition, headerOrGrid } from "./named-table.ts";
import { readBoolean } from "./scalars.ts";
import { type Column, innermost, isScalar, type Subject } from "./shape.ts";
import { headerKey, listed, Names, nearName, suggestion } from "./spelling.ts";
import { columnLetters, filledColumns, type Table, textOf } from "./table.ts";
import { rowView, type View } from "./view.ts";

const NAME_AND_VALUE: readonly Column[] = [
  { name: "name", aliases: ["parameter", "given", "setting"] },
  { name: "value", aliases: [] },
];

export class Survey {
  /** Tables that hold a subject, but so that it cannot be read. That has been reported. */
  readonly spoilt = new Set<Subject>();
  /** The names of the tables and columns that were skipped. */
  readonly skipped: string[] = [];
  readonly names: Names<Subject>;
  private readonly subjects: readonly Subject[];
  private readonly reader: CellReader;
  private readonly noun: string;

  constructor(subjects: readonly Subject[], reader: CellReader, noun: "given" | "find") {
    this.subjects = subjects;
    this.names = new Names(subjects);
    this.reader = reader;
    this.noun = noun;
  }

  /** What a table holds, apart from members. `listing` is the view of those that it lists, if any. */
  viewsOf(table: Table, listing: View | undefined, otherwise?: Subject): View[] {
    const candidates = candidatesOf(table);
    const owner = this.ownerOf(table);
    const pairs = listing ? undefined : candidates.find((each) => this.isNamesAndValues(each));
    if (pairs && (!owner || owner.shape.kind === "value")) return this.scalars(pairs);
    if (owner && !owner.isType) return candidates.length > 0 ? this.named(owner, candidates) : [];
    const count = (each: Headed) => each.columns.filter((at) => this.names.find(each.header(at))).length;
    const naming = candidates.filter((each) => count(each) > 0);
    const headed = listing
      ? new Headed(table, listing.header.row)
      : naming.find((each) => each.columns.length > 1) ?? naming.find((each) => each.isWide) ?? naming[0];
    if (otherwise && candidates.length > 0 && count(headed ?? candidates[0]) < 2) {
      return this.named(otherwise, candidates);
    }
    if (headed) {
      const used = new Set(listing ? [listing.header.column] : []);
      const views = this.byHeaders(headed, used);
      if (views.length > 0 || listing || used.size > 0) return this.concluded(headed, used, views);
    }
    if (candidates.length === 0) return [];
    if (owner && !this.reader.members.has(owner.variable)) {
      this.spoilt.add(owner);
      const hint = `put \`${owner.name}\` above them, so that the first is not taken for a header`;
      return this.reader.faults.add({ table }, `no column is headed \`${owner.name}\`, for its members`, hint) ?? [];
    }
    this.skipped.push(table.name, ...headed?.columns.map((at) => headed.header(at)) ?? []);
    const why = owner
      ? `the members of \`${owner.name}\` are listed elsewhere`
      : `it is not named after a ${this.noun}, and has no column for one`;
    this.reader.faults.note(
      { table },
      `this table is skipped, since ${why}`,
      owner ? undefined : suggestion(table.name, this.subjects.map(({ name }) => name)),
    );
    return [];
  }

  /** The subject that a table is named after, as `need.csv` is. Spreadsheets save a sheet as `ward-need.csv`. */
  ownerOf(table: Table): Subject | undefined {
    const owner = this.names.find(table.name) ?? this.names.find(table.name.replace(/^.*[.-]/, ""));
    if (!owner || owner.isType || headerKey(owner.columns[0].name) === headerKey(owner.name)) return owner;
    // A sheet `Machine` that describes each machine is not the table of a given `machine`.
    const isAboutDomain = candidatesOf(table).some((each) => {
      const first = each.header(each.columns[0]);
      return headerKey(first) === headerKey(owner.name) && each.columns.slice(1).some((at) => {
        const subject = this.names.find(each.header(at));
        return subject && subject !== owner && headerKey(subject.columns[0].name) === headerKey(first);
      });
    });
    return isAboutDomain ? undefined : owner;
  }

  /** The first form. */
  private named(subject: Subject, candidates: readonly Headed[]): View[] {
    const { columns } = subject;
    const headed = headerOrGrid(subject, candidates, this.reader);
    if (!(headed instanceof Headed)) return [headed];
    const plain = headed.columns.filter((at) => [undefined, subject].includes(this.names.find(headed.header(at))));
    const flag = this.flagOf(subject, headed, plain);
    const found = headed.byName(columns, headed.columns.filter((at) => at !== flag));
    // A key may be headed like any given, but the column of another given is never this one's value.
    const spare = headed.columns.filter((at) => at !== flag && !found.includes(at));
    const free = spare.filter((at) =>
      plain.includes(at) || at === headed.columns[0] && found[0] < 0 && columns.length > 1
    );
    if (!byPosition(subject, headed, found, free, this.reader)) {
      this.spoilt.add(subject);
      return [];
    }
    for (const column of flag < 0 && innermost(subject.shape).kind === "members" ? free : []) {
      const saysNo = (row: number) => readBoolean(headed.table.rows[row]![column] ?? false) === false;
      if (
        found.includes(column) || !headed.isYesOrNo(column) || !headed.body.some(saysNo) ||
        headed.body.every((row) => headed.table.rows[row]![column] === undefined)
      ) continue;
      this.reader.faults.add(
        { table: headed.table, row: Math.max(0, headed.row), column },
        `this column of yes and no may say which rows belong to \`${subject.name}\``,
        `head it \`${subject.name}\` if it does, and remove it if it does not`,
      );
    }
    const used = new Set([...found, flag]);
    const view = rowView(subject, headed, flag < 0 ? found : [...found, flag]);
    return this.concluded(headed, used, [view, ...this.byHeaders(headed, used, subject)]);
  }

  /** In the table of a set, the column of yes and no that is headed like the set and follows the members; or -1. */
  private flagOf({ name, shape, columns }: Subject, headed: Headed, among: readonly number[]): number {
    if (innermost(shape).kind !== "members") return -1;
    const [at] = headed.byName([{ name, aliases: ["value"] }], among);
    const hasOthers = among.indexOf(at) >= columns.length ||
      !headed.byName(columns, headed.columns.filter((other) => other !== at)).includes(-1);
    return at >= 0 && hasOthers && (headed.isYesOrNo(at) || !headed.byName(columns).includes(at)) ? at : -1;
  }

  /** A given may be called `value` too, and then the names below decide. */
  private isNamesAndValues(headed: Headed): boolean {
    const found = headed.byName(NAME_AND_VALUE);
    return !found.includes(-1) && (!headed.columns.some((at) => this.names.find(headed.header(at))) ||
      headed.sample.some((row) => this.names.find(textOf(headed.table.rows[row]![found[0]]))));
  }

  /** The second form: each header that names a subject, with the first columns as its keys. */
  private byHeaders(headed: Headed, used: Set<number>, owner?: Subject): View[] {
    const [first] = headed.columns;
    const owners = new Map(headed.columns.map((at) => [at, this.names.find(headed.header(at))]));
    const keyNames = new Set(
      [...owners].flatMap(([at, subject]) => at > first && subject ? subject.columns.slice(0, -1) : []).map((
        { name },
      ) => name),
    );
    const views: View[] = [];
    for (const [at, subject] of owners) {
      if (!subject || subject.isType || subject === owner || used.has(at)) continue;
      const { columns, shape } = subject;
      const before = headed.columns.filter((other) => other < at);
      // `Machine` heads a key even where a given is called `machine`.
      if (keyNames.has(headed.header(at))) continue;
      const isKeyedFurtherOn = () =>
        !headed.byName(columns.slice(0, Math.max(1, columns.length - 1)), headed.columns.slice(1)).includes(-1);
      if (at === first && headed.columns.length > 1 && shape.kind !== "value" && !isKeyedFurtherOn()) continue;
      const keysOf = (wanted: readonly Column[]): number[] | undefined => {
        const found = headed.byName(wanted, headed.columns.filter((other) => other !== at));
        const free = before.filter((other) => !found.includes(other) && (other === first || !owners.get(other)));
        const needed = wanted.filter(({ isOptional }, i) => found[i] < 0 && !(isOptional && i > 0)).length;
        if (free.length < needed) return undefined;
        return found.map((other, i) => other >= 0 || wanted[i].isOptional && i > 0 ? other : free.shift()!);
      };
      const last = innermost(shape);
      const mayBeFlag = last.kind === "members" && last.type.op !== "TMSet" &&
        (shape === last || headed.isYesOrNo(at) && !headed.byName(columns, before).includes(-1));
      const keys = (mayBeFlag ? keysOf(columns) : undefined) ??
        (typeof last.cells === "number" ? keysOf(columns.slice(0, -1)) : undefined);
      for (const column of [at, ...keys ?? []]) used.add(column);
      if (keys) views.push(rowView(subject, headed, [...keys, at]));
      else {
        this.spoilt.add(subject);
        this.reader.faults.add(
          { table: headed.table, row: headed.row, column: at },
          `\`${subject.name}\` cannot be read from this column`,
          `give it a table called \`${subject.name}\`, with the headers ${listed(columns.map(({ name }) => name))}`,
        );
      }
    }
    return views;
  }

  /** The third form. A value that is no scalar is written in its one cell. */
  private scalars(headed: Headed): View[] {
    const { table } = headed;
    const [nameAt, column] = headed.byName(NAME_AND_VALUE);
    const views = headed.body.flatMap((row): View[] => {
      const name = textOf(table.rows[row]![nameAt]);
      const found = this.names.find(name);
      if (!found || found.isType) {
        this.skipped.push(name);
        const hint = found
          ? "list its members in a table of their own"
          : suggestion(name, this.subjects.map((each) => each.name));
        this.reader.faults.note(
          { table, row, column: nameAt },
          `this row is skipped, since it names no ${this.noun} with a value`,
          hint,
        );
        return [];
      }
      const { type } = found.variable;
      const subject: Subject = isScalar(type) ? found : {
        ...found,
        columns: [{ name: found.name, aliases: [], type }],
        shape: { kind: "value", type, from: 0, cells: 0 },
      };
      const header = { table, row, column };
      return [{ subject, table, header, size: 1, hasFlag: false, rowOf: () => row, columnOf: () => column }];
    });
    return this.concluded(headed, new Set([nameAt, column]), views);
  }

  /** Notes the columns that were not used, and refuses a repeated header and a row of a CSV file that is too long. */
  private concluded(headed: Headed, used: ReadonlySet<number>, views: View[]): View[] {
    const { table, row } = headed;
    const { faults } = this.reader;
    const width = table.spanOf ? table.rows[row + Number(!headed.hasHeader)]!.length : Infinity;
    for (const each of headed.body) {
      const column = table.rows[each]!.length > width
        ? filledColumns(table.rows[each]).find((at) => at >= width)
        : undefined;
      if (column === undefined) continue;
      const hint = "put quotes around a cell that holds the separator, or add a header for the column";
      faults.add({ table, row: each, column }, "this row has more cells than the header", hint);
    }
    const taken = new Set(headed.columns.filter((at) => used.has(at)).map((at) => headerKey(headed.header(at))));
    const unused = headed.columns.filter((at) => !used.has(at));
    for (const column of unused.filter((at) => headed.hasHeader && taken.has(headerKey(headed.header(at))))) {
      faults.add({ table, row, column }, `two columns are headed \`${headed.header(column)}\``, "keep one of them");
    }
    const names = [...unused, ...headed.unheaded(used).filter((at) => at < width)].map((at) =>
      headed.header(at) || columnLetters(at)
    );
    if (names.length === 0) return views;
    this.skipped.push(...names);
    const wanted = this.subjects.map(({ name }) => name);
    const misspelt = names.find((name) => !this.names.find(name) && nearName(name, wanted));
    const message = names.length > 1
      ? `the columns ${listed(names)} are skipped`
      : `the column ${listed(names)} is skipped`;
    faults.note({ table }, message, misspelt && `should \`${misspelt}\` be \`${nearName(misspelt, wanted)}\`?`);
    return views;
  }
}

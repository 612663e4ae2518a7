/** Works out which givens or finds a table holds, and in which of the three forms. */
import type { CellReader } from "./cell-reader.ts";
import { candidatesOf, Headed } from "./columns.ts";
import { readBoolean } from "./scalars.ts";
import { type Column, innermost, isScalar, type Subject } from "./shape.ts";
import { headerKey, listed, Names, nearName, suggestion } from "./spelling.ts";
import { columnLetters, filledColumns, type Table, textOf } from "./table.ts";
import type { View } from "./value-reader.ts";
import { enumVariable } from "../check/types.ts";

const NAME_AND_VALUE: readonly Column[] = [
  { name: "name", aliases: ["parameter", "given", "setting"] },
  { name: "value", aliases: [] },
];

/** `columns` has the table's column for each of the subject's, and then for the flag if there is one. */
function rowView(subject: Subject, headed: Headed, columns: readonly number[]): View {
  const { table, body } = headed;
  return {
    subject,
    table,
    header: { table, row: headed.row + Number(!headed.hasHeader), column: columns.at(-1)! },
    size: body.length,
    hasFlag: columns.length > subject.columns.length,
    rowOf: (entry) => body[entry],
    columnOf: (_, column) => columns[column],
  };
}

/** How many of a subject's columns are keys, if what is left fits in one cell of a grid. */
function gridKeys({ shape, columns }: Subject): number {
  const last = innermost(shape);
  if (last.kind === "members") return last.type.op === "TMSet" ? 0 : columns.length;
  return typeof last.cells === "number" ? columns.length - 1 : 0;
}

export class Survey {
  /** Tables that hold a subject, but so that it cannot be read. That has been reported. */
  readonly spoilt = new Set<Subject>();
  /** The names of the tables and columns that were skipped. */
  readonly skipped: string[] = [];
  private readonly subjects: readonly Subject[];
  private readonly names: Names<Subject>;
  private readonly reader: CellReader;
  private readonly noun: string;

  constructor(subjects: readonly Subject[], reader: CellReader, noun: "given" | "find") {
    this.subjects = subjects;
    this.names = new Names(subjects);
    this.reader = reader;
    this.noun = noun;
  }

  /** The tables that could list the members of an enumerated type, the likeliest first. */
  listingsOf(type: Subject, tables: readonly Table[]): View[] {
    const ranked = tables.flatMap((table) => {
      const owner = this.ownerOf(table);
      const candidates = candidatesOf(table);
      const [column] = type.columns;
      const keyOf = (each: Headed) =>
        owner === type
          ? each.byName([column])[0]
          : each.byName([{ ...column, aliases: [] }], each.columns.slice(0, 1))[0];
      const headed = this.lastTitle(
        candidates.filter((each) => keyOf(each) >= 0 && (each.isWide || each.columns.length > 1)),
        candidates,
      );
      if (!headed) return [];
      const others = headed.columns.filter((at) => at !== keyOf(headed));
      const describes = others.some((at) => {
        const subject = this.names.find(headed.header(at));
        const key = subject?.columns[0].type;
        return subject && !subject.isType && key?.op === "TEnum" && enumVariable(key) === type.variable &&
          (subject.columns.length === 1 || subject.shape.kind === "keyed" && subject.columns.length === 2);
      });
      // A table of records has a row for each member too, unlike that of a set or of a function of two keys.
      const isOwnersKey = owner?.shape.kind === "keyed" && owner.shape.isTotal && owner.shape.key === 0 &&
        owner.shape.inner.kind === "value" && owner.columns[0].name === type.name;
      const isBare = !owner && !others.some((at) => this.names.find(headed.header(at)));
      const rank = owner === type ? 0 : describes || isOwnersKey ? 1 : isBare ? 2 : -1;
      return rank < 0 ? [] : [{ rank, view: rowView(type, headed, [keyOf(headed)]) }];
    });
    const isEmpty = ({ view }: { view: View }) => Number(view.size === 0);
    return ranked.sort((a, b) => isEmpty(a) - isEmpty(b) || a.rank - b.rank || b.view.size - a.view.size).map((
      { view },
    ) => view);
  }

  /** What a table holds, apart from members. `listing` is the view of those that it lists, if any. */
  viewsOf(table: Table, listing: View | undefined, otherwise?: Subject): View[] {
    const candidates = candidatesOf(table);
    const owner = this.ownerOf(table);
    if (owner && !owner.isType) return candidates.length > 0 ? this.named(owner, candidates) : [];
    const pairs = candidates.find((each) => !each.byName(NAME_AND_VALUE).includes(-1));
    if (pairs && !listing && !pairs.columns.some((at) => this.names.find(pairs.header(at)))) return this.scalars(pairs);
    const count = (each: Headed) => each.columns.filter((at) => this.names.find(each.header(at))).length;
    const naming = candidates.filter((each) => count(each) > 0);
    const headed = listing
      ? new Headed(table, listing.header.row)
      : this.lastTitle(naming.filter((each) => each.isWide || each.columns.length > 1), candidates) ?? naming[0];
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
    this.skipped.push(table.name);
    const hint = suggestion(table.name, this.subjects.map(({ name }) => name));
    this.reader.faults.note({ table }, `this table is skipped, since it gives no ${this.noun} a value`, hint);
    return [];
  }

  /** The subject that a table is named after, as `need.csv` and `ward.solution.roster.csv` are. */
  private ownerOf(table: Table): Subject | undefined {
    const owner = this.names.find(table.name) ?? this.names.find(table.name.replace(/^.*(\.| - )/, ""));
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

  /** The first of these rows, unless it is one word and the next row is among them too: then it is a title. */
  private lastTitle(matching: readonly Headed[], candidates: readonly Headed[]): Headed | undefined {
    const [first, second] = matching;
    const isTitle = second && first.columns.length === 1 &&
      (second.columns.length > 1 ||
        candidates.indexOf(second) === candidates.indexOf(first) + 1 &&
          !second.byName([{ name: first.header(first.columns[0]), aliases: [] }]).includes(-1));
    return isTitle ? second : first;
  }

  /** The first form. */
  private named(subject: Subject, candidates: readonly Headed[]): View[] {
    const { columns } = subject;
    const { reader } = this;
    const { table } = candidates[0];
    const least = columns.filter(({ isOptional }) => !isOptional).length;
    const dataIn = (each: Headed, filled = each.columns) => {
      const wanted = filled.length < columns.length ? columns.filter(({ isOptional }) => !isOptional) : columns;
      return wanted.filter((column, i) => reader.fits(table.rows[each.row]![filled[i]], column, table)).length;
    };
    const isNamed = (each: Headed) => each.byName(columns).every((at, i) => at >= 0 || columns[i].isOptional);
    const named = candidates.filter((each) => isNamed(each) && (each.isWide || each.columns.length > 1));
    // In a single column, a title that names the subject looks like its header.
    let headed = named[0]?.columns.length === 1 && named[1] && dataIn(named[1]) === 0 ? named[1] : named[0];
    for (const each of headed ? [] : candidates) {
      const grid = this.grid(subject, each);
      if (grid) return [grid];
      if (each.columns.length < least || !each.isWide) continue;
      const next = candidates[candidates.indexOf(each) + 1];
      const isTitle = next && next.columns.length >= each.columns.length && dataIn(next) === 0 &&
        candidates.some((later) => later.row > next.row && dataIn(later) > 0);
      const isData = dataIn(each) > 0 && each.byName(columns).every((at) => at < 0) || this.isMisspelt(each, columns);
      if (isTitle && !isData) continue;
      headed = isData ? new Headed(table, each.row, false) : each;
      break;
    }
    headed ??= candidates.find((each) => each.isWide)!;
    const others = headed.columns.filter((at) => ![undefined, subject].includes(this.names.find(headed.header(at))));
    const found = headed.byName(columns);
    const spare = headed.columns.filter((at) => !found.includes(at));
    const flag = innermost(subject.shape).kind === "members" && !found.includes(-1)
      ? headed.byName([{ name: subject.name, aliases: ["value"] }], spare)[0]
      : -1;
    const plain = spare.filter((at) => !others.includes(at));
    const open = found.filter((at, i) => at < 0 && !columns[i].isOptional).length;
    if (!this.byPosition(subject, headed, found, plain.length >= open ? plain : spare)) return [];
    const used = new Set([...found, flag]);
    const view = rowView(subject, headed, flag < 0 ? found : [...found, flag]);
    return this.concluded(headed, used, [view, ...this.byHeaders(headed, used, subject)]);
  }

  /** Whether the only cell of a row is rather a misspelt member than a header. */
  private isMisspelt(headed: Headed, [{ type }, ...others]: readonly Column[]): boolean {
    const members = others.length === 0 && type?.op === "TEnum" && this.reader.members.get(enumVariable(type));
    const text = headed.header(headed.columns[0]);
    return members ? !nearName(text, [members.type]) && nearName(text, members.names) !== undefined : false;
  }

  /** Fills the gaps in `found` from the columns that are `free`, in order, unless there is doubt. */
  private byPosition(subject: Subject, headed: Headed, found: number[], free: readonly number[]): boolean {
    const { columns } = subject;
    const gaps = found.flatMap((at, i) => at < 0 ? [i] : []);
    const needed = gaps.filter((i) => !columns[i].isOptional);
    const fields = needed.filter((i) => columns[i].isField).map((i) => columns[i].name);
    const isApt = (at: number) => gaps.some((i) => headed.holds(at, columns[i], this.reader));
    const apt = free.length > needed.length && headed.body.length > 0 ? free.filter(isApt) : free;
    const filled = [gaps, needed].find((each) => each.length === apt.length);
    if (gaps.length === 0 || filled && fields.length === 0) {
      filled?.forEach((i, position) => found[i] = apt[position]);
      return true;
    }
    this.spoilt.add(subject);
    const place = { table: headed.table, row: headed.row + Number(!headed.hasHeader) };
    const missing = fields.length > 0 ? fields : (needed.length > 0 ? needed : gaps).map((i) => columns[i].name);
    const headers = free.map((at) => headed.header(at));
    const near = missing.flatMap((name) =>
      nearName(name, headers) === undefined ? [] : [`should \`${nearName(name, headers)}\` be \`${name}\`?`]
    );
    const grid = gridKeys(subject) > 1
      ? `, or be a grid with each \`${columns[gridKeys(subject) - 1].name}\` along the top`
      : "";
    const hint = near[0] ?? `the table should have the headers ${listed(columns.map(({ name }) => name))}${grid}`;
    this.reader.faults.add(place, `\`${subject.name}\` needs a column headed ${listed(missing)}`, hint);
    return false;
  }

  /** The view of a grid, if this row has the labels of one. The last key runs along the top, or of two the first. */
  private grid(subject: Subject, headed: Headed): View | undefined {
    const count = gridKeys(subject);
    if (count < 2 || !headed.isWide) return undefined;
    const { table, row, sample } = headed;
    const keys = subject.columns.slice(0, count);
    const left = Math.min(headed.columns[0], ...sample.slice(0, 1).map((each) => filledColumns(table.rows[each])[0]));
    const labels = headed.columns.filter((at) => at >= left + count - 1);
    const fits = (at: number, key: Column) => this.reader.fits(table.rows[row]![at], key, table);
    const corner = headerKey(headed.header(left).split(/[\\/]/)[0]);
    const ways = (count === 2 ? [1, 0] : [count - 1]).filter((top) =>
      labels.length > 0 && 2 * labels.filter((at) => fits(at, keys[top])).length >= labels.length
    );
    const across = ways.length > 1 && corner === headerKey(keys[1].name) ? 0 : ways[0];
    // Without a header, a table's first row is all data, and so has something other than a label in its corner.
    const isData = keys.some((key) => fits(left, key)) &&
      (headed.columns.length <= subject.columns.length || keys[0].type?.op === "TInt");
    if (across === undefined || isData) return undefined;
    const down = keys.filter((_, i) => i !== across);
    const sides = down.map((_, i) => left + i);
    const named = headed.byName(down, sides);
    const columns = (named.includes(-1) ? sides : named).toSpliced(across, 0, -1);
    const { body } = headed;
    for (const at of this.unheaded(headed, new Set(sides))) {
      this.reader.faults.add(
        { table, row, column: at },
        "this column of the grid has no label",
        `give it a \`${keys[across].name}\``,
      );
    }
    return {
      subject,
      table,
      header: { table, row, column: left },
      size: body.length * labels.length,
      hasFlag: count === subject.columns.length,
      rowOf: (entry, column) => column === across ? row : body[Math.floor(entry / labels.length)],
      columnOf: (entry, column) =>
        column === across || column >= count ? labels[entry % labels.length] : columns[column],
    };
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
      if (keyNames.has(headed.header(at)) || at === first && headed.columns.length > 1 && shape.kind !== "value") {
        continue;
      }
      const keysOf = (wanted: readonly Column[]): number[] | undefined => {
        const found = headed.byName(wanted, headed.columns.filter((other) => other !== at));
        const free = before.filter((other) => !found.includes(other) && (other === first || !owners.get(other)));
        const needed = wanted.filter(({ isOptional }, i) => found[i] < 0 && !(isOptional && i > 0)).length;
        if (free.length < needed) return undefined;
        return found.map((other, i) => other >= 0 || wanted[i].isOptional && i > 0 ? other : free.shift()!);
      };
      const last = innermost(shape);
      const isYesOrNo = headed.sample.every((row) =>
        typeof readBoolean(headed.table.rows[row]![at] ?? false) === "boolean"
      );
      const mayBeFlag = last.kind === "members" && last.type.op !== "TMSet" &&
        (shape === last || isYesOrNo && !headed.byName(columns, before).includes(-1));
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

  /** The columns that hold something, but have no header and no use. */
  private unheaded({ table, columns, body }: Headed, used: ReadonlySet<number>): number[] {
    const known = new Set([...columns, ...used]);
    const isSolid = columns.at(-1) === columns.length - 1;
    const found = new Set<number>();
    for (const row of body) {
      const cells = table.rows[row]!;
      for (let at = isSolid ? columns.length : 0; at < cells.length; at++) {
        if (cells[at] !== undefined && !known.has(at)) found.add(at);
      }
    }
    return [...found];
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
    const names = [...unused, ...this.unheaded(headed, used).filter((at) => at < width)].map((at) =>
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

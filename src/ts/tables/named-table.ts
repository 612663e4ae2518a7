/** Finds the header and the columns of a table that is named after its subject, whatever its headers say. */
import { enumVariable } from "../check/types.ts";
import type { CellReader } from "./cell-reader.ts";
import { Headed } from "./columns.ts";
import { gridKeys, gridView } from "./grid.ts";
import type { Column, Subject } from "./shape.ts";
import { listed, nearName } from "./spelling.ts";
import type { View } from "./view.ts";

/** The row that names the columns, or the labels of a grid; or else the row above the data, which may be none. */
export function headerOrGrid(subject: Subject, candidates: readonly Headed[], reader: CellReader): Headed | View {
  const [{ columns }, { table }] = [subject, candidates[0]];
  const least = columns.filter(({ isOptional }) => !isOptional).length;
  const dataIn = (each: Headed, filled = each.columns) => {
    const wanted = filled.length < columns.length ? columns.filter(({ isOptional }) => !isOptional) : columns;
    return wanted.filter((column, i) => reader.fits(table.rows[each.row]![filled[i]], column, table)).length;
  };
  const isNamed = (each: Headed) => each.byName(columns).every((at, i) => at >= 0 || columns[i].isOptional);
  // Further down, a member that is spelled like a header is still a member.
  const isAmongData = (each: Headed, i: number) => i > 0 && dataIn(each) > 0 && dataIn(candidates[i - 1]) > 0;
  const named = candidates.filter((each, i) => isNamed(each) && each.mayBeHeader && !isAmongData(each, i));
  // In a single column, a title that names the subject looks like its header.
  let headed = named[0]?.columns.length === 1 && named[1] && dataIn(named[1]) === 0 ? named[1] : named[0];
  for (const each of headed ? [] : candidates) {
    const grid = gridView(subject, each, reader);
    if (grid) return grid;
    if (each.columns.length < least || !each.isWide) continue;
    const next = candidates[candidates.indexOf(each) + 1];
    const isTitle = next && next.columns.length >= each.columns.length && dataIn(next) === 0 &&
      candidates.some((later) => later.row > next.row && dataIn(later) > 0);
    const isData = dataIn(each) > 0 && each.byName(columns).every((at) => at < 0) || isMisspelt(each, columns, reader);
    if (isTitle && !isData) continue;
    headed = isData ? new Headed(table, each.row, false) : each;
    break;
  }
  return headed ?? candidates.find((each) => each.isWide)!;
}

/** Whether the only cell of a row is rather a misspelt member than a header. */
function isMisspelt(headed: Headed, [{ type }, ...others]: readonly Column[], reader: CellReader): boolean {
  const members = others.length === 0 && type?.op === "TEnum" && reader.members.get(enumVariable(type));
  const text = headed.header(headed.columns[0]);
  return members ? !nearName(text, [members.type]) && nearName(text, members.names) !== undefined : false;
}

/** Fills the gaps in `found` from the columns that are `free`, in order, or reports why it cannot. */
export function byPosition(
  subject: Subject,
  headed: Headed,
  found: number[],
  free: readonly number[],
  reader: CellReader,
): boolean {
  const { columns } = subject;
  const gaps = found.flatMap((at, i) => at < 0 ? [i] : []);
  const needed = gaps.filter((i) => !columns[i].isOptional);
  const fields = needed.filter((i) => columns[i].isField).map((i) => columns[i].name);
  const isApt = (at: number) => gaps.some((i) => headed.holds(at, columns[i], reader));
  const apt = free.length > needed.length && headed.body.length > 0 ? free.filter(isApt) : free;
  const filled = [gaps, needed].find((each) => each.length === apt.length);
  if (gaps.length === 0 || filled && fields.length === 0) {
    filled?.forEach((i, position) => found[i] = apt[position]);
    return true;
  }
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
  reader.faults.add(place, `\`${subject.name}\` needs a column headed ${listed(missing)}`, hint);
  return false;
}

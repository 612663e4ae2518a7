/** Finds the table that lists the members of a given enumerated type, and reads them. */
import { enumVariable } from "../check/types.ts";
import { candidatesOf, type Headed } from "./columns.ts";
import { withIsoDates } from "./dates.ts";
import type { Faults } from "./faults.ts";
import { nameOf, quote } from "./scalars.ts";
import type { Subject } from "./shape.ts";
import { headerKey } from "./spelling.ts";
import type { Survey } from "./survey.ts";
import type { Table } from "./table.ts";
import { cellOf, rowView, type View } from "./view.ts";

/** Whether a subject has at most a row for each member of the type. */
function isKeyedBy({ isType, columns: [{ type: key }, ...rest], shape }: Subject, type: Subject): boolean {
  const hasOneKey = shape.kind === "keyed" ? shape.key === 0 && shape.inner.kind === "value" : rest.length === 0;
  return !isType && hasOneKey && key?.op === "TEnum" && enumVariable(key) === type.variable;
}

function listingIn(table: Table, type: Subject, survey: Survey): { view: View; rank: number }[] {
  const owner = survey.ownerOf(table);
  const column = owner === type ? type.columns[0] : { ...type.columns[0], aliases: [] };
  const keyOf = (each: Headed) => each.byName([column])[0];
  const candidates = candidatesOf(table);
  const [first, second] = candidates.filter((each) => keyOf(each) >= 0 && each.mayBeHeader);
  if (!first) return [];
  // A title such as `Nurses` looks like a header too.
  const isTitle = first.columns.length === 1 && second && (second.columns.length > 1 ||
    second === candidates[candidates.indexOf(first) + 1] &&
      (second.row > first.row + 1 || first.header(keyOf(first)) !== type.name ||
        second.header(keyOf(second)) === type.name));
  const headed = isTitle ? second : first;
  const key = keyOf(headed);
  const others = headed.columns.flatMap((at) => at !== key && survey.names.find(headed.header(at)) || []);
  const isOwnersKey = owner && owner.shape.kind === "keyed" && owner.shape.isTotal && isKeyedBy(owner, type);
  // The reasons to believe that the column has each member once, the best first.
  const claims = [
    owner === type,
    isOwnersKey || !owner && headed.columns.length === 1 || others.some((subject) => isKeyedBy(subject, type)),
    !owner && others.length === 0 && key === headed.columns[0],
  ];
  const rank = claims.indexOf(true);
  return rank < 0 ? [] : [{ rank, view: rowView(type, headed, [key]) }];
}

/** Of tables with an equal claim, the longest lists the members, and then the first. */
export function findListing(type: Subject, tables: readonly Table[], survey: Survey): View | undefined {
  const isEmpty = ({ size }: View) => Number(size === 0);
  return tables.flatMap((table) => listingIn(table, type, survey))
    .sort((a, b) => isEmpty(a.view) - isEmpty(b.view) || a.rank - b.rank || b.view.size - a.view.size)[0]?.view;
}

/** The members of an enumerated type, in the order of their rows. */
export function readListing(view: View, faults: Faults): readonly string[] {
  const { table } = view;
  const rows = new Map<string, number>();
  for (let entry = 0; entry < view.size; entry++) {
    const [cell, row, column] = [cellOf(view, entry, 0), view.rowOf(entry, 0), view.columnOf(entry, 0)];
    if (cell === undefined) continue;
    const name = nameOf(cell);
    if (typeof cell === "object" && "broken" in cell) {
      faults.add({ table, row, column }, `this cell holds ${cell.broken}`, cell.hint);
    } else if (rows.has(name)) {
      const message = `${quote(cell)} is listed twice as a member of \`${view.subject.name}\``;
      faults.add({ table, row, column }, message, `it is also in row ${rows.get(name)! + 1}`);
    } else rows.set(name, row);
  }
  const names = [...rows.keys()];
  const [{ name, aliases }] = view.subject.columns;
  if (names.length > 0 && [name, ...aliases].map(headerKey).includes(headerKey(names[0]))) {
    const place = { table, row: rows.get(names[0]), column: view.header.column };
    faults.note(place, `\`${names[0]}\` is taken for a member`, "if it is a header, remove the one above it");
  }
  const dated = withIsoDates(names);
  return dated === names || new Set(dated).size === names.length ? dated : names;
}

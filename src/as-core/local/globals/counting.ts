/** The globals on the values in a list, as conditions whose violation counts what is repeated, missing or too many. */
import { Op } from "../../generated/op";
import { Term } from "../../term/arena";
import { UNDEFINED } from "../../value/value";
import { open } from "../compile/choice";
import { matches, repeatsIn } from "../compile/collections";
import { context } from "../compile/context";
import { equalForms } from "../compile/equality";
import { compile } from "../compile/expressions";
import { compileList } from "../compile/lists";
import { fixedList } from "../compile/scalars";
import { sum } from "../network/arithmetic";
import { all, and, atMost, implies, not, same, some } from "../network/logic";
import { Form } from "../network/node";
import { Columns } from "./columns";

export function allDifferent(members: Term): Form {
  const list = compileList(members);
  return context.stuck ? UNDEFINED : atMost(repeatsIn(list), 0);
}

export function allDifferentExcept(members: Term, value: Term): Form {
  const list = compileList(members);
  const exempt = compile(value);
  if (context.stuck || exempt == UNDEFINED) return UNDEFINED;
  for (let i = 0; i < list.length; i++) list.guards[i] = and(list.guards[i], not(equalForms(list.members[i], exempt)));
  return atMost(repeatsIn(list), 0);
}

function countsHold(op: Op, members: Term, values: Term, counts: Term): Form {
  const list = compileList(members);
  const wanted = new Columns([values, counts]);
  if (context.stuck) return UNDEFINED;
  const parts = new Array<Form>(wanted.length);
  for (let i = 0; i < parts.length; i++) {
    const found = sum(matches(list.guards, list.members, wanted.members[0][i]));
    const count = wanted.members[1][i];
    const holds = op == Op.Gcc ? same(found, count) : op == Op.AtMost ? atMost(found, count) : atMost(count, found);
    parts[i] = implies(wanted.guards[i], holds);
  }
  return all(parts);
}

export function occurExactly(list: Term, values: Term, counts: Term): Form {
  return countsHold(Op.Gcc, list, values, counts);
}

export function occurAtLeast(list: Term, counts: Term, values: Term): Form {
  return countsHold(Op.AtLeast, list, values, counts);
}

export function occurAtMost(list: Term, counts: Term, values: Term): Form {
  return countsHold(Op.AtMost, list, values, counts);
}

export function isRowOf(list: Term, table: Term): Form {
  const entries = fixedList(list);
  const rows = compileList(table);
  const fits: Form[] = [];
  for (let i = 0; i < rows.length && context.proceed(entries.length); i++) {
    const row = open(rows.members[i]);
    if (!row.isWhole) return context.giveUp();
    if (row.length != entries.length) continue;
    const parts: Form[] = [rows.guards[i]];
    for (let j = 0; j < entries.length; j++) parts.push(equalForms(entries[j], row.members[j]));
    fits.push(all(parts));
  }
  return some(fits);
}

/** Which way the objectives pull the cells that they add up. */
import { cellOf, Form, hasKind, Kind, nodeOf } from "./form";
import { Instance } from "./instance";

export enum Pull {
  Down = -1,
  None = 0,
  Up = 1,
}

function notePulls(form: Form, sign: i64, pulls: StaticArray<i8>): void {
  if (hasKind(form, Kind.Cell)) pulls[cellOf(form).number] = <i8> (sign > 0 ? Pull.Down : Pull.Up);
  for (let i = 0; hasKind(form, Kind.Sum) && i < nodeOf(form).count; i++) {
    notePulls(nodeOf(form).arg(i), nodeOf(form).weight(i) > 0 ? sign : -sign, pulls);
  }
}

/** A `Pull` for each cell. Where objectives disagree, the first has its way. */
export function pullsOn(instance: Instance): StaticArray<i8> {
  const pulls = new StaticArray<i8>(instance.finds.cells.length);
  for (let i = instance.objectives.length - 1; i >= 0; i--) notePulls(instance.objectives[i], 1, pulls);
  return pulls;
}

/** Sets of sets that have to cover their values. Local search takes such a find for a partition, which is a guess. */
import { mark, release } from "../base/memory";
import { Domain, partitionsAmong } from "../eval/domain";
import { Op } from "../generated/op";
import { isKeyedSet } from "./normal/collections";
import { cellOf, Collection, collectionOf, Form, hasKind, isOpaque, Kind } from "./normal/form";
import { Instance } from "./normal/instance";
import { valueOf } from "./normal/value";

/** What becomes of one value, where the others are all in the first set. */
enum Place {
  WithTheRest,
  Nowhere,
  Alone,
}

function isSampleOfSets(form: Form): bool {
  if (!hasKind(form, Kind.Collection)) return false;
  const sets = collectionOf(form);
  if (sets.sort != Op.TSet || sets.members.length < 2 || !hasKind(sets.length, Kind.Cell)) return false;
  if (!hasKind(sets.members[0], Kind.Collection)) return false;
  const first = collectionOf(sets.members[0]);
  return first.sort == Op.TSet && isKeyedSet(first) && first.members.length > 1;
}

function arrange(sets: Collection, value: i32, place: Place): void {
  const rest = collectionOf(sets.members[0]).guards;
  const other = collectionOf(sets.members[1]).guards;
  cellOf(sets.length).value = place == Place.Alone ? 2 : 1;
  for (let i = 0; i < rest.length; i++) {
    cellOf(rest[i]).value = i64(i != value || place == Place.WithTheRest);
    cellOf(other[i]).value = i64(i == value && place == Place.Alone);
  }
}

/** For each statement, whether it holds of that arrangement. */
function truthsOf(instance: Instance, sets: Collection, value: i32, place: Place): bool[] {
  const truths = new Array<bool>(instance.steps.length).fill(true);
  arrange(sets, value, place);
  for (let i = 0; i < instance.conjuncts.length; i++) {
    const conjunct = instance.conjuncts[i];
    const start = mark();
    if (truths[conjunct.statement]) {
      truths[conjunct.statement] = !isOpaque(conjunct.form) && valueOf(conjunct.form) != 0;
    }
    release(start);
  }
  return truths;
}

/** The statements that ask for the first value and the last to be in some set, and do not mind which. */
function coveringStatements(instance: Instance, sets: Collection): bool[] {
  const isCovering = truthsOf(instance, sets, 0, Place.WithTheRest);
  const ends = [0, collectionOf(sets.members[0]).members.length - 1];
  for (let end = 0; end < ends.length; end++) {
    const without = truthsOf(instance, sets, ends[end], Place.Nowhere);
    const apart = truthsOf(instance, sets, ends[end], Place.Alone);
    for (let i = 0; i < isCovering.length; i++) if (without[i] || !apart[i]) isCovering[i] = false;
  }
  return isCovering;
}

/** The instance again with its one such find as a partition, and without the constraints that make it cover. */
export function withPartition(instance: Instance): Instance {
  const finds = instance.finds;
  const find = finds.forms.findIndex((form: Form) => isSampleOfSets(form));
  if (find < 0) return instance;
  const isCovering = coveringStatements(instance, collectionOf(finds.forms[find]));
  for (let i = 0; i < finds.cells.length; i++) finds.cells[i].value = finds.cells[i].low;
  if (!isCovering.includes(true)) return instance;
  const narrowed = new Array<Domain | null>(finds.forms.length);
  narrowed[find] = partitionsAmong(finds.domains[find]);
  return Instance.normalise(null, isCovering, true, narrowed);
}

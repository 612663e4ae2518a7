/** What the attributes of a binary relation ask of each pair, which is all that says that it orders its members. */
import { countValues } from "../../eval/counting";
import { Domain, Property } from "../../eval/domain";
import { Op } from "../../generated/op";
import { collectionOf, Form, hasKind, Kind } from "./form";
import { either } from "./logic";

function holdsConnex(domain: Domain): bool {
  if (domain.op == Op.DMatrix || domain.op == Op.DFunction) return holdsConnex(domain.element);
  return domain.op == Op.DRelation && domain.has(Property.Connex);
}

/** Adds the conditions of each connex relation in a find, or in its matrices and total functions. */
export function listConnections(form: Form, domain: Domain, conditions: Form[]): void {
  if (!holdsConnex(domain) || !hasKind(form, Kind.Collection)) return;
  const collection = collectionOf(form);
  if (domain.op != Op.DRelation && collection.isWhole) {
    for (let i = 0; i < collection.members.length; i++) {
      listConnections(collection.members[i], domain.element, conditions);
    }
  }
  if (domain.op != Op.DRelation || !collection.keys) return;
  const flags = collection.guards;
  const count = <i32> countValues(domain.element.parts[0]);
  for (let a = 0; a < count && count * count == flags.length; a++) {
    if (domain.has(Property.Reflexive)) conditions.push(flags[a * count + a]);
    for (let b = 0; b < a; b++) conditions.push(either(flags[b * count + a], flags[a * count + b]));
  }
}

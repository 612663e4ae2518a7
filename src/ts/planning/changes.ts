/** Lists how one plan differs from another. `distance.ts` counts the same in Essence, for a solver. */
import type { Specification } from "../check/mod.ts";
import { containsType, fieldsOf, INT, type Type, typeOf } from "../check/types.ts";
import type { Term } from "../core/term.ts";
import { toJson, type Value, type Values } from "../pipeline/plain-values.ts";
import { printName } from "../syntax/names.ts";
import { type FindPart, innerDomains, isTotal, wholeFind } from "./fitting.ts";
import { declaredDomain } from "./plan.ts";
import { entriesOf, entryTypes, essenceOf, selecting } from "./values.ts";

/** A cell, an argument or a position with another value, or a member that has joined or left. */
export interface Change extends FindPart {
  /** Absent where there was none. */
  readonly from?: Value;
  /** Absent where there is none now. */
  readonly to?: Value;
  /** All of it in words. */
  readonly description: string;
}

/** How the changes to a value are counted. */
export type Grain = "whole" | "fields" | "cells" | "entries" | "members" | "companions";

/** A tuple in a cell is one thing to a planner, unless it holds collections. */
export function grainOf(type: Type, domain: Term, isInCell: boolean): Grain {
  if (type.op === "TMatrix" || isTotal(domain)) return "cells";
  if (/^T(Function|Sequence|Permutation)$/.test(type.op)) return "entries";
  if (/^T(Set|MSet|Relation)$/.test(type.op)) return "members";
  if (type.op === "TPartition") return "companions";
  const holdsCollection = containsType(type, ({ op }) => !/^(T(Int|Bool|Enum|Tuple|Record)|Label|Text|Var)$/.test(op));
  return /^T(Tuple|Record)$/.test(type.op) && (!isInCell || holdsCollection) ? "fields" : "whole";
}

/** Each field's key as JSON has it, its key as Essence, and its type. */
export function fieldsIn(type: Type): [key: string | number, text: string, type: Type][] {
  return type.op === "TTuple"
    ? type.args.map((field, i) => [i, `${i + 1}`, field])
    : [...fieldsOf(type)].map(([name, field]) => [name, printName(name), field]);
}

/** The same text for equal values, in whatever order their members are listed. */
export function identity(value: Value, type: Type): string {
  if (typeof value !== "object") return `${value}`;
  const [inner] = type.args;
  const sorted = (texts: string[]): string => toJson(texts.sort());
  if (/^T(Matrix|Function|Sequence|Permutation)$/.test(type.op)) {
    const [keyType, valueType] = entryTypes(type, INT);
    return sorted(
      entriesOf(value, type).map(([key, item]) => toJson([identity(key, keyType), identity(item, valueType)])),
    );
  }
  if (/^T(Tuple|Record|Variant)$/.test(type.op)) {
    return toJson(
      fieldsIn(type).map(([key, , field]) => key in value ? identity((value as Values)[key], field) : false),
    );
  }
  return sorted(
    (value as Value[]).map((item) => identity(item, type.op === "TPartition" ? typeOf("TSet", inner) : inner)),
  );
}

function* changesIn(
  part: FindPart,
  type: Type,
  domain: Term,
  old: Value,
  now: Value,
  isInCell: boolean,
): Generator<Change> {
  const inner = innerDomains(domain);
  const changed = (where: FindPart, type: Type, from?: Value, to?: Value): Change[] => {
    if (from !== undefined && to !== undefined && identity(from, type) === identity(to, type)) return [];
    const [before, after] = [from, to].map((value) => value === undefined ? "nothing" : essenceOf(value, type));
    return [{ ...where, from, to, description: `${where.text}: ${before} -> ${after}` }];
  };
  const at = (key: Value, text: string): FindPart => ({ ...part, at: [...part.at, key], text });
  const grain = grainOf(type, domain, isInCell);
  if (grain === "whole") yield* changed(part, type, old, now);
  else if (grain === "fields") {
    for (const [i, [key, text, field]] of fieldsIn(type).entries()) {
      const where = at(typeof key === "number" ? key + 1 : key, selecting(part.text, type, text));
      yield* changesIn(where, field, inner[i], (old as Values)[key], (now as Values)[key], isInCell);
    }
  } else if (grain === "cells" || grain === "entries") {
    const [keyType, valueType] = entryTypes(type, INT);
    const [before, after] = [old, now].map((value) =>
      new Map(entriesOf(value, type).map((entry) => [identity(entry[0], keyType), entry]))
    );
    for (const [id, [key]] of new Map([...before, ...after])) {
      const where = at(key, selecting(part.text, type, essenceOf(key, keyType)));
      const [from, to] = [before, after].map((each) =>
        each.get(id)?.[1] ?? (type.op === "TPermutation" ? key : undefined)
      );
      if (grain === "entries" || to === undefined) yield* changed(where, valueType, from, to);
      // A cell that the start lacks is filled in, and not changed.
      else if (from !== undefined) yield* changesIn(where, valueType, inner[1], from, to, true);
    }
  } else if (grain === "members") {
    const surplus = new Map<string, [Value, number]>();
    for (const [members, step] of [[old, -1], [now, 1]] as const) {
      for (const member of members as Value[]) {
        const id = identity(member, type.args[0]);
        surplus.set(id, [member, (surplus.get(id)?.[1] ?? 0) + step]);
      }
    }
    for (const [member, count] of surplus.values()) {
      const description = `${part.text}: ${count > 0 ? "gains" : "loses"} ${essenceOf(member, type.args[0])}`;
      for (let i = Math.abs(count); i > 0; i--) yield { ...part, [count > 0 ? "to" : "from"]: member, description };
    }
  } else {
    const [memberType] = type.args;
    const homes = new Map(
      (now as Value[][]).flatMap((each) => each.map((member) => [identity(member, memberType), each])),
    );
    for (const members of old as Value[][]) {
      for (const member of members) {
        const where = at(member, `party(${essenceOf(member, memberType)}, ${part.text})`);
        yield* changed(where, typeOf("TSet", memberType), members, homes.get(identity(member, memberType)));
      }
    }
  }
}

/** A find that either plan lacks has no changes. */
export function changesBetween(specification: Specification, old: Values, now: Values): Change[] {
  return specification.finds.filter(({ name }) => Object.hasOwn(old, name) && Object.hasOwn(now, name)).flatMap(
    (find) => {
      const { name, type } = find;
      return [...changesIn(wholeFind(name), type, declaredDomain(specification, find), old[name], now[name], false)];
    },
  );
}

/**
 * Writes the number of changes from a start as an Essence expression. It counts what `changes.ts` lists, and takes the
 * start as tables of parameters, so its size is linear in the start's.
 */
import type { Specification } from "../check/mod.ts";
import { INT, listOf, printUnboundedDomain, type Type, typeOf } from "../check/types.ts";
import type { Term } from "../core/term.ts";
import type { Value, Values } from "../pipeline/plain-values.ts";
import { printName } from "../syntax/names.ts";
import { fieldsIn, grainOf, identity } from "./changes.ts";
import type { MoreValue } from "./extension.ts";
import { innerDomains } from "./fitting.ts";
import { declaredDomain } from "./plan.ts";
import { entriesOf, entryTypes } from "./values.ts";

/** Parts of a find that are alike: one for each row, whose keys say which. */
interface Parts {
  readonly text: string;
  readonly keyTypes: readonly Type[];
  readonly rows: readonly { readonly keys: readonly Value[]; readonly old: Value }[];
}

export class Distance {
  /** The givens that the expression uses, and their values. */
  readonly declarations: string[] = [];
  readonly values: MoreValue[] = [];
  readonly expression: string;
  private readonly fresh: string;
  private readonly sums = ["0"];

  /** No name in the specification starts with `fresh`. */
  constructor(specification: Specification, start: Values, fresh: string) {
    this.fresh = fresh;
    for (const find of specification.finds.filter(({ name }) => Object.hasOwn(start, name))) {
      const parts = { text: printName(find.name), keyTypes: [], rows: [{ keys: [], old: start[find.name] }] };
      this.count(parts, find.type, declaredDomain(specification, find), false);
    }
    this.expression = this.sums.join(" + ");
  }

  private count(parts: Parts, type: Type, domain: Term, isInCell: boolean): void {
    const { text, keyTypes, rows } = parts;
    const [inner, [element]] = [innerDomains(domain), type.args];
    const [a, b] = [`${this.fresh}a`, `${this.fresh}b`];
    const add = (
      body: string,
      types: Type[] = [],
      cellsOf: (old: Value) => readonly (readonly Value[])[] = () => [[]],
    ) => this.add(parts, body, types, cellsOf);
    switch (grainOf(type, domain, isInCell)) {
      case "whole":
        return add(`toInt(!(${text} = ${a}))`, [type], (old) => [[old]]);
      case "fields":
        return fieldsIn(type).forEach(([key, written, field], i) => {
          const within = rows.map(({ keys, old }) => ({ keys, old: (old as Values)[key] }));
          this.count({ text: `${text}[${written}]`, keyTypes, rows: within }, field, inner[i], isInCell);
        });
      case "cells": {
        const key = `${this.fresh}key${keyTypes.length}`;
        const cells = {
          text: type.op === "TMatrix" ? `${text}[${key}]` : `${text}(${key})`,
          keyTypes: [...keyTypes, element],
          rows: rows.flatMap(({ keys, old }) =>
            entriesOf(old, type).map(([key, old]) => ({ keys: [...keys, key], old }))
          ),
        };
        return this.count(cells, type.args[1], inner[1], true);
      }
      // From here on, all that the part holds counts as new, less what the start had as well.
      case "entries": {
        const isPresent = type.op === "TFunction"
          ? `${a} in defined(${text})`
          : type.op === "TSequence"
          ? `${a} <= |${text}|`
          : `${text}(${a}) != ${a}`;
        add(`|${text}|`);
        // An undefined Boolean is false, so it would pass for an image that is `false`.
        const guard = type.args.at(-1)!.op === "TBool" && type.op !== "TPermutation" ? `${isPresent} /\\ ` : "";
        const body = `toInt(!(${guard}${text}(${a}) = ${b})) - toInt(${isPresent})`;
        return add(body, entryTypes(type, INT), (old) => entriesOf(old, type));
      }
      case "members":
        add(`|${text}|`);
        if (type.op !== "TMSet") {
          return add(`1 - 2 * toInt(${a} in ${text})`, [element], (old) => (old as Value[]).map((member) => [member]));
        }
        // The nth copy of a member is kept if there are at least n.
        return add(`1 - 2 * toInt(freq(${text}, ${a}) >= ${b})`, [element, INT], (old) => {
          const copies = new Map<string, number>();
          return (old as Value[]).map((member) => {
            const id = identity(member, element);
            return [member, copies.set(id, (copies.get(id) ?? 0) + 1).get(id)!];
          });
        });
      case "companions":
        return add(
          `${b} * toInt(!(${a} in parts(${text})))`,
          [typeOf("TSet", element), INT],
          (old) => (old as Value[][]).map((members) => [members, members.length]),
        );
    }
  }

  /** Sums the body over a table. Each part has a row for each list of cells, which the body knows as `a` and `b`. */
  private add(parts: Parts, body: string, types: Type[], cellsOf: (old: Value) => readonly (readonly Value[])[]): void {
    const { fresh } = this;
    const table = parts.rows.flatMap(({ keys, old }) => cellsOf(old).map((cells) => [...keys, ...cells]));
    const columns = [...parts.keyTypes.map((_, i) => `${fresh}key${i}`), ...types.map((_, i) => fresh + "ab"[i])];
    if (table.length === 0) return;
    if (columns.length === 0) return void this.sums.push(body);
    const name = `${fresh}start${this.declarations.length}`;
    const row = typeOf("TTuple", ...parts.keyTypes, ...types);
    this.declarations.push(
      `given ${name} : matrix indexed by [int(1..${table.length})] of ${printUnboundedDomain(row)}`,
    );
    const value = Object.fromEntries(table.map((cells, i) => [i + 1, cells]));
    this.values.push({ name, type: listOf(row), value });
    this.sums.push(`sum([${body} | tuple(${columns.join(", ")}) <- ${name}])`);
  }
}

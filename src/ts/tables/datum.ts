/** Values that remember their cells, and the text through which they reach the core: JSON, or Essence. */
import { enumVariable, type Type } from "../check/types.ts";
import { printName } from "../syntax/names.ts";
import { fieldName, isScalar, partTypes } from "./shape.ts";

export interface Datum {
  readonly row: number;
  readonly column: number;
  /** An integer, a Boolean, or the name of a member. */
  readonly scalar?: number | bigint | boolean | string;
  /** A scalar's place in the order of its type. */
  readonly rank?: number;
  /** The parts, members, images or cycles. A variant has only the part that it holds. */
  readonly items?: readonly (Datum | undefined)[];
  /** The arguments of a function, and the indices of a matrix that has them. They are in order. */
  readonly keys?: readonly Datum[];
}

export type Syntax = "json" | "essence";

const ESSENCE_BRACKETS: Readonly<Record<string, readonly [string, string]>> = {
  TSet: ["{", "}"],
  TMSet: ["mset(", ")"],
  TSequence: ["sequence(", ")"],
  TRelation: ["relation(", ")"],
  TPartition: ["partition(", ")"],
  TPermutation: ["permutation(", ")"],
  TFunction: ["function(", ")"],
  TTuple: ["tuple(", ")"],
  TRecord: ["record {", "}"],
  TVariant: ["variant {", "}"],
  cycle: ["(", ")"],
};

export class DatumPrinter {
  text = "";
  /** The innermost value that starts at or holds `sought`. */
  found: Datum | undefined;
  private readonly isJson: boolean;
  private readonly sought: number;

  constructor(syntax: Syntax, sought = -1) {
    this.isJson = syntax === "json";
    this.sought = sought;
  }

  name(name: string): string {
    return this.isJson ? JSON.stringify(name) : printName(name);
  }

  value(datum: Datum, type: Type): void {
    const start = this.text.length;
    if (datum.items) this.composite(datum, type);
    else this.text += this.scalar(datum);
    if (start <= this.sought && this.sought < this.text.length) this.found ??= datum;
  }

  private scalar({ scalar }: Datum): string {
    return typeof scalar === "string" ? this.name(scalar) : String(scalar);
  }

  private list(
    datum: Datum,
    sort: string,
    print: (item: Datum, i: number) => void,
    brackets?: readonly string[],
  ): void {
    const [open, close] = brackets ?? (this.isJson ? "[]" : ESSENCE_BRACKETS[sort]);
    let separator = "";
    this.text += open;
    datum.items!.forEach((item, i) => {
      if (!item) return;
      this.text += separator;
      separator = ",";
      print(item, i);
    });
    this.text += close;
  }

  private composite(datum: Datum, type: Type): void {
    const { op, args: [first] } = type;
    const [keys, last, object] = [datum.keys, type.args.at(-1)!, this.isJson ? ["{", "}"] : undefined];
    if (
      this.sought < 0 && this.isJson && (op === "TFunction" || op === "TMatrix") && keys && type.args.every(isScalar)
    ) {
      // Most large values are of this kind, and are printed far sooner in one piece than part by part.
      const pair = (key: Datum, i: number) => `${JSON.stringify(String(key.scalar))}:${this.scalar(datum.items![i]!)}`;
      return void (this.text += `{${keys.map(pair).join()}}`);
    }
    if (op === "TTuple") return this.list(datum, op, (item, i) => this.value(item, type.args[i]));
    if (op === "TRecord" || op === "TVariant") {
      const types = partTypes(type);
      return this.list(datum, op, (item, i) => {
        this.text += this.name(fieldName(type.args[i])) + (this.isJson ? ":" : " = ");
        this.value(item, types[i]);
      }, object);
    }
    if (op === "TPartition" || op === "TPermutation") {
      const sort = op === "TPartition" ? "TSet" : "cycle";
      return this.list(datum, op, (part) => this.list(part, sort, (item) => this.value(item, first)));
    }
    if (op === "TMatrix" && !(keys && this.isJson)) {
      const close = keys?.length ? `; ${this.indices(keys, first)}]` : "]";
      return this.list(datum, op, (item) => this.value(item, last), ["[", close]);
    }
    if (!keys) return this.list(datum, op, (item) => this.value(item, last));
    const isObject = this.isJson && isScalar(first);
    const quote = first.op === "TEnum" ? "" : '"';
    const [before, between, after] = isObject ? [quote, `${quote}:`, ""] : this.isJson ? "[,]" : ["", " --> ", ""];
    this.list(datum, op, (item, i) => {
      this.text += before;
      this.value(keys[i], first);
      this.text += between;
      this.value(item, last);
      this.text += after;
    }, isObject ? object : undefined);
  }

  /** The index domain of a matrix in Essence. */
  private indices(keys: readonly Datum[], type: Type): string {
    if (type.op === "TBool") return "bool";
    const ranges: string[] = [];
    for (let low = 0, high = 0; low < keys.length; low = ++high) {
      while (keys[high + 1]?.rank === keys[high].rank! + 1) high++;
      ranges.push(`${this.scalar(keys[low])}..${this.scalar(keys[high])}`);
    }
    return `${type.op === "TEnum" ? printName(enumVariable(type).name) : "int"}(${ranges.join(", ")})`;
  }
}

/** Equal for equal values of one type, given that their members come in one order. */
export function identityOf({ scalar, items, keys }: Datum): unknown {
  if (!items) return scalar;
  const parts = [...keys ?? [], ...items].map((part) => part ? String(identityOf(part)) : "\t");
  return `\v${parts.join("\n")}\f`;
}

/** For messages. */
export function showDatum({ scalar, items }: Datum): string {
  return items ? `(${items.flatMap((item) => item ? showDatum(item) : []).join(", ")})` : String(scalar);
}

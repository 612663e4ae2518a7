/** Holds the values of a plan against the domains of the finds, which may have changed since it was made. */
import { enumVariable, fieldsOf, printType, type Type } from "../check/types.ts";
import type { Term } from "../core/term.ts";
import type { Evaluator } from "../explain/evaluator.ts";
import { toJson, type Value, type Values } from "../pipeline/plain-values.ts";
import { printName } from "../syntax/names.ts";
import { entriesOf, type Entry, essenceOf, selecting } from "./values.ts";

/** A part of a find: the indices, arguments, positions or fields that lead to it. */
export interface FindPart {
  readonly find: string;
  readonly at: readonly Value[];
  /** As Essence. */
  readonly text: string;
}

export interface Misfit {
  /** A `stale` part names what is no longer there, and is left out. One that is `outside` its domain stays. */
  readonly kind: "missing" | "stale" | "outside";
  readonly part: FindPart;
  readonly message: string;
}

/** The value is not of its type at all. */
export class WrongShape extends Error {}

/** The domains inside a domain, in the order of the types inside its type. */
export function innerDomains({ args }: Term): readonly Term[] {
  return args[0]?.op === "Attributes" ? args.slice(1) : args;
}

export function isTotal(domain: Term): boolean {
  return domain.op === "DFunction" && domain.args[0].args.some(({ args: [name] }) => name.payload === "total");
}

function expect(isRight: boolean): asserts isRight {
  if (!isRight) throw new WrongShape();
}

export class Fitter {
  readonly misfits: Misfit[] = [];
  private readonly evaluator: Evaluator;
  private readonly positions = new Map<unknown, Map<Value, number>>();
  private readonly verdicts = new Map<Term, Map<Value, boolean>>();
  private readonly listings = new Map<Term, Value[]>();

  constructor(evaluator: Evaluator) {
    this.evaluator = evaluator;
  }

  /** Takes JSON in any form that a file may have. Gives nothing if too little of the value is left. */
  fit(value: Value | null, type: Type, domain: Term, part: FindPart): Value | undefined {
    if (value === null) return undefined;
    if (typeof value !== "object") return this.scalar(value, type, domain, part);
    const [inner] = innerDomains(domain);
    const members = (items: Value): Value[] => {
      expect(Array.isArray(items));
      return (items as Value[]).map((item) => this.fit(item, type.args[0], inner, part))
        .filter((item) => item !== undefined);
    };
    switch (type.op) {
      case "TTuple": {
        expect(Array.isArray(value) && value.length === type.args.length);
        const fields = (value as Value[]).map((field, i) => this.fit(field, type.args[i], domain.args[i], part));
        return fields.includes(undefined) ? undefined : fields as Value[];
      }
      case "TRecord":
      case "TVariant": {
        const types = [...fieldsOf(type)];
        const present = types.flatMap(([name, type], i) =>
          Object.hasOwn(value, name) ? [[name, this.fit((value as Values)[name], type, domain.args[i], part)]] : []
        );
        expect(present.length === (type.op === "TRecord" ? types.length : 1));
        return present.some(([, field]) => field === undefined) ? undefined : Object.fromEntries(present);
      }
      case "TMatrix":
      case "TFunction":
        return this.mapping(value, type, domain, part);
      case "TPartition":
      case "TPermutation":
        expect(Array.isArray(value));
        return (value as Value[]).map(members).filter(({ length }) => length > 0);
      case "TSequence":
        return members(Object.values(value));
      default:
        expect(type.args.length > 0 && type.op !== "TEnum");
        return members(value);
    }
  }

  private mapping(value: Value, type: Type, domain: Term, whole: FindPart): Value {
    const [[keyType, valueType], [keyDomain, valueDomain]] = [type.args, innerDomains(domain)];
    const keys = type.op === "TMatrix" || isTotal(domain) ? this.valuesOf(keyDomain, keyType) : [];
    const partAt = (key: Value): FindPart => ({
      find: whole.find,
      at: [...whole.at, key],
      text: selecting(whole.text, type, essenceOf(key, keyType)),
    });
    const isListed = type.op === "TMatrix" && Array.isArray(value);
    // Nothing says which member of an enumerated type has come or gone.
    expect(!isListed || keyType.op === "TInt" || value.length === keys.length);
    const written = isListed
      ? value.map((item, i): Entry => [keys[i] ?? Number(keys.at(-1) ?? 0) + i + 1 - keys.length, item])
      : entriesOf(value, type);
    const kept: Entry[] = [];
    for (const entry of written) {
      expect(Array.isArray(entry) && entry.length === 2);
      const before = this.misfits.length;
      const key = this.fit(entry[0], keyType, keyDomain, whole);
      if (key === undefined || this.misfits.length > before) {
        const [first] = this.misfits.splice(before);
        expect(first !== undefined);
        const part = partAt(entry[0]);
        this.misfits.push({ kind: "stale", part, message: `${part.text} is not in the domain of ${whole.text}` });
        continue;
      }
      const item = this.fit(entry[1], valueType, valueDomain, partAt(key));
      if (item !== undefined) kept.push([key, item]);
    }
    const present = new Set(keys.length > 0 ? kept.map(([key]) => toJson(key)) : []);
    for (const part of keys.filter((key) => !present.has(toJson(key))).map(partAt)) {
      this.misfits.push({ kind: "missing", part, message: `${part.text} has no value` });
    }
    const hasKeys = type.op === "TMatrix" || keyType.op === "TInt" || keyType.op === "TEnum";
    return hasKeys ? Object.fromEntries(kept) : kept;
  }

  private scalar(value: Value, type: Type, domain: Term, part: FindPart): Value | undefined {
    const note = (kind: Misfit["kind"], where: string): void => {
      const message = `${part.text} has ${essenceOf(value, type)}, which is not in ${where}`;
      this.misfits.push({ kind, part, message });
    };
    if (type.op === "TBool") {
      expect(typeof value === "boolean");
      return value;
    }
    expect(type.op === "TEnum" ? typeof value === "string" : type.op === "TInt" && /^-?\d+$/.test(`${value}`));
    const number = type.op === "TEnum" ? this.positionsIn(type).get(value) : BigInt(value as number);
    if (number === undefined) return void note("stale", printType(type));
    const verdicts = this.verdicts.get(domain) ?? this.verdicts.set(domain, new Map()).get(domain)!;
    if (!verdicts.has(value)) verdicts.set(value, this.evaluator.isInDomain(number, domain));
    const { span } = domain;
    if (!verdicts.get(value)) note("outside", span ? span.source.text.slice(span.start, span.end) : "its domain");
    return value;
  }

  private valuesOf(domain: Term, type: Type): Value[] {
    if (!this.listings.has(domain)) this.listings.set(domain, this.evaluator.valuesOf(domain, type));
    return this.listings.get(domain)!;
  }

  private positionsIn(type: Type): Map<Value, number> {
    const variable = enumVariable(type);
    if (!this.positions.has(variable)) {
      const members = this.valuesOf(this.evaluator.specification.enums.get(variable)!.domain.term, type);
      this.positions.set(variable, new Map(members.map((member, i) => [member, i + 1])));
    }
    return this.positions.get(variable)!;
  }
}

export function wholeFind(find: string): FindPart {
  return { find, at: [], text: printName(find) };
}

/** What a picture needs to know of a find's domain: its parts, what the user calls them, and their members in order. */
import { BOOL, INT } from "../check/types.ts";
import type { Op } from "../core/operators.ts";
import { intTerm, type Term, term, type Variable, varTerm } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import { UserError } from "../errors.ts";
import { fromJson, type Value } from "../pipeline/plain-values.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { Domain } from "../syntax/ast.ts";

export interface Shape {
  /** Of its type. */
  readonly op: Op;
  /** The name of its domain or type, or else empty. */
  readonly name: string;
  /** Equal for two domains that the user means as one. Two names for the same numbers are two domains. */
  readonly identity: string;
  /** Where it is a field of a record or variant. */
  readonly field?: string;
  /** Among the parts of the type that it is in, from 0. */
  readonly position: number;
  /** As its type has them, but a record's fields are in the order that they were written. */
  readonly parts: readonly Shape[];
  /** Of a scalar. Nothing if there are too many to draw. */
  members(): readonly string[] | undefined;
  /** Of a scalar: orders the text of its values. */
  compare(a: string, b: string): number;
  /** Of a scalar: between the text of a value and the integer that the core has for it. */
  textOf(number: number): string;
  numberOf(text: string): number;
}

const MOST_MEMBERS = 2500;

function once<Result>(make: () => Result): () => Result {
  let made: [Result] | undefined;
  return () => (made ??= [make()])[0];
}

export function compareIntegers(a: string, b: string): number {
  return Number(BigInt(a) - BigInt(b));
}

/** The axis of a collection whose members have no keys. */
export const POSITION: Shape = {
  op: "TInt",
  name: "",
  identity: "",
  position: 0,
  parts: [],
  members: () => undefined,
  compare: compareIntegers,
  textOf: String,
  numberOf: Number,
};

/** The domains inside, as the parts of its type are. */
function innerDomains(domain: Domain | undefined): (Domain | undefined)[] {
  switch (domain?.kind) {
    case "tupleDomain":
      return domain.members;
    case "matrixDomain": {
      const [first, ...indices] = domain.indices;
      return [first, indices.length > 0 ? { ...domain, indices } : domain.element];
    }
    case "collectionDomain":
      return domain.sort === "relation" ? [{ ...domain, kind: "tupleDomain", members: domain.inner }] : domain.inner;
    default:
      return [];
  }
}

export class Shapes {
  private readonly problem: Problem;
  private readonly aliases = new Map<string, Domain>();
  private readonly givenMembers = once(() => this.problem.givenMembers());
  /** Of each find, in their order. */
  readonly finds: ReadonlyMap<string, Shape>;
  readonly givens = once(() => this.declared("Given"));
  private readonly written = new Map<string, Domain>();

  /** The problem has its parameters. */
  constructor(problem: Problem) {
    this.problem = problem;
    for (const statement of problem.specification.tree.statements) {
      if (!("domain" in statement)) continue;
      const byName = statement.kind === "lettingDomain" ? this.aliases : this.written;
      for (const { name } of statement.names) byName.set(name, statement.domain);
    }
    this.finds = this.declared("Find");
  }

  valueOfGiven(name: string): Value | undefined {
    const given = this.problem.specification.givens.find((each) => each.name === name)!;
    const json = this.evaluate(varTerm(given), given.type);
    return json === undefined ? undefined : fromJson(json);
  }

  private declared(kind: "Find" | "Given"): Map<string, Shape> {
    const statements = this.problem.specification.program.args.filter(({ op }) => op === kind);
    return new Map(statements.map(({ args: [variable, domain] }) => {
      const { name, type } = variable.payload as Variable;
      return [name, this.shapeOf(type, domain, this.written.get(name))];
    }));
  }

  private shapeOf(type: Term, domain: Term, written: Domain | undefined, position = 0): Shape {
    const enumerated = type.op === "TEnum" ? type.args[0].payload as Variable : undefined;
    const name = written?.kind === "namedDomain" ? written.name.name : enumerated?.name ?? "";
    const identity = enumerated?.name ?? written?.source.text.slice(written.start, written.end).replace(/\s/g, "") ??
      "";
    while (written?.kind === "namedDomain" && this.aliases.has(written.name.name)) {
      written = this.aliases.get(written.name.name);
    }
    const isBoolean = type.op === "TBool";
    const textOf = enumerated ? this.namer(enumerated) : isBoolean ? (n: number | bigint) => String(n > 0) : String;
    const numberOf = enumerated
      ? this.numberer(enumerated)
      : isBoolean
      ? (text: string) => Number(text === "true")
      : Number;
    const members = once(() => isBoolean ? ["false", "true"] : this.integersOf(domain)?.map((n) => textOf(n)));
    const compare = type.op === "TInt" ? compareIntegers : (a: string, b: string) => numberOf(a) - numberOf(b);
    const parts = enumerated ? [] : this.partsOf(type, domain, written);
    return { op: type.op, name, identity, position, parts, members, compare, textOf, numberOf };
  }

  private partsOf(type: Term, domain: Term, written: Domain | undefined): Shape[] {
    // Attributes come before the domains.
    const domains = domain.args.slice(domain.args.length - type.args.length);
    if (type.op !== "TRecord" && type.op !== "TVariant") {
      return type.args.map((part, i) => this.shapeOf(part, domains[i], innerDomains(written)[i], i));
    }
    const fields = written?.kind === "recordDomain" ? written.fields : [];
    const placeOf = (field?: string): number => fields.findIndex(({ name }) => name.name === field);
    return type.args.map(({ args: [label, part] }, i) => {
      const field = String(label.payload);
      return { ...this.shapeOf(part, domains[i], fields[placeOf(field)]?.value, i), field };
    }).sort((a, b) => placeOf(a.field) - placeOf(b.field));
  }

  /** Nothing for an unnamed type. */
  private listOf(type: Variable): readonly string[] | undefined {
    const { members, unnamed } = this.problem.specification.enums.get(type)!;
    return unnamed ? undefined : members ?? this.givenMembers()[type.name];
  }

  private namer(type: Variable): (position: number | bigint) => string {
    return (position) => this.listOf(type)?.[Number(position) - 1] ?? `${type.name}_${position}`;
  }

  private numberer(type: Variable): Shape["numberOf"] {
    const positions = once(() => new Map(this.listOf(type)?.map((member, i) => [member, i + 1])));
    return (member) => positions().get(member) ?? Number(member.split("_").at(-1));
  }

  private integersOf(domain: Term): bigint[] | undefined {
    const [least, most, size] = (["DomainMin", "DomainMax", "DomainSize"] as const)
      .map((measure) => this.evaluate(term(measure, [domain]), INT));
    if (size === "0") return [];
    if (!least || !most || !size || compareIntegers(most, least) >= MOST_MEMBERS) return undefined;
    const all = Array.from({ length: compareIntegers(most, least) + 1 }, (_, i) => BigInt(least) + BigInt(i));
    if (all.length === Number(size)) return all;
    return all.filter((each) => this.evaluate(term("InDomain", [intTerm(each), domain]), BOOL) === "true");
  }

  /** Nothing if it is undefined, or beyond the evaluator's limits. */
  private evaluate(expression: Term, type: Term): string | undefined {
    const { core } = this.problem;
    try {
      const request = core.writeTerm(core.writeTerm(new Writer(), expression), type);
      const reply = core.run("showTerm", request.bool(true).bool(false));
      return reply.bool() ? reply.text() : undefined;
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }
}

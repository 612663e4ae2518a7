/** What a picture needs to know of a find's domain: its parts, what the user calls them, and their members in order. */
import { BOOL, INT } from "../check/types.ts";
import type { Op } from "../core/operators.ts";
import { intTerm, type Term, term, type Variable } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import { UserError } from "../errors.ts";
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
  /** As its type has them, but a record's fields are in the order that they were written. */
  readonly parts: readonly Shape[];
  /** Of a scalar. Nothing if there are too many to draw. */
  members(): readonly string[] | undefined;
  /** Of a scalar: orders the text of its values. */
  compare(a: string, b: string): number;
}

const MOST_MEMBERS = 2500;

function once<Result>(make: () => Result): () => Result {
  let made: [Result] | undefined;
  return () => (made ??= [make()])[0];
}

export function compareIntegers(a: string, b: string): number {
  return Number(BigInt(a) - BigInt(b));
}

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
  readonly finds = new Map<string, Shape>();

  /** The problem has its parameters. */
  constructor(problem: Problem) {
    this.problem = problem;
    const { tree, program } = problem.specification;
    const written = new Map<string, Domain>();
    for (const statement of tree.statements) {
      if (statement.kind !== "find" && statement.kind !== "lettingDomain") continue;
      const byName = statement.kind === "find" ? written : this.aliases;
      for (const { name } of statement.names) byName.set(name, statement.domain);
    }
    for (const { args: [variable, domain] } of program.args.filter(({ op }) => op === "Find")) {
      const { name, type } = variable.payload as Variable;
      this.finds.set(name, this.shapeOf(type, domain, written.get(name)));
    }
  }

  private shapeOf(type: Term, domain: Term, written: Domain | undefined): Shape {
    const enumerated = type.op === "TEnum" ? type.args[0].payload as Variable : undefined;
    const name = written?.kind === "namedDomain" ? written.name.name : enumerated?.name ?? "";
    const identity = enumerated?.name ?? written?.source.text.slice(written.start, written.end).replace(/\s/g, "") ??
      "";
    while (written?.kind === "namedDomain" && this.aliases.has(written.name.name)) {
      written = this.aliases.get(written.name.name);
    }
    const nameOf = enumerated ? this.namer(enumerated) : String;
    const members = once(() => type.op === "TBool" ? ["false", "true"] : this.integersOf(domain)?.map(nameOf));
    const compare = enumerated ? this.orderOf(enumerated) : type.op === "TInt" ? compareIntegers : compareBooleans;
    const parts = enumerated ? [] : this.partsOf(type, domain, written);
    return { op: type.op, name, identity, parts, members, compare };
  }

  private partsOf(type: Term, domain: Term, written: Domain | undefined): Shape[] {
    // Attributes come before the domains.
    const domains = domain.args.slice(domain.args.length - type.args.length);
    if (type.op !== "TRecord" && type.op !== "TVariant") {
      return type.args.map((part, i) => this.shapeOf(part, domains[i], innerDomains(written)[i]));
    }
    const fields = written?.kind === "recordDomain" ? written.fields : [];
    const placeOf = (field?: string): number => fields.findIndex(({ name }) => name.name === field);
    return type.args.map(({ args: [label, part] }, i) => {
      const field = String(label.payload);
      return { ...this.shapeOf(part, domains[i], fields[placeOf(field)]?.value), field };
    }).sort((a, b) => placeOf(a.field) - placeOf(b.field));
  }

  /** Nothing for an unnamed type. */
  private listOf(type: Variable): readonly string[] | undefined {
    const { members, unnamed } = this.problem.specification.enums.get(type)!;
    return unnamed ? undefined : members ?? this.givenMembers()[type.name];
  }

  private namer(type: Variable): (position: bigint) => string {
    return (position) => this.listOf(type)?.[Number(position) - 1] ?? `${type.name}_${position}`;
  }

  private orderOf(type: Variable): Shape["compare"] {
    const positions = once(() => new Map(this.listOf(type)?.map((member, i) => [member, i])));
    const positionOf = (member: string): number => positions().get(member) ?? Number(member.split("_").at(-1));
    return (a, b) => positionOf(a) - positionOf(b);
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
  private evaluate(scalar: Term, type: Term): string | undefined {
    const { core } = this.problem;
    try {
      const request = core.writeTerm(core.writeTerm(new Writer(), scalar), type);
      const reply = core.run("showTerm", request.bool(true).bool(false));
      return reply.bool() ? reply.text() : undefined;
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }
}

function compareBooleans(a: string, b: string): number {
  return Number(a === "true") - Number(b === "true");
}

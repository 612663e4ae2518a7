/** Makes random expressions of a given type, out of the variables in scope. */
import { generator, guard, locals } from "./binders.ts";
import { collectionForms, literal } from "./collections.ts";
import { conditionForms } from "./conditions.ts";
import type { DomainMaker } from "./domain-maker.ts";
import {
  BOOL,
  composite,
  type Domain,
  elementOf,
  FIELDS,
  INT,
  isScalar,
  isUnnamed,
  listOf,
  memberOf,
  phraseOf,
  POSITIONS,
  sameType,
  setOf,
  type Sort,
  subdomains,
  tupleOf,
  typeName,
} from "./domain.ts";
import { essence, type Form, type Phrase, series } from "./phrase.ts";
import type { Option, Random } from "./random.ts";

export interface Variable {
  readonly name: string;
  readonly domain: Domain;
  /** How much more often it is used than a given. */
  readonly weight: number;
  /** Whether `domain` is its declared domain, and not just its type. */
  readonly declared?: boolean;
}

export type Forms = Option<Phrase>[];

/** A place in an expression: what is in scope there, and how much deeper it may go. */
export class Scope {
  readonly random: Random;
  readonly domains: DomainMaker;
  readonly variables: readonly Variable[];
  readonly depth: number;

  constructor(random: Random, domains: DomainMaker, variables: readonly Variable[], depth: number) {
    this.random = random;
    this.domains = domains;
    this.variables = variables;
    this.depth = depth;
  }

  with(variables: readonly Variable[], depth = this.depth): Scope {
    return new Scope(this.random, this.domains, [...this.variables, ...variables], depth);
  }

  without(variable: Variable): Scope {
    return new Scope(this.random, this.domains, this.variables.filter((each) => each !== variable), this.depth);
  }

  /** An expression of this type, one level down. */
  of(type: Domain): Form {
    const inner = this.with([], this.depth - this.random.pick([1, 1, 1, 2]));
    const constants = type.sort === "bool" ? ["true", "false"] : type.sort === "int" ? ["0", "1", "2"] : [];
    const names = this.variables.filter(({ domain }) => sameType(domain, type)).map(({ name }) => name);
    return { parts: [inner.expression(type)], type: typeName(type), constants: [...constants, ...names] };
  }

  /** A type that passes the test and is near at hand: part of a variable's, or one step from that. */
  typeWhere(test: (type: Domain) => unknown): Domain | undefined {
    const options = this.variables.flatMap(({ domain, weight }) =>
      subdomains(domain).flatMap((part, i): Option<Domain>[] => [
        [weight * (i === 0 ? 3 : 1), () => test(part) ? part : undefined],
        ...neighbours(part).map((
          near,
        ): Option<Domain> => [weight / (isScalar(part) ? 10 : 3), () => test(near) ? near : undefined]),
      ])
    );
    return this.random.choose<Domain | null>([...options, [1e-6, () => null]]) ?? undefined;
  }

  /** Makes a phrase from a type near at hand that passes the test, if there is one. */
  using(
    test: string | ((type: Domain) => unknown),
    make: (type: Domain) => Phrase | undefined,
  ): () => Phrase | undefined {
    return () => {
      const type = this.typeWhere(typeof test === "string" ? ({ sort }) => test.split(" ").includes(sort) : test);
      return type && make(type);
    };
  }

  /** A matrix of this element type, whatever its index. */
  list(element: Domain): Form {
    const near = this.typeWhere((type) => type.sort === "matrix" && sameType(elementOf(type), element));
    return this.of(near && this.random.chance(0.6) ? near : listOf(element));
  }

  expression(type: Domain): Phrase {
    const isCondition = type.sort === "bool";
    const variables = this.variables.filter(({ domain }) => sameType(domain, type));
    const leaves: Forms = [
      ...variables.map((
        { name, weight },
      ): Option<Phrase> => [weight * (isCondition && this.depth > 0 ? 0.5 : 6), () => name]),
      [isCondition ? 0.3 : this.depth > 0 ? 3 : 5, () => literal(this, type)],
      [
        this.depth < -1 ? 0 : isCondition ? 3 : 12,
        this.using((whole) => selects(whole, type), (whole) => this.selection(whole, type)),
      ],
    ];
    if (this.depth <= 0) return this.random.choose(leaves);
    const moves = ({ sort, parts }: Domain) =>
      sort === "permutation" && subdomains(type).some((part) => sameType(part, parts[0]));
    return this.random.choose([
      ...leaves,
      [0.4, () => essence`catchUndef(${this.of(type)}, ${this.of(type)})`],
      [0.8, () => essence`if(${this.of(BOOL)}, ${this.of(type)}, ${this.of(type)})`],
      [0.6, () => essence`${this.of(listOf(type))}[${this.of(POSITIONS)}]`],
      [0.2, () => essence`${this.of(tupleOf(INT, type))}[2]`],
      [0.2, () => essence`image(${this.of(composite("function", [INT, type]))}, ${this.of(INT)})`],
      [isCondition ? 1.5 : 0.3, () => locals(this, type)],
      [3, this.using(moves, (permutation) => essence`transform([${this.of(permutation)}], ${this.of(type)})`)],
      ...(isCondition ? conditionForms(this) : isScalar(type) ? this.scalarForms(type) : collectionForms(this, type)),
    ]);
  }

  private selection(whole: Domain, type: Domain): Phrase {
    const { sort, parts } = whole;
    if (sort === "matrix") return essence`${this.of(whole)}[${this.of(parts[0])}]`;
    if (sort === "function" || sort === "sequence" || sort === "permutation") {
      return essence`image(${this.of(whole)}, ${this.of(sort === "sequence" ? POSITIONS : parts[0])})`;
    }
    const position = this.random.pick([...parts.keys()].filter((i) => sameType(parts[i], type)));
    return essence`${this.of(whole)}[${sort === "tuple" ? position + 1 : FIELDS[position]}]`;
  }

  private scalarForms(type: Domain): Forms {
    const { random } = this;
    if (isUnnamed(type)) return [];
    const ordered: Forms = [
      [2, () => essence`${random.word("min max")}(${random.chance(0.5) ? this.list(type) : this.of(setOf(type))})`],
      [0.5, () => essence`${random.word("min max")}(${this.of(type)}, ${this.of(type)})`],
      [0.5, () => essence`${random.word("pred succ")}(${this.of(type)})`],
      [0.2, () => essence`${random.word("min max")}(\`${phraseOf(type)}\`)`],
    ];
    if (type.enumeration?.kind === "tagged") {
      ordered.push(
        [3, () => essence`(${this.of(type)} ${random.word("+ - * / %")} ${this.of(type)})`],
        [1, () => essence`| -${this.of(type)} |`],
        [1, () => this.quantified("sum", type)],
      );
    }
    if (type.sort !== "int") return ordered;
    const small = () => random.chance(0.5) ? `${random.between(0, 3)}` : essence`(${this.of(INT)} % 4 - 1)`;
    return [
      ...ordered,
      [5, () => essence`(${this.of(type)} ${random.word("+ + - - *")} ${this.of(INT)})`],
      [2.5, () => essence`(${this.of(type)} ${random.word("/ %")} ${this.of(INT)})`],
      [0.7, () => essence`(${this.of(type)} ** ${small()})`],
      [0.3, () => essence`factorial(${small()})`],
      [0.7, () => essence`(-${this.of(type)})`],
      [0.7, () => essence`| ${this.of(type)} |`],
      [2, () => essence`toInt(${this.of(BOOL)})`],
      [5, this.using(memberOf, (collection) => essence`| ${this.of(collection)} |`)],
      [0.3, () => essence`|\`${phraseOf(this.domains.domain(random.between(0, 1), 20))}\`|`],
      [
        1.5,
        () =>
          essence`${random.word("sum sum sum product")}(${
            this.of(composite(random.word("set mset") as Sort, [type]))
          })`,
      ],
      [1.5, () => essence`${random.word("sum sum sum product")}(${this.list(type)})`],
      [2, this.using("mset matrix", (bag) => essence`freq(${this.of(bag)}, ${this.of(elementOf(bag))})`)],
      [0.3, () => essence`elementId(${this.of(listOf(type))}, ${this.of(POSITIONS)})`],
      [4, () => this.quantified(random.word("sum sum sum sum product"), type)],
    ];
  }

  quantified(quantifier: string, type: Domain): Phrase {
    const { text, inner } = generator(this, "in");
    const guards = this.random.chance(0.4) ? [guard(inner)] : [];
    return essence`(${quantifier} ${text}${series(guards, "", ", ")} . ${inner.of(type)})`;
  }
}

/** Whether a value of the first type has parts of the second that an index, a field or an argument picks out. */
function selects(whole: Domain, type: Domain): boolean {
  if (["matrix", "function", "sequence", "permutation"].includes(whole.sort)) return sameType(elementOf(whole), type);
  return ["tuple", "record", "variant"].includes(whole.sort) && whole.parts.some((part) => sameType(part, type));
}

/** The types that operators make of a value of this type. */
function neighbours(type: Domain): Domain[] {
  const member = memberOf(type);
  if (!member) return [setOf(type), listOf(type), composite("mset", [type])];
  const near = [member, setOf(member), listOf(member), composite("mset", [member]), ...type.parts.map(setOf)];
  if (type.sort === "function") near.push(composite("relation", type.parts));
  if (type.sort === "relation" && type.parts.length > 1) near.push(composite("relation", type.parts.slice(1)));
  if (type.sort === "mset" || type.sort === "matrix") near.push(listOf(tupleOf(member, INT)));
  return near;
}

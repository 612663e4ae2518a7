/** Checks comprehensions, quantifiers and locals, which all become nested lists. */
import { intTerm, NONE, type Term, term, type Variable, varTerm } from "../core/term.ts";
import type { Clause, Expression, ExpressionOf, Generator, Name, Pattern, Statement } from "../syntax/ast.ts";
import { boolean, type Context, MISTAKE, type Operand, type Typed } from "./context.ts";
import { checkFiniteDomain } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { HEAVIEST_LETTING, LOOP_WEIGHT, workedOutOnce } from "./heavy-lettings.ts";
import { fieldTerm, flattened, hiddenVariable, membersOf } from "./lists.ts";
import { indexedMatrix } from "./literals.ts";
import {
  arithmeticType,
  BOOL,
  isMistaken,
  isOpen,
  isUnsettled,
  listOf,
  memberType,
  printType,
  type Type,
  typeOf,
  unify,
  Unknown,
} from "./types.ts";

/** What a pattern ranges over: a domain for `Each`, or a list for `For`. */
interface Source {
  readonly op: "Each" | "For";
  readonly over: Term;
  readonly type: Type;
  readonly domain?: Term;
}

/** The generators and conditions around a body, outermost first. Adding one brings its names into scope. */
class Nest {
  private readonly context: Context;
  private readonly layers: Term[] = [];
  /** The layers that work out heavy lettings. Conditions that use no letting go ahead of them. */
  private readonly waiting: Term[] = [];

  constructor(context: Context) {
    this.context = context;
  }

  around(body: Term): Term {
    return this.layers.concat(this.waiting).reduceRight(
      (inner, { op, args, span }) => term(op, [...args, inner], span),
      term("List", [body], body.span),
    );
  }

  private add(layer: Term): void {
    if (this.waiting.length > 0) this.layers.push(...this.waiting.splice(0));
    this.layers.push(layer);
  }

  when(check: () => Term): void {
    const before = this.context.weightUsed;
    const condition = check();
    const layer = term("When", [condition], condition.span);
    if (this.context.weightUsed === before) this.layers.push(layer);
    else this.add(layer);
  }

  clause(clause: Clause): void {
    const { context } = this;
    if (clause.kind === "condition") {
      this.when(() => context.require(checkExpression(context, clause.condition), BOOL, "a condition"));
    } else if (clause.kind === "let") this.letting([clause.pattern], clause.value);
    else this.generator(clause);
  }

  /** A letting only names an expression: each use stands for its term, so it matters nowhere else. */
  letting(patterns: readonly Pattern[], expression: Expression): void {
    const { context } = this;
    const { weightUsed, generators, diagnostics: { length: errors } } = context;
    const value = checkExpression(context, expression);
    const weight = (1 + context.weightUsed - weightUsed) * (context.generators > generators ? LOOP_WEIGHT : 1);
    const isHeavy = weight > HEAVIEST_LETTING;
    const isGeneric = !isHeavy && context.diagnostics.length === errors && isUnsettled(value.type);
    const scope = isGeneric ? context.localScope() : undefined;
    const named = isHeavy ? workedOutOnce(context, value, this.waiting) : value;
    for (const pattern of patterns) {
      if (scope && pattern.kind === "name") {
        context.bindLocal(pattern, { kind: "generic", expression, scope, weight, declared: pattern });
      } else this.match(pattern, named, isHeavy ? 1 : weight);
    }
  }

  /** The parts of a letting, which has a weight, are only named. Those of a generator's value must all exist. */
  private part(pattern: Pattern, value: Typed, weight: number | undefined): void {
    if (weight) this.match(pattern, value, weight);
    else this.bind(pattern, { ...value, op: "For", over: term("List", [value.term], value.term.span) });
  }

  private generator(generator: Generator): void {
    const { context } = this;
    context.generators++;
    if (generator.patterns.length > 1 || generator.patterns[0].kind === "pattern") {
      reportRepeats(context, generator.patterns);
    }
    if (generator.kind === "over") {
      const { term: over, type } = checkFiniteDomain(context, generator.domain, "the domain of a generator");
      for (const pattern of generator.patterns) this.bind(pattern, { op: "Each", over, type, domain: over });
      return;
    }
    const collection = checkExpression(context, generator.collection);
    const drawn: Typed = context.attempt(() => drawnFrom(context, collection, generator.kind));
    for (const pattern of generator.patterns) {
      if (drawn.term.op === "PowerSet" && pattern.kind === "pattern" && pattern.sort === "set") {
        this.subsets(pattern, { ...drawn, term: drawn.term.args[0] });
      } else this.bind(pattern, { op: "For", over: membersOf(drawn.term), type: drawn.type, domain: drawn.domain });
    }
  }

  bind(pattern: Pattern, { op, over, type, domain }: Source, kind: Variable["kind"] = "quantified"): void {
    const variable = pattern.kind === "name"
      ? varTerm({ name: pattern.name, kind, type }, pattern)
      : hiddenVariable("item", type);
    this.add(term(op, [variable, over], pattern));
    this.match(pattern, { term: variable, type, domain });
  }

  private match(pattern: Pattern, value: Typed, weight?: number): void {
    if (pattern.kind === "name") {
      this.context.bindLocal(pattern, { kind: "value", value, weight, declared: pattern });
    }
    if (pattern.kind !== "pattern") return;
    if (this.context.attempt(() => this.destructure(pattern, value, weight)) !== MISTAKE) return;
    for (const name of namesIn(pattern)) this.context.bindLocal(name, { kind: "mistaken", declared: name });
  }

  private destructure(pattern: Pattern & { kind: "pattern" }, value: Typed, weight?: number): void {
    const { members, sort } = pattern;
    if (sort === "tuple" && members.length === 1 && value.type.op !== "TTuple") {
      return this.part(members[0], value, weight);
    }
    const shape = sort === "tuple"
      ? term("TTuple", members.map(() => new Unknown()))
      : sort === "set"
      ? typeOf("TSet", new Unknown())
      : listOf(new Unknown());
    if (isMistaken(value.type)) this.context.abandon();
    if (!(sort === "matrix" && value.type.op === "TMatrix") && !unify(value.type, shape)) {
      const wanted = sort === "tuple" ? `a tuple of ${members.length}` : `a ${sort}`;
      this.context.fail(`this pattern matches ${wanted}, but the values are \`${printType(value.type)}\``, pattern);
    }
    if (sort === "set") {
      this.add(term("When", [term("Eq", [term("Card", [value.term]), intTerm(members.length)], pattern)], pattern));
      return this.subsets(pattern, value);
    }
    members.forEach((member, i) => {
      if (member.kind === "wildcard") return;
      const at = sort === "tuple" ? i : 1;
      const part = sort === "tuple"
        ? fieldTerm(value.term, i, member)
        : term("Index", [term("ToMatrix", [membersOf(value.term)]), intTerm(i + 1)], member);
      this.part(member, { term: part, type: value.type.args[at], domain: value.domain?.args[at] }, weight);
    });
  }

  private subsets(pattern: Pattern & { kind: "pattern" }, set: Typed): void {
    const type = term("TTuple", pattern.members.map(() => set.type.args[0]));
    const over = term("Subsets", [set.term, intTerm(pattern.members.length)], pattern);
    this.bind({ ...pattern, sort: "tuple" }, { op: "For", over, type });
  }
}

function reportRepeats(context: Context, patterns: readonly Pattern[]): void {
  const names = new Set<string>();
  for (const name of patterns.flatMap(namesIn)) {
    if (names.has(name.name)) context.report(`\`${name.name}\` is bound twice by one generator`, name);
    names.add(name.name);
  }
}

function namesIn(pattern: Pattern): Name[] {
  return pattern.kind === "pattern" ? pattern.members.flatMap(namesIn) : pattern.kind === "name" ? [pattern] : [];
}

/** The collection whose members a generator draws, with the type and declared domain of one member. */
function drawnFrom(context: Context, collection: Operand, how: "memberOf" | "subsetOf"): Typed {
  const { type, domain } = collection;
  if (isOpen(type)) unify(type, typeOf("TSet", new Unknown()));
  if (how === "subsetOf") {
    if (type.op !== "TSet") context.mismatch(collection, "a set", "the source of a `subsetEq` generator");
    return { term: term("PowerSet", [collection.term], collection.span), type };
  }
  const member = memberType(type) ?? context.mismatch(collection, "a collection", "the source of a generator");
  return { term: collection.term, type: member, domain: domain && memberDomain(domain) };
}

function memberDomain({ op, args }: Term): Term | undefined {
  if (op === "DFunction") return term("DTuple", args.slice(1));
  if (op === "DSequence") return term("DTuple", [term("DInt", [term("Range", [intTerm(1), NONE])]), args[1]]);
  return op === "DPartition" || op === "DPermutation" ? undefined : args[1];
}

export function checkComprehension(context: Context, expression: ExpressionOf<"comprehension">): Typed {
  const list = context.scoped(() => {
    const nest = new Nest(context);
    for (const clause of expression.clauses) nest.clause(clause);
    const body = checkExpression(context, expression.body);
    return { list: nest.around(body.term), element: body.type };
  });
  return indexedMatrix(context, list, expression.index, expression);
}

const FOLDS = { forAll: "And", exists: "Or", sum: "Sum", product: "Product" } as const;

export function checkQuantifier(context: Context, expression: ExpressionOf<"quantifier">): Typed {
  const { quantifier, generator, guard, body } = expression;
  const isLogical = quantifier === "forAll" || quantifier === "exists";
  return context.scoped(() => {
    const nest = new Nest(context);
    nest.clause(generator);
    if (guard) nest.when(() => context.require(checkExpression(context, guard), BOOL, "a guard"));
    const swallowsComparison = !isLogical && body.kind === "binary";
    const hint = swallowsComparison
      ? `the body extends as far right as it can: write \`(${quantifier} ... . x) ${body.operator} y\`, or count with \`toInt\``
      : undefined;
    const operand = checkExpression(context, body);
    const type = isLogical ? BOOL : arithmeticType([operand]);
    const value = context.expect(operand, type, `the body of \`${quantifier}\``, hint);
    return { term: term(FOLDS[quantifier], [nest.around(value)], expression), type };
  });
}

/** A Boolean, or a list of them, which stands for their conjunction. */
export function checkCondition(context: Context, expression: Expression, role: string): Term {
  const condition = checkExpression(context, expression);
  if (condition.type.op === "TMatrix") {
    const { list, element } = flattened(condition.term, condition.type, Infinity);
    if (unify(element, BOOL)) return term("And", [list], expression);
  }
  return context.require(condition, BOOL, role);
}

export function checkLocals(context: Context, expression: ExpressionOf<"locals">): Typed {
  return context.scoped(() => {
    const nest = new Nest(context);
    for (const statement of expression.statements) addLocal(context, nest, statement);
    const { term: value, type } = checkExpression(context, expression.value);
    const list = nest.around(value);
    if (type.op === "TBool") return boolean("Or", [list], expression);
    return { term: term("Index", [term("ToMatrix", [list]), intTerm(1)], expression), type };
  });
}

function addLocal(context: Context, nest: Nest, statement: Statement): void {
  if (statement.kind === "find") {
    const { term: over, type } = checkFiniteDomain(context, statement.domain, "the domain of a find");
    for (const name of statement.names) nest.bind(name, { op: "Each", over, type, domain: over }, "auxiliary");
  } else if (statement.kind === "letting") {
    nest.letting(statement.names, statement.value);
  } else if (statement.kind === "suchThat") {
    for (const condition of statement.conditions) nest.when(() => checkCondition(context, condition, "a constraint"));
  } else {
    context.report("only `find`, `letting` and `such that` can follow `@`", statement);
    for (const name of "names" in statement ? statement.names : []) {
      context.bindLocal(name, { kind: "mistaken", declared: name });
    }
  }
}

/** Checks the statements of a specification, in order, into those of a core Program. */
import { intTerm, type Term, term, textTerm, type Variable, varTerm } from "../core/term.ts";
import { positionOf } from "../diagnostics/render.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import type { Expression, Name, Statement, StatementOf } from "../syntax/ast.ts";
import type { Span } from "../syntax/source.ts";
import { checkCondition } from "./binders.ts";
import type { Binding, Context, Operand } from "./context.ts";
import { checkDomain, checkFiniteDomain } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { fieldTerm } from "./lists.ts";
import { containsType, INT, isMistaken, isUnsettled, tagOf, type Type, typeOf } from "./types.ts";

export const HEURISTICS = ["static", "sdf", "conflict", "srf", "ldf", "wdeg", "domoverwdeg"];

function lineOf({ source, start }: Span): number {
  return positionOf(source.text, start).line;
}

function declareGlobal(context: Context, name: Name, binding: Binding): void {
  const earlier = context.globals.get(name.name);
  context.resolution?.note(name, { kind: "declared", binding });
  if (context.isQuiet) {
    if (!earlier) context.globals.set(name.name, { kind: "mistaken", declared: name, guessed: true });
    return;
  }
  if (!earlier || (earlier.kind === "mistaken" && earlier.guessed)) {
    context.globals.set(name.name, binding);
    return;
  }
  context.report(
    `\`${name.name}\` is declared twice`,
    name,
    `it was first declared on line ${lineOf(earlier.declared)}`,
  );
  // Either declaration may be the one that later uses mean.
  context.globals.set(name.name, { kind: "mistaken", declared: earlier.declared });
}

/** What a letting's name stands for. `standIn` gives the term for a value whose type is settled. */
export function lettingBinding(
  context: Context,
  name: Name,
  expression: Expression,
  standIn: (value: Operand) => Term,
): Binding {
  const errors = context.diagnostics.length;
  const { result: value, dependsOnFinds } = context.notingFinds(() => checkExpression(context, expression));
  const common = { declared: name, dependsOnFinds };
  if (containsType(value.type, isMistaken)) return { kind: "mistaken", ...common };
  if (isUnsettled(value.type)) {
    return context.diagnostics.length > errors
      ? { kind: "mistaken", ...common }
      : { kind: "generic", expression, ...common };
  }
  return { kind: "value", value: { ...value, term: standIn(value) }, ...common };
}

export class ProgramChecker {
  readonly statements: Term[] = [];
  readonly givens: Variable[] = [];
  readonly finds: Variable[] = [];
  readonly context: Context;
  private readonly singletons = new Map<string, Span>();

  constructor(context: Context) {
    this.context = context;
  }

  add(statement: Statement): void {
    const { context } = this;
    switch (statement.kind) {
      case "given":
      case "find":
        return this.variables(statement);
      case "letting":
        return this.letting(statement);
      case "lettingDomain": {
        const { result: domain, dependsOnFinds } = context.notingFinds(() => checkDomain(context, statement.domain));
        for (const name of statement.names) {
          declareGlobal(context, name, { kind: "domain", domain, declared: name, dependsOnFinds });
        }
        return;
      }
      case "givenEnum":
      case "lettingEnum":
      case "lettingUnnamed":
        return statement.names.forEach((name) => this.newType(name, statement));
      case "suchThat":
        return statement.conditions.forEach((each) =>
          this.emit("Constraint", [checkCondition(context, each, "a constraint")], each)
        );
      case "where":
        return statement.conditions.forEach((each) => {
          const role = "a `where` clause";
          this.emit("Where", [context.withoutFinds(role, () => checkCondition(context, each, role))], each);
        });
      case "minimising":
      case "maximising":
        this.once("objective", statement, "rank several aims with a tuple: `minimising (a, b)`");
        return this.emit(statement.kind === "minimising" ? "Minimise" : "Maximise", [
          this.objective(statement.objective),
        ], statement);
      case "branching":
        this.once("`branching on` statement", statement, "join the two lists");
        return this.emit("Branching", statement.items.map((item) => checkExpression(context, item).term), statement);
      case "heuristic":
        return this.heuristic(statement);
      case "broken":
        return statement.words.forEach((word) => context.excused.add(word));
    }
  }

  private emit(op: Term["op"], args: Term[], span: Span): void {
    this.statements.push(term(op, args, span));
  }

  private once(what: string, span: Span, advice: string): void {
    if (this.context.isQuiet) return;
    const first = this.singletons.get(what);
    if (first) {
      this.context.report(
        `a specification can have only one ${what}`,
        span,
        `another is on line ${lineOf(first)}; ${advice}`,
      );
    } else this.singletons.set(what, span);
  }

  private variables({ kind, names, domain: written }: StatementOf<"given" | "find">): void {
    const { context } = this;
    const role = `the domain of a ${kind}`;
    const { term: domain, type } = context.withoutFinds(
      role,
      () => kind === "find" ? checkFiniteDomain(context, written, role) : checkDomain(context, written),
    );
    for (const name of names) {
      const variable: Variable = { name: name.name, kind, type };
      const value = { term: varTerm(variable, name), type, domain };
      const isSound = !containsType(type, isMistaken);
      const common = { declared: name, dependsOnFinds: kind === "find" };
      declareGlobal(context, name, isSound ? { kind: "value", value, ...common } : { kind: "mistaken", ...common });
      (kind === "find" ? this.finds : this.givens).push(variable);
      this.emit(kind === "find" ? "Find" : "Given", [value.term, domain], {
        source: name.source,
        start: name.start,
        end: written.end,
      });
    }
  }

  private letting(statement: StatementOf<"letting">): void {
    const { context } = this;
    let hasFailed = false;
    for (const name of statement.names) {
      const errors = context.diagnostics.length;
      const binding: Binding = hasFailed
        ? { kind: "mistaken", declared: name }
        : lettingBinding(context, name, statement.value, (value) => {
          const variable: Variable = { name: name.name, kind: "letting", type: value.type };
          const constant = context.constantOf(value.term);
          if (constant !== undefined) context.constants.set(variable, constant);
          this.emit("Letting", [varTerm(variable, name), value.term], statement);
          return varTerm(variable);
        });
      hasFailed ||= context.diagnostics.length > errors;
      declareGlobal(context, name, binding);
    }
  }

  private newType(name: Name, statement: StatementOf<"givenEnum" | "lettingEnum" | "lettingUnnamed">): void {
    const { context } = this;
    const variable: Variable = {
      name: name.name,
      kind: statement.kind === "givenEnum" ? "given" : "letting",
      type: INT,
    };
    const size = varTerm(variable, name);
    const type = typeOf("TEnum", size);
    const members = statement.kind === "lettingEnum" ? statement.members.map((member) => member.name) : undefined;
    if (statement.kind === "givenEnum") {
      this.givens.push(variable);
      this.emit("GivenEnum", [size], statement);
    } else if (statement.kind === "lettingUnnamed") {
      const role = "the size of a type";
      const value = context.withoutFinds(role, () => checkExpression(context, statement.size));
      this.emit("Unnamed", [size, context.require(value, INT, role)], statement);
    } else this.emit("LettingEnum", [size, ...members!.map(textTerm)], statement);
    const domain = {
      term: term("DInt", [term("Range", [intTerm(1), members ? intTerm(members.length) : size])]),
      type,
    };
    context.enums.set(variable, { domain, members, unnamed: statement.kind === "lettingUnnamed" });
    declareGlobal(context, name, { kind: "domain", domain, declared: name });
    if (statement.kind !== "lettingEnum") return;
    statement.members.forEach((member, i) => declareGlobal(context, member, memberBinding(member, type, i + 1)));
  }

  private objective(expression: Expression): Term {
    const { context } = this;
    const isList = expression.kind === "matrix" && expression.members.length > 0;
    const whole = checkExpression(context, isList ? { ...expression, kind: "collection", sort: "tuple" } : expression);
    const aims = (value: Term, type: Type): Term[] => {
      if (type.op === "TTuple" && type.args.length > 0) {
        return type.args.flatMap((part, i) =>
          aims(value.op === "Tuple" ? value.args[i] : fieldTerm(value, i, value.span), part)
        );
      }
      if (tagOf(type) !== undefined || (type.op === "TEnum" && !context.isUnnamed(type))) return [value];
      return [context.require({ term: value, type, span: value.span ?? expression }, INT, "an objective")];
    };
    const ranked = aims(whole.term, whole.type);
    return ranked.length === 1 ? ranked[0] : term("Tuple", ranked, expression);
  }

  private heuristic(statement: StatementOf<"heuristic">): void {
    const { name } = statement.name;
    this.once("heuristic", statement, "remove one");
    if (!HEURISTICS.includes(name)) {
      const hint = didYouMean(name, HEURISTICS) ?? `the heuristics are ${HEURISTICS.join(", ")}`;
      this.context.report(`\`${name}\` is not a heuristic`, statement.name, hint);
    }
    this.emit("Heuristic", [textTerm(name)], statement);
  }
}

export function memberBinding(declared: Span, type: Type, position: number | bigint): Binding {
  return { kind: "value", value: { term: intTerm(position), type }, declared };
}

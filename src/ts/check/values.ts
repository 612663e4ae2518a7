/** Checks a parameter or solution file against its specification. Its lettings may come in any order. */
import { intTerm, type Term, term, textTerm, type Variable, varTerm } from "../core/term.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import type { Diagnostic } from "../errors.ts";
import type { Expression, Name, Statement, StatementOf, Tree } from "../syntax/ast.ts";
import type { Span } from "../syntax/source.ts";
import { MAX_NESTING } from "../syntax/tokens.ts";
import { type Binding, Context, MISTAKE, type Operand } from "./context.ts";
import { checkDomain } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { fieldTerm, hiddenVariable, membersOf } from "./lists.ts";
import { checkLiteral, type Literal } from "./literals.ts";
import type { Specification } from "./mod.ts";
import { lettingBinding, memberBinding } from "./statements.ts";
import { enumVariable, INT, resolve, type Type } from "./types.ts";

export type Role = "parameters" | "solution";

type Definition = { name: Name; statement: StatementOf<"letting" | "lettingDomain"> };

const LITERAL_SORTS = {
  tuple: "TTuple",
  record: "TRecord",
  variant: "TVariant",
  matrix: "TMatrix",
  set: "TSet",
  mset: "TMSet",
  function: "TFunction",
  sequence: "TSequence",
  relation: "TRelation",
  partition: "TPartition",
  permutation: "TPermutation",
} as const;

function isLiteralOf(expression: Expression, type: Type): expression is Literal {
  if (expression.kind === "matrix" || expression.kind === "function") return LITERAL_SORTS[expression.kind] === type.op;
  if (expression.kind !== "collection" && expression.kind !== "record") return false;
  const fits = expression.kind === "record" || expression.sort !== "tuple" ||
    expression.members.length === type.args.length;
  return fits && LITERAL_SORTS[expression.sort] === type.op;
}

/** The warning for a value that the specification does not ask for. It may be meant for one of the `missing`. */
export function unrequested(role: Role, name: string, span: Span, missing: readonly string[]): Diagnostic {
  const kind = role === "parameters" ? "given" : "find";
  const message = `the specification has no ${kind} \`${name}\`, so this letting is ignored`;
  return { severity: "warning", message, span, hint: didYouMean(name, missing) };
}

/** A matrix may be written as the function of its indices, which is how generated instances have it. */
function matrixOfFunction({ term: pairs, type, span }: Operand): Term {
  const side = (position: number) => {
    const pair = hiddenVariable("pair", term("TTuple", type.args));
    return term("For", [pair, membersOf(pairs), term("List", [fieldTerm(pair, position)])]);
  };
  return term("Matrix", [term("DIntOf", [side(0)]), side(1)], span);
}

/** Checks each letting when it is first needed, so that `statements` come out in dependency order. */
export class ValueChecker extends Context {
  readonly statements: Term[] = [];
  private readonly specification: Specification;
  private readonly role: Role;
  private readonly bound: ReadonlySet<string>;
  private readonly wanted: Map<string, Variable>;
  private readonly definitions = new Map<string, Definition>();
  private readonly positions = new Map<Variable, Map<string, number>>();
  private readonly listings = new Map<Variable, readonly Name[]>();
  private readonly inProgress = new Set<string>();
  private readonly used = new Set<string>();

  constructor(
    specification: Specification,
    role: Role,
    givenMembers: ReadonlyMap<Variable, readonly string[]>,
    bound: ReadonlySet<string> = new Set(),
  ) {
    super();
    this.bound = bound;
    this.specification = specification;
    this.role = role;
    this.wanted = new Map(
      (role === "parameters" ? specification.givens : specification.finds).map((each) => [each.name, each]),
    );
    for (const [variable, type] of specification.enums) {
      this.enums.set(variable, type);
      const members = type.members ?? givenMembers.get(variable);
      if (members) this.positions.set(variable, new Map(members.map((member, i) => [member, i + 1])));
    }
  }

  check(tree: Tree): void {
    const stated = new Map<string, Name>();
    for (const statement of tree.statements) this.attempt(() => this.collect(statement, stated));
    for (const statement of this.specification.tree.statements) {
      if (statement.kind !== "letting" && statement.kind !== "lettingDomain") continue;
      for (const name of statement.names) {
        if (!stated.has(name.name)) this.definitions.set(name.name, { name, statement });
      }
    }
    for (const name of stated.keys()) if (this.wanted.has(name) && this.definitions.has(name)) this.define(name);
    const missing = [...this.wanted.keys()].filter((name) => !stated.has(name) && !this.bound.has(name));
    for (const name of stated.values()) {
      if (!this.isAskedFor(name.name)) this.diagnostics.push(unrequested(this.role, name.name, name, missing));
    }
  }

  /** For an editor: the lettings that nothing needs, and those that are `guessed` from text that did not parse. */
  checkTheRest(tree: Tree, guessed: readonly Statement[]): void {
    const stated = new Map<string, Name>();
    for (const statement of guessed) this.attempt(() => this.collect(statement, stated));
    for (const [key, { name }] of [...this.definitions]) {
      if (name.source === this.specification.source) continue;
      if (stated.has(key)) this.globals.delete(key);
      const binding = this.define(key);
      const given = this.wanted.has(key) ? this.specification.globals.get(key) : undefined;
      this.resolution?.note(name, { kind: "declared", binding: given ?? binding });
    }
    for (const statement of [...tree.statements, ...guessed]) {
      if (statement.kind !== "lettingEnum") continue;
      for (const name of [...statement.names, ...statement.members]) {
        const binding = this.attempt(() => this.lookUp(name.name));
        const variable = this.enumNamed(statement.names[0].name);
        const member = variable && statement.members.includes(name) ? this.memberOf(variable, name.name) : undefined;
        if (binding && "kind" in binding) this.resolution?.note(name, { kind: "declared", binding: member ?? binding });
      }
    }
  }

  private isAskedFor(name: string): boolean {
    return this.wanted.has(name) || this.used.has(name) || (this.role === "solution" && !!this.enumNamed(name));
  }

  private enumNamed(name: string): Variable | undefined {
    return [...this.enums.keys()].find((variable) => variable.name === name);
  }

  private collect(statement: Statement, stated: Map<string, Name>): void {
    if (statement.kind === "broken") return statement.words.forEach((word) => this.excused.add(word));
    const steersSearch = statement.kind === "branching" || statement.kind === "heuristic";
    if (steersSearch && this.role === "parameters" && this.specification.tree.language?.includes("'")) {
      // Savile Row lets these override the model's, but one model of ours serves every parameter file.
      const message = "the order of search is taken from the model, so this statement is ignored";
      return void this.diagnostics.push({
        severity: "warning",
        message,
        span: statement,
        hint: "move it to the model",
      });
    }
    if (statement.kind !== "letting" && statement.kind !== "lettingDomain" && statement.kind !== "lettingEnum") {
      const file = this.role === "parameters" ? "parameter" : "solution";
      if (statement.kind === "lettingUnnamed" && this.role === "solution") return;
      // One message says it: this is usually a specification passed in the wrong place.
      if (this.hasErrors()) return;
      this.fail(`a ${file} file holds only the lettings of values`, statement, "each reads `letting name be value`");
    }
    for (const name of statement.names) {
      if (stated.has(name.name)) this.fail(`\`${name.name}\` is given a value twice`, name);
      stated.set(name.name, name);
      const variable = this.wanted.get(name.name);
      const wanted: Statement["kind"] = !variable
        ? statement.kind
        : this.enums.has(variable)
        ? "lettingEnum"
        : "letting";
      if (statement.kind !== wanted) {
        this.excused.add(name.name);
        if (statement.kind === "lettingEnum") statement.members.forEach((member) => this.excused.add(member.name));
        const form = wanted === "letting" ? "..." : "new type enum {a, b, c}";
        this.fail(
          `\`${name.name}\` is ${wanted === "letting" ? "a value" : "an enumerated type"} in the specification`,
          name,
          `write \`letting ${name.name} be ${form}\``,
        );
      }
      if (statement.kind === "lettingEnum") this.listMembers(name, statement);
      else this.definitions.set(name.name, { name, statement });
    }
  }

  /** A solution lists the members of unnamed types, and may repeat those of enumerated ones. */
  private listMembers(name: Name, statement: StatementOf<"lettingEnum">): void {
    const variable = this.enumNamed(name.name);
    if (!variable || this.positions.has(variable)) return;
    const positions = new Map<string, number>();
    for (const member of statement.members) {
      if (positions.has(member.name)) this.report(`\`${member.name}\` is listed twice in \`${name.name}\``, member);
      else positions.set(member.name, positions.size + 1);
    }
    this.positions.set(variable, positions);
    this.listings.set(variable, statement.members);
    if (!this.wanted.has(name.name)) return;
    this.statements.push(
      term("LettingEnum", [varTerm(variable, name), ...[...positions.keys()].map(textTerm)], statement),
    );
  }

  private positionOf(variable: Variable, member: string): number | undefined {
    const listed = this.positions.get(variable);
    if (listed || !this.enums.get(variable)!.unnamed) return listed?.get(member);
    const suffix = member.startsWith(`${variable.name}_`) ? member.slice(variable.name.length + 1) : "";
    return /^[1-9]\d{0,14}$/.test(suffix) ? Number(suffix) : undefined;
  }

  private memberOf(variable: Variable, name: string): Binding | undefined {
    const position = this.positionOf(variable, name);
    if (!position) return undefined;
    const { globals } = this.specification;
    const declared = this.listings.get(variable)?.[position - 1] ??
      (globals.get(name) ?? globals.get(variable.name)!).declared;
    return memberBinding(declared, this.enums.get(variable)!.domain.type, position);
  }

  protected override lookUpGlobal(name: string): Binding | undefined {
    if (this.definitions.has(name)) {
      this.used.add(name);
      return this.define(name);
    }
    for (const variable of this.enums.keys()) {
      const member = this.memberOf(variable, name);
      if (member) return member;
    }
    // What is left of the specification's names: its types, and for a solution its givens.
    const binding = this.specification.globals.get(name);
    if (this.bound.has(name)) return binding;
    return binding?.kind === "domain" || (this.role === "solution" && !binding?.dependsOnFinds) ? binding : undefined;
  }

  protected override globalNames(): Iterable<string> {
    return [
      ...this.definitions.keys(),
      ...this.bound,
      ...[...this.positions.values()].flatMap((members) => [...members.keys()]),
    ];
  }

  private define(key: string): Binding {
    const { name, statement } = this.definitions.get(key)!;
    if (!this.globals.has(key)) {
      if (this.inProgress.has(key)) this.fail(`\`${key}\` is defined in terms of itself`, name);
      if (this.inProgress.size > MAX_NESTING / 4) {
        this.fail("too many lettings wait on later ones", name, "put each before its uses");
      }
      this.inProgress.add(key);
      const binding = this.atTopLevel(() => this.bindingOf(name, statement));
      this.globals.set(key, binding);
      this.inProgress.delete(key);
    }
    return this.globals.get(key)!;
  }

  private bindingOf(name: Name, statement: Definition["statement"]): Binding {
    if (statement.kind === "lettingDomain") {
      return { kind: "domain", domain: checkDomain(this, statement.domain), declared: name };
    }
    const variable = this.wanted.get(name.name);
    if (!variable) return lettingBinding(this, name, statement.value, (value) => this.named(name, value, statement));
    const value = this.value(statement.value, variable.type, name.name, false);
    this.statements.push(term("Letting", [varTerm(variable, name), value.term], statement));
    return { kind: "value", value: { term: varTerm(variable), type: variable.type }, declared: name };
  }

  /** A letting that only serves others is worked out once, however often they use it. */
  private named(name: Name, { term: value, type }: Operand, statement: Span): Term {
    if (value.args.length === 0) return value;
    const variable: Variable = { name: name.name, kind: "letting", type };
    const constant = this.constantOf(value);
    if (constant !== undefined) return intTerm(constant, value.span);
    this.statements.push(term("Letting", [varTerm(variable, name), value], statement));
    return varTerm(variable);
  }

  /** The declared type directs the reading, so that a wrong part is blamed and not the whole value. */
  private value(expression: Expression, type: Type, owner: string, isPart: boolean): Operand {
    const { term: checked } = this.attempt(() => {
      // Other tools annotate an empty matrix with a type of their own choosing.
      const inner = expression.kind === "typed" ? expression.value : expression;
      if (inner.kind === "function" && type.op === "TMatrix" && type.args[0].op !== "TBool") {
        return { term: matrixOfFunction(this.value(inner, term("TFunction", type.args), owner, isPart)) };
      }
      if (inner.kind === "collection" && inner.sort === "set" && type.op === "TPartition") {
        return this.value({ ...inner, sort: "partition" }, type, owner, isPart);
      }
      const found = isLiteralOf(inner, type)
        ? checkLiteral(
          this,
          inner,
          type,
          (part, expected) => expected ? this.value(part, expected, owner, true) : checkExpression(this, part),
        )
        : this.member(inner, type, owner) ?? checkExpression(this, inner);
      // Solutions and JSON have no tags, so a plain number will do for any.
      if (type.op === "TInt" && resolve(found.type) === INT) return found;
      return {
        term: this.expect(
          { ...found, span: inner },
          type,
          `${isPart ? "this part of " : ""}\`${owner}\``,
          type.op === "TBool" ? "write `true` or `false`" : undefined,
        ),
      };
    });
    const operand = { term: checked, type: checked === MISTAKE.term ? MISTAKE.type : type, span: expression };
    this.resolution?.checked(this, expression, operand);
    return operand;
  }

  /** Two types may share a member's name, and so may a member and a letting. */
  private member(expression: Expression, type: Type, owner: string): Operand | undefined {
    if (expression.kind !== "name" || type.op !== "TEnum") return undefined;
    const { name } = expression;
    const variable = enumVariable(type);
    const position = this.positionOf(variable, name);
    this.resolution?.used(this, expression, this.memberOf(variable, name) ?? this.lookUp(name));
    if (position) return { term: intTerm(position, expression), type, span: expression };
    if (this.lookUp(name) || this.excused.has(name)) return undefined;
    if (this.excused.has(variable.name)) this.abandon();
    const members = this.positions.get(variable);
    if (!members && variable.kind === "given") {
      this.excused.add(variable.name);
      this.fail(
        `the members of \`${variable.name}\` are not listed`,
        expression,
        `add \`letting ${variable.name} be new type enum {${name}, ...}\``,
      );
    }
    this.excused.add(name);
    this.fail(
      `\`${name}\`, in \`${owner}\`, is not a member of \`${variable.name}\``,
      expression,
      didYouMean(name, members?.keys() ?? []),
    );
  }
}

/**
 * Checks a specification that shares nodes with an earlier version (`syntax/pieces.ts`). A declaration or condition
 * that had no mistake is not checked again while each global name that it looked up has the very same binding.
 */
import type { Variable } from "../core/term.ts";
import type { Diagnostic } from "../errors.ts";
import type { Expression, Name, Statement } from "../syntax/ast.ts";
import type { Span } from "../syntax/source.ts";
import { type Binding, Context, type EnumType } from "./context.ts";
import { declaredNames } from "./references.ts";
import type { Resolution } from "./resolution.ts";
import { ProgramChecker } from "./statements.ts";

/** What a check took from the statements before it, and all that it left for those after. */
interface Outcome {
  readonly kind: Statement["kind"];
  readonly isEssencePrime: boolean;
  readonly read: readonly Lookup[];
  readonly declared: readonly Lookup[];
  readonly variables: readonly { variable: Variable; constant: bigint | undefined; type: EnumType | undefined }[];
  readonly resolution: Resolution;
}

interface Lookup {
  readonly name: string;
  readonly binding: Binding | undefined;
}

const NONE: readonly never[] = [];
const outcomes = new WeakMap<Statement | Expression, Outcome>();

class ObservedContext extends Context {
  /** What each global name stood for when it was first looked up. */
  read: Lookup[] = [];
  /** Whether the check has hung on nothing but `read`. Mistakes and expansions are counted over the whole file. */
  isRepeatable = true;

  /** For each name, the last `read` that it was put in. */
  private readonly readIn = new Map<string, Lookup[]>();

  protected override lookUpGlobal(name: string): Binding | undefined {
    const binding = super.lookUpGlobal(name);
    if (this.readIn.get(name) !== this.read) {
      this.readIn.set(name, this.read);
      this.read.push({ name, binding });
    }
    return binding;
  }

  override report(message: string, span: Span, hint?: string, severity?: Diagnostic["severity"]): void {
    this.isRepeatable = false;
    super.report(message, span, hint, severity);
  }

  override abandon(): never {
    this.isRepeatable = false;
    return super.abandon();
  }

  override expanding<Result>(name: Name, check: () => Result, scope?: ReadonlyMap<string, Binding>): Result {
    this.isRepeatable = false;
    return super.expanding(name, check, scope);
  }
}

/** Leaves the program empty: an editor has no use for it, and keeping it slows the garbage collector. */
export class RecallingChecker extends ProgramChecker {
  declare readonly context: ObservedContext;
  private readonly whole: Resolution;

  constructor(resolution: Resolution) {
    super(new ObservedContext());
    this.whole = resolution;
  }

  override add(statement: Statement): void {
    if ("conditions" in statement) {
      for (const each of statement.conditions) {
        if (!this.recalled(statement.kind, each)) this.check({ ...statement, conditions: [each] }, each);
      }
    } else if (!("names" in statement)) this.check(statement);
    else if (!this.recalled(statement.kind, statement)) this.check(statement, statement);
  }

  private recalled(kind: Statement["kind"], node: Statement | Expression): boolean {
    const { context, context: { globals } } = this;
    const outcome = outcomes.get(node);
    if (outcome?.kind !== kind || outcome.isEssencePrime !== context.isEssencePrime) return false;
    if (this.whole.isWatching(node)) return false;
    for (const { name, binding } of outcome.read) if (globals.get(name) !== binding) return false;
    for (const { name } of outcome.declared) if (globals.has(name)) return false;

    for (const { name, binding } of outcome.declared) globals.set(name, binding!);
    for (const { variable, constant, type } of outcome.variables) {
      if (variable.kind !== "letting") (variable.kind === "find" ? this.finds : this.givens).push(variable);
      if (constant !== undefined) context.constants.set(variable, constant);
      if (type) context.enums.set(variable, type);
    }
    this.whole.include(outcome.resolution);
    return true;
  }

  /** The outcome is kept under `node`. */
  private check(statement: Statement, node?: Statement | Expression): void {
    const { context, context: { globals, constants, enums, isEssencePrime } } = this;
    const postponed = context.postponed.length;
    const resolution = context.resolution = this.whole.part();
    context.read = [];
    context.isRepeatable = true;
    super.add(statement);
    const added = this.statements.splice(0);
    this.whole.include(resolution);
    if (!node || !context.isRepeatable || context.postponed.length > postponed || resolution.scope) return;
    outcomes.set(node, {
      kind: statement.kind,
      isEssencePrime,
      read: context.read,
      declared: node === statement
        ? declaredNames(statement).map((name) => ({ name, binding: globals.get(name) }))
        : NONE,
      // The term of a declaration starts with its variable.
      variables: node !== statement ? NONE : added.map(({ args }) => {
        const variable = args[0].payload as Variable;
        return { variable, constant: constants.get(variable), type: enums.get(variable) };
      }),
      resolution,
    });
  }
}

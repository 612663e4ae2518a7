/** The front end's entry: source text in, a checked core Program out. */
import { type Term, term, type Variable } from "../core/term.ts";
import { type Diagnostic, guardingStack, UserError } from "../errors.ts";
import type { Tree } from "../syntax/ast.ts";
import { parse } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import { type Binding, Context, type EnumType } from "./context.ts";
import { ProgramChecker } from "./statements.ts";
import { type Role, ValueChecker } from "./values.ts";

export interface Specification {
  readonly source: Source;
  readonly tree: Tree;
  readonly program: Term;
  /** In order of declaration, given enumerated types included. */
  readonly givens: Variable[];
  readonly finds: Variable[];
  readonly warnings: Diagnostic[];
  readonly globals: ReadonlyMap<string, Binding>;
  /** The enumerated and unnamed types. */
  readonly enums: ReadonlyMap<Variable, EnumType>;
}

/** Checks Essence, or the Essence' that we write. Throws a UserError with every mistake found. */
export function checkSpecification(source: Source): Specification {
  const context = new Context();
  const checker = new ProgramChecker(context);
  const { tree, warnings } = parseAndCheck(source, context, ({ language, statements }) => {
    context.isEssencePrime = language?.includes("'") ?? false;
    for (const statement of statements) {
      if ("names" in statement) statement.names.forEach(({ name }) => context.declaredLater.add(name));
    }
    for (const statement of statements) checker.add(statement);
  });
  const [{ givens, finds }, { globals, enums }] = [checker, context];
  return { source, tree, program: term("Program", checker.statements), givens, finds, warnings, globals, enums };
}

/**
 * Checks a parameter or solution file. The Program has a LettingEnum for each given enumerated type that the file
 * lists, then a Letting for each given or find that it values, in dependency order. Whether any is missing is the
 * caller's question. A solution can name the members of a given type only if `givenMembers` lists them.
 */
export function checkValues(
  specification: Specification,
  source: Source,
  role: Role,
  givenMembers: ReadonlyMap<Variable, readonly string[]> = new Map(),
): { program: Term; warnings: Diagnostic[] } {
  const checker = new ValueChecker(specification, role, givenMembers);
  const { warnings } = parseAndCheck(source, checker, (tree) => checker.check(tree));
  return { program: term("Program", checker.statements), warnings };
}

function parseAndCheck(
  source: Source,
  context: Context,
  check: (tree: Tree) => void,
): { tree: Tree; warnings: Diagnostic[] } {
  return guardingStack(source.name, () => {
    const { tree, diagnostics } = parse(source);
    check(tree);
    for (const late of context.postponed) context.attempt(late);
    const all = [...diagnostics, ...context.diagnostics].sort((a, b) => a.span!.start - b.span!.start);
    if (all.some(({ severity }) => severity === "error")) throw new UserError(all);
    return { tree, warnings: all };
  });
}

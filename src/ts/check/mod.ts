/** The front end's entry: source text in, a checked core Program out. */
import { type Term, term, type Variable } from "../core/term.ts";
import { type Diagnostic, guardingStack, UserError } from "../errors.ts";
import { dialectOf, inItsDialect } from "../prime/dialect.ts";
import type { Statement, Tree } from "../syntax/ast.ts";
import { parse, type Parsed } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import { type Binding, Context, type EnumType } from "./context.ts";
import { withEarlyGuards } from "./guards.ts";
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

/** Checks Essence, or Essence' in Savile Row's dialect. Throws a UserError with every mistake found. */
export function checkSpecification(source: Source): Specification {
  return inItsDialect(source, dialectOf(source), (parsed) => checkWhole(source, parsed));
}

/** Checks the Essence' that we write, which is Essence too. */
export function checkModel(source: Source): Specification {
  return guardingStack(source.name, () => checkWhole(source, parse(source)));
}

function checkWhole(source: Source, parsed: Parsed): Specification {
  const { specification, diagnostics } = checkParsed(source, parsed, new ProgramChecker(new Context()));
  refuseErrors(diagnostics);
  return { ...specification, program: withEarlyGuards(specification.program) };
}

/** Gives a result whatever the mistakes. `salvaged` has what is guessed of each statement that did not parse. */
export function checkParsed(
  source: Source,
  parsed: Parsed,
  checker: ProgramChecker,
  salvaged?: ReadonlyMap<Statement, readonly Statement[]>,
): { specification: Specification; diagnostics: Diagnostic[] } {
  const { tree, tree: { language, statements } } = parsed;
  const { context } = checker;
  context.isEssencePrime = language?.includes("'") ?? false;
  for (const statement of statements) {
    if ("names" in statement) statement.names.forEach(({ name }) => context.declaredLater.add(name));
  }
  for (const statement of statements) {
    checker.add(statement);
    salvaged?.get(statement)?.forEach((guess) => context.quietly(() => checker.add(guess)));
  }
  const diagnostics = concluded(parsed, context);
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  const [{ givens, finds }, { globals, enums }] = [checker, context];
  const program = term("Program", checker.statements);
  return { specification: { source, tree, program, givens, finds, warnings, globals, enums }, diagnostics };
}

/**
 * Checks a parameter or solution file. The Program has a LettingEnum for each given enumerated type that the file
 * lists, then a Letting for each given or find that it values, in dependency order. Whether any is missing is the
 * caller's question. A solution can name the members of a given type only if `givenMembers` lists them. `bound` names
 * the givens or finds whose lettings were read already, and are left out of the source.
 */
export function checkValues(
  specification: Specification,
  source: Source,
  role: Role,
  givenMembers: ReadonlyMap<Variable, readonly string[]> = new Map(),
  bound: ReadonlySet<string> = new Set(),
): { program: Term; warnings: Diagnostic[] } {
  const dialect = specification.tree.language?.includes("'") ? "either" : "essence";
  const sets = specification.givens.filter(({ type }) => type.op === "TSet").map(({ name }) => name);
  return inItsDialect(source, dialect, (parsed) => {
    const checker = new ValueChecker(specification, role, givenMembers, bound);
    checker.check(parsed.tree);
    const warnings = refuseErrors(concluded(parsed, checker));
    return { program: term("Program", checker.statements), warnings };
  }, new Set(sets));
}

/** Runs the checks that waited for the end of the file, and gives all that was found, in order. */
export function concluded({ diagnostics }: Parsed, context: Context): Diagnostic[] {
  for (const late of context.postponed) context.attempt(late);
  return [...diagnostics, ...context.diagnostics].sort((a, b) => a.span!.start - b.span!.start);
}

function refuseErrors(diagnostics: Diagnostic[]): Diagnostic[] {
  if (diagnostics.some(({ severity }) => severity === "error")) throw new UserError(diagnostics);
  return diagnostics;
}

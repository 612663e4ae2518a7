/** Checks a file and keeps the result, whatever its mistakes: for editors, and for tools that need to know names. */
import type { Diagnostic } from "../errors.ts";
import type { Statement } from "../syntax/ast.ts";
import { parse } from "../syntax/parser.ts";
import type { Pieces } from "../syntax/pieces.ts";
import { Salvager } from "../syntax/salvage.ts";
import type { Source, Span } from "../syntax/source.ts";
import { Context } from "./context.ts";
import { checkParsed, concluded, type Specification } from "./mod.ts";
import { RecallingChecker } from "./recall.ts";
import { Resolution } from "./resolution.ts";
import { ProgramChecker } from "./statements.ts";
import { ValueChecker } from "./values.ts";

export interface Analysis {
  readonly source: Source;
  /** In order of the text, with what could be salvaged in place of each part that did not parse. */
  readonly statements: readonly Statement[];
  readonly comments: readonly Span[];
  readonly diagnostics: readonly Diagnostic[];
  readonly resolution: Resolution;
  /** The file itself, or the one that a parameter file was checked against. Its program is not for running. */
  readonly specification: Specification;
}

/** `watched` is an offset at which to keep the names in scope. */
function begin(source: Source, watched: number | undefined, pieces?: Pieces) {
  const parsed = parse(source, pieces);
  const salvager = new Salvager(source, pieces);
  const salvaged = new Map<Statement, Statement[]>();
  for (const statement of parsed.tree.statements) {
    if (statement.kind === "broken") salvaged.set(statement, salvager.salvage(statement));
  }
  const statements = parsed.tree.statements.flatMap((each) => salvaged.get(each) ?? each);
  const resolution = new Resolution(watched === undefined ? undefined : { source, start: watched });
  statements.sort((a, b) => a.start - b.start);
  return { parsed, salvaged, common: { source, statements, comments: parsed.comments, resolution } };
}

function checkerFor(resolution: Resolution): ProgramChecker {
  const context = new Context();
  context.resolution = resolution;
  return new ProgramChecker(context);
}

/** With `pieces`, what this version of the text has in common with an earlier one is not worked out again. */
export function analyseSpecification(source: Source, watched?: number, pieces?: Pieces): Analysis {
  const { parsed, salvaged, common } = begin(source, watched, pieces);
  const checker = pieces ? new RecallingChecker(common.resolution) : checkerFor(common.resolution);
  return { ...common, ...checkParsed(source, parsed, checker, salvaged) };
}

/** Without a specification, only mistakes of syntax are reported. */
export function analyseParameters(
  source: Source,
  specification: Specification | undefined,
  watched?: number,
): Analysis {
  const { parsed, salvaged, common } = begin(source, watched);
  if (!specification) {
    const checked = checkParsed(source, parsed, checkerFor(common.resolution), salvaged);
    return { ...common, ...checked, diagnostics: parsed.diagnostics };
  }
  const checker = new ValueChecker(specification, "parameters", new Map());
  checker.resolution = common.resolution;
  checker.check(parsed.tree);
  checker.quietly(() => checker.checkTheRest(parsed.tree, [...salvaged.values()].flat()));
  return { ...common, specification, diagnostics: concluded(parsed, checker) };
}

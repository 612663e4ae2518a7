/** Text to syntax tree. Any text gives a tree, beside the diagnostics for what did not parse. */
import { type Diagnostic, guardingStack, UserError } from "../errors.ts";
import type { Expression, Tree } from "./ast.ts";
import { parseExpression } from "./parse-expression.ts";
import { parseStatements } from "./parse-statement.ts";
import type { Pieces } from "./pieces.ts";
import type { Source, Span } from "./source.ts";
import { SyntaxFailure, Tokens } from "./tokens.ts";

export interface Parsed {
  readonly tree: Tree;
  readonly diagnostics: Diagnostic[];
  readonly comments: readonly Span[];
}

export function parse(source: Source, pieces?: Pieces): Parsed {
  const tokens = new Tokens(source, false);
  tokens.pieces = pieces;
  const language = parseLanguage(tokens);
  const { diagnostics, comments } = tokens;
  return { tree: { language, statements: parseStatements(tokens) }, diagnostics, comments };
}

/** As `parse`, but a syntax error is thrown. */
export function parseSoundly(source: Source): Parsed {
  const parsed = guardingStack(source.name, () => parse(source));
  if (parsed.diagnostics.length > 0) throw new UserError(parsed.diagnostics);
  return parsed;
}

export function parseOrThrow(source: Source): Tree {
  return parseSoundly(source).tree;
}

/** An expression of a rewrite rule, where `&x` may stand for an expression, a bound name or a domain. */
export function parseRuleExpression(source: Source): Expression {
  const tokens = new Tokens(source, true);
  try {
    const expression = parseExpression(tokens);
    if (!tokens.at("<end>")) tokens.unexpected("the end of the expression");
    if (tokens.diagnostics.length === 0) return expression;
  } catch (error) {
    if (!(error instanceof SyntaxFailure)) throw error;
  }
  throw new UserError(tokens.diagnostics);
}

function parseLanguage(tokens: Tokens): string | undefined {
  if (!tokens.atWord("language")) return undefined;
  const keyword = tokens.advance();
  const name = tokens.at("<name>") ? tokens.advance().text : "";
  let version = "";
  while (tokens.at("<int>") || tokens.at(".")) version += tokens.advance().text;
  // Early specifications carry versions such as `1.b.a`.
  while (tokens.token.start === tokens.end && (tokens.at("<name>") || tokens.at("."))) version += tokens.advance().text;
  if (!/^essence'?$/i.test(name)) {
    tokens.report("this language is not Essence", tokens.from(keyword.start), "write `language Essence 1.3`");
  }
  return `${name} ${version}`.trim();
}

/** Parses statements, and finds where to resume after a syntax error. */
import { nearest } from "../diagnostics/suggest.ts";
import type { Expression, Name, Statement } from "./ast.ts";
import { Lexer } from "./lexer.ts";
import { STATEMENT_KEYWORDS } from "./names.ts";
import { parseDomain } from "./parse-domain.ts";
import { parseExpression } from "./parse-expression.ts";
import { SyntaxFailure, type Tokens } from "./tokens.ts";

/** Past this many, a file is not Essence with a few slips, and reading on only costs time. */
const MAX_SYNTAX_ERRORS = 100;

const FOREIGN_STATEMENTS: ReadonlyMap<string, string> = new Map(Object.entries({
  var: "find",
  let: "letting",
  param: "given",
  constraint: "such that",
  subject: "such that",
  suchthat: "such that",
  minimize: "minimising",
  minimise: "minimising",
  maximize: "maximising",
  maximise: "maximising",
}));

const STARTS_EXPRESSION = new Set(["<name>", "<int>", "true", "false", "forAll", "exists", "(", "{", "|", "!"]);

export function parseStatements(tokens: Tokens): Statement[] {
  const statements: Statement[] = [];
  while (!tokens.at("<end>") && tokens.diagnostics.length < MAX_SYNTAX_ERRORS) {
    const { start } = tokens.token;
    try {
      parseStatement(tokens, statements, true);
      if (!tokens.atStatementEnd()) refuseLeftovers(tokens, statements);
    } catch (error) {
      if (!(error instanceof SyntaxFailure)) throw error;
      if (tokens.token.start === start) tokens.advance();
      while (!canResume(tokens)) tokens.advance();
      statements.push({
        kind: "broken",
        words: wordsSince(tokens, start),
        source: tokens.source,
        start,
        end: tokens.end,
      });
      tokens.nesting = tokens.openBars = 0;
    }
    tokens.openBrackets = 0;
  }
  return statements;
}

/** Comprehensions and locals hold statement keywords too, but hardly ever in the first column. */
function canResume(tokens: Tokens): boolean {
  const inFirstColumn = tokens.source.text[tokens.token.start - 1] === "\n";
  if (!tokens.atStatementEnd()) return inFirstColumn && meantStatement(tokens) !== undefined;
  return inFirstColumn || tokens.openBrackets <= 0 || tokens.at("<end>");
}

function wordsSince({ source, end }: Tokens, start: number): string[] {
  const words = new Set<string>();
  const lexer = new Lexer(source, [], start);
  for (let token = lexer.next(); token.start < end && token.kind !== "<end>"; token = lexer.next()) {
    if (token.kind === "<name>") words.add(token.text);
  }
  return [...words];
}

/** Text that trails a statement on its own line shows that the statement was not understood, so it is dropped. */
function refuseLeftovers(tokens: Tokens, statements: Statement[]): void {
  if (tokens.at(";")) {
    tokens.report("statements do not end with `;`", tokens.spanOf(tokens.advance()), "remove it");
  } else if (!tokens.onNewLine() && !meantStatement(tokens)) {
    statements.pop();
    tokens.unexpected("the end of the statement");
  }
}

export function parseLocalStatements(tokens: Tokens): Statement[] {
  const statements: Statement[] = [];
  do parseStatement(tokens, statements, false); while (tokens.atStatementEnd() && !tokens.at("<end>"));
  return statements;
}

/** The keyword that the word under the cursor was meant to be, if it stands where only a statement could. */
function meantStatement(tokens: Tokens): string | undefined {
  if (!tokens.at("<name>") || !STARTS_EXPRESSION.has(tokens.peek(1).kind)) return undefined;
  if (tokens.peek(1).kind === "(" && tokens.peek(1).start === tokens.token.end) return undefined;
  const { text } = tokens.token;
  const meant = FOREIGN_STATEMENTS.get(text.toLowerCase().replace("_", "")) ?? nearest(text, STATEMENT_KEYWORDS);
  return meant === "such" ? "such that" : meant;
}

function parseStatement(tokens: Tokens, statements: Statement[], isOutermost: boolean): void {
  const { kind, start, text } = tokens.token;
  if (!STATEMENT_KEYWORDS.has(kind)) {
    const meant = meantStatement(tokens);
    if (meant) tokens.fail(`\`${text}\` does not start a statement`, tokens.spanOf(tokens.token), `write \`${meant}\``);
    tokens.unexpected("a statement", statementHint(tokens));
  }
  tokens.advance();
  if (kind === "given" || kind === "find" || kind === "letting") {
    const pieces = isOutermost ? tokens.pieces : undefined;
    const declaration = (start: number) =>
      pieces?.parsed(tokens, kind, start, () => parseDeclaration(tokens, kind, start)) ??
        parseDeclaration(tokens, kind, start);
    statements.push(declaration(start));
    while (continuesDeclarations(tokens)) statements.push(declaration(tokens.token.start));
  } else if (kind === "such" || kind === "where") {
    if (kind === "such") tokens.expectWords("that", "after `such`");
    const conditions = parseConditions(tokens, isOutermost ? statements : undefined);
    statements.push({
      kind: kind === "such" ? "suchThat" : kind,
      conditions,
      source: tokens.source,
      start,
      end: tokens.end,
    });
  } else if (kind === "branching") {
    tokens.expectWords("on", "after `branching`");
    const items = tokens.list("[", parseExpression);
    statements.push({ kind, items, source: tokens.source, start, end: tokens.end });
  } else if (kind === "heuristic") {
    const name = tokens.name("the name of a heuristic");
    statements.push({ kind, name, source: tokens.source, start, end: tokens.end });
  } else {
    const objective = parseExpression(tokens);
    statements.push({
      kind: kind.startsWith("min") ? "minimising" : "maximising",
      objective,
      source: tokens.source,
      start,
      end: tokens.end,
    });
  }
}

function statementHint(tokens: Tokens): string {
  if (tokens.at("%")) return "a comment starts with `$`";
  if (tokens.at("<name>") && tokens.peek(1).kind === "=") {
    return `a value is given by \`letting ${tokens.token.text} be ...\`, and a constraint follows \`such that\``;
  }
  return "statements start with `given`, `find`, `letting`, `where`, `such that`, `minimising` or `maximising`";
}

function continuesDeclarations(tokens: Tokens): boolean {
  if (tokens.accept(",")) return tokens.at("<name>") && !meantStatement(tokens);
  return tokens.at("<name>") && tokens.onNewLine() && [":", "be", ","].includes(tokens.peek(1).kind);
}

/** What can follow a list of names that ends in a comma. */
function endsNames(tokens: Tokens): boolean {
  const next = tokens.peek(1);
  if (tokens.at("be")) return ![":", ",", "be"].includes(next.kind);
  return tokens.at(":") || tokens.at("=") || (tokens.atWord("new") && next.text === "type");
}

function parseDeclaration(tokens: Tokens, keyword: "given" | "find" | "letting", start: number): Statement {
  const names = [tokens.name(`a name after \`${keyword}\``)];
  while (tokens.accept(",") && !endsNames(tokens)) names.push(tokens.name("another name"));
  if (keyword === "letting") return parseLetting(tokens, names, start);
  if (keyword === "given" && (tokens.atWord("new") || (tokens.peek(1).text === "new" && tokens.accept(":")))) {
    tokens.expectWords("new type enum", "to declare an enumerated type");
    return { kind: "givenEnum", names, source: tokens.source, start, end: tokens.end };
  }
  const hint = keyword === "given" && (tokens.at("=") || tokens.at("be"))
    ? "a given takes its value from a parameter file; a constant is declared with `letting`"
    : `a declaration reads \`${keyword} ${names[0].name} : int(1..9)\``;
  tokens.expect(":", "and a domain", hint);
  const domain = parseDomain(tokens);
  return { kind: keyword, names, domain, source: tokens.source, start, end: tokens.end };
}

function parseLetting(tokens: Tokens, names: Name[], start: number): Statement {
  // Essence' files spell it `=`.
  if (!tokens.accept("=")) tokens.expect("be", "after the name", `write \`letting ${names[0].name} be ...\``);
  if (tokens.accept("domain")) {
    const domain = parseDomain(tokens);
    return { kind: "lettingDomain", names, domain, source: tokens.source, start, end: tokens.end };
  }
  if (!tokens.atWord("new") || tokens.peek(1).kind !== "<name>") {
    const value = parseExpression(tokens);
    return { kind: "letting", names, value, source: tokens.source, start, end: tokens.end };
  }
  tokens.expectWords("new type", "to declare a type");
  if (tokens.atWord("of")) {
    tokens.expectWords("of size", "after `new type`");
    const size = parseExpression(tokens);
    return { kind: "lettingUnnamed", names, size, source: tokens.source, start, end: tokens.end };
  }
  tokens.expectWords("enum", "or `of size` after `new type`");
  const members = tokens.list("{", parseEnumMember);
  return { kind: "lettingEnum", names, members, source: tokens.source, start, end: tokens.end };
}

function parseEnumMember(tokens: Tokens): Name {
  if (tokens.at("<int>")) tokens.unexpected("a name", `quote a number to make it a name: \`"${tokens.token.text}"\``);
  const member = tokens.name("the name of a member");
  if (tokens.at("<name>")) {
    const hint =
      `separate members with commas, and quote a name with a space: \`"${member.name} ${tokens.token.text}"\``;
    tokens.unexpected("`,` or `}`", hint);
  }
  return member;
}

/** An outermost statement has `broken`, to hold the conditions that do not parse and are skipped. */
function parseConditions(tokens: Tokens, broken: Statement[] | undefined): Expression[] {
  const conditions: Expression[] = [];
  const pieces = broken && tokens.pieces;
  while (!tokens.atStatementEnd() && !tokens.at("}") && tokens.diagnostics.length < MAX_SYNTAX_ERRORS) {
    const { start } = tokens.token;
    try {
      const condition = pieces?.parsed(tokens, "condition", start, () => parseExpression(tokens)) ??
        parseExpression(tokens);
      const more = separatesConditions(tokens);
      conditions.push(condition);
      if (!more) break;
    } catch (error) {
      if (!(error instanceof SyntaxFailure) || !broken) throw error;
      skipCondition(tokens, start);
      broken.push({ kind: "broken", words: [], isCondition: true, source: tokens.source, start, end: tokens.end });
    }
  }
  return conditions;
}

function separatesConditions(tokens: Tokens): boolean {
  if (tokens.accept(",")) return !meantStatement(tokens);
  if (tokens.atStatementEnd() || tokens.at("}") || meantStatement(tokens)) return false;
  if (tokens.at(";")) {
    tokens.report("constraints are separated by commas", tokens.spanOf(tokens.advance()), "write `,`");
  } else if (STARTS_EXPRESSION.has(tokens.token.kind) && tokens.onNewLine()) {
    tokens.report("a comma is missing between two constraints", tokens.from(tokens.end), "add `,` here");
  } else if (tokens.at(")") || tokens.at("]")) {
    tokens.fail(`this \`${tokens.token.kind}\` closes nothing`, tokens.spanOf(tokens.token), "remove it");
  } else if (tokens.at(".") && tokens.peek(1).kind === "<name>") {
    tokens.unexpected("an operator or `,`", `a field is selected with brackets: \`r[${tokens.peek(1).text}]\``);
  } else tokens.unexpected("an operator or `,`");
  return true;
}

/** Commas occur inside quantifiers too, so the next constraint is recognised by a line indented no further. */
function skipCondition(tokens: Tokens, start: number): void {
  const column = (offset: number) => offset - tokens.source.text.lastIndexOf("\n", offset - 1);
  const indentation = column(start);
  while (!canResume(tokens)) {
    const endsLine = tokens.advance().kind === "," && tokens.onNewLine();
    if (endsLine && tokens.openBrackets <= 0 && column(tokens.token.start) <= indentation) break;
  }
  tokens.nesting = tokens.openBars = tokens.openBrackets = 0;
}

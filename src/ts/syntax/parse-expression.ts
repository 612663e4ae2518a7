/** Parses expressions by precedence climbing. */
import { nearest } from "../diagnostics/suggest.ts";
import type { BinaryOperator, ChainOperator, Clause, Expression, Maplet } from "./ast.ts";
import { parseClause, parseQuantifier, startsGenerator } from "./parse-binders.ts";
import { parseDomain, parseField, parseRange, parseTag } from "./parse-domain.ts";
import { parseLocalStatements } from "./parse-statement.ts";
import { groupsLeft, INFIX_LEVELS, LEVEL } from "./precedence.ts";
import type { Tokens } from "./tokens.ts";

const LARGEST_INTEGER = 2n ** 62n - 1n;

/** How many characters after an `if` are searched for a `then`: a few lines. */
const LONGEST_CONDITION = 300;

const FOREIGN_INFIXES: ReadonlyMap<string, string> = new Map(
  Object.entries({ and: "/\\", or: "\\/", mod: "%", div: "/", implies: "->", iff: "<->", subseteq: "subsetEq" }),
);

export function parseExpression(tokens: Tokens): Expression {
  return parseAbove(tokens, LEVEL.quantifier);
}

/** An expression whose operators all bind tighter than `floor`. */
function parseAbove(tokens: Tokens, floor: number): Expression {
  const { source, nesting, token: { start } } = tokens;
  tokens.descend();
  let left = parseOperand(tokens);
  for (let level = infixLevel(tokens); level > floor; level = infixLevel(tokens)) {
    if (groupsLeft(level)) {
      const operators: ChainOperator[] = [];
      const operands = [left];
      while (infixLevel(tokens) === level) {
        operators.push(tokens.advance().kind as ChainOperator);
        operands.push(parseAbove(tokens, level));
      }
      left = { kind: "chain", source, start, end: tokens.end, operators, operands };
    } else {
      const operator = takeBinaryOperator(tokens);
      const right = parseAbove(tokens, level === LEVEL.power ? LEVEL.prefix : level);
      left = { kind: "binary", source, start, end: tokens.end, operator, left, right };
      if (infixLevel(tokens) === level) refuseChain(tokens, operator, level);
    }
  }
  tokens.nesting = nesting;
  return left;
}

/** Outside a generator, `x<-1` compares with a negative number. */
function takeBinaryOperator(tokens: Tokens): BinaryOperator {
  if (!tokens.at("<-")) return tokens.advance().kind as BinaryOperator;
  tokens.token = { kind: "-", text: "-", start: tokens.token.start + 1, end: tokens.token.end };
  return "<";
}

function infixLevel(tokens: Tokens): number {
  const { kind, text, start, end } = tokens.token;
  if (kind === "<-") return LEVEL.comparison;
  if (kind === "<name>" && !tokens.onNewLine()) {
    const meant = FOREIGN_INFIXES.get(text.toLowerCase());
    if (meant) correctOperator(tokens, start, end, meant);
    else if (text === "not" && tokens.peek(1).kind === "in") {
      const span = { source: tokens.source, start, end: tokens.peek(1).end };
      tokens.fail("`not in` is not an operator of Essence", span, "write `!(x in s)`");
    } else if (text === "then") refuseThen(tokens);
  } else if (kind === "|" && /^\s\|\|\s/.test(tokens.source.text.slice(start - 1, end + 2)) && !tokens.openBars) {
    tokens.advance();
    correctOperator(tokens, start, end + 1, "\\/");
  }
  return INFIX_LEVELS.get(tokens.token.kind) ?? -1;
}

function correctOperator(tokens: Tokens, start: number, end: number, meant: string): void {
  const { source } = tokens;
  const written = source.text.slice(start, end);
  tokens.report(`\`${written}\` is not an operator of Essence`, { source, start, end }, `write \`${meant}\``);
  tokens.token = { kind: meant, text: meant, start, end };
}

function refuseThen(tokens: Tokens): never {
  const hint = "write `if(condition, a, b)`, or `condition -> a` for a constraint";
  tokens.fail("Essence has no `if ... then`", tokens.spanOf(tokens.token), hint);
}

function refuseChain(tokens: Tokens, first: string, level: number): never {
  const second = tokens.token.text;
  tokens.fail(
    `\`${first}\` and \`${second}\` cannot be chained`,
    tokens.spanOf(tokens.token),
    level === LEVEL.comparison
      ? `write \`a ${first} b /\\ b ${second} c\`, or add brackets`
      : `add brackets: \`(a ${first} b) ${second} c\` or \`a ${first} (b ${second} c)\``,
  );
}

function parseOperand(tokens: Tokens): Expression {
  const { source, token: { kind, start } } = tokens;
  if (kind === "-" || kind === "!") {
    tokens.advance();
    const operand = parseAbove(tokens, LEVEL.prefix);
    return { kind: "unary", source, start, end: tokens.end, operator: kind, operand };
  }
  if (kind === "forAll" || kind === "exists") return parseQuantifier(tokens, kind);
  return (kind === "<name>" && parseWordOperator(tokens)) || parsePostfixes(tokens, start, parsePrimary(tokens));
}

/** `sum` and `product` are quantifiers only before a generator; so are misspellings of the other two. */
function parseWordOperator(tokens: Tokens): Expression | undefined {
  const { text, end } = tokens.token;
  const next = tokens.peek(1);
  if (text === "if" && opensConditional(tokens)) refuseThen(tokens);
  const isFold = text === "sum" || text === "product";
  if (!isFold && next.kind !== "<name>" && next.start === end) return undefined;
  const beforeWord = next.kind === "<name>" && !tokens.source.text.slice(end, next.start).includes("\n");
  if (isFold) {
    const indexed = next.kind === "[" && next.start === end;
    return beforeWord || (!indexed && startsGenerator(tokens)) ? parseQuantifier(tokens, text) : undefined;
  }
  if (text === "not" && beforeWord) {
    correctOperator(tokens, tokens.token.start, end, "!");
    return parseOperand(tokens);
  }
  if (!beforeWord && !(next.start > end && (next.kind === "(" || next.kind === "{"))) return undefined;
  const meant = /^(for|all|foreach)$/i.test(text) ? "forAll" : nearest(text, ["forAll", "exists"]);
  if ((meant !== "forAll" && meant !== "exists") || !startsGenerator(tokens)) return undefined;
  tokens.report(`\`${text}\` is not a quantifier`, tokens.spanOf(tokens.token), `write \`${meant}\``);
  return parseQuantifier(tokens, meant);
}

/** `if` is also a name, which `!` or `|` may follow, and a function. */
function opensConditional(tokens: Tokens): boolean {
  const [{ end }, { kind, start }] = [tokens.token, tokens.peek(1)];
  const [gap, next] = [tokens.source.text.slice(end, start), tokens.source.text.charAt(start + 1)];
  if (!/^[ \t]+$/.test(gap)) return false;
  const opensOperand = ["<name>", "<int>", "true", "false", "forAll", "exists"].includes(kind) ||
    ((kind === "!" || kind === "|") && /[\w(]/.test(next));
  return opensOperand && /\bthen\b/.test(tokens.source.text.slice(start, start + LONGEST_CONDITION));
}

function parsePostfixes(tokens: Tokens, start: number, target: Expression): Expression {
  const { source } = tokens;
  for (;; tokens.descend()) {
    if (tokens.at("[")) {
      const open = tokens.token;
      const indices = tokens.list("[", parseRange);
      if (indices.length === 0) tokens.fail("these brackets need an index", tokens.from(open.start));
      target = { kind: "index", source, start, end: tokens.end, target, indices };
    } else if (tokens.at("(") && target.kind !== "int" && target.kind !== "bool") {
      const args = tokens.list("(", parseExpression);
      target = target.kind === "name"
        ? { kind: "call", source, start, end: tokens.end, callee: target, args }
        : { kind: "apply", source, start, end: tokens.end, target, args };
    } else if (tokens.at("!") && !negatesNextLine(tokens)) {
      tokens.advance();
      target = { kind: "unary", source, start, end: tokens.end, operator: "factorial", operand: target };
    } else return target;
  }
}

/** A `!` that opens a line and touches what follows starts a new constraint, after a forgotten comma. */
function negatesNextLine(tokens: Tokens): boolean {
  return tokens.onNewLine() && tokens.peek(1).start === tokens.token.end;
}

function parsePrimary(tokens: Tokens): Expression {
  const { source, token } = tokens;
  const { kind, text, start, end } = token;
  switch (kind) {
    case "<int>":
      return parseInteger(tokens);
    case "<name>":
      return tokens.name("a name");
    case "true":
    case "false":
      tokens.advance();
      if (kind === "true" && tokens.at("(")) return { kind: "name", source, start, end, name: text };
      return { kind: "bool", source, start, end, value: kind === "true" };
    case "_":
      return { kind: "wildcard", ...tokens.spanOf(tokens.advance()) };
    case "(":
      return parseRound(tokens);
    case "[":
      return parseSquare(tokens);
    case "{":
      return parseCurly(tokens);
    case "|": {
      tokens.advance();
      tokens.openBars++;
      const operand = parseExpression(tokens);
      tokens.openBars--;
      tokens.close(token);
      return { kind: "unary", source, start, end: tokens.end, operator: "bars", operand };
    }
    case "`": {
      tokens.advance();
      const domain = parseDomain(tokens);
      tokens.close(token);
      return { kind: "quotedDomain", domain, source: tokens.source, start, end: tokens.end };
    }
    case "tuple":
    case "mset":
    case "sequence":
    case "relation":
    case "partition":
    case "permutation": {
      tokens.advance();
      const members = tokens.list("(", kind === "permutation" ? parseCycle : parseExpression);
      return { kind: "collection", source, start, end: tokens.end, sort: kind, members };
    }
    case "function": {
      tokens.advance();
      const maplets = tokens.list("(", parseMaplet);
      return { kind: "function", maplets, source: tokens.source, start, end: tokens.end };
    }
    case "record":
    case "variant": {
      tokens.advance();
      const fields = tokens.list("{", () => parseField(tokens, "=", parseExpression));
      return { kind: "record", sort: kind, fields, source: tokens.source, start, end: tokens.end };
    }
    case "int":
    case "bool":
    case "set":
    case "matrix":
      return tokens.unexpected(
        "an expression",
        "name a domain with `letting D be domain ...`; in an expression it goes in backticks",
      );
  }
  if (kind !== "<meta>" || !tokens.allowsMetavariables) tokens.unexpected("an expression");
  return { kind: "meta", name: text, ...tokens.spanOf(tokens.advance()) };
}

function parseInteger(tokens: Tokens): Expression {
  const { source } = tokens;
  const { text, start, end } = tokens.advance();
  if (tokens.at(".") && tokens.token.start === end && /\d/.test(source.text.charAt(end + 1))) {
    const span = { source, start, end: tokens.peek(1).end };
    tokens.fail("Essence has no fractional numbers", span, "scale the quantities so that they are whole");
  }
  const digits = text.length < 19 ? text : text.replace(/^0+/, "").slice(0, 20);
  let value = BigInt(digits);
  if (value > LARGEST_INTEGER) {
    const hint = `integers lie between -${LARGEST_INTEGER} and ${LARGEST_INTEGER}`;
    tokens.report("this integer does not fit in 62 bits", tokens.from(start), hint);
    value = 1n;
  }
  const tag = parseTag(tokens);
  return { kind: "int", source, start, end: tokens.end, value, tag };
}

function parseMaplet(tokens: Tokens): Maplet {
  const { source, token: { start } } = tokens;
  const from = parseExpression(tokens);
  if (from.kind === "binary" && from.operator === "->" && !tokens.at("-->")) {
    tokens.fail("`->` is implication", from, "a function maps with `-->`, as in `function(1 --> 5)`");
  }
  tokens.expect("-->", "after the argument", "a function is written `function(1 --> 5, 2 --> 7)`");
  const to = parseExpression(tokens);
  return { kind: "maplet", source, start, end: tokens.end, from, to };
}

function parseCycle(tokens: Tokens): Expression {
  const { start } = tokens.token;
  if (!tokens.at("(")) tokens.unexpected("a cycle", "a permutation is written `permutation((1, 3), (2, 4))`");
  const members = tokens.list("(", parseExpression);
  return { kind: "collection", sort: "tuple", members, source: tokens.source, start, end: tokens.end };
}

/** Adds the expressions that follow, each after a comma, up to one of the tokens that end the list. */
function parseRest(tokens: Tokens, members: Expression[], closer: string): Expression[] {
  while (tokens.accept(",") && !tokens.at(closer) && !tokens.at(";") && !tokens.atStatementEnd()) {
    members.push(parseExpression(tokens));
  }
  return members;
}

function parseRound(tokens: Tokens): Expression {
  const open = tokens.advance();
  const value = parseExpression(tokens);
  if (tokens.accept(":")) {
    const quoted = tokens.at("`") && parsePrimary(tokens);
    if (!quoted || quoted.kind !== "quotedDomain") return tokens.unexpected("a domain in backticks");
    tokens.close(open);
    return { kind: "typed", value, domain: quoted.domain, ...tokens.from(open.start) };
  }
  const members = parseRest(tokens, [value], ")");
  tokens.close(open, members.length > 1 ? "," : undefined);
  if (members.length === 1) return value;
  return { kind: "collection", source: tokens.source, start: open.start, end: tokens.end, sort: "tuple", members };
}

function parseSquare(tokens: Tokens): Expression {
  const open = tokens.advance();
  const members = tokens.at("]") || tokens.at(";") ? [] : parseRest(tokens, [parseExpression(tokens)], "]");
  const clauses: Clause[] = [];
  if (members.length === 1 && tokens.accept("|")) {
    do clauses.push(parseClause(tokens)); while (tokens.accept(",") && !tokens.at("]"));
  } else if (members.length === 1 && tokens.atWord("for")) {
    tokens.unexpected("`|`", "a comprehension reads `[2 * i | i <- s, i > 0]`");
  }
  const index = tokens.accept(";") ? parseDomain(tokens) : undefined;
  tokens.close(open, index ? undefined : ",");
  const [{ source, end }, { start }] = [tokens, open];
  if (clauses.length === 0) return { kind: "matrix", source, start, end, members, index };
  return { kind: "comprehension", source, start, end, body: members[0], clauses, index };
}

function parseCurly(tokens: Tokens): Expression {
  const open = tokens.advance();
  const members = tokens.at("}") ? [] : parseRest(tokens, [parseExpression(tokens)], "}");
  if (members.length === 1 && tokens.accept("@")) {
    const statements = parseLocalStatements(tokens);
    tokens.close(open);
    return { kind: "locals", value: members[0], statements, ...tokens.from(open.start) };
  }
  if (tokens.at("|")) tokens.unexpected("`,` or `}`", "a set is built from a list: `toSet([2 * i | i <- s])`");
  if (tokens.at("..")) tokens.unexpected("`,` or `}`", "the set of a range is `toSet([i | i : int(1..9)])`");
  tokens.close(open, ",");
  return { kind: "collection", source: tokens.source, start: open.start, end: tokens.end, sort: "set", members };
}

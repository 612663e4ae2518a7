/** Turns the expressions and domains of Savile Row's Essence' into Essence. Their types are the checker's to judge. */
import { userError } from "../errors.ts";
import type { Clause, Domain, Expression, ExpressionOf, Generator, Name, Range } from "../syntax/ast.ts";
import { DEFINITIONS } from "./definitions.ts";
import {
  binary,
  called,
  integers,
  interval,
  joined,
  listed,
  named,
  number,
  spanOf,
  unary,
  valuesOf,
} from "../syntax/nodes.ts";
import { expand } from "./parser.ts";
import { alike, asIntegers, type Indices, reindexed, scalar, type Value, type Values } from "./values.ts";

const LOGICAL = ["and", "or", "xor", "makeTable"];
const CONSTRAINTS = [
  "allDiff",
  "alldifferent_except",
  "gcc",
  "atleast",
  "atmost",
  "table",
  "cumulative",
  "disjunctive",
];

export class Translator {
  readonly values = new Map<string, Value>();
  readonly domains = new Map<string, Values>();
  protected readonly openDomains = new Set<string>();

  private isSet(node: Expression): boolean {
    if (node.kind === "name") return this.domains.has(node.name) && !this.values.has(node.name);
    if (node.kind === "call") return node.callee.name === "toSet" || node.callee.name === "indexOf";
    return node.kind === "quotedDomain" || (node.kind === "chain" && this.isSet(node.operands[0]));
  }

  /** Gives nothing for an expression that is not a set. */
  set(node: Expression): Values | undefined {
    if (!this.isSet(node)) return undefined;
    if (node.kind === "quotedDomain") return this.domain(node.domain);
    if (node.kind === "name") return this.domain({ kind: "namedDomain", name: node, ...spanOf(node) });
    if (node.kind === "chain") return this.combination(node);
    const { callee, args } = node as ExpressionOf<"call">;
    if (args.length !== 1) throw userError(`\`${callee.name}\` takes 1 argument`, node);
    const matrix = this.value(args[0]);
    if (callee.name === "toSet") return ofIntegers([asIntegers(matrix)], node, () => true);
    if (this.isOpen(matrix.indices[0])) return ofIntegers([called("defined", [matrix.node], node)], node, () => true);
    const index = matrix.indices[0] ?? interval(number(1, node), unary("bars", matrix.node), node);
    return {
      domain: index,
      isBoolean: false,
      indices: [],
      holds: (value) => binary(value, "in", valuesOf(index), node),
    };
  }

  /** Whether an index domain lacks a bound, so that only a value says what its indices are. */
  protected isOpen(index: Domain | undefined): boolean {
    if (index?.kind === "namedDomain") return this.openDomains.has(index.name.name);
    return index?.kind === "intDomain" &&
      (index.ranges?.some((range) => range.kind === "range" && !(range.low && range.high)) ?? true);
  }

  private combination(node: ExpressionOf<"chain">): Values {
    const sets = node.operands.map((operand) => this.set(operand) ?? notASet(operand));
    return sets.reduce((left, right, i): Values => {
      const operator = node.operators[i - 1];
      const common = { isBoolean: false, indices: [] };
      if (operator === "union") {
        const items = [left, right].flatMap(({ domain }) =>
          domain.kind === "intDomain" && domain.ranges || [valuesOf(domain)]
        );
        const holds = (value: Expression) => joined("\\/", [left.holds(value), right.holds(value)], node);
        return { ...common, domain: integers(items, node), holds };
      }
      if (operator !== "-" && operator !== "intersect") throw userError(`\`${operator}\` does not apply to sets`, node);
      const keeps = (value: Expression) => operator === "-" ? unary("!", right.holds(value)) : right.holds(value);
      const holds = (value: Expression) => joined("/\\", [left.holds(value), keeps(value)], node);
      const domain = integers([valuesOf(left.domain, keeps)], node);
      return { ...common, domain, holds, superset: left.superset ?? left.domain };
    });
  }

  domain(node: Domain): Values {
    const anything = { domain: node, indices: [], holds: () => joined("/\\", [], node) };
    switch (node.kind) {
      case "namedDomain": {
        const known = this.domains.get(node.name.name);
        if (!known) return { ...anything, isBoolean: false };
        return { ...known, domain: known.domain.kind === "namedDomain" ? node : known.domain };
      }
      case "matrixDomain": {
        const [element, indices] = [this.domain(node.element), node.indices.map((index) => this.index(index))];
        const domain = { ...node, indices, element: element.domain };
        return { ...anything, domain, isBoolean: element.isBoolean, indices: [...indices, ...element.indices] };
      }
      case "intDomain":
        return node.ranges ? this.ranges(node.ranges, node) : { ...anything, isBoolean: false };
      default: {
        const holds = (value: Expression) =>
          binary(value, "in", listed([number(0, node), number(1, node)], node), node);
        return { ...anything, isBoolean: node.kind === "boolDomain", holds };
      }
    }
  }

  /** Booleans index a matrix as 0 and 1 do. */
  private index(node: Domain): Domain {
    const { domain, isBoolean } = this.domain(node);
    return isBoolean ? interval(number(0, node), number(1, node), node) : domain;
  }

  private ranges(items: readonly (Expression | Range)[], at: Domain): Values {
    const whole = items.length === 1 && items[0].kind !== "range" && this.set(items[0]);
    if (whole) return whole;
    const lists = new Set<Expression>();
    const translated = items.map((item): Expression | Range => {
      if (item.kind === "range") {
        return { ...item, low: item.low && this.integer(item.low), high: item.high && this.integer(item.high) };
      }
      const set = this.set(item);
      const value = set
        ? { node: valuesOf(set.domain), isBoolean: set.isBoolean, indices: [undefined] }
        : this.value(item);
      const node = asIntegers(value);
      if (value.indices.length > 0) lists.add(node);
      return node;
    });
    return ofIntegers(translated, at, (item) => lists.has(item));
  }

  integer(node: Expression): Expression {
    return asIntegers(this.value(node));
  }

  value(node: Expression): Value {
    if (this.isSet(node)) throw userError("a set cannot stand here", node, "`x in S` says that a value lies in one");
    switch (node.kind) {
      case "name": {
        const known = this.values.get(node.name);
        return known ? { ...known, node: { ...known.node, ...spanOf(node) } } : scalar(node, false);
      }
      case "unary":
        return node.operator === "!"
          ? scalar({ ...node, operand: this.value(node.operand).node }, true)
          : scalar({ ...node, operand: this.integer(node.operand) }, false);
      case "chain": {
        const isBoolean = node.operators[0] === "/\\" || node.operators[0] === "\\/";
        const operands = node.operands.map((operand) => isBoolean ? this.value(operand).node : this.integer(operand));
        return scalar({ ...node, operands }, isBoolean);
      }
      case "binary":
        return this.binary(node);
      case "call":
        return this.call(node);
      case "index":
        return this.subscript(node);
      case "matrix": {
        const [members, index] = [
          node.members.map((member) => this.value(member)),
          node.index && this.index(node.index),
        ];
        const { nodes, isBoolean } = alike(members);
        return { node: { ...node, members: nodes, index }, isBoolean, indices: [index, ...members[0]?.indices ?? []] };
      }
      case "comprehension": {
        const index = node.index && this.index(node.index);
        const { clauses, body } = this.within(node.clauses, node.body);
        return { ...body, node: { ...node, clauses, body: body.node, index }, indices: [index, ...body.indices] };
      }
      case "quantifier":
        return this.quantifier(node);
      case "typed":
        return this.typed(node);
      default:
        return scalar(node, node.kind === "bool");
    }
  }

  private typed(node: ExpressionOf<"typed">): Value {
    const [value, { domain, isBoolean, indices }] = [this.value(node.value), this.domain(node.domain)];
    if (value.node.kind === "matrix" && value.node.members.length === 0) {
      return { node: { ...node, domain }, isBoolean, indices: indices.map(() => undefined) };
    }
    if (value.indices.length !== indices.length && value.node.kind !== "name") {
      throw userError(`this value has ${value.indices.length} dimensions, and its domain has ${indices.length}`, node);
    }
    const converted = isBoolean ? value : { ...value, node: asIntegers(value), isBoolean };
    // Savile Row gives the declared indices only to a literal.
    return value.node.kind === "matrix" ? reindexed(converted, indices) : converted;
  }

  private binary(node: ExpressionOf<"binary">): Value {
    const { operator } = node;
    const set = this.set(node.right);
    if (set) {
      if (operator === "in") return scalar(set.holds(this.integer(node.left)), true);
      return scalar(compareSets(this.set(node.left) ?? notASet(node.left), operator, set, node), true);
    }
    const operands = [this.value(node.left), this.value(node.right)];
    if (operator === "->" || operator === "<->") {
      return scalar({ ...node, left: operands[0].node, right: operands[1].node }, true);
    }
    const [left, right] = operator === "=" || operator === "!=" ? alike(operands).nodes : operands.map(asIntegers);
    if (operator !== "**" || [left, right].some((side) => side.kind === "int" && side.value !== 0n)) {
      return scalar({ ...node, left, right }, operator !== "**");
    }
    // `0 ** 0` is undefined for Savile Row, as a negative power is for us.
    const bothZero = joined("/\\", [left, right].map((side) => binary(side, "=", number(0, node), node)), node);
    return scalar({ ...node, left, right: joined("-", [right, called("toInt", [bothZero], node)], node) }, false);
  }

  private subscript(node: ExpressionOf<"index">): Value {
    const target = this.value(node.target);
    const indices = node.indices.map((index): Expression | Range =>
      index.kind !== "range"
        ? this.integer(index)
        : { ...index, low: index.low && this.integer(index.low), high: index.high && this.integer(index.high) }
    );
    // A whole slice keeps its indices.
    const kept: Indices = target.indices.flatMap((index, i) => {
      const at = indices.at(i);
      return !at || at.kind === "range" ? [at?.low || at?.high ? undefined : index] : [];
    });
    return { node: { ...node, target: target.node, indices }, isBoolean: target.isBoolean, indices: kept };
  }

  private quantifier(node: ExpressionOf<"quantifier">): Value {
    const guards: Clause[] = node.guard ? [{ kind: "condition", condition: node.guard, ...spanOf(node.guard) }] : [];
    const { clauses: [generator, ...rest], body } = this.within([node.generator, ...guards], node.body);
    const conditions = rest.flatMap((clause) => clause.kind === "condition" ? [clause.condition] : []);
    const guard = conditions.length > 0 ? joined("/\\", conditions, node) : undefined;
    const isBoolean = node.quantifier !== "sum";
    return scalar(
      { ...node, generator: generator as Generator, guard, body: isBoolean ? body.node : asIntegers(body) },
      isBoolean,
    );
  }

  /** A name that hides another is changed, since the definition of a domain may be written out in its scope. */
  private within(written: readonly Clause[], body: Expression): { clauses: Clause[]; body: Value } {
    const hidden: [string, Value | undefined][] = [];
    const bind = (patterns: readonly unknown[], isBoolean: boolean, indices: Indices): Name[] =>
      (patterns as Name[]).map((pattern) => {
        const outer = this.values.get(pattern.name);
        const isTaken = outer || this.domains.has(pattern.name);
        const node = isTaken ? named(`${(outer?.node as Name | undefined)?.name ?? pattern.name}'`, pattern) : pattern;
        hidden.unshift([pattern.name, outer]);
        this.values.set(pattern.name, { node, isBoolean, indices });
        return node;
      });
    const clauses = written.flatMap((clause): Clause[] => {
      if (clause.kind === "condition") return [{ ...clause, condition: this.value(clause.condition).node }];
      if (clause.kind === "memberOf") {
        const { node, isBoolean, indices } = this.value(clause.collection);
        return [{ ...clause, collection: node, patterns: bind(clause.patterns, isBoolean, indices.slice(1)) }];
      }
      if (clause.kind !== "over") return [clause];
      const { domain, isBoolean, indices, superset, holds } = this.domain(clause.domain);
      const patterns = bind(clause.patterns, isBoolean, indices);
      const filters = superset
        ? patterns.map((name): Clause => ({ kind: "condition", condition: holds(name), ...spanOf(clause) }))
        : [];
      return [{ ...clause, domain: superset ?? domain, patterns }, ...filters];
    });
    const result = { clauses, body: this.value(body) };
    for (const [name, outer] of hidden) outer ? this.values.set(name, outer) : this.values.delete(name);
    return result;
  }

  private call(node: ExpressionOf<"call">): Value {
    const { callee: { name } } = node;
    if (name === "circuit") throw userError("`circuit` must be a constraint of its own, or a conjunct of one", node);
    if (Object.hasOwn(DEFINITIONS, name)) {
      const arity = new Set(DEFINITIONS[name].match(/&\d/g)).size;
      if (node.args.length !== arity) {
        throw userError(`\`${name}\` takes ${arity} argument${arity > 1 ? "s" : ""}`, node);
      }
      return this.value(expand(DEFINITIONS[name], node.args, node));
    }
    const args = node.args.map((arg) => this.value(arg));
    const applied = (nodes: Expression[], isBoolean: boolean) => scalar({ ...node, args: nodes }, isBoolean);
    if (args.length === 0) return applied([], false);
    if (LOGICAL.includes(name)) return applied(args.map((arg) => arg.node), true);
    if (name === "toInt" && args.length === 1) return scalar(asIntegers(args[0]), false);
    if (name === "length" && args.length === 1) return scalar(unary("bars", args[0].node), false);
    if (name === "catchUndef") return applied(alike(args).nodes, alike(args).isBoolean);
    if (name === "if" && args.length === 3) return chosen(node, args[0], args.slice(1));
    if (name === "list") return concatenated(args.map(flattened), node);
    if (name === "cat") return concatenated(args, node);
    if (name !== "flatten") return applied(args.map(asIntegers), CONSTRAINTS.includes(name));
    const [depth, matrix] = [args[0].node, args.at(-1)!];
    if (args.length === 1) return flattened(matrix);
    const indices = [undefined, ...matrix.indices.slice(depth.kind === "int" ? Number(depth.value) + 1 : 1)];
    return { ...applied(args.map((arg) => arg.node), matrix.isBoolean), indices };
  }
}

function chosen(call: ExpressionOf<"call">, condition: Value, branches: readonly Value[]): Value {
  const holds = condition.isBoolean ? condition.node : binary(condition.node, "!=", number(0, call), call);
  const { nodes, isBoolean } = alike(branches);
  return { node: { ...call, args: [holds, ...nodes] }, isBoolean, indices: branches[0].indices };
}

function notASet(node: Expression): never {
  throw userError("a set or a domain is needed here", node, "`toSet(...)` makes one of a matrix");
}

function ofIntegers(
  items: (Expression | Range)[],
  at: Expression | Domain,
  isList: (item: Expression) => boolean,
): Values {
  const holds = (value: Expression) =>
    joined(
      "\\/",
      items.map((item) => {
        if (item.kind !== "range") return binary(value, isList(item) ? "in" : "=", item, at);
        const bounds = [item.low && binary(item.low, "<=", value, at), item.high && binary(value, "<=", item.high, at)];
        return joined("/\\", bounds.filter((bound) => bound !== undefined), at);
      }),
      at,
    );
  const domain = items.length > 0 ? integers(items, at) : interval(number(1, at), number(0, at), at);
  return { domain, isBoolean: false, indices: [], holds };
}

function compareSets(left: Values, operator: string, right: Values, at: Expression): Expression {
  const within = (inner: Values, outer: Values) =>
    binary(unary("bars", valuesOf(inner.domain, (value) => unary("!", outer.holds(value)))), "=", number(0, at), at);
  const [sub, sup] = [within(left, right), within(right, left)];
  const meanings: Record<string, Expression | undefined> = {
    "subsetEq": sub,
    "supsetEq": sup,
    "subset": joined("/\\", [sub, unary("!", sup)], at),
    "supset": joined("/\\", [sup, unary("!", sub)], at),
    "=": joined("/\\", [sub, sup], at),
    "!=": unary("!", joined("/\\", [sub, sup], at)),
  };
  if (!meanings[operator]) throw userError(`\`${operator}\` does not apply to sets`, at);
  return meanings[operator];
}

function flattened(value: Value): Value {
  if (value.indices.length === 1) return reindexed(value, [undefined]);
  const node = value.indices.length === 0
    ? listed([value.node], value.node)
    : called("flatten", [value.node], value.node);
  return { ...value, node, indices: [undefined] };
}

function concatenated(matrices: readonly Value[], at: Expression): Value {
  const { nodes, isBoolean } = alike(matrices);
  if (matrices.length === 1) return reindexed(matrices[0], [undefined, ...matrices[0].indices.slice(1)]);
  return {
    node: called("concatenate", [listed(nodes, at)], at),
    isBoolean,
    indices: [undefined, ...matrices[0].indices.slice(1)],
  };
}

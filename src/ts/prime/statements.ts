/** Turns a model or a parameter file in Savile Row's Essence' into the tree of an Essence file that means the same. */
import { guardingStack, userError } from "../errors.ts";
import type { Domain, Expression, Name, Statement, StatementOf, Tree } from "../syntax/ast.ts";
import { childrenOf, type SyntaxNode } from "../syntax/schema.ts";
import type { Source } from "../syntax/source.ts";
import { CIRCUIT, TOUR } from "./definitions.ts";
import { Translator } from "./expressions.ts";
import {
  binary,
  called,
  integers,
  interval,
  joined,
  listed,
  mapped,
  named,
  number,
  spanOf,
  unary,
  valuesOf,
} from "../syntax/nodes.ts";
import { expand, parsePrime } from "./parser.ts";
import type { Values } from "./values.ts";

/** A dimension `int(low..n)` of a matrix, where nothing else says what `n` is. */
interface Unknown {
  readonly name: Name;
  readonly depth: number;
  readonly low: Expression;
}

function namesIn(node: SyntaxNode): Name[] {
  return node.kind === "name" ? [node] : childrenOf(node).flatMap(namesIn);
}

/** The length of each matrix at this depth within another. */
function lengthsAt(matrix: Expression, depth: number): Expression {
  const rows = depth > 1 ? called("flatten", [number(depth - 1, matrix), matrix], matrix) : matrix;
  return mapped(rows, (row) => unary("bars", row));
}

class FileTranslator extends Translator {
  readonly statements: Statement[] = [];
  private readonly finds = new Set<string>();
  private readonly declared: ReadonlySet<string>;
  private readonly givenSets: ReadonlySet<string>;

  constructor(tree: Tree, givenSets: ReadonlySet<string>) {
    super();
    this.givenSets = givenSets;
    this.declared = new Set(
      tree.statements.flatMap((each) => "names" in each ? each.names.map(({ name }) => name) : []),
    );
    for (const statement of tree.statements) this.add(statement);
  }

  private add(node: Statement): void {
    switch (node.kind) {
      case "given":
      case "find":
        return this.variables(node);
      case "lettingDomain":
        return this.nameDomain(node, this.domain(node.domain));
      case "letting":
        return this.letting(node);
      case "where":
      case "suchThat": {
        const conditions = node.conditions.map((each) =>
          this.value(node.kind === "where" ? each : this.withTours(each)).node
        );
        return void this.statements.push({ ...node, conditions });
      }
      case "minimising":
      case "maximising":
        return void this.statements.push({ ...node, objective: this.integer(node.objective) });
      case "branching": {
        // Essence branches on whole variables.
        const finds = node.items.flatMap(namesIn).filter(({ name }) => this.finds.has(name));
        const items = [...new Map(finds.map((find) => [find.name, find])).values()];
        return void this.statements.push({ ...node, items });
      }
      default:
        this.statements.push(node);
    }
  }

  /** The domain with an open end for each unknown. */
  private opened(domain: Domain): { domain: Domain; unknowns: Unknown[] } {
    const unknowns: Unknown[] = [];
    if (domain.kind !== "matrixDomain") return { domain, unknowns };
    const indices = domain.indices.map((index, depth) => {
      const [range, ...others] = index.kind === "intDomain" && index.ranges || [];
      if (range?.kind !== "range" || others.length > 0 || !range.low || range.high?.kind !== "name") return index;
      if (this.declared.has(range.high.name) || this.values.has(range.high.name)) return index;
      unknowns.push({ name: range.high, depth, low: this.integer(range.low) });
      return interval(range.low, undefined, index);
    });
    return { domain: { ...domain, indices }, unknowns };
  }

  /** Declares each unknown from the matrix, whose rows must all agree. */
  private measure(matrix: Name, unknowns: readonly Unknown[]): void {
    for (const { name, depth, low } of unknowns) {
      const span = spanOf(name);
      const lengths = depth === 0 ? listed([unary("bars", matrix)], name) : lengthsAt(matrix, depth);
      const last = (length: Expression) => joined("-", [joined("+", [low, length], name), number(1, name)], name);
      if (!this.values.has(name.name)) {
        const longest = called("max", [
          called("concatenate", [listed([listed([number(0, name)], name), lengths], name)], name),
        ], name);
        this.statements.push({ kind: "letting", names: [name], value: last(longest), ...span });
        this.values.set(name.name, { node: name, isBoolean: false, indices: [] });
      }
      const agree = called("and", [mapped(lengths, (length) => binary(last(length), "=", name, name))], name);
      this.statements.push({ kind: "where", conditions: [agree], ...span });
    }
  }

  private variables(node: StatementOf<"given" | "find">): void {
    if (node.domain.kind === "collectionDomain") {
      this.statements.push(node);
      for (const name of node.names) {
        const holds = (value: Expression) => binary(value, "in", name, value);
        this.domains.set(name.name, { domain: integers([name], name), isBoolean: false, indices: [], holds });
      }
      return;
    }
    const { domain, unknowns } = node.kind === "given"
      ? this.opened(node.domain)
      : { domain: node.domain, unknowns: [] };
    this.statements.push({ ...node, domain: this.domain(domain).domain });
    for (const name of node.names) {
      this.measure(name, unknowns);
      const { isBoolean, indices } = this.domain(node.domain);
      this.values.set(name.name, { node: name, isBoolean, indices });
      if (node.kind === "find") this.finds.add(name.name);
    }
  }

  private nameDomain(node: StatementOf<"letting" | "lettingDomain">, values: Values): void {
    const { names } = node;
    if (names.some(({ name }) => this.givenSets.has(name))) {
      const value = called("toSet", [valuesOf(values.domain)], node);
      this.statements.push({ kind: "letting", names, value, ...spanOf(node) });
      for (const { name } of names) this.domains.set(name, values);
      return;
    }
    this.statements.push({ kind: "lettingDomain", names, domain: values.domain, ...spanOf(node) });
    for (const name of names) {
      if (this.isOpen(values.domain)) this.openDomains.add(name.name);
      this.domains.set(name.name, {
        ...values,
        domain: { kind: "namedDomain", name, ...spanOf(name) },
        superset: undefined,
      });
    }
  }

  private letting(node: StatementOf<"letting">): void {
    const set = this.set(node.value);
    if (set) return this.nameDomain(node, set);
    const opened = node.value.kind === "typed" ? this.opened(node.value.domain) : undefined;
    const value = this.value(node.value.kind === "typed" ? { ...node.value, domain: opened!.domain } : node.value);
    this.statements.push({ ...node, value: value.node });
    for (const name of node.names) {
      this.measure(name, opened?.unknowns ?? []);
      const indices = node.value.kind === "typed" && opened!.unknowns.length > 0
        ? this.domain(node.value.domain).indices
        : value.indices;
      this.values.set(name.name, { ...value, node: name, indices });
    }
  }

  /** No expression says that a tour is whole, so each `circuit` gets a variable, which its solution determines. */
  private withTours(node: Expression): Expression {
    if (node.kind === "chain" && node.operators[0] === "/\\") {
      return { ...node, operands: node.operands.map((operand) => this.withTours(operand)) };
    }
    if (node.kind !== "call" || node.callee.name !== "circuit") return node;
    if (node.args.length !== 1) throw userError("`circuit` takes 1 argument", node);
    let count = 1;
    while (this.declared.has(`tour${count}`) || this.values.has(`tour${count}`)) count++;
    const [tour, quoted] = [named(`tour${count}`, node), expand(TOUR, node.args, node)];
    if (quoted.kind === "quotedDomain") {
      this.variables({ kind: "find", names: [tour], domain: quoted.domain, ...spanOf(node) });
    }
    return expand(CIRCUIT, [node.args[0], tour], node);
  }
}

/** Throws a UserError at the first mistake. For a parameter file, `givenSets` are the model's `new domain` givens. */
export function translatePrime(source: Source, givenSets: ReadonlySet<string> = new Set()): Tree {
  return guardingStack(source.name, () => {
    const tree = parsePrime(source);
    return { ...tree, statements: new FileTranslator(tree, givenSets).statements };
  });
}

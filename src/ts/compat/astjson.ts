/** Writes a file as the `astjson` of Conjure 2.6. `formats/haskell-tree.ts` reads it. */
import { analyseSpecification } from "../check/analysis.ts";
import { attributeNames } from "../check/attributes.ts";
import { builtinNames } from "../check/calls.ts";
import type { Resolution } from "../check/resolution.ts";
import { enumVariable, resolve, tagOf, type Type } from "../check/types.ts";
import { guardingStack } from "../errors.ts";
import { BINARY_ATTRIBUTES, capitalised, FOLDS, FUNCTIONS, INFIXES } from "../formats/haskell-schema.ts";
import type {
  Attribute,
  Clause,
  Domain,
  DomainOf,
  Expression,
  ExpressionOf,
  Name,
  Pattern,
  Range,
  Statement,
} from "../syntax/ast.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";

/** A constructor is an object with one key, which holds its only field or an array of them all. */
type Json = null | boolean | string | number | bigint | readonly Json[] | { readonly [key: string]: Json };
type Node = { readonly [key: string]: Json };

const QUANTIFIERS = { forAll: "And", exists: "Or", sum: "Sum", product: "Product" };
const UNARY = { "-": "Negate", "!": "Not", factorial: "Factorial", bars: "TwoBars" };
/** Stands for `_` in a file that declares it as a name, which 2.6 can parse. */
const UNDERSCORE = "\u02cd";
const ASKS = { Auto: { Interactive: [] } };
// deno-fmt-ignore
const NO_INFO = {
  finds: [], givens: [], enumGivens: [], enumLettings: [], lettings: [], unnameds: [], strategyQ: ASKS, strategyA: ASKS,
  trailCompact: [], nameGenState: [], nbExtraGivens: 0, representations: [], representationsTree: [],
  originalDomains: [], trailGeneralised: [], trailVerbose: [], trailRewrites: [],
};

function op(name: string, fields: Json): Node {
  return { Op: { [`MkOp${name}`]: fields } };
}

function tag(name: string | undefined): Node {
  return name === undefined ? { TagInt: [] } : { TaggedInt: name };
}

function integer(value: bigint | number, name?: string): Node {
  return { Constant: { ConstantInt: [tag(name), value] } };
}

/** A name keeps the quotes that it was written with. */
function nameOf({ name, source, start, end }: Name): Node {
  return { Name: source.text[start] === '"' ? source.text.slice(start, end) : name.replace(UNDERSCORE, "_") };
}

/** The fields of a literal with each expression in them as a constant, if all are. */
function asConstants(json: Json): Json | undefined {
  if (typeof json !== "object" || json === null) return json;
  if ("Constant" in json) return json.Constant;
  const variant = "AbstractLiteral" in json && ((json.AbstractLiteral as Node).AbsLitVariant as Json | undefined);
  if (variant) return asConstants(variant) && { ConstantAbstract: { AbsLitVariant: asConstants(variant)! } };
  const negated = "Op" in json && ((json.Op as Node).MkOpNegate as Node | undefined)?.Constant as Node | undefined;
  if (negated && negated.ConstantInt) {
    const [ownTag, value] = negated.ConstantInt as [Json, bigint];
    return { ConstantInt: [ownTag, -value] };
  }
  const isExpression = /^(Op|Reference|AbstractLiteral|Comprehension|Typed|Domain|DomainReference|WithLocals)$/;
  const parts = Object.entries(json).map((
    [key, part],
  ) => [key, isExpression.test(key) ? undefined : asConstants(part)]);
  if (parts.some(([, part]) => part === undefined)) return undefined;
  return Array.isArray(json) ? parts.map(([, part]) => part!) : Object.fromEntries(parts);
}

/** A variant becomes a constant only inside another literal. */
function literal(sort: string, fields: Json): Node {
  const [key, constants] = [`AbsLit${capitalised(sort)}`, sort !== "variant" && asConstants(fields)];
  return constants ? { Constant: { ConstantAbstract: { [key]: constants } } } : { AbstractLiteral: { [key]: fields } };
}

function list(members: readonly Json[]): Node {
  const index = { DomainInt: [tag(undefined), [{ RangeBounded: [integer(1), integer(members.length)] }]] };
  return literal("matrix", [index, members]);
}

function infix(operator: string, left: Json, right: Json): Node {
  if (operator in FOLDS) return op(FOLDS[operator], list([left, right]));
  return operator in INFIXES ? op(INFIXES[operator], [left, right]) : infix(operator.replace(">", "<"), right, left);
}

class TreeWriter {
  private readonly resolution: Resolution;
  private readonly builtins = new Set(builtinNames());
  private readonly enums = new Set<string>();

  constructor(resolution: Resolution) {
    this.resolution = resolution;
  }

  readonly statement = (node: Statement): Node[] => {
    const each = (key: string, fields: (name: Node) => Json) =>
      "names" in node ? node.names.map((name) => ({ Declaration: { [key]: fields(nameOf(name)) } })) : [];
    if (node.kind === "givenEnum" || node.kind === "lettingEnum") {
      for (const { name } of node.names) this.enums.add(name);
    }
    switch (node.kind) {
      case "given":
      case "find":
        return each("FindOrGiven", (name) => [capitalised(node.kind), name, this.domain(node.domain)]);
      case "letting":
        return each("Letting", (name) => [name, this.expression(node.value)]);
      case "lettingDomain":
        return each("Letting", (name) => [name, { Domain: this.domain(node.domain) }]);
      case "givenEnum":
        return each("GivenDomainDefnEnum", (name) => name);
      case "lettingEnum":
        return each("LettingDomainDefnEnum", (name) => [name, node.members.map(nameOf)]);
      case "lettingUnnamed":
        return each("LettingDomainDefnUnnamed", (name) => [name, this.expression(node.size)]);
      case "suchThat":
      case "where":
        return [{ [capitalised(node.kind)]: node.conditions.map(this.expression) }];
      case "minimising":
      case "maximising":
        return [{ Objective: [capitalised(node.kind), this.expression(node.objective)] }];
      case "branching":
        return [{
          SearchOrder: node.items.map((item): Node =>
            item.kind === "name" ? { BranchingOn: nameOf(item) } : { Cut: this.expression(item) }
          ),
        }];
      default:
        return node.kind === "heuristic" ? [{ SearchHeuristic: nameOf(node.name) }] : [];
    }
  };

  private sortOf(node: Expression): string | undefined {
    const type = this.resolution.types.get(node);
    return type && resolve(type).op;
  }

  private readonly range = (item: Expression | Range): Node => {
    if (item.kind !== "range") return { RangeSingle: this.expression(item) };
    if (item.low && item.high) return { RangeBounded: [item.low, item.high].map(this.expression) };
    if (item.low) return { RangeLowerBounded: this.expression(item.low) };
    return item.high ? { RangeUpperBounded: this.expression(item.high) } : { RangeOpen: [] };
  };

  private readonly domain = (node: Domain): Node => {
    switch (node.kind) {
      case "intDomain": {
        const [only, ...more] = node.ranges ?? [];
        const isCollection = only && only.kind !== "range" && more.length === 0 &&
          /^T(Set|MSet|List|Matrix)$/.test(this.sortOf(only) ?? "");
        if (isCollection) return { DomainIntE: [tag(node.tag), this.expression(only)] };
        return { DomainInt: [tag(node.tag), node.ranges?.map(this.range) ?? []] };
      }
      case "namedDomain":
        return node.ranges || this.enums.has(node.name.name)
          ? { DomainEnum: [nameOf(node.name), node.ranges?.map(this.range) ?? null, null] }
          : { DomainReference: [nameOf(node.name), null] };
      case "tupleDomain":
        return { DomainTuple: node.members.map(this.domain) };
      case "recordDomain":
        return {
          [`Domain${capitalised(node.sort)}`]: node.fields.map(({ name, value }) => [nameOf(name), this.domain(value)]),
        };
      case "matrixDomain":
        return node.indices.reduceRight<Node>(
          (element, index) => ({ DomainMatrix: [this.domain(index), element] }),
          this.domain(node.element),
        );
      case "collectionDomain": {
        const inner = node.inner.map(this.domain);
        return {
          [`Domain${capitalised(node.sort)}`]: [
            [],
            this.attributes(node),
            ...node.sort === "relation" ? [inner] : inner,
          ],
        };
      }
      default:
        return { DomainBool: [] };
    }
  };

  private bounds(attributes: readonly Attribute[], name: string, kind = "Size"): Node {
    const [exact, least, most] = [name, `min${capitalised(name)}`, `max${capitalised(name)}`].map((wanted) => {
      const value = attributes.find((attribute) => attribute.name === wanted)?.value;
      return value && this.expression(value);
    });
    if (exact) return { SizeAttr_Size: exact };
    if (least && most) return { [`${kind}Attr_MinMax${kind}`]: [least, most] };
    return { [`${kind}Attr_${least ? `Min${kind}` : most ? `Max${kind}` : "None"}`]: least ?? most ?? [] };
  }

  private attributes({ sort, attributes }: DomainOf<"collectionDomain">): Json {
    const has = (wanted: string) => attributes.some(({ name }) => name === wanted);
    const size = this.bounds(attributes, "size");
    const [injective, surjective] = ["injective", "surjective"].map((name) => has(name) || has("bijective"));
    const jectivity = `JectivityAttr_${
      injective && surjective ? "Bijective" : injective ? "Injective" : surjective ? "Surjective" : "None"
    }`;
    switch (sort) {
      case "set":
        return size;
      case "mset":
        return [size, this.bounds(attributes, "occur", "Occur")];
      case "function":
        return [size, `PartialityAttr_${has("total") ? "Total" : "Partial"}`, jectivity];
      case "sequence":
        return [size, jectivity];
      case "relation":
        return [size, BINARY_ATTRIBUTES.filter(has).map((name) => `BinRelAttr_${capitalised(name)}`)];
      case "permutation":
        return { numMoved: this.bounds(attributes, "numMoved") };
      case "partition":
        return {
          isRegular: has("regular"),
          partsNum: this.bounds(attributes, "numParts"),
          partsSize: this.bounds(attributes, "partSize"),
        };
    }
  }

  private readonly type = (unresolved: Type): Node => {
    const type = resolve(unresolved);
    const key = `Type${type.op.slice(1)}`;
    switch (type.op) {
      case "TInt":
        return { TypeInt: tag(tagOf(type)) };
      case "TEnum": {
        const { name } = enumVariable(type);
        return { TypeInt: this.enums.has(name) ? { TagEnum: name } : { TagUnnamed: name } };
      }
      case "TRecord":
      case "TVariant":
        return { [key]: type.args.map(({ args }) => [{ Name: args[0].payload as string }, this.type(args[1])]) };
      case "TRelation":
        return { [key]: type.args[0].args.map(this.type) };
      default:
        if (!/^T[A-Z]/.test(type.op)) return { TypeAny: [] };
        return {
          [key]: type.args.length === 1 && type.op !== "TTuple" ? this.type(type.args[0]) : type.args.map(this.type),
        };
    }
  };

  private readonly pattern = (node: Pattern): Node => {
    if (node.kind === "pattern") return { [`AbsPat${capitalised(node.sort)}`]: node.members.map(this.pattern) };
    return { Single: node.kind === "name" ? nameOf(node) : { Name: "_" } };
  };

  private readonly clause = (node: Clause): Node[] => {
    if (node.kind === "condition") return [{ Condition: this.expression(node.condition) }];
    if (node.kind === "let") {
      return [{ ComprehensionLetting: [this.pattern(node.pattern), this.expression(node.value)] }];
    }
    const source = node.kind === "over" ? this.domain(node.domain) : this.expression(node.collection);
    return node.patterns.map((pattern) => ({
      Generator: {
        [node.kind === "over" ? "GenDomainNoRepr" : "GenInExpr"]: [
          this.pattern(pattern),
          node.kind === "subsetOf" ? op("PowerSet", source) : source,
        ],
      },
    }));
  };

  private application(target: Expression, args: readonly Expression[]): Node {
    const values = args.map((arg) => arg.kind === "wildcard" ? null : this.expression(arg));
    if (this.sortOf(target) === "TRelation" || values.includes(null)) {
      return op("RelationProj", [this.expression(target), values]);
    }
    return op("Image", [this.expression(target), values.length === 1 ? values[0] : literal("tuple", values)]);
  }

  private call({ callee, callee: { name }, args }: ExpressionOf<"call">): Node {
    const isDeclared = this.resolution.names.get(callee)?.kind === "declared";
    if (isDeclared || !this.builtins.has(name)) return this.application(callee, args);
    const values = args.map(this.expression);
    const [first, second = null] = args.length > 0 ? values : [null];
    if (attributeNames().includes(name)) return op("AttributeAsConstraint", [first, `AttrName_${name}`, second]);
    if (name === "toSet") return op("ToSet", [false, first]);
    if (name === "concatenate") return op("Flatten", [1, first]);
    if (name === "flatten") {
      return op("Flatten", second ? [args[0].kind === "int" ? args[0].value : null, second] : [null, first]);
    }
    if (name === "active" && args[1]?.kind === "name") return op("Active", [first, nameOf(args[1])]);
    if ((name === "transform" || name === "quickPermutationOrder") && second) {
      return op(capitalised(name), [
        args[0].kind === "matrix" ? args[0].members.map(this.expression) : [first],
        second,
      ]);
    }
    const fields = values.length === 1 ? first : name === "min" || name === "max" ? list(values) : values;
    return op(FUNCTIONS[name] ?? capitalised(name), fields);
  }

  private collection({ sort, members }: ExpressionOf<"collection">): Node {
    const isNested = sort === "relation" || sort === "partition" || sort === "permutation";
    const fields = (member: Expression): Json =>
      isNested && member.kind === "collection" ? member.members.map(this.expression) : this.expression(member);
    return literal(sort, members.map(fields));
  }

  private locals({ value, statements }: ExpressionOf<"locals">): Node {
    const conditions = statements.flatMap((each) =>
      each.kind === "suchThat" ? each.conditions.map(this.expression) : []
    );
    const declarations = statements.filter(({ kind }) => kind !== "suchThat").flatMap(this.statement).map((each) => {
      const find = (each.Declaration as Node | undefined)?.FindOrGiven as Json[] | undefined;
      return find ? { Declaration: { FindOrGiven: ["LocalFind", ...find.slice(1)] } } : each;
    });
    const locals: Node = declarations.length === 0
      ? { DefinednessConstraints: conditions }
      : { AuxiliaryVars: [...declarations, { SuchThat: conditions }] };
    return { WithLocals: [this.expression(value), locals] };
  }

  private readonly expression = (node: Expression): Node => {
    switch (node.kind) {
      case "name":
        return { Reference: [nameOf(node), null] };
      case "int":
        return integer(node.value, node.tag);
      case "bool":
        return { Constant: { ConstantBool: node.value } };
      case "unary":
        return op(UNARY[node.operator], this.expression(node.operand));
      case "binary":
        return infix(node.operator, this.expression(node.left), this.expression(node.right));
      case "chain":
        return node.operands.map(this.expression).reduce((left, right, i) => infix(node.operators[i - 1], left, right));
      case "call":
        return this.call(node);
      case "apply":
        return this.application(node.target, node.args);
      case "index":
        return node.indices.reduce<Node>(
          (target, at) =>
            at.kind === "range"
              ? op("Slicing", [target, ...[at.low, at.high].map((bound) => bound ? this.expression(bound) : null)])
              : op("Indexing", [target, this.expression(at)]),
          this.expression(node.target),
        );
      case "collection":
        return this.collection(node);
      case "function":
        return literal("function", node.maplets.map(({ from, to }) => [from, to].map(this.expression)));
      case "record": {
        const fields = node.fields.map(({ name, value }) => [nameOf(name), this.expression(value)]);
        return literal(node.sort, node.sort === "record" ? fields : [null, ...fields.flat()]);
      }
      case "matrix": {
        const members = node.members.map(this.expression);
        return node.index ? literal("matrix", [this.domain(node.index), members]) : list(members);
      }
      case "comprehension":
        return { Comprehension: [this.expression(node.body), node.clauses.flatMap(this.clause)] };
      case "quantifier": {
        const guard = node.guard ? [{ Condition: this.expression(node.guard) }] : [];
        const clauses = [...this.clause(node.generator), ...guard];
        return op(QUANTIFIERS[node.quantifier], { Comprehension: [this.expression(node.body), clauses] });
      }
      case "quotedDomain":
        return { Domain: this.domain(node.domain) };
      case "typed": {
        const type = this.resolution.types.get(node.domain);
        return { Typed: [this.expression(node.value), type ? this.type(type) : { TypeAny: [] }] };
      }
      case "locals":
        return this.locals(node);
      default:
        return { Reference: [{ Name: "_" }, null] };
    }
  };
}

/** Types tell a relation from a function, so the file is checked; but only a mistake of syntax stops it. */
export function writeHaskellTree(written: Source): string {
  const declaresUnderscore = /^[^$\n]*\b(letting|given|find)\s+_\s*(be\b|:|,)/m.test(written.text);
  const source = declaresUnderscore ? { ...written, text: written.text.replace(/\b_\b/g, UNDERSCORE) } : written;
  const { language = "Essence 1.3" } = parseOrThrow(source);
  const [name, version = ""] = language.split(" ");
  const { statements, resolution } = analyseSpecification(source);
  return guardingStack(source.name, () => {
    const tree = {
      mInfo: NO_INFO,
      mLanguage: { language: { Name: name }, version: (version.match(/\d+/g) ?? []).map(Number) },
      mStatements: statements.flatMap(new TreeWriter(resolution).statement),
    };
    const marked = JSON.stringify(tree, (_, value) => typeof value === "bigint" ? `\0${value}` : value);
    return `${marked.replace(/"\\u0000(-?\d+)"/g, "$1")}\n`;
  });
}

/**
 * Finds where a specification may tell the members of an unnamed type apart. They have only `=` and `!=`, but a list
 * of them has an order, and so has any value under `.<`. A type is safe only if every such order is seen to be unused.
 */
import type { Specification } from "../check/mod.ts";
import { NUMBERED_TYPES } from "../check/types.ts";
import { OPERATORS } from "../core/operators.ts";
import type { Term, Variable } from "../core/term.ts";
import { mentionsType, unnamedTypes } from "../pipeline/classes.ts";
import type { Span } from "../syntax/source.ts";
import { isSymmetricIn } from "./symmetric.ts";

type Op = Term["op"];
type Types = readonly Variable[];

interface Facts {
  /** The declared type, where that is plain to see. */
  readonly type?: Term;
  /** The unnamed types that may be in the value. */
  readonly holds: Types;
  /** Those on whose order the order of a list depends, or of the elements of a matrix that was made of one. */
  readonly order: Types;
  /** The same for anything inside its members. */
  readonly inner: Types;
  /** Set if it has one member for each member of this type, in order. */
  readonly along?: Variable;
}

/** For each operator, the argument whose order means nothing to it. */
// deno-fmt-ignore
const UNORDERED: Partial<Record<Op, number>> = {
  And: 0, Or: 0, Xor: 0, Sum: 0, Product: 0, Min: 0, Max: 0, AllDiff: 0, AllDiffExcept: 0, Gcc: 0, AtLeast: 0, AtMost: 0,
  ToSet: 0, ToMSet: 0, ToRelation: 0, ToFunction: 0, ToPartition: 0, ToPermutation: 0, DIntOf: 0, In: 1, Freq: 0, Card: 0,
  Table: 1,
};

/** These look at how members are numbered, if their arguments hold any. */
// deno-fmt-ignore
const COMPARING: readonly Op[] = [
  "DotLt", "DotLeq", "TildeLt", "TildeLeq", "LexLt", "LexLeq",
];

const NOTHING: Facts = { holds: [], order: [], inner: [] };

function union(...lists: Types[]): Types {
  return [...new Set(lists.flat())];
}

/** Of what an operator selects from its first argument, which has this type. */
function partOf({ op, args }: Term, whole: Term): Term | undefined {
  if (op === "Index" || op === "Image") return whole.args.at(-1);
  const field = op === "Field" ? whole.args[Number(args[1].payload)] : undefined;
  return field?.op === "Label" ? field.args[1] : field;
}

class Inspection {
  readonly places = new Map<Variable, Span | undefined>();
  private readonly specification: Specification;
  private readonly unnamed: Types;
  private readonly bound = new Map<Variable, Facts>();
  private readonly known = new Map<Term, Facts>();
  private span: Span | undefined;

  constructor(specification: Specification) {
    this.specification = specification;
    this.unnamed = unnamedTypes(specification);
    for (const statement of specification.program.args) {
      if (statement.op === "Letting") {
        this.bound.set(statement.args[0].payload as Variable, this.of(statement.args[1]));
      } else if (statement.op !== "Where" && statement.op !== "Branching") this.of(statement);
    }
    // Terms do not show where a list stands for a matrix that the type indexes, so the place is its declaration.
    for (const { op, args, span } of specification.program.args) {
      this.span = span;
      if (op === "Unnamed") this.note([args[0].payload as Variable].filter((type) => NUMBERED_TYPES.has(type)));
    }
  }

  private typesIn(type: Term): Types {
    return this.unnamed.filter((each) => mentionsType(type, each));
  }

  private note(types: Types): void {
    for (const type of types) if (!this.places.has(type)) this.places.set(type, this.span);
  }

  private of(term: Term): Facts {
    const around = this.span;
    this.span = term.span ?? around;
    const facts = this.known.get(term) ?? this.inspect(term);
    this.known.set(term, facts);
    this.span = around;
    return facts;
  }

  private inspect(term: Term): Facts {
    const { op, args } = term;
    switch (op) {
      case "Var": {
        const { type } = term.payload as Variable;
        return { ...NOTHING, ...this.bound.get(term.payload as Variable), type, holds: this.typesIn(type) };
      }
      case "Each":
      case "For":
        return this.loop(term);
      case "When":
        this.of(args[0]);
        return { ...this.of(args[1]), along: undefined };
      case "ToMatrix":
        return this.of(args[0]);
      case "List":
      case "Concat": {
        const parts = args.map((part) => this.of(part));
        const [order, inner] = [union(...parts.map(({ order }) => order)), union(...parts.map(({ inner }) => inner))];
        const holds = union(...parts.map(({ holds }) => holds));
        return op === "List" ? { holds, order: [], inner: union(order, inner) } : { holds, order, inner };
      }
      case "Members":
      case "Hist":
      case "Subsets":
        return this.members(term);
      case "MapMatrix": {
        const matrix = this.of(args[1]);
        this.bound.set(args[0].payload as Variable, { ...NOTHING, order: matrix.inner, inner: matrix.inner });
        const body = this.of(args[2]);
        const type = matrix.type && body.type && { ...matrix.type, args: [matrix.type.args[0], body.type] };
        return { ...matrix, type, holds: union(matrix.holds, body.holds), inner: union(body.order, body.inner) };
      }
      default:
        return this.operation(term);
    }
  }

  private loop({ op, args: [{ payload }, over, body] }: Term): Facts {
    const variable = payload as Variable;
    const source = this.of(over);
    this.bound.set(variable, { ...NOTHING, order: source.inner, inner: source.inner });
    // The members of a subset are bound in ascending order, which only a symmetric body does not notice.
    if (over.op === "Subsets" && !isSymmetricIn(body, variable, this.specification)) {
      this.span = over.span ?? this.span;
      this.note(this.typesIn(variable.type));
    }
    const turns = op === "Each" ? this.typesIn(variable.type) : source.order;
    const along = op === "For" ? source.along : variable.type.op === "TEnum" ? turns[0] : undefined;
    const { holds, order, inner } = this.of(body);
    const isOneEach = body.op === "List" && body.args.length === 1;
    return { holds, order: union(turns, order), inner, along: isOneEach ? along : undefined };
  }

  private members({ op, args: [collection] }: Term): Facts {
    const { type, holds, order, inner, along } = this.of(collection);
    if (op === "Members" && collection.op === "ToMatrix") return { holds, order, inner, along };
    if (op === "Members" && type?.op === "TSequence") return { holds, order: [], inner };
    if (op !== "Members" || type?.op !== "TMatrix") return { holds, order: union(holds, order), inner };
    const indices = this.typesIn(type.args[0]);
    return { holds: this.typesIn(type.args[1]), order: union(indices, order), inner, along: indices[0] ?? along };
  }

  private operation(term: Term): Facts {
    const { op, args } = term;
    const parts = args.map((part) => this.of(part));
    const [first, second] = parts;
    // An index domain such as `T` is the integers up to its size.
    const indices = op === "Matrix" ? this.typesIn(args[0]) : [];
    const isAligned = op === "Matrix"
      ? args[0].op === "DInt" && args[0].args[0]?.args[1].payload === second.along && indices.length === 1
      : (op === "Eq" || op === "Neq") && first.along !== undefined && first.along === second.along;
    for (const [i, { holds, order, inner }] of parts.entries()) {
      this.note(UNORDERED[op] === i || isAligned ? inner : union(order, inner));
      if (COMPARING.includes(op)) this.note(holds);
    }
    if (!isAligned) this.note(indices);
    if (op === "Slice") this.note(first.type ? this.typesIn(first.type.args[0]) : first.holds);
    const type = first?.type && partOf(term, first.type);
    if (type) return { ...NOTHING, type, holds: this.typesIn(type) };
    if (/: (bool|int)\b/.test(OPERATORS[op])) return NOTHING;
    return { ...NOTHING, holds: union(indices, ...parts.map(({ holds }) => holds)) };
  }
}

/** Each type whose members the constraints or the objective may tell apart, with the first place where they may. */
export function toldApart(specification: Specification): ReadonlyMap<Variable, Span | undefined> {
  return new Inspection(specification).places;
}

/** The positions of the unnamed types for which every renaming of a solution is a solution, whatever the parameters. */
export function interchangeableTypes(specification: Specification): number[] {
  const told = toldApart(specification);
  return unnamedTypes(specification).flatMap((each, position) =>
    told.has(each) || specification.givens.some(({ type }) => mentionsType(type, each)) ? [] : [position]
  );
}

/**
 * The one table of the core's term constructors. The front end builds terms from it, and the build generates the
 * core's tags, constructors, accessors, traits and typing from it. Its order means nothing.
 *
 * A signature reads `arguments: result; traits`. A last argument ending in `*` repeats. An argument called `var` is
 * bound in the last argument. The result is `bool`, `int`, `=name` (the type of that argument), `?` (computed in
 * `as-core/term/typing.ts`) or `-` (none). An operator with arguments and a result is an expression, unless it is a
 * `domain` or a `list`. An expression is defined where its arguments are, unless `PARTIAL` asks for more.
 *
 * Enumerated and unnamed values are integers from 1, and a record is a tuple of its fields sorted by name. Only
 * the declared type of a variable still knows the names, for reading and printing values.
 */
import { GLOBAL_OPERATORS } from "./globals.ts";

export const OPERATORS = {
  // Leaves. None stands for an absent bound, attribute value or domain.
  None: ": -",
  Int: ": int",
  True: ": bool",
  False: ": bool",
  Text: ": -",
  Var: ": ?",

  // Types. TEnum names the variable of its GivenEnum, LettingEnum or Unnamed statement.
  TBool: ": -; type",
  TInt: ": -; type",
  TEnum: "declaration: -; type",
  TTuple: "field*: -; type",
  /** Fields of records and variants are Labels, sorted by name. */
  TRecord: "field*: -; type",
  TVariant: "field*: -; type",
  Label: "name type: -; type",
  TMatrix: "index element: -; type container",
  TSet: "element: -; type container",
  TMSet: "element: -; type container",
  TFunction: "from to: -; type",
  TSequence: "element: -; type container",
  TRelation: "tuple: -; type",
  TPartition: "element: -; type container",
  TPermutation: "element: -; type container",
  TList: "element: -; type container",
  /** In the shape of a Transform: a place that holds the permuted type. */
  TMoved: ": -; type",

  // Domains. The type of a domain is the type of its values. Unbounded `int` is DInt(Range(None, None)).
  DBool: ": bool; domain",
  DInt: "range*: int; domain",
  Range: "low high: -; domainPart",
  /** The integers that occur in a list. */
  DIntOf: "list: int; domain",
  DTuple: "field*: ?; domain",
  DVariant: "field*: ?; domain",
  DMatrix: "index element: ?; domain",
  DSet: "attributes element: ?; domain attributed",
  DMSet: "attributes element: ?; domain attributed",
  DFunction: "attributes from to: ?; domain attributed",
  DSequence: "attributes element: ?; domain attributed",
  DRelation: "attributes tuple: ?; domain attributed",
  DPartition: "attributes element: ?; domain attributed",
  DPermutation: "attributes element: ?; domain attributed",
  Attributes: "attribute*: -; domainPart",
  /** The name is a Text spelled as in Essence; the value is None for a bare attribute. */
  Attribute: "name value: -; domainPart",

  // Lists: what comprehensions and quantifiers are made of. A list is undefined if a source it draws on, or a
  // member that it includes, is.
  Empty: "type: ?; list",
  /** At least one member. */
  List: "member*: ?; list",
  Concat: "list*: ?; list",
  /** Ascending in the order of DotLt. */
  Each: "var domain body: =body; list",
  For: "var list body: =body; list",
  When: "condition body: =body; list",
  /**
   * A matrix gives its elements in index order. The rest ascend in the order of DotLt: members (repeated, for a
   * multiset), tuples, (argument, image), (position, value), parts, or the (point, image) of moved points.
   */
  Members: "collection: ?; list",
  /** Each subset of `size` (an Int) members of a set, as an ascending tuple; the tuples ascend too. */
  Subsets: "set size: ?; list",

  // Values built from lists.
  /** The matrix indexed from 1. */
  ToMatrix: "list: ?; conversion",
  /** Undefined unless the domain has as many values as the list. */
  Matrix: "domain list: ?",
  ToSet: "list: ?; conversion",
  ToMSet: "list: ?; conversion",
  ToSequence: "list: ?; conversion",
  ToRelation: "list: ?; conversion",
  /** From pairs. Undefined if an argument has two different images. */
  ToFunction: "list: ?; conversion",
  /** From sets. Empty and repeated sets are dropped; undefined if two others overlap. */
  ToPartition: "list: ?; conversion",
  /** From the (point, image) pairs of cycles. Undefined if a point is listed twice. */
  ToPermutation: "list: ?; conversion",
  Tuple: "field*: ?",
  /** Positions of fields are Ints from 0. */
  Variant: "type position value: ?",

  // Logic and arithmetic. `a /\ b` is And(List(a, b)); likewise Or, Sum and Product.
  And: "list: bool; primitive fold",
  Or: "list: bool; primitive fold",
  Xor: "list: bool; primitive fold",
  Not: "operand: bool; primitive",
  Imply: "left right: bool; primitive",
  Iff: "left right: bool; primitive",
  Sum: "list: int; primitive fold",
  Product: "list: int; primitive fold",
  /** Of integers or Booleans. Undefined for an empty list. */
  Min: "list: ?; primitive fold",
  Max: "list: ?; primitive fold",
  Minus: "left right: int; primitive",
  Negate: "operand: int; primitive",
  Div: "left right: int; primitive",
  Mod: "left right: int; primitive",
  /** Undefined for a negative exponent; `0 ** 0` is 1. */
  Pow: "base exponent: int; primitive",
  Abs: "operand: int; primitive",
  /** 1 for anything below 1. */
  Factorial: "operand: int; primitive",
  ToInt: "operand: int; primitive",
  CatchUndef: "value fallback: =value; primitive",
  /** Of any type. Undefined only if the branch that is chosen is. */
  If: "condition then otherwise: =then",
  /** The value; undefined unless it lies in the integer domain. */
  Within: "value domain: int; primitive",

  // Comparisons. `>` and its kin swap their arguments.
  Eq: "left right: bool; primitive comparison",
  Neq: "left right: bool; primitive comparison",
  /** Of integers or Booleans. */
  Lt: "left right: bool; primitive comparison",
  Leq: "left right: bool; primitive comparison",
  /** Of two lists of integers or Booleans. A proper prefix comes first. */
  LexLt: "left right: bool",
  LexLeq: "left right: bool",
  /**
   * Scalars ascend, and tuples compare by their first difference; variants by field, then value; permutations
   * by the images of the least point on which they differ. Every other value is the multiset of its Members (a matrix:
   * of its (index, element) pairs), and the smaller one has more of the least member on which they differ. The
   * ordering key of every representation realises this order.
   */
  DotLt: "left right: bool",
  DotLeq: "left right: bool",
  /**
   * As DotLt, except that the smaller collection has fewer of the least member (by TildeLt) on which they differ.
   * Matrices and sequences compare by their first differing (index, element) pair, a proper prefix first.
   */
  TildeLt: "left right: bool",
  TildeLeq: "left right: bool",

  // Tuples, variants and matrices.
  /** Of a tuple, or of a variant, where it is undefined unless active. */
  Field: "value position: ?",
  Active: "variant position: bool",
  Index: "matrix index: ?",
  /** The elements whose index lies within the bounds (None: open), indexed from 1. */
  Slice: "matrix low high: ?",
  /** The matrix with the same indices, and `body` in place of each element `var`. */
  MapMatrix: "var matrix body: ?",
  /** The set of a matrix's indices. */
  Indices: "matrix: ?",
  /** The element at that index, or the index itself where there is none. */
  ElementId: "matrix index: int",

  // Global constraints, over lists.
  ...GLOBAL_OPERATORS,

  // Collections. Sets, multisets, functions and relations have the set algebra; In, Freq and Card take any collection.
  /** The value is one of the Members. */
  In: "value collection: bool",
  Freq: "collection value: int",
  /** The number of Members; for a partition, of participants. */
  Card: "collection: int",
  Subset: "left right: bool",
  SubsetEq: "left right: bool",
  /** Undefined for functions that disagree. */
  Union: "left right: =left",
  Intersect: "left right: =left",
  Difference: "left right: =left",
  PowerSet: "set: ?",
  /** The matrix of (member, count), ascending. */
  Hist: "collection: ?",

  // Functions, sequences and permutations, each seen as its pairs.
  /** A permutation leaves in place any point that it does not move. */
  Image: "function argument: ?",
  ImageSet: "function argument: ?",
  PreImage: "function image: ?",
  Defined: "function: ?",
  RangeOf: "function: ?",
  /** Always a function. */
  Restrict: "function domain: ?",
  Inverse: "left right: bool",
  Subsequence: "left right: bool",
  Substring: "left right: bool",
  /** The relation of the open columns. A column is None where it is open; at least one is. */
  Project: "relation column*: ?",

  // Partitions and permutations.
  /** True of the empty set. */
  Together: "set partition: bool",
  Apart: "set partition: bool",
  /** Empty for a value that is in no part. */
  Party: "value partition: ?",
  Parts: "partition: ?",
  Participants: "partition: ?",
  /** `right` is applied first. */
  Compose: "left right: =left",
  PermInverse: "permutation: =permutation",
  /**
   * `shape` is the value's type without names, with TMoved where the permutation applies. A moved matrix index
   * relocates the elements, and so do a sequence's positions if its shape is TFunction(TMoved, element) and not
   * TSequence(element); the result is undefined unless the indices map onto themselves.
   */
  Transform: "permutation value shape: =value",

  // Questions about domains.
  InDomain: "value domain: bool",
  /** An attribute used as a constraint. The domain gives the ground sets of `total` and the like, or is None. */
  Satisfies: "value attribute domain: bool",
  DomainSize: "domain: int; domainMeasure",
  /** Of an integer domain. Undefined if it is empty. */
  DomainMin: "domain: int; domainMeasure",
  DomainMax: "domain: int; domainMeasure",

  // Statements. The variable of an enumerated or unnamed type is an integer: its size. Domain aliases are inlined.
  Program: "statement*: -",
  Given: "variable domain: -; declaration",
  Find: "variable domain: -; declaration",
  Letting: "variable value: -; declaration",
  GivenEnum: "variable: -; declaration typeDeclaration",
  LettingEnum: "variable member*: -; declaration typeDeclaration",
  Unnamed: "variable size: -; declaration typeDeclaration",
  Where: "condition: -",
  Constraint: "condition: -",
  /** An integer, or a Tuple of integers in order of priority. */
  Minimise: "objective: -; objective",
  Maximise: "objective: -; objective",
  /** The Vars of finds, and other expressions, which are cuts. */
  Branching: "item*: -",
  Heuristic: "name: -",
} as const;

export type Op = keyof typeof OPERATORS;

/** What the passes may ask of an operator: for `fold` the core gets `isFoldOp(op)`, and `AnyFold.list(term)`. */
export const TRAITS = {
  type: "Builds a type.",
  container: "The type of something that holds elements of one type.",
  domain: "Builds a domain.",
  attributed: "The domain of a collection, which has attributes.",
  domainPart: "Stands only inside a domain.",
  list: "Builds a list.",
  conversion: "Makes a value of the members of a list, and of nothing else.",
  primitive: "Essence' has it, for scalar operands.",
  fold: "Combines the scalars of a list, in any order.",
  comparison: "Compares two values for equality, or two scalars for order.",
  global: "A global constraint, from the table in `globals.ts`.",
  domainMeasure: "An integer that describes a domain.",
  declaration: "A statement that introduces a variable.",
  typeDeclaration: "Declares an enumerated or unnamed type.",
  objective: "A statement that says what to optimise.",
} as const;

export interface Partiality {
  /** In the language of the `.rules` files, with `&name` for an argument. */
  readonly definedIf: string;
  /** The operator is partial only if its first argument has one of these types. */
  readonly over?: readonly Op[];
  /** It is total if its first argument is built with this operator. */
  readonly unless?: Op;
}

/** The operators that can be undefined though their arguments are defined. Every analysis of definedness reads this. */
export const PARTIAL: Readonly<Partial<Record<Op, Partiality>>> = {
  Div: { definedIf: "&right != 0" },
  Mod: { definedIf: "&right != 0" },
  Pow: { definedIf: "0 <= &exponent" },
  Min: { definedIf: "nonEmpty(&list)", unless: "List" },
  Max: { definedIf: "nonEmpty(&list)", unless: "List" },
  DomainMin: { definedIf: "Or([true | _ : &domain])" },
  DomainMax: { definedIf: "Or([true | _ : &domain])" },
  Within: { definedIf: "InDomain(&value, &domain)" },
  Index: { definedIf: "IsIndex(&matrix, &index)" },
  Field: { definedIf: "Active(&value, &position)", over: ["TVariant"] },
  Image: { definedIf: "IsArgument(&function, &argument)", over: ["TFunction", "TSequence"] },
  Matrix: { definedIf: "DomainSize(&domain) = count(&list)" },
  ToFunction: { definedIf: "isFunctional(&list)" },
  Union: { definedIf: "isFunctional(Concat(Members(&left), Members(&right)))", over: ["TFunction"] },
  ToPartition: { definedIf: "areDisjoint(&list)" },
  ToPermutation: { definedIf: "listsPointsOnce(&list)" },
  Transform: { definedIf: "Transformable(&permutation, &value, &shape)" },
};

/** A variable's kind. `auxiliary` is bound by an Each that stands for a local find. */
export const VARIABLE_KINDS = ["given", "find", "letting", "quantified", "auxiliary"] as const;

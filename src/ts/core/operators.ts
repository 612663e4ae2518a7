/**
 * The one table of the core's term constructors. The front end builds terms from it, and the build generates the
 * core's tags, constructors and typing from it.
 *
 * A signature reads `arguments: result`. A last argument ending in `*` repeats. An argument called `var` is bound
 * in the last argument. The result is `bool`, `int`, `=name` (the type of that argument), `?` (computed in
 * `as-core/term/typing.ts`) or `-` (not an expression).
 *
 * Enumerated and unnamed values are integers from 1, and a record is a tuple of its fields sorted by name. Only
 * the declared type of a variable still knows the names, for reading and printing values.
 */
export const OPERATORS = {
  // Leaves. None stands for an absent bound, attribute value or domain.
  None: ": -",
  Int: ": int",
  True: ": bool",
  False: ": bool",
  Text: ": -",
  Var: ": ?",

  // Types. TEnum names the variable of its GivenEnum, LettingEnum or Unnamed statement.
  TBool: ": -",
  TInt: ": -",
  TEnum: "declaration: -",
  TTuple: "field*: -",
  /** Fields of records and variants are Labels, sorted by name. */
  TRecord: "field*: -",
  TVariant: "field*: -",
  Label: "name type: -",
  TMatrix: "index element: -",
  TSet: "element: -",
  TMSet: "element: -",
  TFunction: "from to: -",
  TSequence: "element: -",
  TRelation: "tuple: -",
  TPartition: "element: -",
  TPermutation: "element: -",
  TList: "element: -",
  /** In the shape of a Transform: a place that holds the permuted type. */
  TMoved: ": -",

  // Domains. The type of a domain is the type of its values. Unbounded `int` is DInt(Range(None, None)).
  DBool: ": bool",
  DInt: "range*: int",
  Range: "low high: -",
  /** The integers that occur in a list. */
  DIntOf: "list: int",
  DTuple: "field*: ?",
  DVariant: "field*: ?",
  DMatrix: "index element: ?",
  DSet: "attributes element: ?",
  DMSet: "attributes element: ?",
  DFunction: "attributes from to: ?",
  DSequence: "attributes element: ?",
  DRelation: "attributes tuple: ?",
  DPartition: "attributes element: ?",
  DPermutation: "attributes element: ?",
  Attributes: "attribute*: -",
  /** The name is a Text spelled as in Essence; the value is None for a bare attribute. */
  Attribute: "name value: -",

  // Lists: what comprehensions and quantifiers are made of. A list is undefined if a source it draws on, or a
  // member that it includes, is.
  Empty: "type: ?",
  /** At least one member. */
  List: "member*: ?",
  Concat: "list*: ?",
  /** Ascending in the order of DotLt. */
  Each: "var domain body: =body",
  For: "var list body: =body",
  When: "condition body: =body",
  /**
   * A matrix gives its elements in index order. The rest ascend in the order of DotLt: members (repeated, for a
   * multiset), tuples, (argument, image), (position, value), parts, or the (point, image) of moved points.
   */
  Members: "collection: ?",
  /** Each subset of `size` (an Int) members of a set, as an ascending tuple; the tuples ascend too. */
  Subsets: "set size: ?",

  // Values built from lists.
  /** The matrix indexed from 1. */
  ToMatrix: "list: ?",
  /** Undefined unless the domain has as many values as the list. */
  Matrix: "domain list: ?",
  ToSet: "list: ?",
  ToMSet: "list: ?",
  ToSequence: "list: ?",
  ToRelation: "list: ?",
  /** From pairs. Undefined if an argument has two different images. */
  ToFunction: "list: ?",
  /** From sets. Empty and repeated sets are dropped; undefined if two others overlap. */
  ToPartition: "list: ?",
  /** From the (point, image) pairs of cycles. Undefined if a point is listed twice. */
  ToPermutation: "list: ?",
  Tuple: "field*: ?",
  /** Positions of fields are Ints from 0. */
  Variant: "type position value: ?",

  // Logic and arithmetic. `a /\ b` is And(List(a, b)); likewise Or, Sum and Product.
  And: "list: bool",
  Or: "list: bool",
  Xor: "list: bool",
  Not: "a: bool",
  Imply: "a b: bool",
  Iff: "a b: bool",
  Sum: "list: int",
  Product: "list: int",
  /** Of integers or Booleans. Undefined for an empty list. */
  Min: "list: ?",
  Max: "list: ?",
  Minus: "a b: int",
  Negate: "a: int",
  Div: "a b: int",
  Mod: "a b: int",
  /** Undefined for a negative exponent; `0 ** 0` is 1. */
  Pow: "a b: int",
  Abs: "a: int",
  /** 1 for anything below 1. */
  Factorial: "a: int",
  ToInt: "a: int",
  CatchUndef: "value fallback: =value",
  /** The value; undefined unless it lies in the integer domain. */
  Within: "value domain: int",

  // Comparisons. `>` and its kin swap their arguments.
  Eq: "a b: bool",
  Neq: "a b: bool",
  /** Of integers or Booleans. */
  Lt: "a b: bool",
  Leq: "a b: bool",
  /** Of two lists of integers or Booleans. A proper prefix comes first. */
  LexLt: "a b: bool",
  LexLeq: "a b: bool",
  /**
   * Scalars ascend, and tuples compare by their first difference; variants by field, then value; permutations
   * by the images of the least point on which they differ. Every other value is the multiset of its Members (a matrix:
   * of its (index, element) pairs), and the smaller one has more of the least member on which they differ. The
   * ordering key of every representation realises this order.
   */
  DotLt: "a b: bool",
  DotLeq: "a b: bool",
  /**
   * As DotLt, except that the smaller collection has fewer of the least member (by TildeLt) on which they differ.
   * Matrices and sequences compare by their first differing (index, element) pair, a proper prefix first.
   */
  TildeLt: "a b: bool",
  TildeLeq: "a b: bool",

  // Tuples, variants and matrices.
  /** Of a tuple, or of a variant, where it is undefined unless active. */
  Field: "value position: ?",
  Active: "variant position: bool",
  Index: "matrix index: ?",
  /** The elements whose index lies within the bounds (None: open), indexed from 1. */
  Slice: "matrix low high: ?",
  /** The matrix with the same indices, and `body` in place of each element `var`. */
  MapMatrix: "var matrix body: ?",
  /** The element at that index, or the index itself where there is none. */
  ElementId: "matrix index: int",

  // Global constraints, over lists.
  AllDiff: "list: bool",
  AllDiffExcept: "list value: bool",
  /** Each value occurs exactly, at least or at most as often as its count. False if the two lengths differ. */
  Gcc: "list values counts: bool",
  AtLeast: "list counts values: bool",
  AtMost: "list counts values: bool",
  /** The list equals the elements of one of `rows`, a list of matrices. */
  Table: "list rows: bool",

  // Collections. Sets, multisets, functions and relations have the set algebra; In, Freq and Card take any collection.
  /** The value is one of the Members. */
  In: "value collection: bool",
  Freq: "collection value: int",
  /** The number of Members; for a partition, of participants. */
  Card: "collection: int",
  Subset: "a b: bool",
  SubsetEq: "a b: bool",
  /** Undefined for functions that disagree. */
  Union: "a b: =a",
  Intersect: "a b: =a",
  Difference: "a b: =a",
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
  Inverse: "a b: bool",
  Subsequence: "a b: bool",
  Substring: "a b: bool",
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
  /** `b` is applied first. */
  Compose: "a b: =a",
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
  DomainSize: "domain: int",
  /** Of an integer domain. Undefined if it is empty. */
  DomainMin: "domain: int",
  DomainMax: "domain: int",

  // Statements. The variable of an enumerated or unnamed type is an integer: its size. Domain aliases are inlined.
  Program: "statement*: -",
  Given: "variable domain: -",
  Find: "variable domain: -",
  Letting: "variable value: -",
  GivenEnum: "variable: -",
  LettingEnum: "variable member*: -",
  Unnamed: "variable size: -",
  Where: "condition: -",
  Constraint: "condition: -",
  /** An integer, or a Tuple of integers in order of priority. */
  Minimise: "objective: -",
  Maximise: "objective: -",
  /** The Vars of finds, and other expressions, which are cuts. */
  Branching: "item*: -",
  Heuristic: "name: -",
} as const;

export type Op = keyof typeof OPERATORS;

/** A variable's kind. `auxiliary` is bound by an Each that stands for a local find. */
export const VARIABLE_KINDS = ["given", "find", "letting", "quantified", "auxiliary"] as const;

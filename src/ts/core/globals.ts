/**
 * The one table of global constraints. From it the build generates the flattener's kinds of node, and the dispatch of
 * the evaluator, local search, the flattener and the writers. It fails if an entry lacks a part. Which solver takes
 * which global, and by what name, is in `pipeline/targets.ts`.
 */

/** A file in `src/as-core`, and a function that it exports. */
export type Implementation = `${string}.ts ${string}`;

/** A global as Essence has it. It also needs a `default` rule, and a function in the checker. */
export interface EssenceGlobal {
  readonly operator: string;
  readonly arguments: string;
  /** Whether it holds, from the values of the arguments. */
  readonly meaning: Implementation;
  /** For local search, from the terms of the arguments: a condition made of parts that have degrees of violation. */
  readonly violation: Implementation;
  /** A literal, from the terms of the arguments and whether it will be posted. */
  readonly flattening: Implementation;
}

export interface Global {
  /** Of its node, in FlatZinc's order. `a[]` is an Array, and `a*` is all the operands, with no Array. */
  readonly operands: string;
  /** A literal that says the same, from the operands. Null for a node that is only built if the target takes it. */
  readonly decomposition: Implementation | null;
  /** Whether a target that takes it does well with these operands. Without this, it does with any. */
  readonly suits?: Implementation;
  /** Writes it for CP-SAT, from the model and the operands. FlatZinc needs only a name. */
  readonly cpSat?: Implementation;
  readonly essence?: EssenceGlobal;
}

const PLAIN_CUMULATIVE: Global = {
  operands: "starts[] durations[] demands[] capacity",
  decomposition: "flatten/globals/schedules.ts splitPlainCumulative",
  suits: "flatten/globals/schedules.ts suitsPlainCumulative",
};

export const GLOBALS = {
  AllDifferent: {
    operands: "variables*",
    decomposition: "flatten/globals/counting.ts splitAllDifferent",
    suits: "flatten/globals/counting.ts suitsAllDifferent",
    cpSat: "flatten/cpsat/globals.ts allDifferent",
    essence: {
      operator: "AllDiff",
      arguments: "list",
      meaning: "eval/globals.ts allDifferent",
      violation: "local/globals/counting.ts allDifferent",
      flattening: "flatten/instantiate/globals.ts flattenAllDiff",
    },
  },
  AllDifferentExcept: {
    operands: "variables[] exception",
    decomposition: "flatten/globals/counting.ts splitAllDifferentExcept",
    essence: {
      operator: "AllDiffExcept",
      arguments: "list value",
      meaning: "eval/globals.ts allDifferentExcept",
      violation: "local/globals/counting.ts allDifferentExcept",
      flattening: "flatten/instantiate/globals.ts flattenAllDiffExcept",
    },
  },

  // In Essence, the next three are false if there are not as many counts as values.
  /** Each value occurs exactly as often as its count. The node's values are distinct constants. */
  Cardinality: {
    operands: "variables[] values[] counts[]",
    decomposition: "flatten/globals/counting.ts splitCardinality",
    suits: "flatten/globals/counting.ts suitsCardinality",
    essence: {
      operator: "Gcc",
      arguments: "list values counts",
      meaning: "eval/globals.ts occurExactly",
      violation: "local/globals/counting.ts occurExactly",
      flattening: "flatten/instantiate/globals.ts flattenGcc",
    },
  },
  CountAtLeast: {
    operands: "count variables[] value",
    decomposition: "flatten/globals/counting.ts splitAtLeast",
    essence: {
      operator: "AtLeast",
      arguments: "list counts values",
      meaning: "eval/globals.ts occurAtLeast",
      violation: "local/globals/counting.ts occurAtLeast",
      flattening: "flatten/instantiate/globals.ts flattenAtLeast",
    },
  },
  CountAtMost: {
    operands: "count variables[] value",
    decomposition: "flatten/globals/counting.ts splitAtMost",
    essence: {
      operator: "AtMost",
      arguments: "list counts values",
      meaning: "eval/globals.ts occurAtMost",
      violation: "local/globals/counting.ts occurAtMost",
      flattening: "flatten/instantiate/globals.ts flattenAtMost",
    },
  },
  CountEqual: { operands: "variables[] value count", decomposition: "flatten/globals/counting.ts splitCount" },
  CardinalityBounds: { operands: "variables[] values[] lows[] highs[]", decomposition: null },
  /** `first` is the number of the first bin. */
  BinPacking: { operands: "loads[] bins[] weights[] first", decomposition: "flatten/network/decompositions.ts packed" },

  /** The list equals one of the rows: matrices in Essence, and in the node constants, one row after another. */
  Table: {
    operands: "variables[] cells[]",
    decomposition: "flatten/globals/tuples.ts splitTable",
    suits: "flatten/globals/tuples.ts suitsTable",
    cpSat: "flatten/cpsat/globals.ts table",
    essence: {
      operator: "Table",
      arguments: "list rows",
      meaning: "eval/globals.ts isRowOf",
      violation: "local/globals/counting.ts isRowOf",
      flattening: "flatten/instantiate/globals.ts flattenTable",
    },
  },
  /** Of two lists of one length. */
  LexLess: { operands: "left[] right[]", decomposition: "flatten/globals/tuples.ts splitLexLess" },
  LexAtMost: { operands: "left[] right[]", decomposition: "flatten/globals/tuples.ts splitLexAtMost" },
  /** Each value above 1 occurs only after the one below it has. */
  PrecedenceChain: { operands: "variables[]", decomposition: "flatten/globals/tuples.ts splitPrecedenceChain" },
  Precedes: { operands: "variables[] earlier later", decomposition: null },

  // A task runs from its start until just before its end. In Essence it does not run unless its duration is positive,
  // and lists of different lengths make the constraint false. In a node every duration is positive and no demand is
  // negative, since solvers disagree about the rest; `ends` has a variable for each duration that is one, and else 0.
  /** No two tasks run at once. */
  NoOverlap: {
    operands: "starts[] durations[] ends[] presences[]",
    decomposition: "flatten/globals/schedules.ts splitNoOverlap",
    cpSat: "flatten/cpsat/globals.ts noOverlap",
    essence: {
      operator: "Disjunctive",
      arguments: "starts durations",
      meaning: "eval/schedules.ts disjunctive",
      violation: "local/globals/schedules.ts disjunctive",
      flattening: "flatten/instantiate/globals.ts flattenDisjunctive",
    },
  },
  /** At every moment, even when none runs, the demands of the tasks that run add up to no more than the capacity. */
  Cumulative: {
    operands: "starts[] durations[] ends[] presences[] demands[] capacity",
    decomposition: "flatten/globals/schedules.ts splitCumulative",
    suits: "flatten/globals/schedules.ts suitsCumulative",
    cpSat: "flatten/cpsat/globals.ts cumulative",
    essence: {
      operator: "Cumulative",
      arguments: "starts durations demands capacity",
      meaning: "eval/schedules.ts cumulative",
      violation: "local/globals/schedules.ts cumulative",
      flattening: "flatten/instantiate/globals.ts flattenCumulative",
    },
  },
  // The forms of those two that FlatZinc solvers have. Unless it says so, only starts and presences are variables.
  Unary: { operands: "starts[] durations[]", decomposition: null },
  OptionalUnary: { operands: "starts[] durations[] presences[]", decomposition: null },
  OptionalCumulative: { operands: "starts[] durations[] demands[] presences[] capacity", decomposition: null },
  FixedCumulative: PLAIN_CUMULATIVE,
  /** Durations and the capacity may be variables. */
  ElasticCumulative: PLAIN_CUMULATIVE,
  /** Durations and demands may be variables. */
  VariableCumulative: PLAIN_CUMULATIVE,

  /** The successor of each vertex on one cycle through them all. `first` is the number of the first vertex. */
  Successors: { operands: "first successors[]", decomposition: "flatten/network/graph.ts splitSuccessors" },
  /** A tail, a head and a literal for each arc. Vertices count from 0; one with a loop is left out of the cycle. */
  Circuit: { operands: "arcs*", decomposition: null, cpSat: "flatten/cpsat/globals.ts circuit" },
  /** As a Circuit, but any number of cycles pass through vertex 0. */
  Routes: { operands: "arcs*", decomposition: null, cpSat: "flatten/cpsat/globals.ts routes" },
} as const satisfies Record<string, Global>;

/** The flattener's other kinds of node, which `flatten/network/node.ts` describes. */
// deno-fmt-ignore
export const PLAIN_KINDS = [
  "Decision", "Array", "Or", "And", "AtMost", "Equal", "Sum", "Times", "Divide", "Modulo", "Abs", "Min", "Max", "Element",
] as const;

type GlobalOperator = Extract<(typeof GLOBALS)[keyof typeof GLOBALS], { essence: unknown }>["essence"]["operator"];

/** Their lines in the table of operators. */
export const GLOBAL_OPERATORS = Object.fromEntries(
  Object.values<Global>(GLOBALS).flatMap(({ essence }) =>
    essence ? [[essence.operator, `${essence.arguments}: bool; global`]] : []
  ),
) as Record<GlobalOperator, string>;

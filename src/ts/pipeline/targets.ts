/** What each solver can be given. The flattener decomposes whatever a row lacks, and a writer spells the rest. */
import type { GLOBALS } from "../core/globals.ts";

export { OutOfRange } from "../errors.ts";

/** Every solver has the least and the greatest of two, but not all of more. */
type Global = keyof typeof GLOBALS | "Min" | "Max" | "Modulo";

/** `as-core/flatten/target.ts` says what each means. */
type Trait =
  | "halfReifies"
  | "reifiesClauses"
  | "addsBooleans"
  | "keepsHolesOnRequest"
  | "copiesVariables"
  | "encodesEveryValue"
  | "walksElementGaps"
  | "needsSearch"
  | "restarts";

export interface Target {
  readonly name: string;
  /** The greatest magnitude of an integer. */
  readonly limit: bigint;
  /** The solver's name for each global that it takes as a constraint. */
  readonly globals: Readonly<Partial<Record<Global, string>>>;
  /** And for each whose truth it can give as a Boolean, so that it may stand under a condition. */
  readonly reified?: Readonly<Partial<Record<Global, string>>>;
  readonly traits: readonly Trait[];
  /**
   * Its flags: those that it always gets, the one that asks for a number of solutions, the one that limits failures,
   * and the one that lets it choose its own order, with which learning solvers do far better. Any FlatZinc solver is
   * trusted to take `-a`.
   */
  readonly flags?: {
    readonly always: readonly string[];
    readonly count?: string;
    readonly failures?: string;
    readonly free?: string;
  };
}

const EMBEDDED_GECODE: Target = {
  name: "Gecode",
  flags: { always: ["-s"], count: "-n", failures: "--fail" },
  limit: 2n ** 31n - 3n,
  globals: {
    AllDifferent: "all_different_int",
    Table: "gecode_table_int",
    LexLess: "array_int_lt",
    LexAtMost: "array_int_lq",
    Min: "array_int_minimum",
    Max: "array_int_maximum",
    Modulo: "int_mod",
    Cardinality: "gecode_global_cardinality",
    CardinalityBounds: "global_cardinality_low_up",
    CountEqual: "count",
    CountAtLeast: "at_least_int",
    CountAtMost: "at_most_int",
    BinPacking: "gecode_bin_packing_load",
    Precedes: "gecode_precede",
    Successors: "gecode_circuit",
    Unary: "gecode_schedule_unary",
    OptionalUnary: "gecode_schedule_unary_optional",
    FixedCumulative: "cumulatives",
    OptionalCumulative: "gecode_schedule_cumulative_optional",
    ElasticCumulative: "cumulatives",
  },
  traits: ["halfReifies", "reifiesClauses", "addsBooleans", "keepsHolesOnRequest", "copiesVariables", "needsSearch"],
};

const CHUFFED: Target = {
  name: "Chuffed",
  // Its seed is otherwise the time.
  flags: { always: ["-s", "-r", "1"], count: "-n", free: "-f" },
  limit: 499_999_999n,
  globals: {
    AllDifferent: "fzn_all_different_int",
    Table: "chuffed_table_int",
    PrecedenceChain: "chuffed_seq_precede",
    Unary: "chuffed_disjunctive_strict",
    FixedCumulative: "chuffed_cumulative",
    ElasticCumulative: "chuffed_cumulative_vars",
    VariableCumulative: "chuffed_cumulative_vars",
  },
  traits: ["halfReifies", "reifiesClauses", "encodesEveryValue", "walksElementGaps"],
};

export const TARGETS = {
  "gecode": {
    ...EMBEDDED_GECODE,
    // Given demands that are variables, the embedded one loses solutions.
    globals: { ...EMBEDDED_GECODE.globals, VariableCumulative: "cumulatives" },
    reified: { Table: "gecode_table_int_reif" },
    traits: [...EMBEDDED_GECODE.traits, "restarts"],
  },
  "embedded-gecode": EMBEDDED_GECODE,
  "chuffed": CHUFFED,
  "embedded-chuffed": CHUFFED,
  "or-tools": {
    name: "OR-Tools",
    flags: { always: ["-s"], free: "-f" },
    limit: 2n ** 50n,
    globals: {
      AllDifferent: "fzn_all_different_int",
      Table: "ortools_table_int",
      Unary: "fzn_disjunctive",
      FixedCumulative: "fzn_cumulative",
      ElasticCumulative: "fzn_cumulative",
      VariableCumulative: "fzn_cumulative",
    },
    traits: [],
  },
  "cp-sat": {
    name: "CP-SAT",
    limit: 2n ** 61n,
    globals: {
      AllDifferent: "all_diff",
      Table: "table",
      Min: "lin_max",
      Max: "lin_max",
      Modulo: "int_mod",
      Circuit: "circuit",
      Routes: "routes",
      NoOverlap: "no_overlap",
      Cumulative: "cumulative",
    },
    traits: ["halfReifies"],
  },
  "standard": { name: "a FlatZinc solver", limit: EMBEDDED_GECODE.limit, globals: {}, traits: [] },
} satisfies Record<string, Target>;

export type FlatTarget = keyof typeof TARGETS;

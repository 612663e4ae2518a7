/** The solvers that `--solver` names: what each is called on disk, and how Savile Row is told to use it. */

export type FlatZincSolver = "gecode" | "chuffed" | "or-tools";

export interface Solver {
  readonly name: string;
  readonly kind: "Minion" | "FlatZinc" | "SAT" | "MaxSAT" | "SMT" | "MiniZinc";
  /** The names that its executable goes by. */
  readonly programs: readonly string[];
  /** Savile Row's flags for it. */
  readonly flags: readonly string[];
  /** Savile Row's flag that names its executable. */
  readonly programFlag?: string;
  /** Arguments that the executable always gets. */
  readonly options?: readonly string[];
  /** The only kind of job that it takes. */
  readonly only?: "all solutions" | "optimisation";
  /** The largest magnitude of an integer that it reads, where that is less than Savile Row's. */
  readonly limit?: number;
  /** Whether it wraps an integer that is beyond its limit, where the others refuse it. */
  readonly wraps?: boolean;
  /** Whether Savile Row can ask it only for one solution or for all. */
  readonly cannotCount?: boolean;
  /** Whether it needs the options of `large-numbers.ts`. */
  readonly failsOnLargeNumbers?: boolean;
  /** Where to get it. */
  readonly source: string;
}

const BUNDLED = "it is distributed with Savile Row";
const WITH_MINIZINC = "it is in MiniZinc's bundle (minizinc.org)";

function flatZinc(name: FlatZincSolver, programs: string[], source: string, limit?: number): Solver {
  return { name, kind: "FlatZinc", programs, flags: [`-${name}`], programFlag: `-${name}-bin`, source, limit };
}

function sat(name: string, family: string, source: string, programs = [name]): Solver {
  return { name, kind: "SAT", programs, flags: ["-sat", "-sat-family", family], programFlag: "-satsolver-bin", source };
}

function allSat(name: string, family: string): Solver {
  const source = "it is one of Takahisa Toda's AllSAT solvers";
  return { ...sat(name, family, source, [`${name}_release`, name]), only: "all solutions" };
}

/** The bare name stands for the logic of bit vectors. */
function smt(name: string, flag: string, program: string, logics: string[], source: string): Solver[] {
  return [[name, "bv"], ...logics.map((logic) => [`${name}-${logic}`, logic])].map(([name, logic]) => ({
    name,
    kind: "SMT",
    programs: [program],
    flags: ["-smt", `-smt-${logic}`, flag],
    programFlag: `${flag}-bin`,
    source,
  }));
}

function miniZinc(name: string, id: string): Solver {
  const source = `it runs through MiniZinc (minizinc.org), which must offer ${id}`;
  return { name, kind: "MiniZinc", programs: ["minizinc"], flags: ["-minizinc"], options: ["--solver", id], source };
}

export function allSolvers(): Solver[] {
  return [
    { name: "minion", kind: "Minion", programs: ["minion"], flags: ["-minion"], limit: 2 ** 30 - 1, source: BUNDLED },
    flatZinc("gecode", ["fzn-gecode"], "it is in Debian's flatzinc package, and in MiniZinc's bundle", 2 ** 31 - 2),
    { ...flatZinc("chuffed", ["fzn-chuffed"], WITH_MINIZINC, 499_999_999), wraps: true },
    {
      ...flatZinc("or-tools", ["fzn-cp-sat", "fzn-ortools", "fzn-or-tools"], WITH_MINIZINC),
      cannotCount: true,
      failsOnLargeNumbers: true,
    },
    sat("cadical", "cadical", "it is in Debian's cadical package"),
    sat("kissat", "cadical", BUNDLED),
    sat("minisat", "minisat", "it is in Debian's minisat package"),
    sat("lingeling", "lingeling", "its source is at github.com/arminbiere/lingeling"),
    ...["glucose", "glucose-syrup"].map((name) => sat(name, "glucose", "its source is at github.com/audemard/glucose")),
    allSat("bc_minisat_all", "bc_minisat_all"),
    allSat("nbc_minisat_all", "nbc_minisat_all"),
    // Savile Row has no family for it, but it writes its solutions as its siblings do.
    allSat("bdd_minisat_all", "bc_minisat_all"),
    {
      name: "wmaxcdcl",
      kind: "MaxSAT",
      programs: ["wmaxcdcl"],
      flags: ["-maxsat"],
      programFlag: "-maxsat-bin",
      only: "optimisation",
      source: "its source is published with the MaxSAT Evaluations",
    },
    miniZinc("coin-or", "COIN-BC"),
    miniZinc("cplex", "CPLEX"),
    ...smt("boolector", "-boolector", "boolector", ["bv"], "its source is at github.com/Boolector/boolector"),
    ...smt("yices", "-yices2", "yices-smt2", ["bv", "lia", "idl"], "its source is at github.com/SRI-CSL/yices2"),
    ...smt("z3", "-z3", "z3", ["bv", "lia", "nia"], "it is in Debian's z3 package"),
  ];
}

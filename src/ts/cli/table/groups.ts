/** The flags that several commands share, or that belong under one heading of the help. */
import { STRATEGIES, type Strategy, SYMMETRY_BREAKING } from "../../modelling/options.ts";
import { LOG_LEVELS } from "../../run/log.ts";
import type { Backend } from "../../solvers/route.ts";
import {
  ARGUMENTS,
  BOOLEAN,
  commaSeparated,
  DIRECTORY,
  FILE,
  integer,
  type Kind,
  oneOf,
  optional,
  repeatable,
  text,
  toggle,
  withDefault,
} from "./flag.ts";

const STRATEGY = oneOf("STRATEGY", STRATEGIES);
const QUESTION_STRATEGY = oneOf<Strategy>("STRATEGY", STRATEGIES.filter((strategy) => /[firx]$/.test(strategy)));
const SECONDS = integer(0, "SECONDS");

const NAMED_ANSWER: Kind<[string, number]> = {
  placeholder: "NAME:N",
  expected: "a name and a number",
  parse(text) {
    const match = /^(.+?)\s*:\s*([1-9]\d*)$/.exec(text);
    return match ? [match[1], +match[2]] : undefined;
  },
};

const SOLUTION_COUNT: Kind<number | "all"> = {
  placeholder: "N|all",
  expected: "a whole number from 1 up, or `all`",
  choices: ["all"],
  parse: (text) => text === "all" ? text : integer(1).parse(text),
};

const SHARD: Kind<{ index: number; count: number }> = {
  placeholder: "I/N",
  expected: "I/N, with I from 1 to N",
  parse(text) {
    const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
    return index >= 1 && index <= count ? { index, count } : undefined;
  },
};

export const GENERAL = {
  logLevel: withDefault(
    "log-level",
    oneOf("LEVEL", LOG_LEVELS),
    "loginfo",
    "How much to say. Errors are always shown.",
  ),
  limitTime: optional("limit-time", SECONDS, "Stop the command after this much real time. 0 means no limit."),
  diagnostics: withDefault(
    "diagnostics",
    oneOf("FORMAT", ["text", "json"]),
    "text",
    "How to show errors and warnings. As JSON, each is one line.",
  ),
};

const FORMATS = ["plain", "binary", "json", "astjson", "jsonstream", "minizinc"] as const;

export const FORMATTING = {
  outputFormat: withDefault(
    "output-format",
    oneOf("FORMAT", FORMATS),
    "plain",
    "The format of what is written.",
  ),
  lineWidth: withDefault("line-width", integer(1), "120", "The width at which lines are wrapped."),
};

/** A solution can also be written as tables. */
export const SOLUTION_FORMATTING = {
  ...FORMATTING,
  outputFormat: withDefault(
    "output-format",
    oneOf("FORMAT", [...FORMATS, "csv", "xlsx"]),
    "plain",
    FORMATTING.outputFormat.help,
  ),
};

/** For every command that reads parameters. `readParameters` in `run/tables.ts` takes its value. */
export const TABLES = {
  tables: repeatable(
    "tables",
    text("PATH"),
    "Read parameters from this workbook, CSV file or folder of them. A parameter file may give the rest.",
  ),
};

export const OUTPUT_DIRECTORY = {
  outputDirectory: withDefault("output-directory o", DIRECTORY, "conjure-output", "Where the files go."),
};

export const MODEL_FILES = {
  ...OUTPUT_DIRECTORY,
  numberingStart: withDefault("numbering-start", integer(0), "1", "The number of the first model."),
  smartFilenames: toggle("smart-filenames", "Name each model by its answers, as in model_1_2.eprime."),
  ...FORMATTING,
};

export const TRAILS = {
  logChoices: toggle(
    "log-choices",
    "Record each model's answers, in the model and in a .choices.json file, for --choices.",
  ),
  verboseTrail: toggle(
    "verbose-trail",
    "End each model with comments that list every question, its options and its answer.",
  ),
  rewritesTrail: toggle("rewrites-trail", "End each model with comments that list every rewrite that made it."),
  logRuleAttempts: toggle("log-rule-attempts", "Print each rule that is tried."),
  logRuleSuccesses: toggle("log-rule-successes", "Print each rule that applies, with its result."),
  logRuleFails: toggle("log-rule-fails", "Print each rule that is tried and does not apply."),
};

const representationsOf = (name: string, subject: string) =>
  optional(`representations-${name}`, STRATEGY, `How to represent ${subject}. Follows --representations unless given.`);

export const REPRESENTATION_LEVELS = {
  representationLevels: withDefault(
    "representation-levels",
    BOOLEAN,
    "yes",
    "Offer FunctionAsRelation and RelationAsSet only where nothing else applies.",
  ),
};

/** `solve` and `modelling` differ in how they answer by default. */
export const modelGeneration = (answers: Strategy) => ({
  strategyQ: withDefault(
    "strategy-q q",
    QUESTION_STRATEGY,
    "f",
    "Which question comes next: f first, i ask, r random, x every order. After an a, as in ai, a single option is taken without asking.",
  ),
  strategyA: withDefault(
    "strategy-a a",
    STRATEGY,
    answers,
    "Which answer is taken: f first, i ask, r random, x all, c compact, s sparse, l as in --choices. May follow an a, as for -q.",
  ),
  representations: optional("representations", STRATEGY, "How to choose representations. Follows -a unless given."),
  representationsFinds: representationsOf("finds", "decision variables"),
  representationsGivens: optional(
    "representations-givens",
    STRATEGY,
    "How to represent parameters. c unless given, or l when replaying.",
  ),
  representationsAuxiliaries: representationsOf("auxiliaries", "local variables"),
  representationsQuantifieds: representationsOf("quantifieds", "quantified variables"),
  representationsCuts: representationsOf("cuts", "variables in the cuts of `branching on`"),
  channelling: withDefault(
    "channelling",
    BOOLEAN,
    "yes",
    "Let each occurrence of a variable have its own representation.",
  ),
  ...REPRESENTATION_LEVELS,
  unnamedSymmetryBreaking: withDefault(
    "unnamed-symmetry-breaking",
    oneOf("LEVEL", SYMMETRY_BREAKING),
    "none",
    "How much of the symmetry of unnamed types to break: none, fast, full, or {Quick,Complete}-{Consecutive,AllPairs,AllPermutations}-{Independently,Altogether}.",
  ),
  seed: optional("seed", integer(), "Make random choices repeatable."),
  limitModels: optional("limit-models", integer(0), "Stop after this many models. 0 means no limit."),
  choices: optional("choices", FILE, "The answers for -al: a model or JSON file written with --log-choices."),
  followModel: optional("follow-model", FILE, "Make the choices that this model made, as far as they apply."),
  generateStreamliners: optional(
    "generate-streamliners",
    commaSeparated(integer(1), "numbers from 1 up, as in 1,5"),
    "Add these constraints, numbered as by `conjure streamlining`. They may lose solutions.",
  ),
  responses: optional(
    "responses",
    commaSeparated(integer(1), "numbers from 1 up, as in 1,2"),
    "Replies to give in place of the user when asked.",
  ),
  responsesRepresentation: optional(
    "responses-representation",
    commaSeparated(NAMED_ANSWER, "pairs of a name and a number, as in x:2,y:1"),
    "Fix the representations of variables, numbered as by `ide --dump-representations`.",
  ),
  portfolio: optional("portfolio", integer(1), "Make up to this many models, as unlike each other as possible."),
});

export const SOLUTIONS = {
  numberOfSolutions: {
    ...withDefault(
      "number-of-solutions",
      SOLUTION_COUNT,
      "1",
      "How many solutions to keep. With an objective they improve, and the last is optimal.",
    ),
    defaultBeside: { flag: "upToIsomorphism", text: "all" },
  },
  upToIsomorphism: toggle(
    "up-to-isomorphism",
    "List one solution for each class under renaming the members of unnamed types, or --number-of-solutions of them.",
  ),
  allOptima: toggle("all-optima", "List every optimal solution, or as many as a --number-of-solutions above 1."),
  pareto: toggle(
    "pareto",
    "Treat a tuple objective as several objectives, and give one solution for each point of the Pareto front.",
  ),
  printSolutions: withDefault("print-solutions", BOOLEAN, "yes", "Write the solutions. With no, only count them."),
  validateSolutions: toggle("validate-solutions", "Check each solution against the specification."),
  copySolutions: withDefault(
    "copy-solutions",
    BOOLEAN,
    "yes",
    "Also put the solutions and statistics beside the specification.",
  ),
  solutionsInOneFile: toggle("solutions-in-one-file", "Write one .solutions file instead of a file for each solution."),
  useExistingModels: repeatable(
    "use-existing-models",
    FILE,
    "Solve with this model, found in the output directory or by its path, and make none.",
  ),
};

export const FOR_PROGRAMS = {
  events: optional(
    "events",
    oneOf("FORMAT", ["json"]),
    "Write solutions, bounds, warnings and the end to standard output, as one line of JSON each, and nothing else.",
  ),
  writeFiles: withDefault("write-files", BOOLEAN, "yes", "With no and --events, write no files at all."),
};

export const SOLVER = {
  solver: optional(
    "solver",
    text("NAME"),
    "A solver that `conjure solvers` lists, or the path of a FlatZinc solver. Minion if it and Savile Row are installed, otherwise the portfolio.",
  ),
  backend: withDefault(
    "backend",
    oneOf<Backend>("ROUTE", ["auto", "savilerow", "native", "embedded"]),
    "auto",
    "The route to the solver.",
  ),
  savilerowOptions: repeatable("savilerow-options", ARGUMENTS, "Arguments for Savile Row."),
  solverOptions: repeatable("solver-options", ARGUMENTS, "Arguments for the solver."),
  threads: optional(
    "threads",
    integer(1),
    "How many cores the embedded engines keep busy, shared among --jobs. All that this process may use unless given.",
  ),
};

export const MANY_RUNS = {
  jobs: optional(
    "jobs j",
    integer(1),
    "How many runs go at once. A run is one model on one parameter file. One unless given, or every model in a race.",
  ),
  limitTimePerRun: optional(
    "limit-time-per-run",
    SECONDS,
    "Stop each run after this much real time, and go on to the next.",
  ),
  runsolverCpuTimeLimit: optional(
    "runsolver-cpu-time-limit",
    SECONDS,
    "Stop each run once it has used this much processor time, on all cores together.",
  ),
  runsolverWallTimeLimit: optional(
    "runsolver-wall-time-limit",
    SECONDS,
    "Stop each run after this much real time, even while it translates or flattens.",
  ),
  runsolverMemoryLimit: optional(
    "runsolver-memory-limit",
    integer(0, "MB"),
    "Stop each run once it and its solvers hold this much memory.",
  ),
  compareSolvers: optional(
    "compare-solvers",
    commaSeparated(text("NAME"), "names of solvers, as in chuffed,cp-sat"),
    "Do every run with each of these solvers, whose names then end the names of the files.",
  ),
  repeat: optional(
    "repeat",
    integer(1),
    "Do every run with each of the seeds 1 to N. --seed then only chooses the models.",
  ),
  split: optional(
    "split",
    integer(1),
    "Cut each search into about N parts, which are runs of their own, and gather their results.",
  ),
  resume: toggle("resume", "Skip the runs that have finished."),
  race: toggle("race", "Run the models against each other on each parameter file, and keep the first to finish."),
  shard: optional("shard", SHARD, "Do only the Ith of N slices of the runs."),
  slurm: toggle("slurm", "Submit the runs to Slurm as job arrays."),
  sbatchOptions: repeatable("sbatch-options", ARGUMENTS, "Arguments for sbatch, with --slurm."),
  wait: toggle("wait", "With --slurm, wait for the runs to end."),
  dryRun: toggle("dry-run", "With --slurm, print the submissions and submit nothing."),
};

/** Every command, with its operands and flags. The parser, the help, the completions and docs/cli.md come from here. */
import { LOG_LEVELS } from "../../run/log.ts";
import {
  BOOLEAN,
  DIRECTORY,
  FILE,
  type Flag,
  type Flags,
  integer,
  type Kind,
  oneOf,
  optional,
  required,
  text,
  toggle,
  type Values,
  withDefault,
} from "./flag.ts";
import {
  FOR_PROGRAMS,
  FORMATTING,
  GENERAL,
  MANY_RUNS,
  MODEL_FILES,
  modelGeneration,
  OUTPUT_DIRECTORY,
  REPRESENTATION_LEVELS,
  SOLUTION_FORMATTING,
  SOLUTIONS,
  SOLVER,
  TABLES,
  TRAILS,
} from "./groups.ts";
import { KEEP, REPLANNING, SCORE, startFrom, WITH } from "./planning.ts";

export interface Command {
  readonly summary: string;
  readonly details?: string;
  /** `<required>`, `[optional]` or `[many...]`. */
  readonly operands: readonly string[];
  /** By heading. */
  readonly flags: Readonly<Record<string, Flags>>;
  /** What follows `conjure` and the command's name. */
  readonly examples: readonly string[];
}

const EPRIME = { eprime: required("eprime", FILE, "A model that `conjure modelling` wrote.") };

const ALWAYS: Kind<true> = { expected: "no value", parse: (text) => BOOLEAN.parse(text) || undefined };

export const SHELLS = ["bash", "zsh", "fish"] as const;

export const COMMANDS = {
  "solve": {
    summary: "Model a specification, solve it and write the solutions",
    details:
      "Every model is run on every parameter file. A directory stands for the .param and .json files in it, and - for standard input.",
    operands: ["<specification>", "[parameters...]"],
    flags: {
      "Parameters": TABLES,
      "Planning": REPLANNING,
      "Solutions": SOLUTIONS,
      "For programs": FOR_PROGRAMS,
      "Solver": SOLVER,
      "Many runs": MANY_RUNS,
      "Model generation": modelGeneration("c"),
      "Output": { ...MODEL_FILES, ...SOLUTION_FORMATTING },
      "Trails": TRAILS,
      "General": GENERAL,
    },
    examples: [
      "knapsack.essence knapsack.param",
      "queens.essence queens.param --number-of-solutions=all --solutions-in-one-file",
    ],
  },
  "explain": {
    summary: "Say why a problem has no solution",
    details:
      "Prints a set of constraints and attributes that cannot all hold, though any one fewer can. At a time limit or Ctrl-C it prints the smallest set so far.",
    operands: ["<specification>", "[parameters]"],
    flags: {
      "Parameters": TABLES,
      "Question": {
        relax: toggle("relax", "Find the fewest things to give up, and a solution of the rest."),
        keep: KEEP,
        whyNot: optional("why-not", text("EXPR"), "Say why no solution, or no optimal one, satisfies this expression."),
        ...WITH,
        ...startFrom("whose values the statements of --with may name."),
      },
      "Output": {
        format: withDefault("format", oneOf("FORMAT", ["text", "json"]), "text", "The form of the answer."),
      },
      "Solver": {
        ...SOLVER,
        solver: optional("solver", text("NAME"), "As for `solve`, but the embedded solvers unless given."),
      },
      "General": GENERAL,
    },
    examples: ["queens.essence queens.param"],
  },
  "analyse": {
    summary: "Say what structure the solvers find in an instance",
    details:
      "Lists precedences, exclusive groups, resources, routes, assignments, covers and derived finds with their lines, and the costly constraints that have none.",
    operands: ["<specification>", "[parameters]"],
    flags: {
      "Parameters": TABLES,
      "Output": {
        format: withDefault("format", oneOf("FORMAT", ["text", "json"]), "text", "The form of the answer."),
      },
      "General": GENERAL,
    },
    examples: ["knapsack.essence knapsack.param"],
  },
  "modelling": {
    summary: "Turn a specification into Essence' models",
    details: "This is the command when none is named. It asks about each choice unless -a says how to answer.",
    operands: ["<specification>"],
    flags: {
      "Model generation": {
        ...modelGeneration("ai"),
        estimateNumberOfModels: toggle(
          "estimate-number-of-models",
          "Print about how many models -ax would make, and make none.",
        ),
      },
      "Output": MODEL_FILES,
      "Trails": TRAILS,
      "General": GENERAL,
    },
    examples: ["-ac knapsack.essence", "-ax --limit-models=10 golomb.essence -o models"],
  },
  "translate-parameter": {
    summary: "Turn parameter files into Essence' parameters for a model",
    details:
      "Several files, or directories of .param and .json files, share one loading of the model. A bad file does not stop the rest.",
    operands: ["[parameters...]"],
    flags: {
      "Files": {
        ...EPRIME,
        essenceParam: optional("essence-param", FILE, "A parameter file. The same as naming it without the flag."),
        ...TABLES,
        eprimeParam: optional(
          "eprime-param",
          FILE,
          "Where to write the result of a single file. For x.param it is x.eprime-param unless given.",
        ),
      },
      "Output": FORMATTING,
      "General": GENERAL,
    },
    examples: ["--eprime=conjure-output/model000001.eprime knapsack.param"],
  },
  "translate-solution": {
    summary: "Turn a model's Essence' solution into a solution of the specification",
    operands: [],
    flags: {
      "Files": {
        ...EPRIME,
        essenceParam: optional("essence-param", FILE, "The parameter file that was solved, if there are givens."),
        ...TABLES,
        eprimeSolution: required("eprime-solution", FILE, "The solution of the model."),
        essenceSolution: optional(
          "essence-solution",
          FILE,
          "Where to write the result. For x.eprime-solution it is x.solution unless given.",
        ),
      },
      "Output": SOLUTION_FORMATTING,
      "General": GENERAL,
    },
    examples: [
      "--eprime=conjure-output/model000001.eprime --essence-param=knapsack.param --eprime-solution=conjure-output/model000001-knapsack-solution000001.eprime-solution",
    ],
  },
  "validate-solution": {
    summary: "Check a solution against a specification",
    details:
      "Exits with 0 if the solution is valid, and otherwise with 2 and the constraint that fails. With --output-format, a valid solution is printed in that format.",
    operands: [],
    flags: {
      "Files": {
        essence: required("essence", FILE, "The specification."),
        param: optional("param", FILE, "The parameter file, if there are givens."),
        ...TABLES,
        solution: required("solution", FILE, "The solution, which may be a workbook or CSV files."),
      },
      "Output": SOLUTION_FORMATTING,
      "General": GENERAL,
    },
    examples: ["--essence=knapsack.essence --param=knapsack.param --solution=knapsack-knapsack.solution"],
  },
  "show": {
    summary: "Draw a solution",
    details:
      "Each find becomes a grid, a graph, groups or a path, by its type. One that is too large is given as text.",
    operands: ["<specification>", "[parameters]", "<solution>"],
    flags: {
      "Parameters": TABLES,
      "Output": {
        out: optional(
          "out",
          FILE,
          "The .svg or .html file to write. For x.solution it is x.solution.svg unless given.",
        ),
      },
      "General": GENERAL,
    },
    examples: ["knapsack.essence knapsack.param knapsack-knapsack.solution --out=packed.svg"],
  },
  "template": {
    summary: "Write a workbook to fill in with a specification's parameters",
    details: "With parameters, it is filled in already. It never replaces a file. --tables reads it back.",
    operands: ["<specification>", "[parameters]"],
    flags: {
      "Parameters": TABLES,
      "Output": {
        out: optional(
          "out",
          text("PATH"),
          "The .xlsx file to write, or a folder for CSV files. For x.essence it is x.xlsx unless given.",
        ),
      },
      "General": GENERAL,
    },
    examples: ["knapsack.essence --out=data.xlsx"],
  },
  "score": SCORE,
  "type-check": {
    summary: "Check a specification's syntax, names and types",
    operands: ["<specification>"],
    flags: { "General": GENERAL },
    examples: ["knapsack.essence"],
  },
  "pretty": {
    summary: "Print a file in the standard layout, or in another format",
    operands: ["<file>"],
    flags: {
      "Changes": {
        normaliseQuantified: toggle("normalise-quantified", "Rename quantified variables q1, q2, and so on."),
        removeUnused: toggle("remove-unused", "Leave out declarations that nothing refers to."),
        keepComments: toggle("keep-comments", "Keep each comment, beside the part that it was written by."),
      },
      "Output": FORMATTING,
      "General": GENERAL,
    },
    examples: ["knapsack.essence --line-width=80"],
  },
  "format": {
    summary: "Tidy the layout of files in place, keeping their comments",
    details: "A directory stands for the .essence and .param files in it. A file with errors is left as it is.",
    operands: ["<file>", "[files...]"],
    flags: {
      "Output": {
        check: toggle("check", "Change nothing, and exit with 1 if any file would change."),
        lineWidth: FORMATTING.lineWidth,
      },
      "General": GENERAL,
    },
    examples: ["knapsack.essence knapsack.param", "--check queens.essence"],
  },
  "diff": {
    summary: "Compare two specifications, models, parameter files or solutions by meaning",
    details: "Exits with 0 if they are the same and 1 if they differ.",
    operands: ["<first>", "<second>"],
    flags: { "Output": FORMATTING, "General": GENERAL },
    examples: ["knapsack-knapsack.solution conjure-output/model000001-knapsack-solution000001.solution"],
  },
  "split": {
    summary: "Cut a specification into smaller ones, to narrow down a fault",
    operands: ["<specification>"],
    flags: { "Output": { ...OUTPUT_DIRECTORY, ...FORMATTING }, "General": GENERAL },
    examples: ["golomb.essence -o pieces"],
  },
  "symmetry-detection": {
    summary: "Write a specification's tree as JSON for a symmetry detector",
    operands: ["<specification>"],
    flags: {
      "Output": {
        json: optional("json", FILE, "Where to write it. For x.essence it is x.essence-json unless given."),
        ...FORMATTING,
      },
      "General": GENERAL,
    },
    examples: ["queens.essence"],
  },
  "parameter-generator": {
    summary: "Write a specification whose solutions are the instances of another",
    operands: ["<specification>"],
    flags: {
      "Bounds": {
        minInt: optional("MININT", integer(), "The lower bound of integers that have none."),
        maxInt: optional("MAXINT", integer(), "The upper bound of integers that have none."),
      },
      "Tuning": {
        tunable: toggle(
          "tunable",
          "Give the generator integer parameters for a tuner, and write it beside the specification with an irace file and a repair specification.",
        ),
      },
      "Output": { essenceOut: optional("essence-out", FILE, "Where to write it."), ...FORMATTING },
      "General": GENERAL,
    },
    examples: ["queens.essence --MAXINT=20 --essence-out=instances.essence"],
  },
  "autoig": {
    summary: "Convert files for the AutoIG instance generator",
    operands: ["<input>", "<output>"],
    flags: {
      "Conversions": {
        generatorToIrace: toggle("generator-to-irace", "Write a generator's integer givens as irace parameters."),
        removeAux: toggle("remove-aux", "Leave out the lettings whose names start with Aux."),
      },
      "Output": FORMATTING,
      "General": GENERAL,
    },
    examples: ["--remove-aux queens.param instance.param"],
  },
  "boost": {
    summary: "Print an equivalent specification whose domains have stronger attributes",
    operands: ["<specification>"],
    flags: { "Output": FORMATTING, "General": GENERAL },
    examples: ["golomb.essence"],
  },
  "streamlining": {
    summary: "List constraints that guess at the shape of a solution, as JSON",
    details: "--generate-streamliners adds them to a model by their numbers.",
    operands: ["<specification>"],
    flags: { "Output": FORMATTING, "General": GENERAL },
    examples: ["golomb.essence"],
  },
  "ide": {
    summary: "Describe a specification as JSON, for editors",
    operands: ["<specification>"],
    flags: {
      "Queries": {
        dumpDeclarations: toggle("dump-declarations", "List the top-level declarations."),
        dumpRepresentations: toggle("dump-representations", "List the representations of each find and given."),
        ...REPRESENTATION_LEVELS,
      },
      "Output": { lineWidth: FORMATTING.lineWidth },
      "General": GENERAL,
    },
    examples: ["--dump-representations knapsack.essence"],
  },
  "playground": {
    summary: "Write and solve specifications in a browser",
    details: "Serves the playground to this machine alone, until Ctrl-C. The files are read, and never written.",
    operands: ["[specification]", "[parameters]"],
    flags: {
      "Server": {
        port: optional("port", integer(0, "PORT"), "0 takes any that is free. Unless given, 8377 if that is free."),
      },
      "General": GENERAL,
    },
    examples: ["knapsack.essence knapsack.param"],
  },
  "lsp": {
    summary: "Serve an editor over the Language Server Protocol",
    details: "The editor starts it, and speaks to it on standard input and output.",
    operands: [],
    flags: {
      "For editors": {
        stdio: withDefault("stdio", ALWAYS, "yes", "Use the standard streams, which is the only way."),
        clientProcessId: optional("clientProcessId", integer(1, "PID"), "Stop when this process has gone."),
        loglevel: optional("loglevel", oneOf("LEVEL", LOG_LEVELS), "Another spelling of --log-level."),
        limittime: optional("limittime", integer(0, "SECONDS"), "Another spelling of --limit-time."),
      },
      "General": GENERAL,
    },
    examples: ["--stdio"],
  },
  "solvers": {
    summary: "List the solvers that are installed, with their versions",
    operands: [],
    flags: { "General": GENERAL },
    examples: [""],
  },
  "report": {
    summary: "Gather the statistics of the runs in output directories",
    operands: ["[directories...]"],
    flags: {
      "Output": {
        format: withDefault(
          "format",
          oneOf("FORMAT", ["table", "csv", "json", "html", "latex", "svg"]),
          "table",
          "The form of the report. The HTML page is one file, with every plot. The SVG is the cactus plot.",
        ),
        table: optional(
          "table",
          oneOf("NAME", ["runs", "times", "gaps", "summary"]),
          "Give only this table: the runs, the times or gaps of each instance by configuration, or their summary.",
        ),
        out: optional("out", FILE, "Write to this file instead of standard output."),
        plots: optional("plots", DIRECTORY, "Also write each plot to an SVG file in this directory."),
      },
      "General": GENERAL,
    },
    examples: ["conjure-output", "conjure-output --format=html --out=report.html"],
  },
  "task": {
    summary: "Carry out one task of a plan that `solve --slurm` wrote",
    details: "Each job of the array runs this. Run it by hand to see why one fails.",
    operands: ["<plan>", "<number>"],
    flags: { "General": GENERAL },
    examples: ["conjure-output/slurm/plan-1.json 1"],
  },
  "notices": {
    summary: "Print Conjure's licence, and those of the software inside it",
    operands: [],
    flags: { "General": GENERAL },
    examples: [""],
  },
  "completions": {
    summary: `Print the completion script for a shell: ${SHELLS.join(", ")}`,
    operands: ["<shell>"],
    flags: { "General": GENERAL },
    examples: ["bash"],
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

type Intersection<U> = (U extends unknown ? (value: U) => void : never) extends (value: infer I) => void ? I : never;
type Groups<N extends CommandName> = typeof COMMANDS[N]["flags"];

/** The values of a command's flags. */
export type Options<N extends CommandName> = Intersection<
  { [H in keyof Groups<N>]: Groups<N>[H] extends Flags ? Values<Groups<N>[H]> : never }[keyof Groups<N>]
>;

/** A command's flags, each with the key of its value in `Options`. */
export function flagsOf(command: Command): [string, Flag][] {
  return Object.values(command.flags).flatMap((group) => Object.entries(group));
}

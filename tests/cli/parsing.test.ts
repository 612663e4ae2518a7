/** How a command line is read, and what is said about a wrong one. */
import { expect, test } from "bun:test";
import manifest from "../../package.json" with { type: "json" };
import { parseCommandLine } from "../../src/ts/cli/parser.ts";
import { ABSENT } from "../../src/ts/cli/table/absent.ts";
import { findProgram } from "../../src/ts/solvers/programs.ts";
import { PAIR } from "../support/problems.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const parse = (line: string) => parseCommandLine(line.split(" "));

test.each([
  ["a.essence", { name: "modelling", operands: ["a.essence"], options: { strategyA: "ai", channelling: true } }],
  ["-aai -qr a.essence", { name: "modelling", options: { strategyA: "ai", strategyQ: "r" } }],
  ["solve -o=out a b c", { operands: ["a", "b", "c"], options: { strategyA: "c", outputDirectory: "out" } }],
  ["solve --validate-solutions a", { operands: ["a"], options: { validateSolutions: true } }],
  ["solve a --channelling=no --copy-solutions=OFF --race=false", {
    options: { channelling: false, copySolutions: false, race: false },
  }],
  ["solve a --solver-options -p --solver-options=-x=1", { options: { solverOptions: ["-p", "-x=1"] } }],
  ["solve a --seed -3 --log-level=LogDebug", { options: { seed: -3, logLevel: "logdebug" } }],
  ["solve a --responses=1,2 --responses-representation=x:2,y:1", {
    options: { responses: [1, 2], responsesRepresentation: [["x", 2], ["y", 1]] },
  }],
  ["solve -- --a=b", { operands: ["--a=b"] }],
  ["translate-param --eprime=m --essence-p=p", {
    name: "translate-parameter",
    options: { eprime: "m", essenceParam: "p" },
  }],
])("conjure %s", (line, expected) => expect(parse(line)).toMatchObject(expected));

test.each([
  ["slove a.essence", "did you mean solve?"],
  ["solve a --sovler=gecode", "did you mean --solver?"],
  ["translate a", "could mean translate-parameter or translate-solution"],
  ["solve", "missing required argument 'specification'"],
  ["type-check a b", "too many arguments"],
  ["solve a --seed", "--seed needs a value"],
  ["solve a --number-of-solutions=0", "from 1 up, or `all`, not `0`"],
  ["solve a --channelling=maybe", "takes yes or no"],
  ["solve a -qc", "--strategy-q takes one of"],
  ["solve a --wait", "only apply with --slurm"],
  ["validate-solution --essence=a", "--solution=FILE is missing"],
  ["type-check absent.essence", "cannot read absent.essence: there is no such file"],
  ["completions csh", "not for `csh`"],
])("conjure %s is refused", (line, message) => expect(workspace().refused(line)).toContain(message));

test("what Conjure 2.6 has and we lack is refused by name", () => {
  for (const name of Object.keys(ABSENT)) {
    expect(() => parse(name.startsWith("-") ? `solve a ${name}=1` : `${name} a`)).toThrow(
      `\`${name}\` is a feature of Conjure 2.6`,
    );
  }
});

test("the version is the package's, and help is given when nothing else is asked for", () => {
  const here = workspace();
  expect(here.ok("--version")).toBe(`Conjure ${manifest.version}\n`);
  expect(here.ok("")).toBe(here.ok("-?"));
  expect(here.ok("help solve")).toBe(here.ok("solve --help"));
});

test("diagnostics for tools are a line of JSON each", () => {
  const lines = workspace({ "bad.essence": "find x : bool such that y, z" }).refused(
    "type-check bad.essence --diagnostics=json",
  );
  expect(lines.trimEnd().split("\n").map((line) => JSON.parse(line).severity)).toEqual(["error", "error"]);
});

test("questions are answered from a pipe, and the end of it says how to do without", () => {
  const here = workspace({ "pair.essence": PAIR });
  const output = here.ok("pair.essence --channelling=no", "9\n4\n");
  expect(output).toMatch(/pair.essence:1:6\n.*\n +\^\n +1\. Occurrence\n[^]*`9` is not one of the options/);
  expect(here.read("conjure-output/model000001.eprime")).toContain("s_ExplicitVarSizeWithFlags");
  expect(here.refused("pair.essence")).toContain("pass -ac");
});

test("bash completes commands, flags and values", () => {
  const complete = (words: string): string =>
    workspace().shell(
      `eval "$(conjure completions bash)"; COMP_WORDS=(conjure ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _conjure; echo "\${COMPREPLY[*]}"`,
    ).stdout.trim();
  expect(["val", "solve --numbe", "solve --backend = n"].map(complete)).toEqual([
    "validate-solution",
    "--number-of-solutions= --numbering-start=",
    "native",
  ]);
});

test.skipIf(!findProgram("fish"))("fish completes values (needs fish)", () => {
  const { stdout } = workspace().shell(
    `HOME=$PWD fish -c 'conjure completions fish | source; complete -C "conjure solve --backend=n"'`,
  );
  expect(stdout).toStartWith("--backend=native");
});

test.skipIf(!findProgram("zsh"))("zsh loads its completions (needs zsh)", () => {
  const script = `autoload compinit; compinit -Du; eval "$(conjure completions zsh)"; echo $_comps[conjure]`;
  expect(workspace().shell(`zsh -fc '${script}'`)).toMatchObject({ stdout: "_conjure\n", stderr: "" });
});

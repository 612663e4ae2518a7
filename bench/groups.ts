/** What is timed. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../build/files.ts";
import { DATA, knapsack, manyConstraints, SOLUTION, STOCK, stockTable } from "./data.ts";
import type { Job } from "./measure.ts";
import { REAL_SIZES, tourParameters } from "./real.ts";
import { ROSTER, rosterParameters } from "./roster.ts";

const example = (name: string): string => join(ROOT, "examples", name);
const EXAMPLES = readdirSync(example("")).filter((name) => name.endsWith(".essence")).map((name) => name.split(".")[0]);
const QUIETLY = ["-o", "out", "--copy-solutions=off"];
const NATIVE = ["--solver=gecode", "--backend=native"];
const MODEL = "--eprime=model/model000001.eprime";
const PARAMETER_FILES = 4000;
const TABLE_ROWS = 100_000;
const MOVES = 10_000_000;

function solving(ours: readonly string[]): Job[] {
  return EXAMPLES.map((name) => ({
    name,
    args: ["solve", example(`${name}.essence`), example(`${name}.param`), ...QUIETLY],
    ours,
  }));
}

function onLargeData(args: readonly string[]): Job[] {
  return Object.entries(DATA).flatMap(([name, { specification, parameters }]) =>
    [1, 10, 100].map((megabytes) => ({
      name: `${name}, ${megabytes} MB`,
      files: () => ({ "a.essence": specification, "a.param": parameters(megabytes * 1e6), "a.solution": SOLUTION }),
      prepare: [["modelling", "-ac", "a.essence", "-o", "model"]],
      args,
      per: { file: "a.param" },
    }))
  );
}

export const GROUPS: Readonly<Record<string, readonly Job[]>> = {
  start: [{ name: "--version", args: ["--version"] }],
  modelling: EXAMPLES.map((name) => ({ name, args: ["modelling", "-ac", example(`${name}.essence`), "-o", "out"] })),
  constraints: [100, 1000, 10_000].map((count) => ({
    name: `${count} constraints`,
    files: () => ({ "a.essence": manyConstraints(count) }),
    args: ["modelling", "-ac", "a.essence", "-o", "out"],
  })),
  models: [{
    name: "1000 models",
    files: () => ({ "a.essence": manyConstraints(5) }),
    args: ["modelling", "-ax", "--limit-models=1000", "a.essence", "-o", "out"],
    per: { count: 1000, unit: "models" },
  }],
  files: [{
    name: `${PARAMETER_FILES} parameter files`,
    files: () =>
      Object.fromEntries(Array.from({ length: PARAMETER_FILES }, (_, i) => [`params/${i}.param`, knapsack(i)])),
    prepare: [["modelling", "-ac", example("knapsack.essence"), "-o", "model"]],
    args: ["translate-parameter", MODEL, "params"],
    per: { count: PARAMETER_FILES, unit: "files" },
  }],
  translate: onLargeData(["translate-parameter", MODEL, "--essence-param=a.param", "--eprime-param=out/a"]),
  validate: onLargeData(["validate-solution", "--essence=a.essence", "--param=a.param", "--solution=a.solution"]),
  tables: ["csv", "xlsx"].map((format) => ({
    name: `${TABLE_ROWS} rows of ${format}`,
    files: () => ({ "a.essence": STOCK, "a.csv": stockTable(TABLE_ROWS), "a.solution": SOLUTION }),
    prepare: [["template", "a.essence", "--tables=a.csv", "--out=a.xlsx"]],
    args: ["validate-solution", "--essence=a.essence", `--tables=a.${format}`, "--solution=a.solution"],
    per: { count: TABLE_ROWS, unit: "rows" },
  })),
  native: solving(NATIVE),
  embedded: solving(["--backend=embedded"]),
  real: REAL_SIZES,
  moves: [100, 1000].map((towns) => ({
    name: `${towns} towns`,
    files: () => ({ "a.param": tourParameters(towns) }),
    args: ["solve", example("tour.essence"), "a.param", ...QUIETLY],
    ours: ["--solver=local-search", `--solver-options=--moves=${MOVES}`],
    per: { count: MOVES, unit: "moves" },
  })),
  explain: [[], ["--relax"]].map((flags) => ({
    name: ["roster", ...flags].join(" "),
    files: () => ({ "a.essence": ROSTER, "a.param": rosterParameters() }),
    args: ["explain", "a.essence", "a.param", ...flags],
  })),
  count: [{
    name: "362880 solutions",
    files: () => ({ "a.essence": "find order : permutation of int(1..9)" }),
    args: ["solve", "a.essence", "--number-of-solutions=all", "--print-solutions=no", ...QUIETLY],
    ours: NATIVE,
    per: { count: 362880, unit: "solutions" },
  }],
  enumerate: [{
    name: "40320 solutions",
    files: () => ({ "a.essence": "find order : permutation of int(1..8)" }),
    args: [
      "solve",
      "a.essence",
      "--number-of-solutions=all",
      "--solutions-in-one-file",
      "--validate-solutions",
      ...QUIETLY,
    ],
    ours: NATIVE,
    per: { count: 40320, unit: "solutions" },
  }],
};

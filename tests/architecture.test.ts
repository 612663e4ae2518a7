import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { filesUnder, ROOT } from "../build/files.ts";

/** The files under a folder whose text matches, by their paths from it. */
function filesWith(folder: string, pattern: RegExp): string[] {
  const root = join(ROOT, folder);
  return filesUnder(root, ".ts").filter((path) => pattern.test(readFileSync(path, "utf8")))
    .map((path) => relative(root, path).replaceAll("\\", "/"));
}

test("only the command line, the language server, runs, solvers, assets and the library's thread touch files or processes", () => {
  const touching = filesWith("src/ts", /"node:(fs|child_process|process|worker_threads|os)[/"]/);
  expect(touching.length).toBeGreaterThan(0);
  expect(touching.filter((path) => !/^(cli\/|lsp\/|run\/|solvers\/|assets\.ts|remote\/(thread|worker)\.ts)/.test(path)))
    .toEqual([]);
});

test("the source needs no runtime's own API", () => {
  expect(filesWith("src/ts", /\b(Bun|Deno)\.[a-z]|from "bun/)).toEqual([]);
});

/**
 * What each folder may import code from, lowest first. A name with a dot is a file beside the folders. Any may import
 * types, and those under `*`.
 */
const LAYERS: Record<string, Record<string, string>> = {
  "src/ts": {
    "*": "errors.ts version.ts digest.ts assets.ts conventions.ts system-errors.ts",
    "diagnostics": "",
    "core": "",
    "syntax": "diagnostics",
    "prime": "syntax",
    "formats": "syntax",
    "check": "diagnostics core syntax prime",
    "service": "syntax prime check",
    "tools": "diagnostics core syntax check",
    "compat": "syntax formats check",
    "pipeline": "diagnostics core syntax formats check",
    "modelling": "core check pipeline",
    "solvers": "diagnostics core syntax formats check pipeline",
    "explain": "diagnostics core syntax formats check tools pipeline modelling",
    "planning": "diagnostics core syntax formats check tools pipeline modelling solvers explain",
    "pictures": "core check pipeline",
    "tables": "diagnostics syntax prime formats check pipeline",
    "cutting": "syntax check tools pipeline",
    "run": "formats cutting diagnostics tables pipeline modelling solvers explain planning",
    "lsp": "formats check service pipeline modelling run",
    "remote": "diagnostics check pipeline modelling solvers explain planning",
    "library.ts": "check pipeline planning remote",
    "mod.ts": "diagnostics syntax check pipeline modelling explain planning tables library.ts",
    "browser": "core solvers remote mod.ts",
    "playground": "diagnostics pictures syntax formats check service pipeline modelling planning tables remote browser",
    "cli":
      `diagnostics core pictures syntax formats check service tools compat pipeline modelling solvers explain run lsp
      planning tables playground`,
  },
  "src/as-core": {
    "*": "base generated",
    "value": "",
    "term": "",
    "abi.ts": "term",
    "literals": "value term",
    "data": "literals",
    "eval": "value term literals",
    "columns": "value term literals",
    "explain": "value term literals eval",
    "size": "value term eval",
    "isomorphism": "value term eval",
    "structure": "value term eval",
    "flatten": "value term eval structure",
    "local": "value term eval structure",
    "rewrite": "value term eval",
    "representations": "value term eval columns rewrite",
    "translate": "value term literals eval columns rewrite representations",
    "model": "value term literals eval rewrite representations translate",
  },
};

const words = (text: string): string[] => text.match(/\S+/g) ?? [];
const IMPORT = /(?:^(?:import|export) (?!type )[^;]*?from |(?<!typeof )import\()"(\.[^"]*)"/gm;

test.each(Object.keys(LAYERS))("the folders of %s import only what their layer allows", (folder) => {
  const { "*": common, ...layers } = LAYERS[folder];
  const order = Object.keys(layers);
  for (const [name, allowed] of Object.entries(layers)) {
    expect(words(allowed).filter((other) => !order.slice(0, order.indexOf(name)).includes(other))).toEqual([]);
  }
  const root = join(ROOT, folder);
  const layerOf = (path: string): string => relative(root, path).split(/[\\/]/)[0];
  const strays = filesUnder(root, ".ts").filter((path) => layerOf(path) !== "generated").flatMap((path) => {
    const allowed = ["..", layerOf(path), ...words(common), ...words(layers[layerOf(path)] ?? "")];
    return [...readFileSync(path, "utf8").matchAll(IMPORT)]
      .filter(([, target]) => !allowed.includes(layerOf(join(dirname(path), target))))
      .map(([, target]) => `${relative(root, path)} imports ${target}`);
  });
  expect(strays).toEqual([]);
});

test("the evaluator shares no rule with what it checks", () => {
  for (const folder of ["eval", "value", "literals"]) {
    expect(filesWith(`src/as-core/${folder}`, /generated\/rules/)).toEqual([]);
  }
});

test("the core reads arguments by name, and never goes by the order of operators", () => {
  const unnamed = filesWith("src/as-core", /\barg\([\w.]+, \d\)|[<>]=? Op\.[A-Z]/);
  expect(unnamed.filter((path) => !path.startsWith("generated/"))).toEqual([]);
});

test("one file binds the commands to commander", () => {
  expect(filesWith("src/ts", /"commander"/)).toHaveLength(1);
});

/** Builds the embedded solvers from the `minizinc` package: its WebAssembly, its loader, and a small library. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { MiniZinc } from "../src/ts/solvers/embedded/minizinc.ts";
import { filesUnder, OUT, ROOT, unlessCurrent, write } from "./files.ts";
import { refuseGlpk } from "./gpl.ts";
import { withoutClasses } from "./prune.ts";

const PACKAGE = join(ROOT, "node_modules/minizinc/dist");
const SOURCES = join(ROOT, "src/ts/solvers/embedded");
const LIBRARY = "/usr/share/minizinc";

/**
 * The MIP solvers, and Gecode's variables for sets and real numbers, which no model of ours has. Their branchers stay:
 * to label the variables that a search left open, Gecode posts one of each kind, even over no variables.
 */
const UNUSED_CLASSES =
  /^\d+(Clp|Cbc|Cgl|Coin|Osi|MIP)|^N3ipx|^N4hipo|Highs|MIPSolverinstance|^N6Gecode(?!\d+(ViewValBrancher|ViewBrancher|ViewSel(None)?I|ValSelCommit)).*(3Set|5Float)\d/;
/** More than its table of functions has. */
const TABLE_ENTRIES = 22_000;
/** Declarations that MiniZinc accepts only when the rest of its library gives them a body. */
const NEEDS_BODY = /^function var \$\$E: m|of var int: bool2int|reverse_map|^predicate.*(float|var set|int, int)/;
/**
 * Each run checks the type of every declaration twice, which is most of the time that a small problem takes. So the only
 * functions that stay are annotations, and those that MiniZinc itself calls to simplify and to print.
 */
const WANTED_FUNCTIONS =
  /^function (ann: |.*: ('(\.\.|\+\+|-|in)'|show(Dzn(Id)?)?|format|concat|join|array[1X]d|index_set|length|fix|lb|ub|dom|sum|lin_exp|min|max|forall|exists|clause|bool_not|bool2int) ?\()/;
/** MiniZinc never brings these in itself, so a run needs them only if its model names them. */
const OF_SEARCH = /\b(\w+_search|warm_start\w*|restart_\w+|(in|out)domain\w*|relax_and_reconstruct)\b/;
const HAS_OTHER_TYPES = /\bfloat\b|\bvar (opt )?set\b/;
/**
 * MiniZinc's `rb` gives a declaration its code, and throws if there is none unless its sixth argument is true. This is
 * `local.get 5, br_if 0` and the start of that throw, and the same with `i32.const 1`.
 */
const [STRICT, LENIENT] = ["2005", "4101"].map((test) => Buffer.from(`0c010b${test}0d00200641146a10f801`, "hex"));
const KINDS_OF_BUILTIN = 7;
/** MiniZinc would rewrite calls of such a predicate into something that no solver knows. */
const DEPRECATION = /:: mzn_deprecated\(.*\)/;
const TOKENS = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|%.*|\/\*[^]*?\*\/|[^]/g;

function between(text: string, start: string, end: string): string {
  const from = text.indexOf(start);
  const to = text.indexOf(end, from);
  if (from < 0 || to < 0) throw new Error(`the minizinc package has changed: its worker lacks ${start} ... ${end}`);
  return text.slice(from, to);
}

/** The items of a MiniZinc file and of those it includes, without comments. Items with a body are left out. */
function declarations(read: (name: string) => string, name: string, seen = new Set<string>()): string[] {
  if (seen.has(name)) return [];
  seen.add(name);
  const items: string[] = [];
  let [item, depth, hasBody] = ["", 0, false];
  for (const [token] of read(name).matchAll(TOKENS)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    hasBody ||= depth === 0 && token === "=";
    if (depth > 0 || token !== ";") {
      item += /^(%|\/\*)/.test(token) ? " " : token;
      continue;
    }
    item = item.replace(/\s+/g, " ").trim();
    const included = /^include "(.*)"/.exec(item);
    if (included) items.push(...declarations(read, included[1], seen));
    else if (!hasBody) items.push(item);
    [item, hasBody] = ["", false];
  }
  return items;
}

/**
 * MiniZinc parses its whole standard library even to read FlatZinc, which takes longer than most searches. It only
 * needs the declarations of its built-in functions, and of the solvers' own predicates.
 */
async function smallLibrary(loader: string): Promise<Record<string, string>> {
  const load = new Function("require", "__dirname", `${loader}; return load;`)(createRequire(import.meta.url), PACKAGE);
  const { FS }: MiniZinc = await load({ noInitialRun: true, locateFile: (name: string) => join(PACKAGE, name) });
  const read = (name: string): string => FS.readFile(`${LIBRARY}/${name}`, { encoding: "utf8" });
  const builtins = declarations((name) => read(`std/${name}`), "stdlib.mzn")
    .filter((item) => /^(function|predicate|test|annotation)/.test(item) && !NEEDS_BODY.test(item))
    .filter((item) => !/^(function|test)/.test(item) || WANTED_FUNCTIONS.test(item) && !HAS_OTHER_TYPES.test(item));
  const own = declarations((name) => readFileSync(join(SOURCES, name), "utf8"), "predicates.mzn");
  const lines = (items: string[]): string => items.map((item) => `${item.replace(DEPRECATION, "")};\n`).join("");
  const files = {
    "std/stdlib.mzn": lines(builtins.filter((item) => !OF_SEARCH.test(item))),
    // Each run keeps only the lines of this file that it needs.
    "std/solver_redefinitions.mzn": lines([...own, ...builtins.filter((item) => OF_SEARCH.test(item))]),
    "solvers/chuffed_internal.msc": read("solvers/chuffed_internal.msc"),
    // Each solver's directory has to exist.
    "chuffed_internal/empty.mzn": "",
    "gecode_presolver/empty.mzn": "",
  };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${LIBRARY}/${name}`, text]));
}

/** Lets the library leave out built-in functions. A model that called one would be refused for its types. */
function withOptionalBuiltins(program: Buffer): Buffer {
  let patched = 0;
  for (let at; (at = program.indexOf(STRICT)) >= 0; patched++) program.set(LENIENT, at);
  if (patched === KINDS_OF_BUILTIN) return program;
  throw new Error(`the minizinc package has changed: ${patched} functions register built-ins, not ${KINDS_OF_BUILTIN}`);
}

async function build(): Promise<void> {
  // The package's worker wraps an Emscripten loader, whose two free variables are declared here.
  const worker = readFileSync(join(PACKAGE, "minizinc-worker.js"), "utf8");
  const loader = `var n, e = {}; const load = ${between(worker, "async function(r={})", ");e.exports=r,")}`;
  // Calls that may throw pass through a cache of the function table. Left to grow by itself, that is a slow sparse array.
  const cache = between(loader, "O=[],j=e=>", "cn.get(e)");
  // They also save and restore the stack pointer, which must be put back before an instance is used again.
  const [, save, restore] = /var r=(\w+)\(\);try\{return j\(e\)\(n\)\}catch\(e\)\{if\((\w+)\(r\)/.exec(loader)!;
  const withoutLibrary = loader.replace(between(loader, "t.expectedDataFileDownloads||", "var m=[],"), "")
    .replace("t.callMain=hn,", `t.callMain=hn,t.stackSave=()=>${save}(),t.stackRestore=e=>${restore}(e),`)
    .replace(cache, cache.replace("[]", `new Array(${TABLE_ENTRIES})`));
  const library = JSON.stringify(await smallLibrary(loader));
  write(
    join(OUT, "minizinc.js"),
    [
      `// @ts-self-types="./minizinc.d.ts"`,
      // The loader's monotonic clock becomes one that we can replace.
      `const clock = { now: () => globalThis.performance.now() }, performance = clock;`,
      `${withoutLibrary};`,
      `const library = ${library};`,
      `export { clock, library, load };`,
    ].join("\n"),
  );
  write(
    join(OUT, "minizinc.d.ts"),
    "export const clock: { now(): number };\n" +
      "export const library: Record<string, string>;\nexport function load(settings: object): Promise<unknown>;\n",
  );
  const code = withoutClasses(withOptionalBuiltins(readFileSync(join(PACKAGE, "minizinc.wasm"))), UNUSED_CLASSES);
  // Cbc can be built with it.
  refuseGlpk("minizinc.wasm", code);
  write(join(OUT, "minizinc.wasm"), code);
}

export async function buildEmbeddedSolvers(): Promise<void> {
  const inputs = createHash("sha256");
  const tools = ["package-lock.json", "build/minizinc.ts", "build/gpl.ts", "build/prune.ts", "build/wasm.ts"];
  for (const path of [...tools.map((name) => join(ROOT, name)), ...filesUnder(SOURCES, "")]) {
    inputs.update(readFileSync(path));
  }
  await unlessCurrent("minizinc", inputs.digest("hex"), build);
}

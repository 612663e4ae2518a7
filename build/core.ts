/** Builds the core: AssemblyScript to WebAssembly through asc and binaryen, and its bindings through jco. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { OPERATORS } from "../src/ts/core/operators.ts";
import { CORE, filesUnder, GENERATED, OUT, ROOT, unlessCurrent, write } from "./files.ts";
import { generateNames } from "./names.ts";
import { generateOperators, parseSignature } from "./operators.ts";
import { generateRepresentations, generateRules, signatureOf } from "./rules/generate.ts";
import { readRuleBook } from "./rules/read.ts";

const WASM = join(OUT, "core.wasm");

/** Exports each job of the WIT file from the function of that name that takes a Request. */
function generateEntry(wit: string): void {
  const sources = filesUnder(CORE, ".ts").map((path) => ({ path, text: readFileSync(path, "utf8") }));
  const lines = [`import { Reply, Request } from "../base/wire";`, `export { cabi_realloc } from "../abi";`];
  for (const [, job] of wit.matchAll(/export ([a-z-]+):/g)) {
    const name = job.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const source = sources.find(({ text }) => new RegExp(`export function ${name}\\(_?request: Request`).test(text));
    if (!source) throw new Error(`core.wit exports ${job}, but no function ${name}(request, reply) implements it`);
    lines.push(
      `import { ${name} as ${name}Job } from "${relative(GENERATED, source.path).slice(0, -3)}";`,
      `export function ${name}(start: usize, length: usize): usize {`,
      `  const reply = new Reply(); ${name}Job(new Request(start, start + length), reply); return reply.finish();`,
      `}`,
    );
  }
  write(join(GENERATED, "entry.ts"), lines.join("\n"));
}

/**
 * Sources stay plain TypeScript syntax, for the formatter and linter, and get asc's decorators here: globals are
 * lazy, so modules may import each other, and a function whose comment ends in `@inline` is inlined.
 */
function readSource(name: string, base: string): string | null {
  const path = resolve(base, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8").replace(/^(?=(export )?(const|let) (?!enum))/gm, "@lazy ")
    .replace(/@inline\s*\*\//g, "$& @inline");
}

async function compile(debug: boolean): Promise<void> {
  const asc = await import("assemblyscript/asc");
  const { error, stderr } = await asc.main([
    "src/as-core/generated/entry.ts",
    ...["--baseDir", ROOT, "--outFile", WASM, "--runtime", "stub", "--enable", "simd", "--disableWarning", "201"],
    ...["--use", "abort=src/as-core/base/failure/abortJob"],
    // With any shrink level, the standard library joins strings in quadratic time.
    ...(debug ? ["--debug"] : ["--optimizeLevel", "3", "--shrinkLevel", "0"]),
  ], { readFile: readSource });
  if (error) throw new Error(`${stderr}\nthe core does not compile: ${error.message}`);
  // WIT names have hyphens, which AssemblyScript cannot export.
  const { default: binaryen } = await import("binaryen");
  const module = binaryen.readBinary(readFileSync(WASM));
  const exported = Array.from({ length: module.getNumExports() }, (_, i) => module.getExportByIndex(i));
  for (const { name, value } of exported.map(binaryen.getExportInfo).filter(({ name }) => /[A-Z]/.test(name))) {
    module.removeExport(name);
    module.addFunctionExport(value, name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
  }
  // The host puts an instance back into its first state through these.
  for (let i = 0; i < module.getNumGlobals(); i++) {
    const { name, mutable } = binaryen.getGlobalInfo(module.getGlobalByIndex(i));
    if (mutable) module.addGlobalExport(name, `g${i}`);
  }
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setDebugInfo(debug);
  write(WASM, module.emitBinary());
}

/** jco is held at 1.11: later versions add 100 KB of task machinery to the bindings, which slows every start. */
function generateBindings(): void {
  const scratch = join(OUT, "jco");
  const jco = (...args: string[]): unknown =>
    execFileSync("node", [join(ROOT, "node_modules/@bytecodealliance/jco/src/jco.js"), ...args], { cwd: scratch });
  mkdirSync(scratch, { recursive: true });
  jco("embed", WASM, "--wit", join(CORE, "core.wit"), "-o", "embedded.wasm");
  jco("new", "embedded.wasm", "-o", "core.wasm");
  jco("transpile", "core.wasm", "--instantiation", "sync", "-o", ".");
  // The bindings read addresses as signed numbers, which would limit the core to 2 GB.
  const bindings = readFileSync(join(scratch, "core.js"), "utf8").replaceAll(".getInt32(", ".getUint32(")
    .replace(/(= (?:realloc0|exports0\w+)\(.*\));/g, "$1 >>> 0;");
  write(join(OUT, "core.js"), `// @ts-self-types="./core.d.ts"\n${bindings}`);
  write(join(OUT, "core.d.ts"), readFileSync(join(scratch, "core.d.ts")));
}

/** A debug build is quick to make, and keeps function names for stack traces and profiles. */
export async function buildCore(debug: boolean): Promise<void> {
  const wit = readFileSync(join(CORE, "core.wit"), "utf8");
  const book = readRuleBook();
  const signatures = [
    ...Object.entries(OPERATORS).map(([name, signature]) => parseSignature(name, signature)),
    ...book.operators.map(signatureOf),
  ];
  generateOperators(signatures);
  generateRules(book, signatures);
  generateRepresentations();
  generateNames();
  generateEntry(wit);
  const tools = createHash("sha256").update(readFileSync(join(ROOT, "package-lock.json")));
  tools.update(readFileSync(join(ROOT, "build/core.ts")));
  const sources = tools.copy().update(String(debug));
  for (const path of filesUnder(CORE, ".ts")) sources.update(readFileSync(path));
  await unlessCurrent("core", sources.digest("hex"), () => compile(debug));
  await unlessCurrent("bindings", tools.update(wit).digest("hex"), generateBindings);
}

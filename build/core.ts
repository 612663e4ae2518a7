/** Builds the core: its generated sources, its WebAssembly modules, and their bindings through jco. */
import { execFile } from "node:child_process";
import { createHash, type Hash } from "node:crypto";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import process from "node:process";
import { promisify } from "node:util";
import { GLOBALS } from "../src/ts/core/globals.ts";
import { coreFile } from "../src/ts/core/module.ts";
import { OPERATORS } from "../src/ts/core/operators.ts";
import { COMMON_JOBS, PARTS } from "../src/ts/core/parts.ts";
import { generateAccessors } from "./accessors.ts";
import { generateBindings } from "./bindings.ts";
import { CORE, filesUnder, GENERATED, OUT, ROOT, unlessCurrent, write } from "./files.ts";
import { generateGlobals } from "./globals.ts";
import { generateNames } from "./names.ts";
import { generateOperators, parseSignature } from "./operators.ts";
import { generatePartiality } from "./partiality.ts";
import { generateRepresentations, generateRules, signatureOf } from "./rules/generate.ts";
import { readRuleBook } from "./rules/read.ts";

function filesOf(part: string): string[] {
  return [coreFile(part, true), coreFile(part, false)];
}

export const CORE_FILES = Object.keys(PARTS).flatMap(filesOf);

/** Exports each job of a part from the function of that name that takes a Request. */
function generateEntries(witJobs: readonly string[]): void {
  const built = new Set<string>([COMMON_JOBS, ...Object.values(PARTS)].flat());
  const unbuilt = witJobs.find((job) => !built.has(job.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())));
  if (unbuilt) throw new Error(`core.wit exports ${unbuilt}, but no part of the core has it`);
  const sources = filesUnder(CORE, ".ts").map((path) => ({ path, text: readFileSync(path, "utf8") }));
  for (const [part, jobs] of Object.entries(PARTS)) {
    const lines = [`import { Reply, Request } from "../base/wire";`, `export { cabi_realloc } from "../abi";`];
    for (const name of [...COMMON_JOBS, ...jobs]) {
      const source = sources.find(({ text }) => new RegExp(`export function ${name}\\(_?request: Request`).test(text));
      if (!source) throw new Error(`no function ${name}(request, reply) implements that job`);
      lines.push(
        `import { ${name} as ${name}Job } from "${relative(GENERATED, source.path).slice(0, -3)}";`,
        `export function ${name}(start: usize, length: usize): usize {`,
        `  const reply = new Reply(); ${name}Job(new Request(start, start + length), reply); return reply.finish();`,
        `}`,
      );
    }
    write(join(GENERATED, `entry-${part}.ts`), lines.join("\n"));
  }
}

/** A file and all that it imports. */
function importedFrom(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path) || !existsSync(path)) return found;
  found.add(path);
  for (const [, name] of readFileSync(path, "utf8").matchAll(/(?:from|import) "(\.[^"]*)"/g)) {
    importedFrom(resolve(dirname(path), `${name}.ts`), found);
  }
  return found;
}

/** Checkouts that name one directory in CONJURE_BUILD_CACHE compile each version of a part once between them. */
async function compilePart(part: string, flags: readonly string[], key: string): Promise<void> {
  const cache = process.env.CONJURE_BUILD_CACHE;
  const copies = cache ? filesOf(part).map((name) => [join(OUT, name), join(cache, `${key}-${name}`)]) : [];
  if (cache && copies.every(([, cached]) => existsSync(cached))) {
    return copies.forEach(([path, cached]) => write(path, readFileSync(cached)));
  }
  await promisify(execFile)(process.execPath, [join(ROOT, "build/compile.ts"), part, ...flags])
    .catch((failure: { stderr: string }) => Promise.reject(new Error(failure.stderr)));
  for (const [path, cached] of copies) {
    write(`${cached}.${process.pid}`, readFileSync(path));
    renameSync(`${cached}.${process.pid}`, cached);
  }
}

/** Side by side, since the compiler uses one thread. A part whose sources have not changed is left alone. */
async function compileParts(flags: readonly string[], tools: Hash): Promise<void> {
  const results = await Promise.allSettled(
    Object.keys(PARTS).map((part) => {
      const sources = tools.copy().update(flags.join());
      for (const path of importedFrom(join(GENERATED, `entry-${part}.ts`))) sources.update(readFileSync(path));
      const key = sources.digest("hex");
      return unlessCurrent(`core-${part}`, key, () => compilePart(part, flags, key));
    }),
  );
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

/** A debug build is quick to make, and keeps function names for stack traces and profiles. */
export async function buildCore(debug: boolean): Promise<void> {
  const wit = readFileSync(join(CORE, "core.wit"), "utf8");
  const book = readRuleBook();
  const signatures = [
    ...Object.entries(OPERATORS).map(([name, signature]) => parseSignature(name, signature)),
    ...book.operators.map((each) => ({ ...signatureOf(each), traits: book.views.includes(each.name) ? ["view"] : [] })),
  ];
  generateOperators(signatures);
  generateAccessors(signatures);
  generatePartiality(signatures);
  generateGlobals(GLOBALS, book);
  generateRules(book, signatures);
  generateRepresentations();
  generateNames();
  const witJobs = [...wit.matchAll(/export ([a-z-]+):/g)].map(([, job]) => job);
  generateEntries(witJobs);
  const tools = createHash("sha256").update(readFileSync(join(ROOT, "package-lock.json")));
  for (const name of ["core", "compile", "snapshot", "scalar"]) {
    tools.update(readFileSync(join(ROOT, `build/${name}.ts`)));
  }
  await compileParts(debug ? ["--debug"] : [], tools);
  await unlessCurrent(
    "bindings",
    tools.update(wit).update(readFileSync(join(ROOT, "build/bindings.ts"))).digest("hex"),
    () => generateBindings(witJobs),
  );
}

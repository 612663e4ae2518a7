/**
 * Generates, from the table of global constraints, the flattener's kinds of node and one dispatcher for each part of
 * an entry. Each dispatcher is a module of its own, so that a part of the core imports only what it runs.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type EssenceGlobal, type Global, type Implementation, PLAIN_KINDS } from "../src/ts/core/globals.ts";
import { TARGETS } from "../src/ts/pipeline/targets.ts";
import { CORE, GENERATED, write } from "./files.ts";
import { operatorOf, type RuleBook } from "./rules/read.ts";

type Table = Readonly<Record<string, Global>>;

function isExported(implementation: Implementation): boolean {
  const [file, name] = implementation.split(" ");
  const path = join(CORE, file);
  return existsSync(path) && readFileSync(path, "utf8").includes(`export function ${name}(`);
}

/** A message for each part that an entry needs and lacks. The compiler checks the parameters of those that it has. */
export function missingParts(globals: Table, { rules }: Pick<RuleBook, "rules">): string[] {
  return Object.entries(globals).flatMap(([name, { decomposition, suits, cpSat, essence }]) => {
    const parts = {
      ...decomposition !== null && { decomposition },
      ...suits && { suits },
      ...(cpSat || name in TARGETS["cp-sat"].globals) && { cpSat },
      ...essence && { meaning: essence.meaning, violation: essence.violation, flattening: essence.flattening },
    };
    const missing = Object.entries(parts).filter(([, part]) => !part || !isExported(part)).map(([part]) => part);
    if (essence && !rules.some((rule) => operatorOf(rule) === essence.operator)) missing.push("rule");
    return missing.map((part) => `the global ${name} has no ${part}`);
  });
}

/** A function that switches on `subject`, with the imports that its cases need. */
function dispatcher(
  head: string,
  subject: string,
  cases: readonly (readonly [label: string, part: Implementation, args: readonly string[]])[],
  otherwise: string,
): string {
  const stem = head.slice(0, head.indexOf("("));
  return [
    ...cases.map(([, part], i) => {
      const [file, name] = part.split(" ");
      return `import { ${name} as ${stem}${i} } from "../${file.slice(0, -".ts".length)}";`;
    }),
    `export function ${head} { switch (${subject}) {`,
    ...cases.map(([label, , args], i) => `case ${label}: return ${stem}${i}(${args.join(", ")});`),
    `} ${otherwise}; }`,
  ].join("\n");
}

function generateForOperators(operators: readonly EssenceGlobal[]): void {
  const imports = `import { arg, opOf, Term } from "../term/arena";
import { item, Value } from "../value/value";
import { Op } from "./op";\n`;
  const generate = (
    part: "meaning" | "violation" | "flattening",
    head: string,
    argument: (position: number) => string,
    ...rest: string[]
  ) => {
    const cases = operators.map((each) =>
      [`Op.${each.operator}`, each[part], [...each.arguments.split(" ").map((_, i) => argument(i)), ...rest]] as const
    );
    write(
      join(GENERATED, `global-${part}.ts`),
      imports + dispatcher(head, "opOf(term)", cases, "return unreachable()"),
    );
  };
  generate("meaning", "globalHolds(term: Term, values: Value): bool", (i) => `item(values, ${i})`);
  generate("violation", "compileGlobal(term: Term): i64", (i) => `arg(term, ${i})`);
  generate("flattening", "flattenGlobal(term: Term, posted: bool): Value", (i) => `arg(term, ${i})`, "posted");
}

function operandsOf({ operands }: Global): string[] {
  return operands.split(" ").map((name, i) =>
    name.endsWith("*")
      ? "resolveAll(operandsOf(node))"
      : name.endsWith("[]")
      ? `entriesOf(node, ${i})`
      : `resolve(operandAt(node, ${i}))`
  );
}

function generateForNodes(globals: Table): void {
  const imports =
    `import { entriesOf, Node, operandAt, operandsOf, resolve, resolveAll } from "../flatten/network/node";
import { Value } from "../value/value";
import { Kind } from "./kinds";`;
  const casesOf = (part: "decomposition" | "suits" | "cpSat", ...first: string[]) =>
    Object.entries(globals).flatMap(([name, each]) =>
      each[part] ? [[`Kind.${name}`, each[part], [...first, ...operandsOf(each)]] as const] : []
    );
  write(
    join(GENERATED, "global-decomposition.ts"),
    [
      imports,
      dispatcher("splitGlobal(node: Node): Value", "node.kind", casesOf("decomposition"), "return unreachable()"),
      dispatcher("globalSuits(node: Node): bool", "node.kind", casesOf("suits"), "return true"),
    ].join("\n"),
  );
  write(
    join(GENERATED, "global-cpsat.ts"),
    [
      imports,
      `import { CpModel } from "../flatten/cpsat/model";`,
      dispatcher(
        "writeGlobal(model: CpModel, node: Node): void",
        "node.kind",
        casesOf("cpSat", "model"),
        "unreachable()",
      ),
    ].join("\n"),
  );
  const kinds = [...PLAIN_KINDS, ...Object.keys(globals)];
  const whole = Object.keys(globals).filter((name) => globals[name].decomposition === null);
  write(
    join(GENERATED, "kinds.ts"),
    `export enum Kind { ${kinds.join(", ")} }
const NAMES: StaticArray<string> = ${JSON.stringify(kinds)};
export function kindNamed(name: string): Kind { return NAMES.indexOf(name); }
@inline export function isGlobal(kind: Kind): bool { return kind >= ${PLAIN_KINDS.length}; }
export function isBuiltOnlyIfTaken(kind: Kind): bool { return ${
      whole.map((name) => `kind == Kind.${name}`).join(" || ")
    }; }
`,
  );
}

export function generateGlobals(globals: Table, book: RuleBook): void {
  const missing = missingParts(globals, book);
  if (missing.length > 0) throw new Error(missing.join("\n"));
  generateForOperators(Object.values(globals).flatMap(({ essence }) => essence ?? []));
  generateForNodes(globals);
}

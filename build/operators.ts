/** Generates the core's side of the operator table: tags, names, result types and constructors. */
import { join } from "node:path";
import { GENERATED, write } from "./files.ts";

export interface Signature {
  readonly name: string;
  readonly args: readonly string[];
  readonly result: string;
  readonly variadic: boolean;
}

/** Leaves with a payload, which `term/arena.ts` constructs. */
const PAYLOADS = ["Int", "Text", "Var"];
const RESULTS: Readonly<Record<string, number>> = { bool: -1, int: -2, "?": -3, "-": -3 };

export function parseSignature(name: string, signature: string): Signature {
  const [args, result] = signature.split(":").map((part) => part.trim());
  return { name, args: args.split(" ").filter(Boolean), result, variadic: args.endsWith("*") };
}

function constructorOf({ name, args, variadic }: Signature): string {
  if (variadic) return `export function ${name}(args: Term[]): Term { return node(Op.${name}, args); }`;
  if (args.length === 0) return `export const ${name}: Term = smallNode(Op.${name});`;
  const names = args.map((_, i) => `a${i}`);
  const made = args.length > 4 ? `node(Op.${name}, [${names}])` : `smallNode(Op.${name}, ${names})`;
  return `export function ${name}(${names.map((arg) => `${arg}: Term`)}): Term { return ${made}; }`;
}

export function generateOperators(signatures: readonly Signature[]): void {
  const column = (cell: (signature: Signature) => number): string => `memory.data<i8>([${signatures.map(cell)}])`;
  write(
    join(GENERATED, "op.ts"),
    `export const enum Op { ${signatures.map(({ name }) => name).join(", ")} }
export const OP_COUNT = ${signatures.length};
export const RESULT_BOOL = ${RESULTS.bool};
export const RESULT_INT = ${RESULTS.int};
const NAMES: StaticArray<string> = ${JSON.stringify(signatures.map(({ name }) => name))};
const RESULTS = ${column(({ args, result }) => RESULTS[result] ?? args.indexOf(result.slice(1)))};
const BINDS = ${column(({ args }) => Number(args[0] === "var"))};
export function opName(op: Op): string { return NAMES[op]; }
export function resultOf(op: Op): i32 { return load<i8>(RESULTS + op); }
export function binds(op: Op): bool { return load<bool>(BINDS + op); }
`,
  );
  write(
    join(GENERATED, "make.ts"),
    [
      `import { node, smallNode, Term } from "../term/arena";`,
      `import { Op } from "./op";`,
      ...signatures.filter(({ name }) => !PAYLOADS.includes(name)).map(constructorOf),
    ].join("\n"),
  );
}

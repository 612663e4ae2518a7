/**
 * Generates the accessors that name a node's arguments: `Loop.body(term)` for an operator, and `AnyFold.list(term)` for
 * an argument that all the operators of a trait have in one place. Each inlines to a load. A debug build also checks
 * the operator.
 */
import { join } from "node:path";
import { GENERATED, write } from "./files.ts";
import { argumentNames, capitalised, operatorsByTrait, type Signature } from "./operators.ts";

/** Traits whose operators each have their own names for the same places. */
const PLACES: Readonly<Record<string, readonly string[]>> = {
  unary: ["operand"],
  binary: ["left", "right"],
  binder: ["variable", "source"],
};

/** A function's name and further parameters, its result type, and its value. */
type Accessor = readonly [head: string, type: string, value: string];

function fixed(name: string, position: number): Accessor {
  return [`${name}(term: Term)`, "Term", `load<Term>(term, BODY_AT + ${4 * position})`];
}

/** For `member*`: `member(term, index)`, `memberCount(term)` and `members(term)`. */
function repeated(name: string, first: number): Accessor[] {
  return [
    [`${name}(term: Term, index: i32)`, "Term", `load<Term>(term + (<usize> index << 2), BODY_AT + ${4 * first})`],
    [`${name}Count(term: Term)`, "i32", `arity(term) - ${first}`],
    [`${name}s(term: Term)`, "Term[]", first ? `argsOf(term).slice(${first})` : "argsOf(term)"],
  ];
}

function accessorsOf(signature: Signature): Accessor[] {
  return argumentNames(signature).flatMap((name, i, { length }) =>
    signature.variadic && i === length - 1 ? repeated(name, i) : [fixed(name, i)]
  );
}

function sharedAccessors(trait: string, operators: readonly Signature[]): Accessor[] {
  const all = operators.map((each) =>
    argumentNames(each).map((name, i, { length }) => {
      return each.variadic && i === length - 1 ? "" : name;
    })
  );
  const shared = all[0].flatMap((name, i): Accessor[] => {
    if (!name || PLACES[trait]?.includes(name)) return [];
    if (all.every((names) => names[i] === name)) return [fixed(name, i)];
    return all.every((names) => names.at(-1) === name) ? [[`${name}(term: Term)`, "Term", "lastArg(term)"]] : [];
  });
  return [...(PLACES[trait] ?? []).map(fixed), ...shared];
}

function namespace(name: string, check: string, accessors: readonly Accessor[]): string[] {
  if (accessors.length === 0) return [];
  const functions = accessors.map(([head, type, value]) =>
    `  @inline export function ${head}: ${type} { if (DEBUG) ${check}; return ${value}; }`
  );
  return [`export namespace ${name} {`, ...functions, "}"];
}

export function generateAccessors(signatures: readonly Signature[]): void {
  const traits = [...operatorsByTrait(signatures)].map(([trait, operators]) =>
    [capitalised(trait), sharedAccessors(trait, operators)] as const
  );
  write(
    join(GENERATED, "nodes.ts"),
    [
      `import { argsOf, arity, BODY_AT, lastArg, opOf, Term } from "../term/arena";`,
      `import { expectOperator, expectTrait } from "../term/expect";`,
      `import { Op, ${traits.map(([trait]) => `is${trait}Op`).join(", ")} } from "./op";`,
      ...signatures.flatMap((each) => namespace(each.name, `expectOperator(term, Op.${each.name})`, accessorsOf(each))),
      ...traits.flatMap(([trait, accessors]) =>
        namespace(`Any${trait}`, `expectTrait(term, is${trait}Op(opOf(term)), "${trait}")`, accessors)
      ),
    ].join("\n"),
  );
}

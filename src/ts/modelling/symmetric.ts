/** Tells, by its form alone, that a term does not depend on the order of the fields of a tuple. */
import type { Specification } from "../check/mod.ts";
import type { Term, Variable } from "../core/term.ts";

const COMMUTATIVE: readonly Term["op"][] = ["Eq", "Neq", "Iff", "Union", "Intersect"];
/** These take a list in any order. */
// deno-fmt-ignore
const GATHERING: readonly Term["op"][] = [
  "And", "Or", "Xor", "Sum", "Product", "Min", "Max", "AllDiff", "ToSet", "ToMSet",
];

function symmetricRelations({ program }: Specification): unknown[] {
  const isSymmetric = ({ op, args }: Term): boolean =>
    op === "DRelation" &&
    args[0].args.some(({ args: [name] }) => /^(symmetric|equivalence)$/.test(String(name.payload)));
  return program.args.filter(({ op, args }) => (op === "Find" || op === "Given") && isSymmetric(args[1]))
    .map(({ args }) => args[0].payload);
}

export function isSymmetricIn(body: Term, tuple: Variable, specification: Specification): boolean {
  const relations = symmetricRelations(specification);
  const numbers = new Map<unknown, number>();
  const numberOf = (key: unknown): number => numbers.get(key) ?? numbers.set(key, numbers.size).get(key)!;

  /** Terms of one number are equal, once the fields at `swap` and the next position have changed places. */
  function formOf(swap: number | undefined): number {
    const forms = new Map<Term, number>();
    const values = new Map<unknown, Term>();
    const inAnyOrder = (terms: readonly Term[]): number[] => terms.map(form).sort((a, b) => a - b);
    /** `a /\ b /\ c` has three operands, however it is bracketed. */
    const operandsOf = (term: Term, op: Term["op"]): readonly Term[] =>
      term.op === op && term.args[0].op === "List" && /^(And|Or|Sum|Product)$/.test(op)
        ? term.args[0].args.flatMap((operand) => operandsOf(operand, op))
        : [term];

    function partsOf(term: Term): unknown[] {
      const { op, args, payload } = term;
      if (op === "Field" && args[0].payload === tuple) {
        const at = Number(args[1].payload);
        return ["field", at === swap ? at + 1 : at - 1 === swap ? swap : at];
      }
      if (payload === tuple) return ["whole", swap];
      if (payload !== undefined) return [typeof payload === "object" ? numberOf(payload) : `=${payload}`];
      if (COMMUTATIVE.includes(op)) return inAnyOrder(args);
      if (GATHERING.includes(op) && args[0].op === "List") {
        return ["listed", ...inAnyOrder(args[0].args.flatMap((operand) => operandsOf(operand, op)))];
      }
      if (op === "In" && args[0].op === "Tuple" && relations.includes(args[1].payload)) {
        return ["edge", form(args[1]), ...inAnyOrder(args[0].args)];
      }
      return args.map(form);
    }

    function form(term: Term): number {
      const { op, args, payload } = term;
      // A name in a pattern is a loop over one value.
      if (op === "For" && args[1].op === "List" && args[1].args.length === 1) {
        values.set(args[0].payload, args[1].args[0]);
        return form(args[2]);
      }
      if (values.has(payload)) return form(values.get(payload)!);
      if (!forms.has(term)) forms.set(term, numberOf(`${op} ${partsOf(term).join(" ")}`));
      return forms.get(term)!;
    }
    return form(body);
  }

  const written = formOf(undefined);
  return tuple.type.args.slice(1).every((_, swap) => formOf(swap) === written);
}

/** The built-in functions that fold lists, convert scalars or state global constraints. */
import type { Op } from "../core/operators.ts";
import { intTerm, type Term, term } from "../core/term.ts";
import type { Builtin, Builtins, Call } from "./call.ts";
import type { Typed } from "./context.ts";
import { asDomain, checkDomain, isScalar } from "./domains.ts";
import { fieldTerm, hiddenVariable, membersOf } from "./lists.ts";
import { checkFieldName } from "./selection.ts";
import { arithmeticType, BOOL, enumVariable, INT, isMistaken, listOf, type Type, unify, Unknown } from "./types.ts";

function fold(op: Op, type: Type): Builtin {
  return { forms: ["[...]"], check: (call) => call.result(op, [call.listOf(0, type)], type) };
}

function arithmeticFold(op: Op): Builtin {
  return {
    forms: ["[...]"],
    check(call) {
      const type = arithmeticType([{ type: call.list(0).element }]);
      return call.result(op, [call.listOf(0, type)], type);
    },
  };
}

function expectOrdered(call: Call, type: Type, wanted: string): void {
  const { context } = call;
  // The models that we write take the largest of Booleans; a specification says `or`.
  const ordered = type.op === "TBool" ? context.isEssencePrime : isScalar(type) && !context.isUnnamed(type);
  if (!ordered) context.mismatch({ type, span: call.syntax.args[0] }, "an integer or an enumerated value", wanted);
}

function extreme(op: "Min" | "Max"): Builtin {
  return {
    forms: ["[...]", "a, b"],
    check(call) {
      const { context, syntax: { args } } = call;
      if (args.length === 2) {
        const { term: first, type } = call.argument(0);
        expectOrdered(call, type, call.role(0));
        return call.result(op, [term("List", [first, call.typed(1, type)])], type);
      }
      const domain = asDomain(context, args[0]);
      const checked = domain && checkDomain(context, domain);
      if (checked?.type.op === "TBool") return call.result(op === "Min" ? "False" : "True", [], BOOL);
      const { list, element } = checked ? { list: checked.term, element: checked.type } : call.list(0);
      expectOrdered(call, element, `each member of ${call.role(0)}`);
      if (checked?.infinite && list.args.some((range) => range.args[op === "Min" ? 0 : 1].op === "None")) {
        context.fail(`this domain has no ${op === "Min" ? "smallest" : "largest"} value`, args[0]);
      }
      return call.result(checked ? `Domain${op}` : op, [list], element);
    },
  };
}

function neighbour(step: 1 | -1): Builtin {
  return {
    forms: ["x"],
    check(call) {
      const { term: value, type } = call.argument(0);
      if (type.op === "TBool") return step < 0 ? call.result("False", [], BOOL) : call.result("Not", [value], BOOL);
      expectOrdered(call, type, call.role(0));
      const moved = call.result("Sum", [term("List", [value, intTerm(step)])], type);
      if (type.op !== "TEnum" && unify(type, arithmeticType([moved]))) return moved;
      return call.result("Within", [moved.term, call.context.enums.get(enumVariable(type))!.domain.term], type);
    },
  };
}

function scalarList(call: Call): { list: Term; element: Type } {
  const found = call.list(0);
  if (!isScalar(found.element)) {
    call.context.mismatch(call.argument(0), "a list of integers, Booleans or enumerated values", call.role(0));
  }
  return found;
}

/** `values` and `counts` are the positions of those arguments. */
function counting(op: Op, values: 1 | 2, counts: 1 | 2): Builtin {
  return {
    forms: [values < counts ? "list, values, counts" : "list, counts, values"],
    check(call) {
      const { list, element } = scalarList(call);
      return call.result(op, [list, ...[1, 2].map((i) => call.listOf(i, i === values ? element : INT))], BOOL);
    },
  };
}

/** Says that a value is the least of its domain; a collection is empty. */
function isLeast(call: Call, { term: value, type, domain }: Typed): Term {
  const all = (conditions: Term[]) => conditions.length === 0 ? term("True") : term("And", [term("List", conditions)]);
  const field = (i: number) => {
    const fieldType = type.op === "TTuple" ? type.args[i] : type.args[i].args[1];
    return isLeast(call, { term: fieldTerm(value, i), type: fieldType, domain: domain?.args[i] });
  };
  switch (type.op) {
    case "TBool":
      return term("Not", [value]);
    case "TInt":
    case "TEnum":
      if (!domain) call.context.fail("`dontCare` needs a value with a declared domain", call.syntax.args[0]);
      return term("Eq", [value, term("DomainMin", [domain])]);
    case "TTuple":
    case "TRecord":
      return all(type.args.map((_, i) => field(i)));
    case "TVariant":
      return all([term("Active", [value, intTerm(0)]), field(0)]);
    case "TMatrix": {
      const element = hiddenVariable("element", type.args[1]);
      const least = isLeast(call, { term: element, type: type.args[1], domain: domain?.args[1] });
      return term("And", [term("For", [element, membersOf(value), term("List", [least])])]);
    }
    default:
      return term("Eq", [term("Card", [value]), intTerm(0)]);
  }
}

export const SCALAR_FUNCTIONS: Builtins = {
  sum: arithmeticFold("Sum"),
  product: arithmeticFold("Product"),
  and: fold("And", BOOL),
  or: fold("Or", BOOL),
  xor: fold("Xor", BOOL),
  min: extreme("Min"),
  max: extreme("Max"),
  pred: neighbour(-1),
  succ: neighbour(1),
  gcc: counting("Gcc", 1, 2),
  atleast: counting("AtLeast", 2, 1),
  atmost: counting("AtMost", 2, 1),
  toInt: { forms: ["b"], check: (call) => call.result("ToInt", [call.typed(0, BOOL)], INT) },
  factorial: {
    forms: ["n"],
    check(call) {
      const type = arithmeticType([call.argument(0)]);
      return call.result("Factorial", [call.typed(0, type)], type);
    },
  },
  allDiff: { forms: ["[...]"], check: (call) => call.result("AllDiff", [call.list(0).list], BOOL) },
  makeTable: { forms: ["constraint"], check: (call) => ({ term: call.typed(0, BOOL), type: BOOL }) },
  alldifferent_except: {
    forms: ["list, value"],
    check(call) {
      const { list, element } = call.list(0);
      return call.result("AllDiffExcept", [list, call.typed(1, element)], BOOL);
    },
  },
  table: {
    forms: ["list, rows"],
    check(call) {
      const { list, element } = scalarList(call);
      return call.result("Table", [list, call.listOf(1, listOf(element))], BOOL);
    },
  },
  disjunctive: {
    forms: ["starts, durations"],
    check: (call) => call.result("Disjunctive", [call.listOf(0, INT), call.listOf(1, INT)], BOOL),
  },
  cumulative: {
    forms: ["starts, durations, demands, capacity"],
    check: (call) =>
      call.result("Cumulative", [...[0, 1, 2].map((i) => call.listOf(i, INT)), call.typed(3, INT)], BOOL),
  },
  if: {
    forms: ["condition, a, b"],
    check(call) {
      const [condition, { term: then, type }] = [call.typed(0, BOOL), call.argument(1)];
      return call.result("If", [condition, then, call.typed(2, type)], type);
    },
  },
  elementId: {
    forms: ["matrix, index"],
    check(call) {
      const { term: matrix, type } = call.sorted(0, "TMatrix");
      const index = type.args[0].op === "TEnum" ? type.args[0] : arithmeticType([{ type: type.args[0] }]);
      call.context.expect(call.argument(0), listOf(index), call.role(0));
      return call.result("ElementId", [matrix, call.typed(1, index)], index);
    },
  },
  catchUndef: {
    forms: ["value, fallback"],
    check(call) {
      const { term: value, type } = call.argument(0);
      return call.result("CatchUndef", [value, call.typed(1, type)], type);
    },
  },
  active: {
    forms: ["variant, field"],
    check(call) {
      const variant = call.argument(0);
      call.context.expectSort(variant, ["TVariant"], new Unknown(new Map()), "a variant", call.role(0));
      const { position } = checkFieldName(call.context, variant.type, call.syntax.args[1]);
      return call.result("Active", [variant.term, position], BOOL);
    },
  },
  dontCare: {
    forms: ["x"],
    check(call) {
      if (isMistaken(call.argument(0).type)) call.context.abandon();
      return { term: { ...isLeast(call, call.argument(0)), span: call.syntax }, type: BOOL };
    },
  },
  true: {
    forms: ["x"],
    check(call) {
      call.argument(0);
      return call.result("True", [], BOOL);
    },
  },
};

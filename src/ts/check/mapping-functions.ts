/** The built-in functions of functions, sequences and permutations. */
import { type Term, term } from "../core/term.ts";
import type { Builtin, Builtins, Call } from "./call.ts";
import type { Operand, Typed } from "./context.ts";
import { asDomain, checkDomain, isBounded } from "./domains.ts";
import { checkExpression } from "./expressions.ts";
import { valuesOfDomain } from "./lists.ts";
import { expectMapping, image } from "./selection.ts";
import { BOOL, INT, isOpen, resolve, tagOf, type Type, typeOf, Unknown } from "./types.ts";

function mapping(call: Call): { value: Term; from: Type; to: Type } {
  const [from, to] = expectMapping(call.context, call.argument(0), call.role(0));
  return { value: call.argument(0).term, from, to };
}

/** A permutation that was declared over a domain maps the whole of it, not just the points that it moves. */
function side(op: "Defined" | "RangeOf"): Builtin {
  return {
    forms: ["function"],
    check(call) {
      const { term: whole, type: { op: sort, args: [index] }, domain } = call.argument(0);
      // This is what `indexOf` becomes, where no declaration gives the indices.
      if (op === "Defined" && sort === "TMatrix" && call.context.isEssencePrime) {
        return call.result("Indices", [whole], typeOf("TSet", index));
      }
      const { value, from, to } = mapping(call);
      const type = typeOf("TSet", op === "Defined" ? from : to);
      if (domain?.op !== "DPermutation" || !isBounded(domain.args[1])) return call.result(op, [value], type);
      return call.result("ToSet", [valuesOfDomain(domain.args[1], from)], type);
    },
  };
}

function sameType(first: Type, second: Type): boolean {
  const [a, b] = [resolve(first), resolve(second)];
  return a.op === b.op && a.payload === b.payload && tagOf(a) === tagOf(b) && a.args.length === b.args.length &&
    a.args.every((part, i) => sameType(part, b.args[i]));
}

/** The type without its names, marked wherever it is the type that a permutation moves. */
function shapeOf(type: Type, moved: Type): Term {
  if (sameType(type, moved)) return term("TMoved");
  const { op, args } = type;
  if (op === "TEnum") return INT;
  if (op === "Label") return shapeOf(args[1], moved);
  // The tuples of a relation are not values of their own.
  if (op === "TRelation") return typeOf(op, term("TTuple", args[0].args.map((part) => shapeOf(part, moved))));
  const parts = args.map((part) => shapeOf(part, moved));
  if (op === "TSequence" && sameType(moved, INT)) return typeOf("TFunction", term("TMoved"), parts[0]);
  return term(op === "TRecord" ? "TTuple" : op, parts);
}

/** The permutations of one `transform` may move different types, so they are not checked as a matrix. */
function transform(call: Call): Typed {
  const { context, syntax } = call;
  const { args: [list], callee: { name } } = syntax;
  if (list.kind !== "matrix") {
    return context.fail(`the permutations of \`${name}\` must be listed`, list, `write \`${name}([p], x)\``);
  }
  const permutations = list.members.map((member) => checkExpression(context, member));
  const { term: value, type } = call.argument(1);
  const apply = (inner: Term, permutation: Operand) => {
    const fallback = typeOf("TPermutation", new Unknown());
    const [moved] =
      context.expectSort(permutation, ["TPermutation"], fallback, "a permutation", `each member of ${call.role(0)}`)
        .args;
    // A permutation of no known type is the literal that moves nothing.
    return isOpen(moved) ? inner : term("Transform", [permutation.term, inner, shapeOf(type, moved)], syntax);
  };
  return { term: permutations.reduce(apply, value), type };
}

export const MAPPING_FUNCTIONS: Builtins = {
  defined: side("Defined"),
  range: side("RangeOf"),
  transform: { forms: ["[permutation], value"], check: transform },
  quickPermutationOrder: {
    forms: ["[permutation], value"],
    check(call) {
      const moved = transform(call).term;
      return call.result("DotLeq", [call.argument(1).term, moved], BOOL);
    },
  },
  image: {
    forms: ["function, argument"],
    check: (call) => image(call.context, call.argument(0), call.argument(1), call.role(0), call.syntax),
  },
  imageSet: {
    forms: ["function, argument"],
    check(call) {
      const { value, from, to } = mapping(call);
      return call.result("ImageSet", [value, call.typed(1, from)], typeOf("TSet", to));
    },
  },
  preImage: {
    forms: ["function, image"],
    check(call) {
      const { value, from, to } = mapping(call);
      return call.result("PreImage", [value, call.typed(1, to)], typeOf("TSet", from));
    },
  },
  inverse: {
    forms: ["f, g"],
    check(call) {
      const { value, from, to } = mapping(call);
      const { type } = call.argument(0);
      if (type.op === "TPermutation") return call.result("Inverse", [value, call.typed(1, type)], BOOL);
      const other = call.sorted(1, "TFunction", "TSequence");
      const sides = expectMapping(call.context, other, call.role(1));
      call.context.expect({ ...other, type: term("TFunction", sides) }, typeOf("TFunction", to, from), call.role(1));
      return call.result("Inverse", [value, other.term], BOOL);
    },
  },
  restrict: {
    forms: ["function, domain"],
    check(call) {
      const { context, syntax: { args } } = call;
      const { domain: declared } = call.sorted(0, "TFunction", "TSequence");
      const { value, from, to } = mapping(call);
      const hint = "give a domain's name, or a domain in backticks";
      const written = asDomain(context, args[1]) ?? context.mismatch(call.argument(1), "a domain", call.role(1), hint);
      const kept = context.expect(
        { ...checkDomain(context, written), span: written },
        from,
        "each value of this domain",
      );
      const domain = declared && term("DFunction", [term("Attributes"), kept, declared.args.at(-1)!]);
      return { ...call.result("Restrict", [value, kept], typeOf("TFunction", from, to)), domain };
    },
  },
  compose: {
    forms: ["p, q"],
    check(call) {
      const { term: outer, type } = call.sorted(0, "TPermutation");
      return call.result("Compose", [outer, call.typed(1, type)], type);
    },
  },
  permInverse: {
    forms: ["p"],
    check(call) {
      const { term: permutation, type, domain } = call.sorted(0, "TPermutation");
      return { ...call.result("PermInverse", [permutation], type), domain };
    },
  },
};

/** Moves what constraints say of a find into the attributes of its domain. The solutions stay the same. */
import { Context } from "../check/context.ts";
import { checkParsed, type Specification } from "../check/mod.ts";
import { ProgramChecker } from "../check/statements.ts";
import type { Attribute, Domain, Expression, Statement, Tree } from "../syntax/ast.ts";
import { called, listed, spanOf } from "../syntax/nodes.ts";
import { printExpression } from "../syntax/printer.ts";
import { conjuncts, type Implication, Inference } from "./implied-attributes.ts";

/** These make a representation smaller or simpler. The others would only restate a constraint. */
const WORTH_MODELLING = /^(size|maxSize|maxOccur|total|bijective|numParts|maxNumParts|partSize|maxPartSize)$/;

/** Gives nothing if the attribute cannot be added beside those there. */
function strengthened(
  attributes: readonly Attribute[],
  { name, value }: Implication,
  at: Domain,
): Attribute[] | undefined {
  const stated = attributes.find((each) => each.name === name);
  if (!stated) return [...attributes, { kind: "attribute", name, value, ...spanOf(value ?? at) }];
  if (!value || !stated.value || printExpression(value) === printExpression(stated.value)) return [...attributes];
  const side = /^(min|max)/.exec(name)?.[0];
  if (!side) return undefined;
  const tighter = value.kind === "int" && stated.value.kind === "int"
    ? value.value < stated.value.value === (side === "max") ? value : stated.value
    : called(side === "max" ? "min" : "max", [listed([stated.value, value], value)], value);
  return attributes.map((each) => each === stated ? { ...each, value: tighter } : each);
}

function applied(inference: Inference, written: Domain, depth: number, implication: Implication): Domain | undefined {
  const domain = inference.resolved(written);
  if (domain.kind === "matrixDomain") {
    const element = applied(inference, domain.element, depth - 1, implication);
    return element && { ...domain, element };
  }
  if (domain.kind !== "collectionDomain") return undefined;
  if (depth === 0) {
    const attributes = strengthened(domain.attributes, implication, domain);
    return attributes && { ...domain, attributes };
  }
  // Attributes such as `surjective` speak of the whole inner domain, which must then stay as it is.
  if (domain.attributes.some(({ name }) => /^(sur|bi)jective$/.test(name))) return undefined;
  const last = applied(inference, domain.inner.at(-1)!, depth - 1, implication);
  return last && { ...domain, inner: [...domain.inner.slice(0, -1), last] };
}

/** Gives nothing if no domain changes. */
function boostedTree(tree: Tree, forModelling: boolean): Tree | undefined {
  const inference = new Inference(tree.statements);
  const wanted = inference.implications.filter(({ name }) => !forModelling || WORTH_MODELLING.test(name));
  if (wanted.length === 0) return undefined;
  const speaksOfDomains = tree.statements.some((each) => /\b(surjective|bijective|dontCare)\s*\(/.test(textOf(each)));
  const replaced = new Set<Expression | undefined>();
  const strengthen = (name: string, domain: Domain): Domain => {
    const own = wanted.filter(({ place }) => place.find === name);
    const isOnto = speaksOfDomains || own.some((each) => each.name === "surjective");
    return own.reduce((domain, implication) => {
      const { depth } = implication.place;
      const stronger = depth > 0 && isOnto ? undefined : applied(inference, domain, depth, implication);
      if (stronger && !forModelling) replaced.add(implication.replaces);
      return stronger ?? domain;
    }, domain);
  };
  const declared = tree.statements.flatMap((statement): Statement[] => {
    if (statement.kind !== "find") return [statement];
    const finds = statement.names.map((name) => ({
      ...statement,
      names: [name],
      domain: strengthen(name.name, statement.domain),
    }));
    return finds.some(({ domain }) => domain !== statement.domain) ? finds : [statement];
  });
  const statements = declared.flatMap((statement): Statement[] => {
    if (statement.kind !== "suchThat") return [statement];
    const conditions = statement.conditions.flatMap((condition) => {
      const parts = conjuncts(condition);
      return parts.some((part) => replaced.has(part)) ? parts.filter((part) => !replaced.has(part)) : [condition];
    });
    return conditions.length > 0 ? [{ ...statement, conditions }] : [];
  });
  return { ...tree, statements };
}

function textOf({ source, start, end }: Statement): string {
  return source.text.slice(start, end);
}

/** The specification as it was, if the stronger one does not check, as where a size is a tagged integer. */
function checked(specification: Specification, tree: Tree | undefined): Specification {
  if (!tree) return specification;
  const parsed = { tree, diagnostics: [], comments: [] };
  const result = checkParsed(specification.source, parsed, new ProgramChecker(new Context()));
  return result.diagnostics.some(({ severity }) => severity === "error") ? specification : result.specification;
}

/** Leaves out each constraint that has become an attribute. */
export function boost(specification: Specification): Tree {
  return checked(specification, boostedTree(specification.tree, false)).tree;
}

/** The same source and constraints, with the attributes that lead to a better model. */
export function boostForModelling(specification: Specification): Specification {
  return checked(specification, boostedTree(specification.tree, true));
}

/** Finds the parts of finds that an expression reads, as lists that the evaluator can work out for each instance. */
import type { Specification } from "../check/mod.ts";
import { INT, type Type } from "../check/types.ts";
import { clausesOf, definitionOf, listUnder, namesBound } from "../explain/scope.ts";
import { sourceOf } from "../explain/things.ts";
import type { Value } from "../pipeline/plain-values.ts";
import type { Clause, Expression } from "../syntax/ast.ts";
import { printExpression } from "../syntax/printer.ts";
import { childrenOf, isExpression, type SyntaxNode } from "../syntax/schema.ts";
import { type FindPart, wholeFind } from "./fitting.ts";
import { entryTypes, essenceOf, selecting } from "./values.ts";

interface Path {
  readonly find: string;
  /** Each key, with the type of what it selects from. */
  readonly steps: readonly { readonly whole: Type; readonly key: Expression }[];
  readonly type: Type;
}

export interface Reading {
  readonly find: string;
  /** The text of a list of tuples of keys. */
  readonly list: string;
  partAt(keys: readonly Value[]): FindPart;
}

const HAS_KEYS = /^T(Matrix|Function|Sequence|Permutation)$/;
const HAS_MEMBERS = /^T(Set|MSet|Relation)$/;

function readingOf({ find, steps }: Path, clauses: readonly Clause[]): Reading {
  const keys = `tuple(${steps.map(({ key }) => printExpression(key)).join(", ")})`;
  return {
    find,
    list: steps.length === 0 ? "[[true]]" : `catchUndef(${listUnder(keys, clauses, `${keys} = ${keys}`)}, [])`,
    partAt(at) {
      if (steps.length === 0) return wholeFind(find);
      const text = steps.reduce((text, { whole }, i) => {
        const key = essenceOf(at[i], entryTypes(whole, INT)[0]);
        return HAS_MEMBERS.test(whole.op) ? `${key} in ${text}` : selecting(text, whole, key);
      }, wholeFind(find).text);
      return { find, at, text };
    },
  };
}

/** `outer` names are bound around the expressions. */
export function readingsOf(specification: Specification, roots: readonly Expression[], outer: string[]): Reading[] {
  const readings = new Map<string, Reading>();

  function visit(node: SyntaxNode, clauses: readonly Clause[]): void {
    const isLocal = (name: string): boolean => outer.includes(name) || clauses.flatMap(namesBound).includes(name);
    const builtIn = (call: Expression, ...names: string[]): Expression[] | undefined =>
      call.kind === "call" && names.includes(call.callee.name) && !specification.globals.has(call.callee.name)
        ? call.args
        : undefined;
    const step = (path: Path | undefined, key: SyntaxNode, sorts: RegExp): Path | undefined =>
      path && sorts.test(path.type.op) && isExpression(key) && key.kind !== "wildcard"
        ? { ...path, steps: [...path.steps, { whole: path.type, key }], type: path.type.args.at(-1)! }
        : undefined;
    const applied = (target: Expression, args: Expression[]): Path | undefined => {
      if (args.length === 0 || args.some(({ kind }) => kind === "wildcard")) return undefined;
      const key: Expression = args.length > 1
        ? { ...args[0], kind: "collection", sort: "tuple", members: args }
        : args[0];
      return step(pathOf(target), key, /^T(Function|Sequence|Permutation|Relation)$/);
    };
    const pathOf = (each: Expression): Path | undefined => {
      if (each.kind === "name") {
        const find = isLocal(each.name) ? undefined : specification.finds.find(({ name }) => name === each.name);
        return find && { find: find.name, steps: [], type: find.type };
      }
      if (each.kind === "index") {
        return each.indices.reduce((path, index) => step(path, index, HAS_KEYS), pathOf(each.target));
      }
      const image = builtIn(each, "image", "imageSet");
      if (image) return applied(image[0], image.slice(1));
      if (each.kind === "apply") return applied(each.target, each.args);
      if (each.kind === "binary" && each.operator === "in") {
        const { left, right } = each;
        const [mapping] = builtIn(right, "defined") ?? [];
        return mapping ? applied(mapping, [left]) : step(pathOf(right), left, HAS_MEMBERS);
      }
      return each.kind === "call" ? applied(each.callee, each.args) : undefined;
    };

    const path = isExpression(node) ? pathOf(node) : undefined;
    if (path) {
      const reading = readingOf(path, clauses);
      readings.set(reading.find + reading.list, reading);
      for (const { key } of path.steps) visit(key, clauses);
    } else if (node.kind === "quantifier" || node.kind === "comprehension") {
      const own = clausesOf(node);
      own.forEach((clause, i) => visit(sourceOf(clause), [...clauses, ...own.slice(0, i)]));
      visit(node.body, [...clauses, ...own]);
    } else if (node.kind === "name") {
      const varies = specification.globals.get(node.name)?.dependsOnFinds && !isLocal(node.name);
      const definition = varies ? definitionOf(specification, node.name, () => false) : undefined;
      // Its definition is closed, so it is read apart from the names around this use.
      if (definition && !followed.has(definition)) {
        followed.add(definition);
        for (const reading of readingsOf(specification, [definition], [])) {
          const isSafe = definitionOf(specification, node.name, (name) => outer.includes(name));
          const safe = isSafe ? reading : readingOf({ find: reading.find, steps: [], type: INT }, []);
          readings.set(safe.find + safe.list, safe);
        }
      }
    } else for (const child of childrenOf(node)) visit(child, clauses);
  }

  const followed = new Set<Expression>();
  for (const root of roots) visit(root, []);
  return [...readings.values()];
}

/** The built-in functions of sets, multisets, matrices and partitions. */
import type { Op } from "../core/operators.ts";
import { term } from "../core/term.ts";
import type { Builtin, Builtins, Call } from "./call.ts";
import type { Typed } from "./context.ts";
import { flattened, type List, membersOf } from "./lists.ts";
import { BOOL, INT, listOf, memberType, typeOf } from "./types.ts";

/** The members of any collection that converts to a set. A sequence gives its pairs, as it does in a generator. */
function convertible(call: Call): List {
  const { term: value, type } = call.sorted(
    0,
    "TMatrix",
    "TSet",
    "TMSet",
    "TFunction",
    "TSequence",
    "TRelation",
    "TPermutation",
  );
  return { list: membersOf(value), element: memberType(type)! };
}

function conversion(op: Op, sort: Op): Builtin {
  return {
    forms: ["collection"],
    check(call) {
      const { list, element } = convertible(call);
      return call.result(op, [list], typeOf(sort, element));
    },
  };
}

/** Joins the first `depth + 1` dimensions of the last argument, or all of them. */
function flatten(call: Call, depth?: number): Typed {
  const matrix = call.sorted(call.syntax.args.length - 1, "TMatrix");
  if (depth === 0) return matrix;
  const joined = flattened(matrix.term, matrix.type, depth ?? Infinity);
  if (depth !== undefined && joined.depth < depth) {
    call.context.mismatch(
      matrix,
      `a matrix of at least ${depth + 1} dimensions`,
      call.role(call.syntax.args.length - 1),
    );
  }
  return call.result("ToMatrix", [joined.list], listOf(joined.element));
}

function grouping(op: Op): Builtin {
  return {
    forms: ["set, partition"],
    check(call) {
      const partition = call.sorted(1, "TPartition");
      const element = partition.type.args[0];
      const set = call.argument(0).type.op === "TMatrix"
        ? term("ToSet", [call.listOf(0, element)], call.syntax.args[0])
        : call.typed(0, typeOf("TSet", element));
      return call.result(op, [set, partition.term], BOOL);
    },
  };
}

export const COLLECTION_FUNCTIONS: Builtins = {
  toSet: conversion("ToSet", "TSet"),
  toMSet: conversion("ToMSet", "TMSet"),
  together: grouping("Together"),
  apart: grouping("Apart"),
  concatenate: { forms: ["lists"], check: (call) => flatten(call, 1) },
  flatten: {
    forms: ["matrix", "depth, matrix"],
    check(call) {
      if (call.syntax.args.length === 1) return flatten(call);
      const hint = "the depth comes first: `flatten(1, m)`";
      const depth = call.context.constantOf(call.context.expect(call.argument(0), INT, call.role(0), hint)) ?? -1n;
      if (depth < 0) call.context.fail("the depth of `flatten` must be a constant, 0 or more", call.syntax.args[0]);
      return flatten(call, Number(depth));
    },
  },
  toRelation: {
    forms: ["function"],
    check(call) {
      const isTuples = memberType(call.argument(0).type)?.op === "TTuple";
      const { term: value, type } = isTuples ? call.argument(0) : call.sorted(0, "TFunction");
      return call.result("ToRelation", [membersOf(value)], typeOf("TRelation", memberType(type)!));
    },
  },
  powerSet: {
    forms: ["set"],
    check(call) {
      const set = call.sorted(0, "TSet");
      return call.result("PowerSet", [set.term], typeOf("TSet", set.type));
    },
  },
  freq: {
    forms: ["collection, value"],
    check(call) {
      const { term: collection, type } = call.sorted(0, "TMSet", "TMatrix");
      return call.result("Freq", [collection, call.typed(1, memberType(type)!)], INT);
    },
  },
  hist: {
    forms: ["collection"],
    check(call) {
      const { term: collection, type } = call.sorted(0, "TMSet", "TMatrix");
      return call.result("Hist", [collection], listOf(typeOf("TTuple", memberType(type)!, INT)));
    },
  },
  party: {
    forms: ["value, partition"],
    check(call) {
      const { term: partition, type } = call.sorted(1, "TPartition");
      return call.result("Party", [call.typed(0, type.args[0]), partition], memberType(type)!);
    },
  },
  parts: {
    forms: ["partition"],
    check(call) {
      const { term: partition, type } = call.sorted(0, "TPartition");
      return call.result("Parts", [partition], typeOf("TSet", memberType(type)!));
    },
  },
  participants: {
    forms: ["partition"],
    check(call) {
      const { term: partition, type } = call.sorted(0, "TPartition");
      return call.result("Participants", [partition], memberType(type)!);
    },
  },
};

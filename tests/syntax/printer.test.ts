/** Printing and parsing undo each other. */
import { expect, test } from "bun:test";
import fc from "fast-check";
import { toJson } from "../../src/ts/formats/tree-json.ts";
import { parse, parseOrThrow } from "../../src/ts/syntax/parser.ts";
import { printTree } from "../../src/ts/syntax/printer.ts";
import { trees } from "./random-tree.ts";

test("printing a tree at any width, then parsing it, gives the same tree", () => {
  fc.assert(
    fc.property(trees, fc.integer({ min: 1, max: 120 }), (tree, width) => {
      const text = printTree(tree, width);
      const parsed = parse({ name: "printed", text });
      expect(parsed.diagnostics.map(({ message, span }) => `${message} at ${span!.start}`), text).toEqual([]);
      expect(toJson(parsed.tree.statements), text).toEqual(toJson(tree.statements));
    }),
    { seed: 1, numRuns: 1500, endOnFailure: true },
  );
});

test.each([30, 50, 80])("lines stay within a width of %d", (width) => {
  const text = `letting primes be {${Array.from({ length: 60 }, (_, i) => 6 * i + 1)}}
    find grid : matrix indexed by [int(1..9), int(1..9)] of set (minSize 1, maxSize 3) of int(1..400)
    such that forAll i, j : int(1..9), i < j . grid[i, j] subsetEq primes -> sum([k * k | k <- grid[j, i], k > i]) > 100`;
  const lines = printTree(parseOrThrow({ name: "wide", text }), width).split("\n");
  expect(lines.filter((line) => line.length > width)).toEqual([]);
  expect(Math.max(...lines.map((line) => line.length))).toBeGreaterThan(width - 8);
});

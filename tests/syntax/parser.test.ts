/** How text groups, and which words are names. */
import { expect, test } from "bun:test";
import { toJson } from "../../src/ts/formats/tree-json.ts";
import { parse, parseOrThrow, parseRuleExpression } from "../../src/ts/syntax/parser.ts";
import { printExpression, printTree } from "../../src/ts/syntax/printer.ts";

const expression = (text: string) => parseRuleExpression({ name: "rule", text });

test.each([
  ["a \\/ b /\\ c -> d", "(a \\/ (b /\\ c)) -> d"],
  ["a = b \\/ c", "(a = b) \\/ c"],
  ["a = x in s", "a = (x in s)"],
  ["x + 1 in s union t", "(x + 1) in (s union t)"],
  ["s union t intersect u", "s union (t intersect u)"],
  ["-2 ** 2", "-(2 ** 2)"],
  ["2 ** 3 ** 2", "2 ** (3 ** 2)"],
  ["2 ** -x * 3", "(2 ** (-x)) * 3"],
  ["-x!", "-(x!)"],
  ["!a = b", "(!a) = b"],
  ["x<-1", "x < (-1)"],
  ["a <lexicon", "a < lexicon"],
  ["||x| - |y||", "|(|x|) - (|y|)|"],
  ["a /\\ forAll i in s . b \\/ c", "a /\\ (forAll i in s . (b \\/ c))"],
  ["sum(x) in s", "(sum(x)) in s"],
  ["sum (a, b) in f . a + b", "sum (a, b) in f . (a + b)"],
  ["sum + product", "(sum) + (product)"],
])("%s groups as %s", (text, bracketed) => {
  expect(toJson(expression(text))).toEqual(toJson(expression(bracketed)));
});

test("rules may have metavariables as expressions, binders and domains", () => {
  const text = "and([&p | &x <- &s, &y : &d])";
  expect(printExpression(expression(text))).toBe(text);
  expect(parse({ name: "specification", text: "such that &x" }).diagnostics).toHaveLength(1);
});

test("one keyword declares several names, and trailing commas are allowed", () => {
  const text = `given size, range : int, E new type enum,
    letting D be domain int(1..size,), sum be [1, 2,],
    find f : function (E, D) --> D, g : function (total,) E --> D,
    such that true, maximizing 1`;
  expect(printTree(parseOrThrow({ name: "commas", text }), 120).split("\n")).toEqual([
    "given size, range : int",
    "given E new type enum",
    "letting D be domain int(1..size)",
    "letting sum be [1, 2]",
    "find f : function (E, D) --> D",
    "find g : function (total) E --> D",
    "such that true",
    "maximising 1",
    "",
  ]);
});

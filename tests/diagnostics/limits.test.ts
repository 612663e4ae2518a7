/** Large inputs work, and those past a limit are refused by name, under a cap on memory and processor time. */
import { expect, test } from "bun:test";
import { GECODE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const X = "find x : int(0..1) such that";

function solve(text: string) {
  const here = workspace({ "a.essence": text });
  return { here, ...here.shell(`ulimit -t 40 -d 3000000; conjure solve a.essence ${GECODE} --validate-solutions`) };
}

function nested(open: string, inner: string, close: string, depth: number): string {
  return open.repeat(depth) + inner + close.repeat(depth);
}

test.each([
  ["a sum of 20,000 terms", `${X} ${Array(20_000).fill("x").join(" + ")} > 1`],
  ["a union of 5,000 sets", `${X} x in ${Array.from({ length: 5000 }, (_, i) => `{${i + 1}}`).join(" union ")}`],
  ["arithmetic 600 deep", `${X} ${nested("(x + |", "x", "|)", 300)} > 1`],
  ["quantifiers 500 deep", `${X} ${nested("forAll i : int(1..1) . ", "x = i", "", 500)}`],
  ["a value 300 deep", `${X} x = |${nested("{", "1", "}", 300)}|`],
])("%s is solved", (_, text) => {
  const { here, code, stderr } = solve(text);
  expect(code, stderr).toBe(0);
  expect(here.read("a.solution")).toContain("letting x be 1");
});

const doubling = Array.from({ length: 60 }, (_, i) => `letting e${i + 1} be [e${i}, e${i}]`).join("\n");

test.each([
  ["200,000 brackets", `${X} ${nested("(", "x = 1", ")", 200_000)}`, "nested more than 2000"],
  ["200,000 signs", `${X} ${nested("-", "x = 1", "", 200_000)}`, "nested more than 2000"],
  ["200,000 indices", `${X} ${nested("", "x", "[1]", 200_000)}`, "nested more than 2000"],
  ["200,000 divisions", `${X} ${nested("", "x", " / 1", 200_000)} = 1`, "nested more than 2000"],
  ["a domain 200,000 deep", `find s : ${nested("set of ", "bool", "", 200_000)}`, "nested more than 2000"],
  ["9 million tokens", `letting m be [${"_,".repeat(4_500_000)}]`, "too many to parse"],
  ["a long literal", `${X} x < ${"9".repeat(100_000)}`, "62 bits"],
  ["2 ** 70", `${X} x < 2 ** 70`, "62 bits"],
  ["10 ** 10 variables", "find m : matrix indexed by [int(1..100000), int(1..100000)] of bool", "`m` needs"],
  ["lettings that double an untyped value", `letting e0 be []\n${doubling}`, "no settled type"],
])("%s: one refusal", (_, text, cause) => {
  const { code, stderr } = solve(text);
  expect(code, stderr).toBe(2);
  expect(stderr.match(/^error.*/gm)).toEqual([expect.stringContaining(cause)]);
});

test("a file full of mistakes gives a bounded report", () => {
  const { stderr } = solve(Array.from({ length: 20_000 }, (_, i) => `such that missing${i}`).join("\n"));
  expect(stderr.match(/^error/gm)).toHaveLength(100);
});

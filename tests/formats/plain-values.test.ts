/** JSON with exact integers. */
import { expect, test } from "bun:test";
import { fromJson } from "../../src/ts/pipeline/plain-values.ts";

test("a long integer stays exact, and a long fraction or string stays as it is", () => {
  const text = '[-9007199254740993, 9007199254740991, 0.9324894514767933, 1.2345678901234567e-7, "12345678901234567"]';
  expect(fromJson(text)).toEqual([
    -9007199254740993n,
    9007199254740991,
    0.9324894514767933,
    1.2345678901234567e-7,
    "12345678901234567",
  ]);
});

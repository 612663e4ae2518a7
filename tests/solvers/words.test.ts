/** Option strings are split as a shell splits them, and nothing in them is expanded. */
import { expect, test } from "bun:test";
import fc from "fast-check";
import { splitWords } from "../../src/ts/solvers/words.ts";

test.each([
  ["", []],
  ["  -a \t-b  ", ["-a", "-b"]],
  [`-p "a b" 'c d' e\\ f`, ["-p", "a b", "c d", "e f"]],
  [`a"b"'c' ""`, ["abc", ""]],
  [`"a\\"b" "C:\\dir" '\\'`, ['a"b', "C:\\dir", "\\"]],
  ["$(id) `id` $HOME * ; | >x", ["$(id)", "`id`", "$HOME", "*", ";", "|", ">x"]],
])("%j", (text, words) => expect(splitWords(text, "--flag")).toEqual(words));

test.each(['"open', "it's", "end\\"])("%j is refused", (text) => {
  expect(() => splitWords(text, "--flag")).toThrow("--flag has a quote that is not closed");
});

test("any words survive quoting", () => {
  const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
  fc.assert(
    fc.property(fc.array(fc.string()), (words) => {
      expect(splitWords(words.map(quote).join(" "), "--flag")).toEqual(words);
    }),
    { seed: 1 },
  );
});

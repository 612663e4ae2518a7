/** Damages a file a little, in ways that keep most of it readable. */
import { Buffer } from "node:buffer";
import { builtinNames } from "../../src/ts/check/calls.ts";
import { KEYWORDS } from "../../src/ts/syntax/names.ts";
import type { Random } from "../random/random.ts";

const WORDS = [
  ...KEYWORDS,
  ...builtinNames(),
  ...'( ) [ ] { } {} [] () , ; : . .. | ` " \\ @ & $ - ! = < <- --> -> ** /\\ ~< <lex é \0 \n null 0 -1 2.5 1e9'.split(
    " ",
  ),
  ...[31n, 53n, 62n, 63n, 64n].flatMap((bits) => [`${2n ** bits}`, `${2n ** bits - 1n}`, `-${2n ** bits}`]),
];

/** Bytes are held as Latin-1, so that any of them can be cut and spliced. */
function mutateOnce(text: string, random: Random): string {
  const tokens = text.match(/\w+\s*|[^]\s*/g) ?? [""];
  const place = () => random.between(0, tokens.length - 1);
  const run = (at = place()) => tokens.slice(at, at + random.between(1, 8)).join("");
  const splice = (count: number, inserted: string) => tokens.toSpliced(place(), count, inserted).join("");
  const swap = (pattern: RegExp, others: readonly string[]) => {
    const places = [...tokens.keys()].filter((i) => pattern.test(tokens[i]));
    return places.length === 0 ? undefined : tokens.with(random.pick(places), `${random.pick(others)} `).join("");
  };
  const byte = random.between(0, text.length);
  return random.choose<string>([
    [3, () => splice(random.between(1, 4), "")],
    [3, () => splice(random.between(0, 1), `${random.pick(WORDS)} `)],
    [3, () => splice(random.between(0, 3), run())],
    // These two mostly keep the syntax, and so reach the checks behind it.
    [6, () => swap(/^\w/, [...tokens.filter((token) => /^\w/.test(token)), "{}", "[]"])],
    [3, () => swap(/^\d/, WORDS.filter((word) => /^-?\d/.test(word)))],
    [3, () => text.slice(0, byte) + String.fromCharCode(random.between(0, 255)) + text.slice(byte + 1)],
    [1, () => text.slice(0, byte)],
    [0.1, () => splice(0, run().repeat(3000))],
  ]);
}

export function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  let text = Buffer.from(bytes).toString("latin1");
  for (let count = random.pick([1, 1, 1, 2, 4]); count > 0; count--) text = mutateOnce(text, random);
  return Buffer.from(text, "latin1");
}

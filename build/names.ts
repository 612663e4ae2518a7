/** Generates the core's copy of the lexer's keywords and word characters, so that both agree on what a name is. */
import { join } from "node:path";
import { endOfWord, KEYWORDS } from "../src/ts/syntax/names.ts";
import { GENERATED, write } from "./files.ts";

/** No letter, digit or emoji lies beyond the ideographic planes. */
const LAST_CHARACTER = 0x33fff;

export function generateNames(): void {
  const edges: number[] = [];
  for (let code = 0x80; code <= LAST_CHARACTER + 1; code++) {
    const inWord = endOfWord(String.fromCodePoint(code), 0) > 0;
    if (inWord !== (edges.length % 2 === 1)) edges.push(code);
  }
  write(
    join(GENERATED, "names.ts"),
    `export const KEYWORDS: StaticArray<string> = ${JSON.stringify([...KEYWORDS])};
/** Beyond ASCII, where runs of word characters start and end, alternately. */
export const WORD_EDGES: StaticArray<i32> = [${edges}];
`,
  );
}

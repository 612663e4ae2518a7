/** Splits an option string into words as a POSIX shell would, with no expansion of any kind. */
import { userError } from "../errors.ts";

const PIECE = /\s+|'([^']*)'|"((?:[^"\\]|\\[^])*)"|\\([^])|[^\s'"\\]+/y;

export function splitWords(text: string, flag: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (PIECE.lastIndex = 0; PIECE.lastIndex < text.length;) {
    const match = PIECE.exec(text);
    if (!match) throw userError(`${flag} has a quote that is not closed, or ends in a backslash: ${text}`);
    const [piece, singleQuoted, doubleQuoted, escaped] = match;
    if (/^\s/.test(piece)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? "") + (singleQuoted ?? doubleQuoted?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? piece);
    }
  }
  return word === undefined ? words : [...words, word];
}

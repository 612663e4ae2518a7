/** Interactive modelling: puts a question to the user and reads the number of the answer. */
import { isatty } from "node:tty";
import { userError } from "../errors.ts";
import { describeQuestion, type Question } from "../modelling/question.ts";
import { print, readLine, STDIN } from "../run/streams.ts";
import type { Span } from "../syntax/source.ts";

function excerpt({ source: { name, text }, start, end }: Span): string {
  const before = text.slice(0, start).split("\n");
  const indent = before.at(-1)!;
  const [rest] = text.slice(start).split("\n", 1);
  const marks = indent.replace(/[^\t]/g, " ") + "^".repeat(Math.max(1, Math.min(end - start, rest.length)));
  return `  ${name}:${before.length}:${indent.length + 1}\n    ${indent}${rest}\n    ${marks}\n`;
}

export function prompt(question: Question): number {
  const { options, span } = question;
  print(`\nChoose ${describeQuestion(question)}:\n${span ? excerpt(span) : ""}`);
  print(options.map((option, i) => `  ${i + 1}. ${option}\n`).join(""));
  for (;;) {
    print(`Answer (1-${options.length}) [1]: `);
    const line = readLine()?.trim();
    // A terminal echoes the answer and ends the line. A pipe does neither.
    if (line === undefined || !isatty(STDIN)) print(`${line ?? ""}\n`);
    if (line === undefined) {
      const hint = "pass -ac to take the compact answer to every question, or --responses=1,2,... to give the answers";
      throw userError("the input ended before every question was answered", undefined, hint);
    }
    const number = line === "" ? 1 : /^\d+$/.test(line) ? Number(line) : 0;
    if (number >= 1 && number <= options.length) return number - 1;
    print(`\`${line}\` is not one of the options.\n`);
  }
}

/** Accounts of how a model was made, for people to read. */
import type { Candidate } from "./explorer.ts";
import { type Answer, describeQuestion } from "./question.ts";

export type Rewrite = Candidate["rewrites"][number];

const oneLine = (text: string): string => text.replace(/\s+/g, " ");

export function describeRewrite({ rule, applied, before, after }: Rewrite): string {
  return `${rule}: ${oneLine(before)}${applied ? `  ~>  ${oneLine(after)}` : ""}`;
}

function comments(title: string, lines: readonly string[]): string {
  return [title, ...lines].map((line) => `$ ${line}\n`).join("");
}

export function verboseTrail(answers: readonly Answer[]): string {
  const lines = answers.flatMap(({ question, picked }) => [
    `  Choosing ${oneLine(describeQuestion(question))}`,
    ...question.options.map((option, i) => `  ${i === picked ? "*" : " "} ${i + 1}. ${oneLine(option)}`),
  ]);
  return comments("Trail of questions and answers", lines);
}

export function rewritesTrail(rewrites: readonly Rewrite[]): string {
  return comments(
    "Trail of rewrites",
    rewrites.filter(({ applied }) => applied).map((rewrite) => `  ${describeRewrite(rewrite)}`),
  );
}

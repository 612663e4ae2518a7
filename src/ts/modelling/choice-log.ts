/** The stored record of a model's answers: a JSON file, or the same JSON in comments at the end of the model. */
import { userError } from "../errors.ts";
import type { Source } from "../syntax/source.ts";
import type { Answer, Question } from "./question.ts";

const FORMAT = "conjure-choices";
const VERSION = 1;
const COMMENT = "$ choices: ";

/** Answers are kept by name, so that a log still applies after the specification is edited. */
export interface Choice {
  readonly kind: Question["kind"];
  readonly about: string;
  readonly occurrence?: number;
  readonly answer: string;
}

export type ChoiceLog = readonly Choice[];

export function logOf(answers: readonly Answer[]): ChoiceLog {
  return answers.map(({ question: { kind, about, occurrence, options }, picked }) => {
    return { kind, about, occurrence, answer: options[picked] };
  });
}

export function writeChoiceLog(log: ChoiceLog): string {
  const lines = log.map((choice, i) => `  ${JSON.stringify(choice)}${i + 1 < log.length ? "," : ""}\n`);
  return `{"format": "${FORMAT}", "version": ${VERSION}, "choices": [\n${lines.join("")}]}\n`;
}

export function choiceComments(log: ChoiceLog): string {
  return writeChoiceLog(log).replace(/[^\n]*\n/g, (line) => COMMENT + line);
}

function isChoice(value: Partial<Choice> | null): value is Choice {
  return [value?.kind, value?.about, value?.answer].every((field) => typeof field === "string");
}

export function readChoiceLog({ name, text }: Source): ChoiceLog {
  const comments = text.split("\n").filter((line) => line.startsWith(COMMENT));
  const refusal = (reason: string): Error =>
    userError(`${name} ${reason}`, undefined, "`conjure modelling --log-choices` writes a model with its choices");
  let stored;
  try {
    stored = JSON.parse(comments.length > 0 ? comments.map((line) => line.slice(COMMENT.length)).join("\n") : text);
  } catch {
    throw refusal("holds no log of choices");
  }
  if (stored?.format !== FORMAT) throw refusal("holds no log of choices");
  if (stored.version !== VERSION) {
    throw refusal(`has choices in version ${stored.version} of the format, not ${VERSION}`);
  }
  if (!Array.isArray(stored.choices) || !stored.choices.every(isChoice)) throw refusal("has a damaged log of choices");
  return stored.choices;
}

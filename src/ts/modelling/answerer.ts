/** Answers one question by one strategy. */
import { digestOf } from "../digest.ts";
import { userError } from "../errors.ts";
import { randomSource } from "../pipeline/random.ts";
import type { Choice } from "./choice-log.ts";
import type { ModellingOptions, Strategy } from "./options.ts";
import { describeQuestion, type Question } from "./question.ts";

/** A strategy without its `a`. */
export function letterOf(strategy: Strategy): string {
  return strategy.at(-1)!;
}

export function checkedOption(question: Question, number: number, flag: string): number {
  const { options } = question;
  if (number >= 1 && number <= options.length) return number - 1;
  const listed = options.map((option, i) => `${i + 1} ${option}`).join(", ");
  throw userError(
    `${flag} gives ${number} for ${describeQuestion(question)}`,
    question.span,
    `the options are ${listed}`,
  );
}

export class Answerer {
  private readonly options: ModellingOptions;
  private readonly random: (bound: number) => number;
  private readonly responses: number[];

  constructor(options: ModellingOptions) {
    this.options = options;
    this.random = randomSource(options.seed ?? Math.random() * 2 ** 32);
    this.responses = [...options.responses ?? []];
  }

  /** `repeats` is how often the same question has been met before in this model. */
  answer(question: Question, strategy: Strategy, { compact = 0, sparse = 0, repeats = 0 } = {}): number {
    if (question.options.length === 1 && strategy !== "i") return 0;
    switch (letterOf(strategy)) {
      case "c":
        return compact;
      case "s":
        return sparse;
      case "r":
        return this.random(question.options.length);
      case "i":
        return this.ask(question);
      case "l":
        return this.follow(question, repeats) ?? compact;
      default:
        return 0;
    }
  }

  private ask(question: Question): number {
    const response = this.responses.shift();
    if (response !== undefined) return checkedOption(question, response, "--responses");
    if (this.options.ask) return checkedOption(question, this.options.ask(question) + 1, "`ask`");
    throw userError(
      `nothing chooses ${describeQuestion(question)}`,
      question.span,
      "strategy i needs `ask` or `responses`",
    );
  }

  private follow({ kind, about, occurrence, options }: Question, repeats: number): number | undefined {
    const names = kind === "rule" ? [about, digestOf(about)] : [about];
    const logged = this.options.follow!.filter((choice) => choice.kind === kind && names.includes(choice.about));
    const choice: Choice | undefined = kind === "rule"
      ? logged[repeats]
      : logged.find((choice) => choice.occurrence === occurrence) ?? logged[0];
    const index = choice ? options.indexOf(choice.answer) : -1;
    return index < 0 ? undefined : index;
  }
}

/** Turns a specification's variables and the user's strategies into the representation questions to answer. */
import { userError } from "../errors.ts";
import { type Subject, UNREPRESENTED } from "../pipeline/refiner.ts";
import { checkedOption, letterOf } from "./answerer.ts";
import type { ModellingOptions, Strategy } from "./options.ts";
import type { Question } from "./question.ts";

/** For each subject, the option that each of its occurrences takes. */
export type Assignment = number[][];

/** Occurrences of one subject that a single answer decides. */
export interface Slot {
  readonly subject: number;
  readonly occurrences: readonly number[];
  readonly question: Question;
  readonly strategy: Strategy;
  /** The answer, where the user has fixed it by name. */
  readonly fixed?: number;
}

export type Strategies = Readonly<Record<Subject["role"] | "cut" | "rule", Strategy>>;

/** Options that only make sense under one strategy bring it in, in place of a default. */
function answerStrategy({ strategyA = "c", portfolio, responses, follow }: ModellingOptions): Strategy {
  if (strategyA !== "c" && strategyA !== "ai") return strategyA;
  return portfolio ? "x" : follow ? "l" : responses?.length ? "ai" : strategyA;
}

export function strategiesOf(options: ModellingOptions): Strategies {
  const rule = answerStrategy(options);
  const shared = options.representations ?? rule;
  const strategies: Strategies = {
    rule,
    find: options.representationsFinds ?? shared,
    given: options.representationsGivens ?? (letterOf(shared) === "l" ? "l" : "c"),
    auxiliary: options.representationsAuxiliaries ?? shared,
    quantified: options.representationsQuantifieds ?? shared,
    cut: options.representationsCuts ?? shared,
  };
  if (!options.follow && Object.values(strategies).some((strategy) => letterOf(strategy) === "l")) {
    throw userError("strategy l has no choices to follow", undefined, "name a log of them with --choices=FILE");
  }
  return strategies;
}

/** The question about all of each subject's occurrences. Quantified variables may share a name, so repeats are numbered. */
export function subjectQuestions(subjects: readonly Subject[]): Question[] {
  const seen = new Map<string, number>();
  return subjects.map(({ name, span, options }) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return { kind: "representation", about: count > 1 ? `${name}#${count}` : name, span, options };
  });
}

export function slotsOf(subjects: readonly Subject[], strategies: Strategies, options: ModellingOptions): Slot[] {
  const questions = subjectQuestions(subjects);
  const named = new Map(options.responsesRepresentation);
  for (const name of named.keys()) {
    if (questions.some(({ about }) => about === name)) continue;
    const hint = "`conjure ide --dump-representations` lists the variables that have representations";
    throw userError(
      `--responses-representation names \`${name}\`, which has no representation to choose`,
      undefined,
      hint,
    );
  }
  return subjects.flatMap(({ role, occurrences }, subject): Slot[] => {
    const question = questions[subject];
    const whole = { subject, question, occurrences: [...occurrences.keys()], strategy: strategies[role] };
    const number = named.get(question.about);
    if (number !== undefined) {
      return [{ ...whole, fixed: checkedOption(question, number, "--responses-representation") }];
    }
    if (question.options[0] === UNREPRESENTED) return [];
    if (options.channelling === false || question.options.length === 1) return [whole];
    return occurrences.map(({ span, inCut }, i) => ({
      subject,
      occurrences: [i],
      question: { ...question, span: span ?? question.span, occurrence: occurrences.length > 1 ? i + 1 : undefined },
      strategy: inCut && role === "find" ? strategies.cut : strategies[role],
    }));
  });
}

export function isOpen(slot: Slot): boolean {
  return slot.fixed === undefined && letterOf(slot.strategy) === "x" && slot.question.options.length > 1;
}

/** A copy of `base` in which each group of slots takes the option beside it. */
export function assign(base: Assignment, groups: readonly (readonly Slot[])[], picks: readonly number[]): Assignment {
  const result = base.map((options) => [...options]);
  groups.forEach((group, i) => {
    for (const { subject, occurrences } of group) for (const at of occurrences) result[subject][at] = picks[i];
  });
  return result;
}

/** The decisions that make one model differ from another. */
import type { Span } from "../syntax/source.ts";

export interface Question {
  /** `order` is the choice of which question to answer next. */
  readonly kind: "representation" | "rule" | "order";
  /** The variable to represent, or the expression to refine. */
  readonly about: string;
  /** Which of the variable's occurrences, counted from 1. Without it, the answer is for all of them. */
  readonly occurrence?: number;
  readonly span?: Span;
  readonly options: readonly string[];
}

export interface Answer {
  readonly question: Question;
  /** An index into the question's options. */
  readonly picked: number;
}

export function describeQuestion({ kind, about, occurrence }: Omit<Question, "options">): string {
  if (kind === "order") return "the next question";
  if (kind === "rule") return `the rule for ${about.replace(/\s+/g, " ")}`;
  return `the representation of ${about}${occurrence ? ` (occurrence ${occurrence})` : ""}`;
}

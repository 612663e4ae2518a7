/** The settings that decide which models are made. */
import type { ChoiceLog } from "./choice-log.ts";
import type { Question } from "./question.ts";

export const STRATEGIES = ["f", "i", "r", "x", "c", "s", "l", "af", "ai", "ar", "ax", "ac", "as", "al"] as const;
/** First, interactive, random, all, compact, sparse, or as logged. After `a`, a single option is never asked about. */
export type Strategy = typeof STRATEGIES[number];

export const SYMMETRY_BREAKING = [
  "none",
  "fast-consecutive",
  "fast-allpairs",
  "complete-independently",
  "complete",
] as const;

/** Each has the meaning and default of the `solve` flag of the same name. */
export interface ModellingOptions {
  readonly strategyQ?: Strategy;
  readonly strategyA?: Strategy;
  readonly representations?: Strategy;
  readonly representationsFinds?: Strategy;
  readonly representationsGivens?: Strategy;
  readonly representationsAuxiliaries?: Strategy;
  readonly representationsQuantifieds?: Strategy;
  readonly representationsCuts?: Strategy;
  readonly channelling?: boolean;
  readonly representationLevels?: boolean;
  readonly unnamedSymmetryBreaking?: typeof SYMMETRY_BREAKING[number];
  readonly seed?: number;
  readonly limitModels?: number;
  readonly portfolio?: number;
  readonly lineWidth?: number;
  /** Replies to the first interactive questions, counted from 1. */
  readonly responses?: readonly number[];
  /** Names of variables, each with the number of its representation, counted from 1. */
  readonly responsesRepresentation?: readonly (readonly [string, number])[];
  readonly logChoices?: boolean;
  readonly verboseTrail?: boolean;
  readonly rewritesTrail?: boolean;
  /** The answers that strategy `l` follows. */
  readonly follow?: ChoiceLog;
  /** Answers for strategy `i`, with an index into the question's options. */
  readonly ask?: (question: Question) => number;
  /** Keeps every attempt to apply a rule, in each model's `rewrites`. */
  readonly trace?: boolean;
}

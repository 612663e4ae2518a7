/** The settings that decide which models are made. */
import type { RefinerOptions } from "../pipeline/refiner.ts";
import type { ChoiceLog } from "./choice-log.ts";
import type { Question } from "./question.ts";

export const STRATEGIES = ["f", "i", "r", "x", "c", "s", "l", "af", "ai", "ar", "ax", "ac", "as", "al"] as const;
/** First, interactive, random, all, compact, sparse, or as logged. After `a`, a single option is never asked about. */
export type Strategy = typeof STRATEGIES[number];

const THOROUGHNESS = ["Quick", "Complete"] as const;
const PERMUTATIONS = ["Consecutive", "AllPairs", "AllPermutations"] as const;
const COMBINATIONS = ["Independently", "Altogether"] as const;

/** Our own names, then those of Conjure 2.6. */
export const SYMMETRY_BREAKING = [
  "none",
  "fast-consecutive",
  "fast-allpairs",
  "complete-independently",
  "complete",
  "fast",
  "full",
  ...THOROUGHNESS.flatMap((a) => PERMUTATIONS.flatMap((b) => COMBINATIONS.map((c) => `${a}-${b}-${c}` as const))),
] as const;

const BREAKINGS = {
  "fast": "fast-consecutive",
  "full": "complete",
  "Consecutive-Independently": "fast-consecutive",
  "AllPairs-Independently": "fast-allpairs",
  "AllPermutations-Independently": "complete-independently",
  "Consecutive-Altogether": "consecutive-together",
  "AllPairs-Altogether": "allpairs-together",
  "AllPermutations-Altogether": "complete",
} as const;

/** `Quick` allows a cheaper, weaker comparison. We always make the exact one. */
export function breakingOf(name: typeof SYMMETRY_BREAKING[number]): RefinerOptions["unnamedSymmetryBreaking"] {
  const rest = name.replace(/^(Quick|Complete)-/, "");
  return rest in BREAKINGS
    ? BREAKINGS[rest as keyof typeof BREAKINGS]
    : rest as RefinerOptions["unnamedSymmetryBreaking"];
}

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
  readonly upToIsomorphism?: boolean;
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

/** The flags that go on from a plan, and the command that accounts for one. */
import { FILE, oneOf, optional, repeatable, text, toggle, withDefault } from "./flag.ts";
import { GENERAL, TABLES } from "./groups.ts";

export const WITH = {
  with: repeatable(
    "with",
    FILE,
    "Statements to add to the specification. They may name a find's value in the start as old_NAME.",
  ),
};

export function startFrom(use: string) {
  return { startFrom: optional("start-from", FILE, `An earlier plan in any format, ${use}`) };
}

export const REPLANNING = {
  ...startFrom("to go on from. One that is partial, or no longer valid, is repaired."),
  ...WITH,
  fewestChanges: toggle(
    "fewest-changes",
    "Change as little of the start as possible, and only then mind the objective.",
  ),
};

export const KEEP = repeatable(
  "keep",
  text("LINES"),
  "What --relax must never give up: lines such as 12,14 or FILE:3, or the name of a constraint.",
);

export const SCORE = {
  summary: "List what a plan breaks, and what its objective is made of",
  details: "The plan need not be valid, and the exit code is 0 either way.",
  operands: ["<specification>", "[parameters]", "<solution>"],
  flags: {
    "Parameters": TABLES,
    "Question": {
      ...WITH,
      ...startFrom("to list the changes from."),
      evaluate: repeatable("evaluate", text("EXPR"), "Print the value of a letting, or of any expression."),
    },
    "Output": {
      format: withDefault("format", oneOf("FORMAT", ["text", "json", "csv"]), "text", "The form of the answer."),
    },
    "General": GENERAL,
  },
  examples: ["knapsack.essence knapsack.param knapsack-knapsack.solution"],
} as const;

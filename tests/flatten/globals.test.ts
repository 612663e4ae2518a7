/** The table of global constraints, and what each solver is given for a schedule. */
import { expect, test } from "bun:test";
import { missingParts } from "../../build/globals.ts";
import { readRuleBook } from "../../build/rules/read.ts";
import { type Global, GLOBALS } from "../../src/ts/core/globals.ts";
import { flatZincOf } from "./solve.ts";

test("an entry that lacks a part fails the build", () => {
  const book = readRuleBook();
  expect(missingParts(GLOBALS, book)).toEqual([]);
  const { cpSat: _, essence, ...rest } = GLOBALS.Cumulative;
  const Cumulative: Global = {
    ...rest,
    decomposition: "flatten/nowhere.ts split",
    essence: { ...essence, operator: "Reservoir", violation: "local/globals/schedules.ts reservoir" },
  };
  expect(missingParts({ Cumulative }, book)).toEqual(
    ["decomposition", "cpSat", "violation", "rule"].map((part) => `the global Cumulative has no ${part}`),
  );
});

test.each([
  ["disjunctive(s, [2, 0, 3, 1])", "gecode_schedule_unary", "chuffed_disjunctive_strict"],
  ["disjunctive(s, [2 * toInt(b), 1, 3, 1])", "gecode_schedule_unary_optional", "chuffed_cumulative_vars"],
  ["disjunctive(s, [d, 1, 3, 1])", "cumulatives", "chuffed_cumulative_vars"],
  ["cumulative(s, [2, 2, 3, 1], [1, 2, 0, 2], 3)", "cumulatives", "chuffed_cumulative"],
  [
    "cumulative(s, [2, 2, 3, 1], [1, 2, toInt(b), 2], 3)",
    "gecode_schedule_cumulative_optional",
    "chuffed_cumulative_vars",
  ],
  ["cumulative(s, [d, 2, 3, 1], [1, 2, toInt(b), 2], d + 1)", "cumulatives", "chuffed_cumulative_vars"],
])("%s stays global", (constraint, gecode, chuffed) => {
  const model = `find s : matrix indexed by [int(1..4)] of int(0..9) find d : int(0..3) find b : bool
    such that ${constraint}`;
  expect(flatZincOf(model, "gecode")).toContain(`constraint ${gecode}(`);
  expect(flatZincOf(model, "chuffed")).toContain(`constraint ${chuffed}(`);
});

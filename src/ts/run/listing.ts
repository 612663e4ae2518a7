/** The words for a run that lists optima, and the hints towards what else there is to ask. */
import process from "node:process";
import { objectiveText } from "../pipeline/plain-values.ts";
import { quoted } from "../solvers/words.ts";
import { counted } from "./log.ts";
import type { Settings } from "./plan.ts";
import type { Stats } from "./stats.ts";
import { instancesOf } from "./tables.ts";

export const ONE_OPTIMUM = "With an objective, --number-of-solutions keeps solutions that improve, so only one of " +
  "the best. --all-optima lists all of the best.";

/** Takes the statistics of a run that has proved an optimum. `whyStopped` is given if it did not finish. */
export function listingVerdict({ solutions = 0, front = [] }: Stats, pareto: boolean, whyStopped?: string): string {
  const points = `${counted(front.length, "point")} of the Pareto front`;
  const what = !pareto
    ? counted(solutions, "optimal solution")
    : solutions === front.length
    ? points
    : `${counted(solutions, "solution")} at ${points}`;
  const claim = whyStopped ? `${whyStopped} after ${what}. There may be more.` : `Found ${what}.`;
  return `${claim} Objective value${front.length > 1 ? "s" : ""}: ${front.map(objectiveText).join(", ")}`;
}

export function classTable(census: NonNullable<Stats["classes"]>): string {
  const rows = [{ classes: "classes", automorphisms: "automorphisms" }, ...census];
  const width = Math.max(...rows.map(({ classes }) => String(classes).length));
  return rows.map(({ classes, automorphisms }) => `${String(classes).padStart(width)}  ${automorphisms}`).join("\n");
}

/** Only a person is told, since programs read what follows "No solutions found.". */
export function explainHint(
  { specification, tables = [], with: additions = [], startCopy }: Settings,
  parameters: string | undefined,
): string | undefined {
  const isFile = parameters !== undefined && parameters !== instancesOf([], tables)[0];
  const files = [specification, ...isFile ? [parameters] : [], ...tables.map((path) => `--tables=${path}`)];
  files.push(...additions.map((path) => `--with=${path}`));
  if (startCopy && additions.length > 0) files.push(`--start-from=${startCopy}`);
  return process.stdout.isTTY ? `To see why, run: conjure explain ${files.map(quoted).join(" ")}` : undefined;
}

/** The command line of `scripts/random-specs lns`. */
import process from "node:process";
import { Command } from "commander";
import { optimisingCase, tryNeighbourhoodSearch } from "./lns-trial.ts";

const options = new Command("random-specs lns")
  .description("Improves random specifications by neighbourhood search, against the evaluator and brute force.")
  .option("--count <n>", "how many specifications", Number, 1000)
  .option("--seed <n>", "the seed of the first", Number, 0)
  .parse().opts();
const counts: Record<string, number> = { improved: 0, agreed: 0, skipped: 0, failed: 0 };

for (let seed = options.seed; seed < options.seed + options.count; seed++) {
  const { specification, parameters } = optimisingCase(seed);
  const verdict = tryNeighbourhoodSearch(specification, parameters, seed);
  counts[verdict in counts ? verdict : "failed"]++;
  if (!(verdict in counts)) console.log(`$ seed ${seed}: ${verdict}\n${specification}$ parameters\n${parameters}\n`);
}
console.log(Object.entries(counts).map(([name, count]) => `${count} ${name}`).join(", "));
process.exitCode = Number(counts.failed > 0);

/** The command line of `scripts/random-specs large-numbers`. */
import process from "node:process";
import { Command, Option } from "commander";
import { BACKENDS, chooseRoute } from "../../src/ts/solvers/route.ts";
import { largeCase, tryLargeCase } from "./large-numbers.ts";

const PROGRESS_EVERY = 250;

const options = new Command("random-specs large-numbers")
  .description("Solves random specifications with constants beyond 2^31, and compares the answers with brute force.")
  .option("--count <n>", "how many specifications", Number, 1000)
  .option("--seed <n>", "the seed of the first", Number, 0)
  .option("--seconds <n>", "how long the solver has for each", Number, 1)
  .option("--solver <name>", "as for `conjure solve`")
  .option("--solver-options <words>", "as for `conjure solve`")
  .addOption(new Option("--backend <name>", "as for `conjure solve`").choices(BACKENDS).default("embedded"))
  .parse().opts();
const { backend, solver, solverOptions = "" } = options;
const route = chooseRoute({ backend, solver, savilerowOptions: [], solverOptions: [solverOptions], threads: 1 });
const counts: Record<string, number> = { "agreed": 0, "failed": 0, "too large": 0, "too slow": 0 };

for (let seed = options.seed; seed < options.seed + options.count; seed++) {
  const trial = largeCase(seed);
  const verdict = await tryLargeCase(trial, route, options.seconds);
  counts[verdict in counts ? verdict : "failed"]++;
  if ((seed + 1 - options.seed) % PROGRESS_EVERY === 0) console.error(`$ ${JSON.stringify(counts)}`);
  if (verdict === "agreed") continue;
  console.log(`seed ${seed}: ${verdict}`.replace(/^/gm, "$ "));
  if (!(verdict in counts)) console.log(trial.specification);
}
route.close();
console.log(`${route.description}: ${Object.entries(counts).map(([name, count]) => `${count} ${name}`).join(", ")}`);
process.exitCode = Number(counts.failed > 0);

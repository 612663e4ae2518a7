/** The command line of `scripts/random-specs`. */
import { readFileSync } from "node:fs";
import process from "node:process";
import { Command, Option } from "commander";
import { BACKENDS, chooseRoute } from "../../src/ts/solvers/route.ts";
import { type Attempt, parseCase, printCase, trySeed } from "./campaign.ts";
import { runTrial } from "./trial.ts";

const PROGRESS_EVERY = 500;

const command = new Command("random-specs")
  .description("Solves random specifications through their models, and compares the solutions with brute force.")
  .argument("[cases...]", "files to try instead, as this command prints them")
  .option("--count <n>", "how many specifications", Number, 1000)
  .option("--seed <n>", "the seed of the first", Number, 0)
  .option("--failures <n>", "stop after this many", Number, 1)
  .option("--solver <name>", "as for `conjure solve`", "gecode")
  .addOption(new Option("--backend <name>", "as for `conjure solve`").choices(BACKENDS).default("auto"))
  .option("--no-shrink", "print a failing specification as it was made")
  .option("--models", "print the model of each failure")
  .parse();
const options = command.opts();
const route = chooseRoute({
  backend: options.backend,
  solver: options.solver,
  savilerowOptions: [],
  solverOptions: [],
});
const counts = { "agreed": 0, "failed": 0, "too large": 0, "too slow": 0 };

function record({ trial, result }: Attempt): void {
  counts[result.status]++;
  if (result.status === "agreed") return;
  if (result.status !== "failed") return console.log(`$ seed ${trial.seed} is ${result.status}: ${result.detail}\n`);
  const comment = `${result.kind}: ${result.detail}`.replace(/^/gm, "$ ");
  console.log(`${comment}\n${printCase(trial)}${options.models ? result.model?.replace(/^\$.*\n?/gm, "") ?? "" : ""}`);
}

for (const path of command.args) {
  const trial = parseCase(readFileSync(path, "utf8"));
  record({ trial, result: await runTrial(trial, route) });
}
for (let i = 0; command.args.length === 0 && i < options.count && counts.failed < options.failures; i++) {
  record(await trySeed(options.seed + i, route, options.shrink));
  if ((i + 1) % PROGRESS_EVERY === 0) console.error(`$ ${i + 1} tried`);
}
route.close();
console.log(
  `${route.description}: ${Object.entries(counts).map(([status, count]) => `${count} ${status}`).join(", ")}`,
);
process.exitCode = Number(counts.failed > 0);

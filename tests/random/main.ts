/** The command line of `scripts/random-specs`. */
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { Command, Option } from "commander";
import { BACKENDS, chooseRoute } from "../../src/ts/solvers/route.ts";
import { type Attempt, parseCase, printCase } from "./campaign.ts";
import { runTrial } from "./trial.ts";
import type { Orders } from "./worker.ts";

const PROGRESS_EVERY = 500;
const LONGEST_SILENCE_MS = 30_000;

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
const request = { backend: options.backend, solver: options.solver, savilerowOptions: [], solverOptions: [] };
const route = chooseRoute(request);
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
let next = options.seed;
const end = options.seed + (command.args.length === 0 ? options.count : 0);
const goesOn = () => next < end && counts.failed < options.failures;

/** Runs a worker from the next seed on, until it is done or gets stuck on one. */
async function runWorker(): Promise<void> {
  const orders: Orders = { route: request, first: next, end, shrinks: options.shrink };
  const worker = fork(join(import.meta.dirname, "worker.ts"), [JSON.stringify(orders)]);
  const watchdog = setTimeout(() => worker.kill("SIGKILL"), LONGEST_SILENCE_MS);
  worker.on("message", (message: Attempt | "alive") => {
    watchdog.refresh();
    if (message === "alive" || !goesOn()) return;
    record(message);
    if ((++next - options.seed) % PROGRESS_EVERY === 0) console.error(`$ ${next - options.seed} tried`);
    if (counts.failed >= options.failures) worker.kill("SIGKILL");
  });
  await once(worker, "close");
  clearTimeout(watchdog);
  if (!goesOn()) return;
  counts[worker.killed ? "too slow" : "failed"]++;
  console.log(
    `$ seed ${next++} ${worker.killed ? "is too slow: it was stopped before solving" : "ended its process"}\n`,
  );
}

while (goesOn()) await runWorker();
route.close();
console.log(
  `${route.description}: ${Object.entries(counts).map(([status, count]) => `${count} ${status}`).join(", ")}`,
);
process.exitCode = Number(counts.failed > 0);

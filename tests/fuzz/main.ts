/** Runs the fuzzer in a child process, so that a hang or a crash of the runtime is caught too. */
import { spawn } from "node:child_process";
import { mkdtempSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { accepts, mutation, readers } from "./readers.ts";

const USAGE = `Usage: scripts/fuzz-readers [--minutes=15] [--from=0]

Feeds mutated files to each reader in turn, numbering the cases from --from. A case that crashes a reader, hangs it or
takes too much memory is saved, and the exit code is then 1.`;
const PATIENCE_MS = 30_000;
const MOST_MEMORY = 2 * 2 ** 30;
/** A fresh process now and then keeps the memory of earlier cases from counting against later ones. */
const CASES_PER_PROCESS = 20_000;

const { values } = parseArgs({
  options: {
    minutes: { type: "string", default: "15" },
    from: { type: "string", default: "0" },
    child: { type: "boolean" },
    help: { type: "boolean" },
  },
});
const all = readers();
const readerOf = (seed: number) => all[seed % all.length];

/** Announces each case before trying it. */
function tryCases(from: number): void {
  for (let seed = from; seed < from + CASES_PER_PROCESS; seed++) {
    writeSync(1, `${seed}\n`);
    accepts(readerOf(seed), mutation(readerOf(seed), seed));
    if (seed % 100 === 0 && process.memoryUsage.rss() > MOST_MEMORY) throw new Error("too much memory is in use");
  }
}

async function supervise(from: number, deadline: number): Promise<{ last: number; failed: boolean }> {
  const child = spawn(process.execPath, [import.meta.filename, "--child", `--from=${from}`], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = new Promise((resolve) => child.on("close", resolve));
  const watchdog = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
  let [last, isTimeUp] = [from, false];
  for await (const line of createInterface(child.stdout)) {
    last = Number(line);
    watchdog.refresh();
    if (!isTimeUp && Date.now() > deadline) isTimeUp = child.kill();
  }
  const code = await ended;
  clearTimeout(watchdog);
  return { last, failed: code !== 0 && !isTimeUp };
}

async function campaign(from: number, minutes: number): Promise<number> {
  let [next, failures] = [from, 0];
  for (const deadline = Date.now() + minutes * 60_000; Date.now() < deadline;) {
    const { last, failed } = await supervise(next, deadline);
    next = last + 1;
    if (!failed) continue;
    failures++;
    const path = join(mkdtempSync(join(tmpdir(), "conjure-fuzz-")), `case-${last}`);
    writeFileSync(path, mutation(readerOf(last), last));
    console.log(`FAILED ${readerOf(last).name}: ${path}`);
  }
  console.log(`${next - from} cases, ${failures} failed`);
  return failures === 0 ? 0 : 1;
}

if (values.help) console.log(USAGE);
else if (values.child) tryCases(Number(values.from));
else process.exitCode = await campaign(Number(values.from), Number(values.minutes));

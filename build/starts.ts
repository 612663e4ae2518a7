/** Runs the commonest commands on an example, in an executable that records the functions that they call. */
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { OUT, ROOT } from "./files.ts";

const FOLDER = join(OUT, "starts");
const EXAMPLE = join(ROOT, "examples/tour");

/** The most important first. */
const COMMANDS = [
  ["modelling", "-ac", `${EXAMPLE}.essence`, "-o", "."],
  ["translate-parameter", "--eprime=model000001.eprime", `--essence-param=${EXAMPLE}.param`, "--eprime-param=p"],
];

/** Gives Bun's order files, by their paths from `build/out`. */
export function recordStarts(buildRecorder: (path: string) => void): string[] {
  const recorder = join(FOLDER, "recorder");
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  buildRecorder(recorder);
  const orders = COMMANDS.map((words) => {
    const order = `${words[0]}.order`;
    execFileSync(recorder, words, { cwd: FOLDER, env: { BUN_AOT_ORDER_OUT: order } });
    return `starts/${order}`;
  });
  rmSync(recorder);
  return orders;
}

/** What the tests of solvers share: jobs made from Essence' text, stand-in programs, and a PATH of their own. */
import { Buffer } from "node:buffer";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { afterEach, beforeEach, test } from "bun:test";
import { findProgram } from "../../src/ts/solvers/programs.ts";
import { chooseRoute, type Outcome, type Route, type RouteRequest, type SolveJob } from "../../src/ts/solvers/route.ts";

/** Pigeons that may stay outside. Solutions come at once, but the proof that one has to takes years. */
export const HARD_OPTIMISATION = `
  find x: matrix indexed by [int(1..24)] of int(0..23)
  branching on [x]
  maximising sum([toInt(x[i] > 0) | i: int(1..24)])
  such that forAll i, j: int(1..24) . i < j -> (x[i] = 0 \\/ x[i] != x[j])`;

export const ENDLESS = "find x: matrix indexed by [int(1..12)] of int(0..9) such that true";

/** A test that is skipped, and says why, unless all of the programs are installed. */
export function testWith(programs: string[], name: string, body: () => Promise<void>): void {
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0) test(name, body);
  else test.skip(`${name} (needs ${missing.join(", ")})`, body);
}

/** A fresh directory for each test. The environment is put back afterwards. */
export class Sandbox {
  directory = "";

  constructor() {
    const { PATH, CONJURE_SAVILEROW = "" } = process.env;
    beforeEach(() => {
      this.directory = mkdtempSync(join(tmpdir(), "solvers é '"));
      mkdirSync(this.path("bin"));
      mkdirSync(this.path("out"));
    });
    afterEach(() => {
      Object.assign(process.env, { PATH, CONJURE_SAVILEROW });
      rmSync(this.directory, { recursive: true });
    });
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  /** Installs a shell script, in which `$here` is the sandbox. */
  program(name: string, script = ""): string {
    const path = this.path(`bin/${name}`);
    writeFileSync(path, `#!/bin/sh\nhere="\${0%/bin/*}"\n${script}\n`, { mode: 0o755 });
    return path;
  }

  /** Hides every program but the sandbox's own and a few tools for their scripts. */
  isolate(): void {
    for (const tool of ["cat", "cp", "sleep", "yes"]) symlinkSync(findProgram(tool)!, this.path(`bin/${tool}`));
    Object.assign(process.env, { PATH: this.path("bin"), CONJURE_SAVILEROW: "" });
  }

  job(model: string, settings: Partial<SolveJob> = {}): SolveJob {
    return {
      model: { name: "model.eprime", bytes: Buffer.from(`language ESSENCE' 1.0\n${model}\n`) },
      solutions: "all",
      optimising: /imising/.test(model),
      searchControl: /branching on/.test(model),
      stem: this.path("out/run"),
      ...settings,
    };
  }
}

export function route(request: Partial<RouteRequest> = {}): Route {
  return chooseRoute({ backend: "auto", savilerowOptions: [], solverOptions: [], ...request });
}

export interface Result extends Outcome {
  /** Each as `x=1 y=2`. */
  readonly solutions: string[];
}

/** Runs a job to its end, or stops it once `stopAfter` solutions have come. */
export async function collect(route: Route, job: SolveJob, stopAfter?: number): Promise<Result> {
  const controller = new AbortController();
  const stream = route.solve({ signal: controller.signal, ...job });
  const solutions: string[] = [];
  for (let step = await stream.next();; step = await stream.next()) {
    if (step.done) return { ...step.value, solutions };
    const lettings = Buffer.from(step.value).toString().matchAll(/^letting (\w+) be (.*?) *$/gm);
    solutions.push(Array.from(lettings, ([, name, value]) => `${name}=${value}`).sort().join(" "));
    if (solutions.length === stopAfter) controller.abort();
  }
}

export async function eventually(condition: () => boolean): Promise<void> {
  while (!condition()) await setTimeout(20);
}

/** A process that has ended but that nobody has waited for does not count. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

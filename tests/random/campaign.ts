/** Tries the specification of a seed, and makes it as small as it can be if it fails. */
import { Core } from "../../src/ts/core/core.ts";
import type { Route } from "../../src/ts/solvers/route.ts";
import { render, simplifications } from "./phrase.ts";
import { type Instance, SpecificationMaker } from "./specification.ts";
import { type Result, runTrial, STRATEGIES, type Trial } from "./trial.ts";

export interface Attempt {
  readonly trial: Trial;
  readonly result: Result;
}

const MOST_SHRINKING_TRIALS = 400;

export async function trySeed(seed: number, route: Route, shrinks = true): Promise<Attempt> {
  const core = new Core();
  const instance = new SpecificationMaker(seed, core).complete();
  core.close();
  const { specification, parameters } = instance;
  const trial = {
    specification: render(specification),
    parameters,
    strategy: STRATEGIES[seed % STRATEGIES.length],
    seed,
  };
  const attempt = { trial, result: await runTrial(trial, route) };
  return shrinks && attempt.result.status === "failed"
    ? shrink(instance, attempt, attempt.result.kind, route)
    : attempt;
}

async function shrink({ specification }: Instance, attempt: Attempt, kind: string, route: Route): Promise<Attempt> {
  const stillFails = async (change: Partial<Trial>): Promise<boolean> => {
    const trial = { ...attempt.trial, ...change };
    const result = await runTrial(trial, route);
    if (result.status !== "failed" || result.kind !== kind) return false;
    attempt = { trial, result };
    return true;
  };
  if (!await stillFails({ strategy: "compact" })) await stillFails({ strategy: "uniform" });
  const tried = new Set<string>();
  for (let shrunk = true; shrunk;) {
    shrunk = false;
    for (const simpler of simplifications(specification)) {
      const text = render(simpler);
      if (text.length >= attempt.trial.specification.length || tried.has(text)) continue;
      if (tried.add(text).size > MOST_SHRINKING_TRIALS) break;
      if (!await stillFails({ specification: text })) continue;
      [specification, shrunk] = [simpler, true];
      break;
    }
  }
  return attempt;
}

/** The trial as one text, which `parseCase` reads back: a file for `tests/fixtures/random`. */
export function printCase({ specification, parameters, strategy, seed }: Trial): string {
  return `$ strategy: ${strategy} ${seed}\n${specification}${parameters && `$ parameters\n${parameters}\n`}`;
}

export function parseCase(text: string): Trial {
  const [, strategy, seed] = /^\$ strategy: (\w+) (\d+)/m.exec(text) ?? [, "compact", 0];
  const [specification, parameters = ""] = text.replace(/^\$ (?!parameters).*\n/gm, "").split("$ parameters\n");
  return { specification, parameters, strategy: strategy as Trial["strategy"], seed: Number(seed) };
}

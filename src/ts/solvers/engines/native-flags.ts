/** The commonest flags of `fzn-chuffed` and `fzn-cp-sat`, in the words of the embedded solvers that stand in for them. */
import type { EngineId } from "./abilities.ts";

/** What a flag and its number become. */
type Spelling = (value: string) => readonly string[] | { readonly threads: number };

const seed: Spelling = (value) => [`random_seed=${value}`];
const threads: Spelling = (value) => ({ threads: Number(value) });

const SPELLINGS: Readonly<Partial<Record<EngineId, ReadonlyMap<string, Spelling>>>> = {
  "chuffed": new Map<string, Spelling>([
    ["--rnd-seed", (value) => ["-r", value]],
    ["--time-out", (value) => ["-t", value]],
  ]),
  "or-tools": new Map<string, Spelling>([
    ["--time_limit", (value) => Number(value) > 0 ? [`max_time_in_seconds=${value}`] : []],
    ["-t", (value) => Number(value) > 0 ? [`max_time_in_seconds=${Number(value) / 1000}`] : []],
    ["--fz_seed", seed],
    ["--cp_random_seed", seed],
    ["-r", seed],
    ["--threads", threads],
    ["-p", threads],
  ]),
};

/** Any other word is left for the engine to take or refuse. As in those programs, 0 threads or seconds sets nothing. */
export function embeddedOptions(engine: EngineId, words: readonly string[]): { options: string[]; threads?: number } {
  const result: { options: string[]; threads?: number } = { options: [] };
  for (let i = 0; i < words.length; i++) {
    const [flag, joined] = words[i].split(/=(.*)/);
    const [spell, value = ""] = [SPELLINGS[engine]?.get(flag), joined ?? words[i + 1]];
    if (!spell || !(spell === threads ? /^\d+$/ : /^\d+(\.\d+)?$/).test(value)) {
      result.options.push(words[i]);
      continue;
    }
    if (joined === undefined) i++;
    const spelt = spell(value);
    if ("threads" in spelt) result.threads = spelt.threads || undefined;
    else result.options.push(...spelt);
  }
  return result;
}

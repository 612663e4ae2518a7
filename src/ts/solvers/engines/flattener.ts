/** An engine that only flattens, for the target that is its one option. */
import { decodeText } from "../../formats/text.ts";
import { type FlatTarget, runFlattener } from "../../pipeline/flatten.ts";
import { flatOptions } from "../flatzinc.ts";
import type { Outcome } from "../route.ts";
import type { EngineJob } from "./engine.ts";

export interface FlatOutcome extends Outcome {
  readonly flattened: { readonly reply: Uint8Array; readonly optimising: boolean; readonly maximising: boolean };
}

export function run(job: EngineJob): Promise<FlatOutcome> {
  const target = job.options[0] as FlatTarget;
  const { core: _, ...flat } = runFlattener(
    "flattenModel",
    decodeText(job.model),
    job.parameters,
    target,
    flatOptions(job),
  );
  return Promise.resolve({ status: "complete", statistics: {}, flattened: { ...flat, reply: flat.reply.buffer } });
}

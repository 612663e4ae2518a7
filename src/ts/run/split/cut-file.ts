/** The file that says how a search was cut. It lies with the results of the parts, in a directory beside the whole's. */
import { join } from "node:path";
import { userError } from "../../errors.ts";
import { parseStored, readIfPresent, writeWhole } from "../files.ts";
import type { Part } from "../plan.ts";

const FILE = "cut.json";
const FORMAT = "conjure-cut";
const VERSION = 1;

export interface Piece extends Pick<Part, "name" | "conditions"> {
  /** Decides its shard. It stays the same when other parts are cut again, so shards need not start together. */
  readonly slot: number;
}

export interface Cut {
  /** Tells this cut from an earlier one in the same place. It stays the same when a part is cut again. */
  readonly id: string;
  readonly instance: string;
  /** The N of `--split=N`. */
  readonly asked: number;
  /** They are disjoint, and cover the search. */
  readonly parts: readonly Piece[];
}

export function readCut(directory: string): Cut | undefined {
  const path = join(directory, FILE);
  const cut = parseStored(readIfPresent(path)?.toString()) as Cut & { format: string; version: number } | undefined;
  if (cut?.format !== FORMAT) return undefined;
  if (cut.version !== VERSION) throw userError(`${path} is in version ${cut.version} of the format, not ${VERSION}`);
  return cut;
}

export function writeCut(directory: string, cut: Cut): void {
  writeWhole(join(directory, FILE), `${JSON.stringify({ format: FORMAT, version: VERSION, ...cut }, null, 1)}\n`);
}

/** Writes Essence or Essence' text in an output format. */
import { guardingStack } from "../errors.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import type { Source } from "../syntax/source.ts";
import { writeBinary } from "./binary.ts";
import { printStored, trailerOf } from "./stored-tree.ts";
import { writeTreeJson } from "./tree-json.ts";

export type OutputFormat = "plain" | "binary" | "json" | "astjson" | "jsonstream" | "minizinc";

export function writeTree(source: Source, format: OutputFormat, lineWidth: number): Uint8Array {
  const parsed = parseOrThrow(source);
  const tree = { ...parsed, trailer: trailerOf(source, parsed) };
  return guardingStack(source.name, () => {
    if (format === "binary") return writeBinary(tree);
    return new TextEncoder().encode(format.includes("json") ? writeTreeJson(tree) : printStored(tree, lineWidth));
  });
}

/** `conjure diff`: what two files say differently. */
import { printJson } from "../../formats/json.ts";
import { readSource } from "../../formats/read.ts";
import { isJson } from "../../formats/recognise.ts";
import { isLargeData, pruneData } from "../../pipeline/large-data.ts";
import { readInput } from "../../run/files.ts";
import { counted, type Log } from "../../run/log.ts";
import { parseOrThrow } from "../../syntax/parser.ts";
import type { Source } from "../../syntax/source.ts";
import { diff, type Difference } from "../../tools/diff.ts";
import { lettingsOfJson } from "../../tools/json-values.ts";
import type { Run } from "../command.ts";

const MOST_SHOWN = 100;

function marked(sign: string, text: string | undefined): string[] {
  return text?.split("\n").map((line) => `${sign} ${line}`) ?? [];
}

function describe(paths: readonly string[], differences: readonly Difference[]): string {
  const lines = differences.slice(0, MOST_SHOWN)
    .flatMap(({ at, first, second }) => [`@ ${at}`, ...marked("-", first), ...marked("+", second)]);
  if (differences.length > MOST_SHOWN) {
    lines.push(`... and ${counted(differences.length - MOST_SHOWN, "more difference")}`);
  }
  return [`--- ${paths[0]}`, `+++ ${paths[1]}`, ...lines, ""].join("\n");
}

function compare(sources: readonly Source[], lineWidth: number, log: Log): Difference[] {
  const guessed = new Set<string>();
  const areJson = sources.map((source) => isJson(source.text));
  const typed = (i: number) => areJson[i] ? undefined : parseOrThrow(sources[i]);
  const texts = sources.map((source, i) =>
    areJson[i] ? lettingsOfJson(source, typed(1 - i), (name) => guessed.add(name)) : source
  );
  for (const name of guessed) {
    log.warn(
      `the pairs in \`${name}\` are taken for a function, so their order does not count`,
      "JSON does not say what kind a value is; compare with a file in Essence to be sure",
    );
  }
  const pruned = texts.every(isLargeData) ? pruneData(texts[0], texts[1]) : undefined;
  const [first, second] = pruned?.trees ?? texts.map(parseOrThrow);
  return diff(first, second, lineWidth, pruned?.disagreements);
}

export const run: Run<"diff"> = (paths, { outputFormat, lineWidth }, log) => {
  const differences = compare(paths.map((path) => readSource(readInput(path))), Math.max(1, lineWidth - 2), log);
  if (outputFormat === "binary" || outputFormat === "minizinc") {
    log.warn(`differences have no ${outputFormat} form, so they are shown as text`);
  }
  if (outputFormat.includes("json")) {
    log.write(printJson(differences, outputFormat === "jsonstream" ? Infinity : lineWidth));
  } else if (differences.length > 0) log.write(describe(paths, differences));
  return differences.length > 0 ? 1 : 0;
};

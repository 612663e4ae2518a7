/** `conjure diff`: what two files say differently. */
import { printJson } from "../../formats/json.ts";
import { readSource } from "../../formats/read.ts";
import { isJson } from "../../formats/recognise.ts";
import { readInput } from "../../run/files.ts";
import { counted } from "../../run/log.ts";
import { parseOrThrow } from "../../syntax/parser.ts";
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

export const run: Run<"diff"> = (paths, { outputFormat, lineWidth }, log) => {
  const sources = paths.map((path) => readSource(readInput(path)));
  const typed = sources.map((source) => isJson(source.text) ? undefined : parseOrThrow(source));
  const [first, second] = sources.map((source, i) => typed[i] ?? parseOrThrow(lettingsOfJson(source, typed[1 - i])));
  const differences = diff(first, second, Math.max(1, lineWidth - 2));
  if (outputFormat === "binary" || outputFormat === "minizinc") {
    log.warn(`differences have no ${outputFormat} form, so they are shown as text`);
  }
  if (outputFormat.includes("json")) {
    log.write(printJson(differences, outputFormat === "jsonstream" ? Infinity : lineWidth));
  } else if (differences.length > 0) log.write(describe(paths, differences));
  return differences.length > 0 ? 1 : 0;
};

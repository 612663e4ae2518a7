/** `conjure translate-parameter`. */
import { Buffer } from "node:buffer";
import { compileCore } from "../../core/module.ts";
import { userError } from "../../errors.ts";
import { Model } from "../../pipeline/model.ts";
import { openInput, parameterFiles, readInput, withoutExtension, writeWhole } from "../../run/files.ts";
import { counted } from "../../run/log.ts";
import { instancesOf, readParameters } from "../../run/tables.ts";
import type { Run } from "../command.ts";
import type { Options } from "../table/commands.ts";

/** The core writes Essence' directly. Any other form goes through the tree, which is far slower. */
async function formatter({ outputFormat, lineWidth }: Options<"translate-parameter">) {
  if (outputFormat === "plain") return (_: string, pieces: Uint8Array[]) => pieces;
  const { writeTree } = await import("../../pipeline/write-tree.ts");
  return (name: string, pieces: Uint8Array[]) =>
    writeTree({ name, text: Buffer.concat(pieces).toString() }, outputFormat, lineWidth);
}

/** Each file's target, with the file. */
function targetsOf(
  operands: readonly string[],
  { essenceParam, eprimeParam, tables }: Options<"translate-parameter">,
): Map<string, string> {
  const files = parameterFiles(essenceParam === undefined ? operands : [essenceParam, ...operands]);
  const paths = new Set(instancesOf(files, tables));
  if (paths.size === 0) {
    throw userError("no parameter file is named", undefined, "pass --essence-param=FILE, or list files or a directory");
  }
  if (paths.size > 1 && eprimeParam !== undefined) {
    throw userError(
      `--eprime-param names one file, but there are ${paths.size} to translate`,
      undefined,
      "without it, each x.param gives x.eprime-param",
    );
  }
  const targets = new Map<string, string>();
  for (const path of paths) {
    const target = eprimeParam ?? `${withoutExtension(path)}.eprime-param`;
    const clash = target === path ? path : targets.get(target);
    if (clash) {
      throw userError(`translating ${path} would overwrite ${target === path ? "it" : `the translation of ${clash}`}`);
    }
    targets.set(target, path);
  }
  return targets;
}

export const run: Run<"translate-parameter"> = async (operands, options, log) => {
  const targets = targetsOf(operands, options);
  await compileCore("values");
  const model = new Model(readInput(options.eprime));
  const format = await formatter(options);
  const failures: number[] = [];
  for (const [target, path] of targets) {
    try {
      const parameters = await readParameters(model.problem.specification, path, options.tables, log, openInput);
      const { pieces, warnings } = model.translateInPieces(parameters, options.lineWidth);
      log.report(warnings);
      writeWhole(target, format(target, pieces));
      log.say(`Wrote ${target}`, "logfollow");
    } catch (error) {
      failures.push(log.failure(error));
      if (targets.size > 1) log.warn(`${path} was not translated`);
    }
  }
  if (targets.size > 1) log.say(`Translated ${targets.size - failures.length} of ${counted(targets.size, "file")}.`);
  return failures.includes(1) ? 1 : failures[0];
};

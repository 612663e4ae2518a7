/** What `--with` and `--start-from` mean to each command that has them. Loaded only if one is used. */
import { dirname, join, resolve, sep } from "node:path";
import type { Specification } from "../check/mod.ts";
import { compileCore } from "../core/module.ts";
import { digestOf } from "../digest.ts";
import { UserError, userError } from "../errors.ts";
import { readSource } from "../formats/read.ts";
import { Problem } from "../pipeline/problem.ts";
import { extend, instanceOf, withoutSupplied } from "../planning/extension.ts";
import { refuseUnplannable } from "../planning/replan.ts";
import { holdInput, makeDirectory, readInput, writeWhole } from "../run/files.ts";
import { Log } from "../run/log.ts";
import { copyStem } from "../run/names.ts";
import { readParameters, readSolution } from "../run/tables.ts";
import type { InputFile } from "../syntax/source.ts";
import type { Options } from "./table/commands.ts";

interface Flags {
  readonly with: readonly string[];
  readonly startFrom?: string;
  readonly tables: readonly string[];
}

/** For a first look at the parameters, whose warnings are given when they are read in earnest. */
const QUIET = new Log("lognone", "text");
/** Enough hexadecimal digits to tell the starts of one directory apart. */
const DIGEST_SHOWN = 12;

export async function loadExtended(
  base: Specification,
  parameterPath: string | undefined,
  flags: Flags,
  log: Log,
): Promise<Specification> {
  await compileCore("values");
  const additions = flags.with.map((path) => readSource(readInput(path)));
  const hasStart = flags.startFrom !== undefined;
  let specification: Specification;
  try {
    specification = extend(base, additions, hasStart);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    specification = extend(base, additions, hasStart, await readParameters(base, parameterPath, flags.tables, QUIET));
  }
  log.report(specification.warnings.filter(({ span }) => span && span.start > base.source.text.length));
  return specification;
}

export function ownParameters(
  specification: Specification,
  path: string | undefined,
  { tables }: Flags,
  log = QUIET,
): Promise<InputFile | undefined> {
  return readParameters(withoutSupplied(specification), path, tables, log);
}

/** A plan in any format, as a file of values. It may have been made for other data. */
export async function planAt(
  path: string,
  specification: Specification,
  parameters: InputFile | undefined,
  log: Log,
): Promise<InputFile> {
  const problem = new Problem(withoutSupplied(specification));
  try {
    problem.setParameters(parameters);
    const { bytes } = await readSolution(problem, path, log, "spelling");
    return { name: path, bytes };
  } finally {
    problem.core.close();
  }
}

/** The start is no more than the values of `old_NAME` here. */
export async function loadForExplaining(
  base: Specification,
  parameterPath: string | undefined,
  flags: Flags,
  log: Log,
): Promise<{ specification: Specification; parameters?: InputFile }> {
  const specification = await loadExtended(base, parameterPath, flags, log);
  const own = await ownParameters(specification, parameterPath, flags, log);
  const start = flags.startFrom === undefined ? undefined : await planAt(flags.startFrom, specification, own, log);
  const { parameters, namesStart, warnings } = instanceOf(specification, own, start);
  log.report(warnings);
  if (start && !namesStart) log.warn("the start plays no part, since no file for --with names an old_NAME");
  return { specification, parameters };
}

/**
 * For `solve`. The start is copied into the output directory, since it is often an earlier result of the same command,
 * which the run replaces.
 */
export async function loadForSolving(
  base: Specification,
  parameterPaths: readonly string[],
  options: Options<"solve">,
  log: Log,
): Promise<{ specification: Specification; startCopy?: string }> {
  const { startFrom, outputDirectory } = options;
  refuseUnplannable(startFrom !== undefined, options);
  if (options.with.length > 0 && options.useExistingModels.length > 0) {
    throw userError("--with cannot add to a model that exists", undefined, "leave out --use-existing-models");
  }
  const specification = await loadExtended(base, parameterPaths[0], options, log);
  if (options.split !== undefined && (startFrom !== undefined || withoutSupplied(specification) !== specification)) {
    throw userError("--split takes no start, and no statements that name the members of given types");
  }
  if (startFrom === undefined) return { specification };
  const parameters = await ownParameters(specification, parameterPaths[0], options);
  const start = await planAt(startFrom, specification, parameters, log);
  // A mistake in it must be met before any result is replaced.
  instanceOf(specification, parameters, start);
  const startCopy = join(outputDirectory, "starts", `${digestOf(start.bytes).slice(0, DIGEST_SHOWN)}.start`);
  if (!options.writeFiles) {
    holdInput(startCopy, start);
    return { specification, startCopy };
  }
  makeDirectory(dirname(startCopy));
  writeWhole(startCopy, start.bytes);
  const stems = (parameterPaths.length > 0 ? parameterPaths : [undefined]).map((path) =>
    copyStem(base.source.name, path)
  );
  const isResult = [...stems.map((stem) => `${resolve(stem)}.solution`), resolve(outputDirectory) + sep]
    .some((prefix) => resolve(startFrom).startsWith(prefix));
  if (isResult) log.say(`This run may replace ${startFrom}. Its values are kept in ${startCopy}`);
  return { specification, startCopy };
}

/** Puts a specification's models in the output directory, or finds those that are already there. */
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readAsset } from "../assets.ts";
import type { Specification } from "../check/mod.ts";
import { digestOf } from "../digest.ts";
import { userError } from "../errors.ts";
import type { OutputFormat } from "../pipeline/write-tree.ts";
import { letterOf } from "../modelling/answerer.ts";
import { writeChoiceLog } from "../modelling/choice-log.ts";
import { type GeneratedModel, generateModels } from "../modelling/models.ts";
import type { ModellingOptions } from "../modelling/options.ts";
import { strategiesOf } from "../modelling/slots.ts";
import type { InputFile } from "../syntax/source.ts";
import { readInput } from "./files.ts";
import { isIntact, Journal, journalNames, readJournal, reusableFiles } from "./journal.ts";
import { serial } from "./names.ts";

export interface ModelFileRequest {
  readonly directory: string;
  readonly numberingStart: number;
  readonly smartFilenames: boolean;
  readonly format: OutputFormat;
  readonly options: ModellingOptions;
  /** When models that are already there will do: never, if making them again would give the same, or always. */
  readonly reuse: "never" | "same" | "always";
  /** If false, the models are only made. */
  readonly writes?: boolean;
  /** Sees each new model once it is written. Returning false makes it the last. */
  onModel(file: InputFile, model: GeneratedModel): boolean;
}

/** Leaves room in a file name for the parameter file's name and the endings. */
const LONGEST_SMART_NAME = 120;

function smartName({ answerNumbers }: GeneratedModel): string {
  const name = ["model", ...answerNumbers].join("_");
  return name.length <= LONGEST_SMART_NAME ? name : `${name.slice(0, LONGEST_SMART_NAME - 17)}_${digestOf(name)}`;
}

function isRepeatable(options: ModellingOptions): boolean {
  const letters = [options.strategyQ ?? "f", ...Object.values(strategiesOf(options))].map(letterOf);
  return !letters.includes("i") && (options.seed !== undefined || !letters.includes("r"));
}

function keyOf({ source }: Specification, { smartFilenames, format, options }: ModelFileRequest): string {
  const build = Buffer.from(readAsset("build-id.txt")).toString();
  return digestOf(JSON.stringify([build, source.text, smartFilenames, format, options]));
}

/** Results would mislead once the model that they are named after is another one. */
function discardOrphanedResults(directory: string): void {
  const intact = new Map<string, boolean>();
  for (const name of journalNames(directory)) {
    const model = readJournal(directory, name)?.model;
    if (!model) continue;
    if (!intact.has(String(model))) intact.set(String(model), isIntact(directory, model));
    if (!intact.get(String(model))) Journal.discard(directory, name);
  }
}

async function encode(name: string, text: string, { format, options }: ModelFileRequest): Promise<Uint8Array> {
  if (format === "plain") return Buffer.from(text);
  const { writeTree } = await import("../pipeline/write-tree.ts");
  return writeTree({ name, text }, format, options.lineWidth ?? 120);
}

async function writeModels(
  specification: Specification,
  request: ModelFileRequest,
  journal: Journal | undefined,
  key: string,
): Promise<void> {
  let number = request.numberingStart;
  for (const model of generateModels(specification, request.options)) {
    const stem = request.smartFilenames ? smartName(model) : `model${serial(number)}`;
    const name = join(request.directory, `${stem}.eprime`);
    const bytes = await encode(name, model.text, request);
    // The earlier models stay if no new one can be made.
    if (number++ === request.numberingStart) journal?.begin({ key });
    journal?.write(`${stem}.eprime`, bytes);
    if (request.options.logChoices) journal?.write(`${stem}.choices.json`, writeChoiceLog(model.choices));
    if (!request.onModel({ name, bytes }, model)) return;
  }
  journal?.markComplete();
}

/** Gives the models that were reused, or nothing if new ones were made. */
export async function provideModels(
  specification: Specification,
  request: ModelFileRequest,
): Promise<InputFile[] | undefined> {
  const { directory, reuse, options } = request;
  const name = `models-from-${request.numberingStart}`;
  const key = keyOf(specification, request);
  if (request.writes === false) return void await writeModels(specification, request, undefined, key);
  const journal = await Journal.open(directory, name);
  try {
    const wanted = !options.trace && (reuse === "always" || reuse === "same" && isRepeatable(options));
    const files = wanted ? reusableFiles(directory, name, key) : undefined;
    if (files) return files.filter((file) => file.endsWith(".eprime")).map((file) => readInput(join(directory, file)));
    await writeModels(specification, request, journal, key);
    discardOrphanedResults(directory);
    return undefined;
  } finally {
    journal.close();
  }
}

export function existingModel(directory: string, name: string): InputFile {
  const path = [join(directory, name), name].find((path) => existsSync(path));
  if (path) return readInput(path);
  throw userError(
    `there is no model ${name} in ${directory}`,
    undefined,
    "`conjure modelling` writes models, and -o says where they are",
  );
}

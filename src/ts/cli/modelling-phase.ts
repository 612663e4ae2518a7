/** The part that `modelling` and `solve` share: from the flags to models in the output directory. */
import { basename } from "node:path";
import type { Specification } from "../check/mod.ts";
import { readSource } from "../formats/read.ts";
import type { GeneratedModel, ModellingOptions } from "../mod.ts";
import { readChoiceLog } from "../modelling/choice-log.ts";
import { following } from "../modelling/follow.ts";
import { describeQuestion } from "../modelling/question.ts";
import { describeRewrite } from "../modelling/trails.ts";
import { timeIsUp } from "../run/deadline.ts";
import { readInput } from "../run/files.ts";
import { counted, type Log } from "../run/log.ts";
import { type ModelFileRequest, provideModels } from "../run/model-files.ts";
import type { InputFile } from "../syntax/source.ts";
import { prompt } from "./prompt.ts";
import type { Options } from "./table/commands.ts";
import { modelGeneration } from "./table/groups.ts";

type Flags = Omit<Options<"modelling">, "estimateNumberOfModels" | "outputFormat"> & { upToIsomorphism?: boolean };

export function modellingOptions(flags: Flags, log: Log): ModellingOptions {
  const { lineWidth, logChoices, verboseTrail, rewritesTrail, choices } = flags;
  // Only these flags are taken, since cached models are keyed on the result.
  const generation = Object.keys(modelGeneration("c")).map((key) => [key, flags[key as keyof Flags]]);
  return {
    ...Object.fromEntries(generation),
    ...{ lineWidth, logChoices, verboseTrail, rewritesTrail, ask: prompt },
    upToIsomorphism: flags.upToIsomorphism || undefined,
    follow: choices === undefined ? undefined : readChoiceLog(readSource(readInput(choices))),
    trace: flags.logRuleAttempts || flags.logRuleSuccesses || flags.logRuleFails || log.shows("logdebugverbose"),
  };
}

function logModel(name: string, { choices, rewrites }: GeneratedModel, flags: Flags, log: Log): void {
  const everything = log.shows("logdebugverbose");
  for (const rewrite of rewrites) {
    const asTried = describeRewrite({ ...rewrite, applied: false });
    if (flags.logRuleAttempts) log.write(`attempting rule ${asTried}\n`);
    if (rewrite.applied ? flags.logRuleSuccesses || everything : flags.logRuleFails) {
      log.write(`${rewrite.applied ? "applied" : "failed"} rule ${describeRewrite(rewrite)}\n`);
    }
  }
  if (!log.shows("logfollow")) return;
  for (const choice of choices) log.say(`${name}: ${describeQuestion(choice)} is ${choice.answer}`);
}

/** `use` sees each model, new or reused. */
export async function runModelling(
  specification: Specification,
  flags: Flags,
  log: Log,
  { format, reuse, writes = true, use }: Pick<ModelFileRequest, "format" | "reuse" | "writes"> & {
    use?: (model: InputFile) => void;
  },
): Promise<void> {
  const names: string[] = [];
  const take = (file: InputFile): void => {
    names.push(basename(file.name));
    use?.(file);
  };
  const live = log.liveLine(() => `modelling, ${counted(names.length, "model")}`);
  const reused = await provideModels(specification, {
    directory: flags.outputDirectory,
    numberingStart: flags.numberingStart,
    smartFilenames: flags.smartFilenames,
    options: flags.followModel === undefined
      ? modellingOptions(flags, log)
      : following(readSource(readInput(flags.followModel)), specification, modellingOptions(flags, log)),
    format,
    reuse,
    writes,
    onModel(file, model) {
      take(file);
      logModel(basename(file.name), model, flags, log);
      if (names.length % 10 === 0) live.refresh();
      return !timeIsUp();
    },
  }).finally(live.end);
  reused?.forEach(take);
  const listed = names.length > 4 ? `${names[0]} ... ${names.at(-1)}` : names.join(", ");
  const where = writes ? ` in ${flags.outputDirectory}: ${listed}` : "";
  log.say(`${reused ? "Reusing" : "Generated"} ${counted(names.length, "model")}${where}`);
  if (timeIsUp()) log.warn("modelling timed out at the time limit, so there may be more models");
}

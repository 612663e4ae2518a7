/** `conjure explain`. */
import { explainWith, type Progress } from "../../explain/mod.ts";
import { explanationToJson, renderExplanation } from "../../explain/render.ts";
import { counted } from "../../run/log.ts";
import { Stop } from "../../run/stop.ts";
import { STDERR, terminal } from "../../run/streams.ts";
import { readParameters } from "../../run/tables.ts";
import { chooseProver } from "../../solvers/prover.ts";
import type { Run } from "../command.ts";
import { loadSpecification } from "../inputs.ts";

/** How often progress is written where it cannot be redrawn. */
const LOG_EVERY_MS = 5000;

function progressText({ stage, size, solverRuns }: Progress): string {
  const best = size === undefined ? "" : `, ${counted(size, "thing")} ${stage === "relaxing" ? "to give up" : "left"}`;
  return `${stage}, ${(performance.now() / 1000).toFixed(1)} s, ${counted(solverRuns, "solver run")}${best}`;
}

export const run: Run<"explain"> = async ([path, parameterPath], options, log) => {
  const route = chooseProver(options);
  const stop = new Stop();
  let progress: Progress = { stage: "solving", solverRuns: 0 };
  const live = log.liveLine(() => progressText(progress));
  const logging = log.shows("loginfo") && !terminal(STDERR)
    ? setInterval(() => log.write(`${progressText(progress)}\n`, STDERR), LOG_EVERY_MS)
    : undefined;
  try {
    route.warmUp();
    const base = loadSpecification(path, log);
    const { specification, parameters } = options.with.length > 0 || options.startFrom !== undefined
      ? await (await import("../extended.ts")).loadForExplaining(base, parameterPath, options, log)
      : { specification: base, parameters: await readParameters(base, parameterPath, options.tables, log) };
    const { relax, keep, whyNot } = options;
    live.refresh();
    const onProgress = (latest: Progress): void => void (progress = latest);
    const explanation = await explainWith(route, specification, parameters, {
      relax,
      keep: keep.flatMap((each) => /^(([^,]+:)?\d+(,|$))+$/.test(each) ? each.split(",").filter(Boolean) : [each]),
      whyNot,
      signal: stop.signal,
      onProgress,
    });
    log.report(explanation.warnings);
    log.write(
      options.format === "json"
        ? explanationToJson(explanation, base.source.name)
        : renderExplanation(explanation, options),
    );
    if (log.shows("logdebug")) log.write(`${progressText(progress)}\n`, STDERR);
    return stop.exitCode;
  } finally {
    clearInterval(logging);
    live.end();
    stop.close();
    route.close();
  }
};

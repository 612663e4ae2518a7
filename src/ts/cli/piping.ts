/** Which flags of `solve` go with `--events`, `--write-files=no` and standard input. */
import { userError } from "../errors.ts";
import { STANDARD_INPUT } from "../run/files.ts";
import type { Options } from "./table/commands.ts";

/** A flag, whether it is used, and why it will not do. */
type Clash = readonly [string, unknown, string];

function refuseAny(subject: string, clashes: readonly Clash[]): void {
  const [flag, , reason] = clashes.find(([, isUsed]) => isUsed) ?? [];
  if (flag) throw userError(`${subject} does not go with ${flag}, ${reason}`);
}

export function refusePiping(specification: string, parameters: readonly string[], options: Options<"solve">): void {
  const { runsolverCpuTimeLimit, runsolverWallTimeLimit, runsolverMemoryLimit } = options;
  const elsewhere: Clash[] = [
    ["--slurm", options.slurm, "whose runs are on other machines"],
    [
      "the --runsolver limits",
      runsolverCpuTimeLimit || runsolverWallTimeLimit || runsolverMemoryLimit,
      "whose runs are processes of their own; --limit-time-per-run does",
    ],
  ];
  const inputs = [specification, ...parameters, ...options.with, options.startFrom];
  const piped = inputs.filter((path) => path === STANDARD_INPUT).length;
  if (piped > 1) throw userError("`-` is given twice, but standard input holds only one file");
  if (parameters.includes(STANDARD_INPUT)) refuseAny("`-`", elsewhere);
  if (options.events) {
    refuseAny("--events", [
      ...elsewhere,
      ["--split", options.split !== undefined, "whose parts leave their solutions in files"],
      ["--resume", options.resume, "which leaves earlier solutions in their files"],
      ["--race", options.race, "since the solutions of the models that lose could not be taken back"],
    ]);
  }
  if (options.writeFiles) return;
  if (!options.events) {
    throw userError("with --write-files=no the solutions would go nowhere", undefined, "add --events=json");
  }
  const aboutFiles = {
    "--output-format": options.outputFormat !== "plain",
    "--solutions-in-one-file": options.solutionsInOneFile,
    "--log-choices": options.logChoices,
    "--verbose-trail": options.verboseTrail,
    "--rewrites-trail": options.rewritesTrail,
  };
  refuseAny("--write-files=no", Object.entries(aboutFiles).map((each) => [...each, "which says what files hold"]));
}

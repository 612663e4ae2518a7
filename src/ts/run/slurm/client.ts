/** Slurm's own commands, and what they print. */
import { spawnSync } from "node:child_process";
import { userError } from "../../errors.ts";
import { findProgram } from "../../solvers/programs.ts";

/** Slurm's default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;

function call(program: string, args: readonly string[]): { output: string; complaint?: string } {
  if (!findProgram(program)) {
    const hint = "run this on a cluster's login node; --dry-run needs no Slurm, and --shard suits other schedulers";
    throw userError(`Slurm's \`${program}\` is not on PATH`, undefined, hint);
  }
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  return { output: stdout ?? "", complaint: status === 0 ? undefined : error?.message ?? stderr.trim() };
}

/** How many tasks one array may have. */
export function largestArray(): number {
  const config = findProgram("scontrol") ? call("scontrol", ["show", "config"]).output : "";
  const limits = [...config.matchAll(/^MaxArraySize\s*=\s*(\d+)|max_array_tasks=(\d+)/gm)].map(([, a, b]) =>
    Number(a ?? b)
  );
  if (limits.includes(0)) {
    throw userError("this cluster does not allow job arrays", undefined, "submit jobs that use --shard");
  }
  return limits.length > 0 ? Math.min(...limits) : USUAL_ARRAY_SIZE;
}

/** Gives the job's id. */
export function sbatch(args: readonly string[]): string {
  const { output, complaint } = call("sbatch", args);
  const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
  if (complaint === undefined && id) return id;
  throw userError(
    `Slurm did not take the job: ${complaint ?? output.trim()}`,
    undefined,
    "--resume submits what is missing",
  );
}

/** How many of the arrays' tasks are waiting or running, or the complaint if Slurm does not say. */
export function tasksInQueue(ids: readonly string[]): number | string {
  const { output, complaint } = call("squeue", ["--noheader", "--array", "--format=%i", `--jobs=${ids.join(",")}`]);
  // Slurm forgets a job some minutes after its end.
  if (complaint !== undefined) return /Invalid job id/.test(complaint) ? 0 : complaint;
  return output.split("\n").filter(Boolean).length;
}

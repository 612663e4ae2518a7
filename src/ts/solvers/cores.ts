/** How many cores this process may use, which is the default of `--threads`. */
import { availableParallelism } from "node:os";
import process from "node:process";
import { controlGroups, type Read, readOrEmpty } from "./cgroups.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** The quota, in cores, of the process's control group and of each above it. */
function quotas(read: Read): number[] {
  return controlGroups("cpu", read).map((file) => {
    const [quota, period] = (file("cpu.max") || `${file("cpu.cfs_quota_us")} ${file("cpu.cfs_period_us")}`).split(" ");
    return Math.ceil(Number(quota) / Number(period));
  });
}

/** NaN outside a job. */
export function coresFromSlurm(environment: Environment): number {
  return Number(environment.SLURM_CPUS_PER_TASK ?? environment.SLURM_CPUS_ON_NODE);
}

export function usableCores(
  affinity: number = availableParallelism(),
  environment: Environment = process.env,
  read: Read = readOrEmpty,
): number {
  return Math.min(affinity, ...[coresFromSlurm(environment), ...quotas(read)].filter((limit) => limit >= 1));
}

/** One job's part of `--threads`. */
export function threadsOfJob(threads: number | undefined, jobsAtOnce = 1): number {
  return Math.max(1, Math.floor((threads ?? usableCores()) / jobsAtOnce));
}

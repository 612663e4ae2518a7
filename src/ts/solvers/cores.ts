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

let ownCores: number | undefined;
let [place, sharers] = [0, 1];

/** Says that this thread's search is one of several in the process, and which, from 0. That may change at any time. */
export function shareMachine(ownPlace: number, searches: number): void {
  [place, sharers] = [ownPlace, searches];
}

export function searchesInProcess(): number {
  return sharers;
}

/** How many times slower a search goes for the other searches in the process. */
export function slowdown(): number {
  return sharers > 1 ? Math.max(1, sharers / (ownCores ??= usableCores())) : 1;
}

/** One job's part of `--threads`, or else of this search's part of the cores. Those left over go to the earliest. */
export function threadsOfJob(threads: number | undefined, jobsAtOnce = 1): number {
  const cores = threads ?? Math.ceil(((ownCores ??= usableCores()) - place) / sharers);
  return Math.max(1, Math.floor(cores / jobsAtOnce));
}

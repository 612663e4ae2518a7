/** How much memory this process may use before the system or a scheduler ends it. */
import { totalmem } from "node:os";
import process from "node:process";
import { controlGroups, type Read, readOrEmpty } from "./cgroups.ts";
import { coresFromSlurm, type Environment } from "./cores.ts";

/** The unit of Slurm's variables. */
const MEBIBYTE = 2 ** 20;

/** In bytes. A scheduler puts its limit on a group above the process's own, so every level counts. */
export function memoryLimit(
  physical: number = totalmem(),
  environment: Environment = process.env,
  read: Read = readOrEmpty,
): number {
  const ofGroups = controlGroups("memory", read).flatMap((file) => [
    file("memory.max"),
    // Past this the kernel does not kill, but stalls the process.
    file("memory.high"),
    file("memory.limit_in_bytes"),
    // Covers the groups that a container cannot see.
    /^hierarchical_memory_limit (\d+)/m.exec(file("memory.stat"))?.[1],
  ]).map(Number);
  const perNode = MEBIBYTE * Number(environment.SLURM_MEM_PER_NODE);
  const perCore = MEBIBYTE * Number(environment.SLURM_MEM_PER_CPU) * (coresFromSlurm(environment) || 1);
  // No limit is written as `max`, as 0 or not at all.
  return Math.min(physical, ...[...ofGroups, perNode, perCore].filter((limit) => limit > 0));
}

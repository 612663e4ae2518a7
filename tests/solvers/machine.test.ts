/** The cores and the memory that control groups and Slurm leave to a process. */
import { expect, test } from "bun:test";
import { usableCores } from "../../src/ts/solvers/cores.ts";
import { memoryLimit } from "../../src/ts/solvers/memory.ts";

type Case = [number, Record<string, string>, Record<string, string>];

const GB = 2 ** 30;
const GROUPS = "/proc/self/cgroup";
const MOUNTS = "/proc/self/mountinfo";
const mount = (root: string, place: string, kind: string): string =>
  `30 25 0:26 ${root} ${place} rw shared:9 - ${kind}\n`;
const quota = (directory: string, cores: number) => ({
  [`${directory}/cpu.cfs_quota_us`]: `${cores}00000\n`,
  [`${directory}/cpu.cfs_period_us`]: "100000\n",
});

test.each<Case>([
  [16, {}, {}],
  [4, { SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "8" }, {}],
  [16, {}, { [GROUPS]: "0::/", "/sys/fs/cgroup/cpu.max": "max 100000\n" }],
  [3, {}, { [GROUPS]: "0::/a/b", "/sys/fs/cgroup/a/cpu.max": "250000 100000\n" }],
  [16, {}, { [GROUPS]: "4:cpu,cpuacct:/a", ...quota("/sys/fs/cgroup/cpu,cpuacct/a", -1) }],
  [2, {}, { [GROUPS]: "4:cpu,cpuacct:/a", ...quota("/sys/fs/cgroup/cpu,cpuacct/a", 2) }],
  [2, {}, { [GROUPS]: "4:cpuacct,cpu:/a", ...quota("/sys/fs/cgroup/cpu,cpuacct/a", 2) }],
  [5, {}, {
    [GROUPS]: "5:cpuset:/\n4:cpuacct,cpu:/box/7/inner",
    [MOUNTS]: mount("/", "/cg/set", "cgroup cgroup rw,cpuset") +
      mount("/box/7", "/cg/c", "cgroup cgroup rw,cpuacct,cpu"),
    ...quota("/cg/c/inner", 5),
  }],
])("%d of 16 cores may be used, given %j and %j", (cores, environment, files) => {
  expect(usableCores(16, environment, (path) => files[path] ?? "")).toBe(cores);
});

test.each<Case>([
  [64, { SLURM_MEM_PER_NODE: "0" }, {}],
  [2, { SLURM_MEM_PER_NODE: "2048" }, {}],
  [3, { SLURM_MEM_PER_CPU: "1024", SLURM_CPUS_PER_TASK: "3" }, {}],
  [1, { SLURM_MEM_PER_CPU: "512", SLURM_CPUS_ON_NODE: "2" }, {}],
  [4, { SLURM_MEM_PER_NODE: "8192" }, {
    [GROUPS]: "0::/slurm/job_1/step_0/task_0\n",
    "/sys/fs/cgroup/slurm/job_1/step_0/task_0/memory.max": "max\n",
    "/sys/fs/cgroup/slurm/job_1/memory.max": `${4 * GB}\n`,
  }],
  [6, {}, {
    [GROUPS]: "7:memory:/slurm/job_1/task_0\n0::/\n",
    "/sys/fs/cgroup/memory/slurm/job_1/task_0/memory.limit_in_bytes": "9223372036854771712\n",
    "/sys/fs/cgroup/memory/slurm/job_1/memory.limit_in_bytes": `${6 * GB}\n`,
  }],
  [7, {}, {
    [GROUPS]: "7:memory:/box/7\n",
    [MOUNTS]: mount("/box/7", "/cg/memory", "cgroup cgroup rw,memory"),
    "/cg/memory/memory.stat": `cache 0\nhierarchical_memory_limit ${7 * GB}\n`,
  }],
])("%d of 64 GB may be used, given %j and %j", (gigabytes, environment, files) => {
  expect(memoryLimit(64 * GB, environment, (path) => files[path] ?? "")).toBe(gigabytes * GB);
});

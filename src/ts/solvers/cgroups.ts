/** The limits that Linux's control groups put on this process, in either version of them. */
import { readFileSync } from "node:fs";
import { posix } from "node:path";

/** Gives a file's text, or nothing if it cannot be read. */
export type Read = (path: string) => string;

const USUAL_MOUNT = "/sys/fs/cgroup";

export function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/**
 * Where a group may lie. The list of mounts knows best: CentOS 7 lists `cpuacct,cpu` but mounts `cpu,cpuacct`, and a
 * container mounts its own group as the root. The usual places are for a system that hides that list.
 */
function placesOf(group: string, controllers: string, controller: string, read: Read): [mount: string, path: string][] {
  const mounted = [...read("/proc/self/mountinfo").matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm)]
    .filter(([, , , type, options]) => controllers ? options.split(",").includes(controller) : type === "cgroup2")
    .map(([, root, mount]): [string, string] => [mount, posix.join("/", posix.relative(root, group))]);
  if (mounted.length > 0) return mounted;
  const names = new Set([controllers, controllers.split(",").sort().join(",")]);
  return [...names].map((name) => [posix.join(USUAL_MOUNT, name), group]);
}

/** A reader of the files of the process's own group for a controller, and one for each group above it. */
export function controlGroups(controller: "cpu" | "memory", read: Read): Read[] {
  const groups: Read[] = [];
  for (const [, controllers, group] of read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes(controller)) continue;
    for (const [mount, own] of placesOf(group, controllers, controller, read)) {
      for (let path = own, done = false; !done; done = path === "/", path = posix.dirname(path)) {
        const directory = posix.join(mount, path);
        groups.push((name) => read(posix.join(directory, name)));
      }
    }
  }
  return groups;
}

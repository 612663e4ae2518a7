/** The library in a service, on each runtime: repeated solves, and concurrent ones. It builds the package first. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "../build/files.ts";

const RUNTIMES = { node: ["node"], bun: [process.execPath], deno: [join(ROOT, "node_modules/.bin/deno"), "run", "-A"] };

export function timeLibrary(report: (name: string, result: string) => void): void {
  execFileSync(process.execPath, [join(ROOT, "build/package.ts")]);
  for (const [runtime, [program, ...args]] of Object.entries(RUNTIMES)) {
    for (const job of ["repeated", "concurrent"]) {
      const lines = execFileSync(program, [...args, join(ROOT, "bench/service.mjs"), job], { encoding: "utf8" });
      for (const line of lines.trimEnd().split("\n")) report(`${job} on ${runtime}`, line);
    }
  }
}

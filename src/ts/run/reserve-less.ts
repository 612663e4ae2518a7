/**
 * Bun reserves over 4 GB of address space for each WebAssembly memory for as long as it can get that, so under
 * `ulimit -v` the first few leave nothing for the rest. It can be told not to only through its environment.
 */
import process from "node:process";
import { addressSpaceLimit } from "../solvers/ulimits.ts";
import { ownCommand } from "./self.ts";

const THRIFT = {
  BUN_JSC_useWasmFastMemory: "0",
  // These two take a gigabyte or more each, of which the program uses a few megabytes.
  BUN_JSC_structureHeapSizeInKB: String(128 * 1024),
  BUN_JSC_jitMemoryReservationSize: String(256 * 2 ** 20),
};
/** Room for the most that Bun ever reserves, and for the engines besides. */
const AMPLE_BYTES = 128 * 2 ** 30;

/** Under such a limit, replaces this process by the same command with those settings, and does not return. */
export function reserveLess(words: readonly string[]): void {
  const { execve } = process as { execve?(program: string, args: string[], environment: object): never };
  if (!("bun" in process.versions) || process.env.BUN_JSC_useWasmFastMemory || addressSpaceLimit() > AMPLE_BYTES) {
    return;
  }
  const command = ownCommand();
  execve?.(command[0], [...command, ...words], { ...THRIFT, ...process.env });
}

/** The command line that starts this program again, on whatever runtime it is running. */
import { existsSync, realpathSync } from "node:fs";
import process from "node:process";

export function ownCommand(): string[] {
  const script = process.argv[1];
  // A compiled executable's script is in a file system of its own.
  if (/^(\/\$bunfs\/|B:[\\/]~BUN)/.test(script) || !existsSync(script)) return [process.execPath];
  return [
    process.execPath,
    ..."deno" in process.versions ? ["run", "--allow-all"] : process.execArgv,
    realpathSync(script),
  ];
}

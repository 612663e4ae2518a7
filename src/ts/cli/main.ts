/** The program's entry. It imports next to nothing, since start-up is most of the time that a command takes. */
import { VERSION_LINE } from "../version.ts";

export async function main(): Promise<void> {
  // Importing `node:process` would cost `--version` a quarter of its time.
  const { process } = globalThis;
  const words = process.argv.slice(2);
  if (words.length === 1 && /^(-V|--version)$/.test(words[0])) return console.log(VERSION_LINE);
  const { dispatch } = await import("./dispatch.ts");
  process.exit(await dispatch(words));
}

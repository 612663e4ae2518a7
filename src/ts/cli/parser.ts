/** Reads a command line by the table, in every spelling that users of Conjure write. */
import { existsSync, statSync } from "node:fs";
import { userError } from "../errors.ts";
import { ABSENT } from "./table/absent.ts";
import { type CommandName, COMMANDS, flagsOf } from "./table/commands.ts";
import { releasedCommands, releasedFlags } from "./table/released.ts";

export interface Invocation {
  readonly name: CommandName;
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, unknown>>;
}

/** A command line that asks for help or the version, or is wrong: the words of it that `explain` should look at. */
export interface Query {
  readonly name?: CommandName;
  readonly query: readonly string[];
}

function refuseIfAbsent(name: string): void {
  if (!Object.hasOwn(ABSENT, name)) return;
  throw userError(`\`${name}\` is a feature of Conjure 2.6 that this version does not have`, undefined, ABSENT[name]);
}

/** A name may be cut short as long as it stays unambiguous, among all names or among the released ones. */
export function expand<T extends string>(word: string, names: readonly T[], released: () => string[]): T | undefined {
  const matches = names.includes(word as T) ? [word as T] : names.filter((name) => name.startsWith(word));
  const older = matches.length > 1 ? matches.filter((name) => released().includes(name)) : [];
  if (older.length === 1) return older[0];
  if (matches.length > 1) throw userError(`\`${word}\` could mean ${matches.join(" or ")}`);
  return matches[0];
}

/** The command that is meant, if any, and the words that are left. A file or a flag in its place means `modelling`. */
function findCommand(words: readonly string[]): { name?: CommandName; rest: readonly string[] } {
  const [first, ...rest] = words;
  if (first === undefined || /^(-\?|-h|--help|help)$/.test(first)) {
    return rest.length > 0 ? findCommand([...rest, "--help"]) : { rest: ["--help"] };
  }
  if (Object.hasOwn(COMMANDS, first)) return { name: first as CommandName, rest };
  if (!/^\w[\w-]*$/.test(first) || existsSync(first) && !statSync(first).isDirectory()) {
    return { name: "modelling", rest: words };
  }
  refuseIfAbsent(first);
  const name = expand(first, Object.keys(COMMANDS) as CommandName[], releasedCommands);
  return { name, rest: name ? rest : words };
}

function fitsOperands(name: CommandName, count: number): boolean {
  const operands: readonly string[] = COMMANDS[name].operands;
  const most = operands.at(-1)?.endsWith("...]") ? Infinity : operands.length;
  return count >= operands.filter((operand) => operand.startsWith("<")).length && count <= most;
}

export function parseCommandLine(line: readonly string[]): Invocation | Query {
  const { name, rest } = findCommand(line);
  if (!name) return { query: rest };
  const flags = flagsOf(COMMANDS[name]).map(([key, flag]) => ({
    key,
    flag,
    long: `--${flag.name}`,
    uses: [] as string[],
  }));
  const longNames = [...flags.map(({ long }) => long), "--help", "--version"];
  const operands: string[] = [];
  for (let i = 0; i < rest.length; i++) {
    if (rest[i] === "--") {
      operands.push(...rest.slice(i + 1));
      break;
    }
    const [, written, attached] = /^(--[^=]+|-[^-])=?(.*)$/s.exec(rest[i]) ?? [];
    if (!written) {
      operands.push(rest[i]);
      continue;
    }
    refuseIfAbsent(written);
    const long = written === "-h" ? "--help" : expand(written, longNames, () => releasedFlags(name));
    const found = flags.find((known) => known.long === long || `-${known.flag.short}` === written);
    if (!found) return { name, query: [long ?? written] };
    // A bare switch never takes the word after it.
    const value = rest[i] !== written ? attached : found.flag.placeholder ? rest[++i] : "yes";
    if (value === undefined) {
      throw userError(`${found.long} needs a value, as in ${found.long}=${found.flag.placeholder}`);
    }
    found.uses.push(value);
  }
  if (!fitsOperands(name, operands.length)) return { name, query: ["--", ...operands] };
  const options = Object.fromEntries(flags.map(({ key, flag, uses }) => [key, flag.read(uses)]));
  for (const { key, flag: { defaultBeside, read }, uses } of flags) {
    if (defaultBeside && options[defaultBeside.flag]) options[key] = read([defaultBeside.text, ...uses]);
  }
  return { name, operands, options };
}

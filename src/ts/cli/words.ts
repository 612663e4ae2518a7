/** Rewrites the command line as users of Conjure write it into the regular form that the parser reads. */
import { existsSync, statSync } from "node:fs";
import { userError } from "../errors.ts";
import { ABSENT } from "./table/absent.ts";
import { type CommandName, COMMANDS, flagsOf } from "./table/commands.ts";

function refuseIfAbsent(name: string): void {
  if (!Object.hasOwn(ABSENT, name)) return;
  throw userError(`\`${name}\` is a feature of Conjure 2.6 that this version does not have`, undefined, ABSENT[name]);
}

/** A name may be cut short as long as it stays unambiguous. */
function expand<T extends string>(word: string, names: readonly T[]): T | undefined {
  const matches = names.includes(word as T) ? [word as T] : names.filter((name) => name.startsWith(word));
  if (matches.length > 1) throw userError(`\`${word}\` could mean ${matches.join(" or ")}`);
  return matches[0];
}

/** The command that is meant, if any, and the words that are left. A file or a flag in its place means `modelling`. */
export function findCommand(words: readonly string[]): { name?: CommandName; rest: readonly string[] } {
  const [first, ...rest] = words;
  if (first === undefined || /^(-\?|-h|--help|help)$/.test(first)) {
    return rest.length > 0 ? findCommand([...rest, "--help"]) : { rest: ["--help"] };
  }
  if (Object.hasOwn(COMMANDS, first)) return { name: first as CommandName, rest };
  if (!/^\w[\w-]*$/.test(first) || existsSync(first) && !statSync(first).isDirectory()) {
    return { name: "modelling", rest: words };
  }
  refuseIfAbsent(first);
  const name = expand(first, Object.keys(COMMANDS) as CommandName[]);
  return { name, rest: name ? rest : words };
}

/** Gives every flag as `--name=value`, so that a bare switch never takes the word after it. */
export function regularise(name: CommandName, words: readonly string[]): string[] {
  const flags = flagsOf(COMMANDS[name]).map(([, flag]) => flag);
  const longNames = [...flags.map((flag) => `--${flag.name}`), "--help", "--version"];
  const result: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return [...result, ...words.slice(i)];
    const [, written, value] = /^(--[^=]+)(?:=(.*))?$/s.exec(words[i]) ?? /^(-[^-])(?:=?(.+))?$/s.exec(words[i]) ?? [];
    if (written) refuseIfAbsent(written);
    const long = written?.startsWith("--") ? expand(written, longNames) : undefined;
    const flag = flags.find((flag) => `--${flag.name}` === long || `-${flag.short}` === written);
    const given = flag && (value ?? (flag.placeholder ? words[++i] : "yes"));
    if (!flag) result.push(long ?? (written === "-h" ? "--help" : words[i]));
    else if (given !== undefined) result.push(`--${flag.name}=${given}`);
    else throw userError(`--${flag.name} needs a value, as in --${flag.name}=${flag.placeholder}`);
  }
  return result;
}

/** How a flag is declared, and how each kind of value is read. */
import { userError } from "../../errors.ts";

export interface Flag<T = unknown> {
  /** Without dashes. */
  readonly name: string;
  readonly short?: string;
  /** What stands for the value in help. A flag without one is a switch. */
  readonly placeholder?: string;
  readonly help: string;
  /** The default, as the user would write it. */
  readonly default?: string;
  /** Another default, for when the switch of this key is on. */
  readonly defaultBeside?: { readonly flag: string; readonly text: string };
  /** The values that completion offers. */
  readonly choices?: readonly string[];
  /** Turns every use of the flag, in order, into its value. */
  read(uses: readonly string[]): T;
}

export type Flags = Readonly<Record<string, Flag>>;
export type Values<F extends Flags> = { readonly [K in keyof F]: ReturnType<F[K]["read"]> };

/** A kind of value. `parse` gives undefined for text that is not one. */
export interface Kind<T> {
  readonly placeholder?: string;
  readonly expected: string;
  readonly choices?: readonly string[];
  parse(text: string): T | undefined;
}

function parseOrRefuse<T>(name: string, kind: Kind<T>, text: string): T {
  const value = kind.parse(text);
  if (value === undefined) throw userError(`--${name} takes ${kind.expected}, not \`${text}\``);
  return value;
}

function declare<T>(names: string, kind: Kind<unknown>, help: string, read: (uses: readonly string[]) => T): Flag<T> {
  const [name, short] = names.split(" ");
  return { name, short, placeholder: kind.placeholder, choices: kind.choices, help, read };
}

/** `names` is the long name, then a space and the short one if there is one. The last use counts. */
export function optional<T>(names: string, kind: Kind<T>, help: string): Flag<T | undefined> {
  const flag: Flag<T | undefined> = declare(names, kind, help, (uses) => {
    return uses.map((text) => parseOrRefuse(flag.name, kind, text)).at(-1);
  });
  return flag;
}

export function withDefault<T>(names: string, kind: Kind<T>, text: string, help: string): Flag<T> {
  const flag = optional(names, kind, help);
  return { ...flag, default: text, read: (uses) => flag.read([text, ...uses])! };
}

export function required<T>(names: string, kind: Kind<T>, help: string): Flag<T> {
  const flag = optional(names, kind, `${help} Required.`);
  const read = (uses: readonly string[]): T => {
    if (uses.length === 0) throw userError(`--${flag.name}=${kind.placeholder} is missing`, undefined, help);
    return flag.read(uses)!;
  };
  return { ...flag, read };
}

export function repeatable<T>(name: string, kind: Kind<T>, help: string): Flag<T[]> {
  const read = (uses: readonly string[]): T[] => uses.map((text) => parseOrRefuse(name, kind, text));
  return declare(name, kind, `${help} May be repeated.`, read);
}

export const BOOLEAN: Kind<boolean> = {
  expected: "yes or no",
  parse: (text) =>
    /^(true|yes|on|enabled|1)$/i.test(text) || (/^(false|no|off|disabled|0)$/i.test(text) ? false : undefined),
};

/** A switch that is off unless given. */
export function toggle(name: string, help: string): Flag<boolean> {
  return { ...withDefault(name, BOOLEAN, "no", help), default: undefined };
}

export function text(placeholder: string): Kind<string> {
  return { placeholder, expected: `a ${placeholder}`, parse: (text) => text === "" ? undefined : text };
}

export const FILE: Kind<string> = { ...text("FILE"), expected: "the name of a file" };
export const DIRECTORY: Kind<string> = { ...text("DIR"), expected: "the name of a directory" };
export const ARGUMENTS: Kind<string> = { placeholder: "ARGS", expected: "arguments", parse: (text) => text };

export function integer(least = -Infinity, placeholder = "N"): Kind<number> {
  return {
    placeholder,
    expected: least === -Infinity ? "a whole number" : `a whole number from ${least} up`,
    parse: (text) => /^-?\d+$/.test(text) && Number.isSafeInteger(+text) && +text >= least ? +text : undefined,
  };
}

export function oneOf<const T extends string>(placeholder: string, choices: readonly T[]): Kind<T> {
  return {
    placeholder,
    choices,
    expected: `one of ${choices.join(", ")}`,
    parse: (text) => choices.find((choice) => choice.toLowerCase() === text.toLowerCase()),
  };
}

export function commaSeparated<T>(item: Kind<T>, expected: string): Kind<T[]> {
  const parse = (text: string): T[] | undefined => {
    const items = text.trim() === "" ? [] : text.split(",").map((part) => item.parse(part.trim()));
    return items.every((value) => value !== undefined) ? items : undefined;
  };
  return { placeholder: `${item.placeholder},...`, expected, parse };
}

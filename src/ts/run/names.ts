/** The names of the files that solving leaves. Users' scripts rely on them. */
import { basename, dirname, join } from "node:path";
import { STANDARD_INPUT, withoutExtension } from "./files.ts";

export const STATS = ".stats.json";

export function serial(number: number): string {
  return String(number).padStart(6, "0");
}

export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "stdin" : withoutExtension(basename(path));
}

/** `model000001-small` for a model and a parameter file, or `bag-small` for a specification and one. */
export function stemOf(owner: string, parameters: string | undefined): string {
  return parameters === undefined ? nameOf(owner) : `${nameOf(owner)}-${nameOf(parameters)}`;
}

/** What the names of the copies beside a specification start with. */
export function copyStem(specification: string, parameters: string | undefined): string {
  return join(dirname(specification), stemOf(specification, parameters));
}

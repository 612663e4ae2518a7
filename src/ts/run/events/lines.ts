/** The lines of `--events=json`, and the others that the working process sends among them to the one that relays them. */
import type { JsonDiagnostic } from "../../diagnostics/render.ts";
import { printJson } from "../../formats/json.ts";
import type { Conclusion } from "../../pipeline/standing.ts";

/** Goes up only if a field changes its meaning or goes away. */
export const EVENTS_VERSION = 1;

export type Status = Conclusion | "error";

export interface RunEnd {
  readonly status: Status;
  readonly solutions: number;
  readonly objective: bigint | readonly bigint[] | null;
  readonly bound: bigint | null;
  readonly gap: number | null;
  readonly stoppedBy?: string;
  readonly message?: string;
  readonly seconds: number;
  readonly run: string;
  readonly parameters: string | null;
}

/** What the `end` is made from. */
export type Aside = { readonly planned: number } | { readonly ended: RunEnd } | { readonly error: JsonDiagnostic };

/** With exact integers. */
export function lineOf(value: object): string {
  return printJson(value, Infinity);
}

export function eventLine(event: "solution" | "bound" | "warning" | "end", fields: object): string {
  return lineOf({ event, version: EVENTS_VERSION, ...fields });
}

export function isEvent(line: string): boolean {
  return line.startsWith('{"event"');
}

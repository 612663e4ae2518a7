/** Prints JSON within a line width, with exact integers. */
import { type Doc, group, layOut } from "../syntax/layout.ts";
import { bracketed } from "../syntax/printer.ts";

function docOf(value: unknown): Doc {
  if (Array.isArray(value)) return bracketed("[", value.map(docOf), "]");
  if (typeof value !== "object" || value === null) {
    return typeof value === "bigint" ? `${value}` : JSON.stringify(value);
  }
  const entries = Object.entries(value).filter(([, field]) => field !== undefined);
  return bracketed("{", entries.map(([key, field]) => group([`${JSON.stringify(key)}: `, docOf(field)])), "}");
}

export function printJson(value: unknown, lineWidth: number): string {
  return `${layOut(docOf(value), lineWidth)}\n`;
}

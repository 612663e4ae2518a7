/** Values and solutions as plain JavaScript, which is how the library takes and gives them. */
import type { InputFile } from "../syntax/source.ts";
import type { Problem } from "./problem.ts";

/** As in JSON parameter files. An integer is a `bigint` only where a `number` could not hold it exactly. */
export type Value = boolean | number | bigint | string | readonly Value[] | { readonly [key: string]: Value };
export type Values = Readonly<Record<string, Value>>;

/** Values by name, or the contents of a file of them in any format. */
export type Data = Values | string | Uint8Array;

export interface Solution {
  readonly values: Values;
  /** One number, or one for each part of a tuple objective. */
  readonly objective?: readonly bigint[];
  /** As a `.solution` file has it. */
  readonly text: string;
}

const LINE_WIDTH = 120;

/** JSON.stringify refuses a bigint. */
export function toJson(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) {
    return value.every((item) => typeof item === "number") ? JSON.stringify(value) : `[${value.map(toJson).join(",")}]`;
  }
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${toJson(item)}`).join(",")}}`;
}

/** JSON.parse rounds long integers, so those pass through it as strings that no name can be. */
export function fromJson(text: string): Value {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const marked = text.replace(
    /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]{15,}/g,
    (token) => !/^-?\d+$/.test(token) || Number.isSafeInteger(Number(token)) ? token : `"\\n${token}"`,
  );
  return JSON.parse(marked, (_, value) => typeof value === "string" && value[0] === "\n" ? BigInt(value) : value);
}

/** An integer as a `Value`. */
export function plainInteger(integer: bigint): number | bigint {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

function withoutBigints(this: object): unknown {
  const plain = (item: unknown): unknown =>
    typeof item !== "bigint" ? item : typeof plainInteger(item) === "number" ? Number(item) : String(item);
  if (Array.isArray(this)) return this.map(plain);
  return Object.fromEntries(Object.entries(this).map(([key, item]) => [key, plain(item)]));
}

/**
 * Lets JSON.stringify take the value, or any part of it, by a hidden `toJSON` on whatever holds a bigint. One that a
 * number cannot hold becomes a string of digits, which reads back as that integer.
 */
export function stringifiable<T extends object>(value: T): T {
  let holdsBigint = false;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    if (typeof item === "object" && item !== null) stringifiable(item);
    holdsBigint ||= typeof item === "bigint";
  }
  // A find may have that very name.
  if (!holdsBigint || Object.hasOwn(value, "toJSON")) return value;
  return Object.defineProperty(value, "toJSON", { value: withoutBigints, writable: true, configurable: true });
}

export function objectiveText(objective: readonly unknown[]): string {
  return objective.length === 1 ? String(objective[0]) : `(${objective.join(", ")})`;
}

export function fileOf(name: string, data: Data): InputFile {
  if (data instanceof Uint8Array) return { name, bytes: data };
  return { name, bytes: new TextEncoder().encode(typeof data === "string" ? data : toJson(data)) };
}

export function solutionIn(problem: Problem): Solution {
  const print = (format: "plain" | "json"): string =>
    new TextDecoder().decode(problem.printSolution(format, LINE_WIDTH));
  const values = fromJson(print("json")) as Values;
  return stringifiable({ values, objective: problem.objective(), text: print("plain") });
}

/**
 * Cuts the search of a model into parts, by conditions on the cells that hold its finds. Each part is the stretch of one
 * binary tree between two boundaries, so the parts are disjoint and cover every assignment, whatever the probes thought.
 */
import { OutOfRange } from "../errors.ts";
import { type FlatModel, flatten } from "../pipeline/flatten.ts";
import type { Expression } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { parseOrThrow } from "../syntax/parser.ts";
import { printExpression } from "../syntax/printer.ts";
import type { InputFile, Source } from "../syntax/source.ts";
import { indicesOf } from "../tools/diff.ts";
import { normalForm } from "../tools/normal-form.ts";
import { type Network, readNetwork } from "./network.ts";
import { boundariesOf, type Boundary, type Step } from "./probe.ts";

/** Writes, in Essence', that a step is taken. */
type Phrase = (value: number, goesRight: boolean) => string;

/** Every cell of a solution's text, with its value. */
function cellsIn(solution: Uint8Array): [cell: string, value: string][] {
  const cells: [string, string][] = [];
  function gather(name: string, indices: readonly string[], value: Expression): void {
    if (value.kind !== "matrix") {
      return void cells.push([indices.length > 0 ? `${name}[${indices.join(", ")}]` : name, printExpression(value)]);
    }
    const own = indicesOf({ ...value, index: value.index && normalForm(value.index) })!;
    value.members.forEach((member, i) => gather(name, [...indices, own[i]], member));
  }
  for (const statement of parseOrThrow({ name: "cells", text: new TextDecoder().decode(solution) }).statements) {
    if (statement.kind === "letting") gather(printName(statement.names[0].name), [], statement.value);
  }
  return cells;
}

/** Which cell each reported variable is, found by filling the template of a solution in two ways. */
function phrasesOf({ template }: FlatModel, { integers, booleans }: Network): Map<number, Phrase> {
  const filled = (integer: string, boolean: boolean) =>
    cellsIn(template.write(integers.map(() => integer), booleans.map(() => boolean)));
  const [before, after] = [filled("0", false), filled("2", true)];
  const phrases = new Map<number, Phrase>();
  let [integer, boolean] = [0, 0];
  before.forEach(([cell, ifFalse], i) => {
    const ifTrue = after[i][1];
    if (ifTrue === ifFalse) return;
    if (ifTrue === "2") phrases.set(integers[integer++], (value, right) => `${cell} ${right ? ">" : "<="} ${value}`);
    else phrases.set(booleans[boolean++], (_, right) => `${cell} = ${right ? ifTrue : ifFalse}`);
  });
  return phrases;
}

/** The clauses which say that an assignment lies between two boundaries. One that is missing is the end of the tree. */
function between(start: Boundary, end: Boundary, phrases: ReadonlyMap<number, Phrase>): string[] {
  const say = ({ variable, value }: Step, right: boolean): string => phrases.get(variable)!(value, right);
  // Both pass the same forks for as long as they go the same way.
  let shared = 0;
  while (shared < Math.min(start.length, end.length - 1) && start[shared].goesRight === end[shared].goesRight) shared++;
  const clauses = start.slice(0, shared).map((step) => say(step, step.goesRight));
  const escapes: string[] = [];
  for (const step of start.slice(shared)) {
    if (step.goesRight) clauses.push([...escapes, say(step, true)].join(" \\/ "));
    else escapes.push(say(step, true));
  }
  escapes.length = 0;
  end.slice(shared).forEach((step, i, rest) => {
    if (step.goesRight && i < rest.length - 1) escapes.push(say(step, false));
    else clauses.push([...escapes, say(step, false)].join(" \\/ "));
  });
  return clauses;
}

function flattenForProbes(model: Source, parameters: InputFile): FlatModel {
  try {
    return flatten(model, parameters, "standard");
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
    return flatten(model, parameters, "or-tools");
  }
}

/** The model with further constraints. They come last, so that messages keep their places. */
export function restricted(model: string, conditions: readonly string[]): string {
  if (conditions.length === 0) return model;
  // Savile Row takes one `such that`, which a model has last, if at all.
  const opening = /^such that\b/m.test(model) ? "    ," : "such that";
  return `${model}\n${opening}\n    ${conditions.join(",\n    ")}\n`;
}

/** The conditions of each part: at most `count` parts, and at least one. Takes an Essence' model and parameters. */
export function cut(model: Source, parameters: InputFile, count: number): string[][] {
  const flat = flattenForProbes(model, parameters);
  const network = readNetwork(flat.flatZinc);
  const phrases = phrasesOf(flat, network);
  const variables = [...new Set([...network.decisions, ...phrases.keys()])].filter((x) => phrases.has(x));
  const boundaries = [[], ...boundariesOf(network.domains, variables, network.failsFirst, count), []];
  return boundaries.slice(1).map((end, i) => between(boundaries[i], end, phrases));
}

/** The structure that the core finds in an instance. `as-core/structure/jobs.ts` is the other side. */
import type { Specification } from "../check/mod.ts";
import { Core } from "../core/core.ts";
import { Writer } from "../core/wire.ts";
import { positionOf } from "../diagnostics/render.ts";
import type { Diagnostic } from "../errors.ts";
import type { InputFile, Span } from "../syntax/source.ts";
import { Problem } from "./problem.ts";

export const STRUCTURE_KINDS = [
  "precedence",
  "exclusive",
  "resource",
  "route",
  "assignment",
  "cover",
  "derived",
] as const;
export type StructureKind = typeof STRUCTURE_KINDS[number];

/** A constraint whose loops turn fewer times than this costs too little to mention. */
const COSTLY_STEPS = 1000;

export interface Structure {
  readonly kind: StructureKind;
  /** Of the statement that it was found in, from 1. */
  readonly line: number;
  /** How many precedences, tasks, places, items, rows or values it has. */
  readonly size: number;
}

export interface Analysis {
  readonly structures: readonly Structure[];
  /** The costly constraints that have none, costliest first. Their size is how often their loops turn. */
  readonly unstructured: readonly { readonly line: number; readonly size: number }[];
  readonly warnings: readonly Diagnostic[];
}

export function lineOf(span: Span | undefined): number {
  return span ? positionOf(span.source.text, span.start).line : 0;
}

export function analyseInstance(specification: Specification, parameters?: InputFile): Analysis {
  const core = new Core("local");
  try {
    const warnings = new Problem(specification, core).setParameters(parameters);
    const reply = core.run("analyseStructure", new Writer().bool(false));
    const line = (): number => lineOf(core.span(reply.int()));
    const structures = reply.list(() => ({ kind: STRUCTURE_KINDS[reply.int()], line: line(), size: reply.int() }));
    const plain = reply.list(() => ({ line: line(), size: Number(reply.long()) }));
    return {
      structures: structures.sort((a, b) => a.line - b.line),
      unstructured: plain.filter(({ size }) => size >= COSTLY_STEPS).sort((a, b) => b.size - a.size),
      warnings,
    };
  } finally {
    core.close();
  }
}

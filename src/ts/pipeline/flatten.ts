/** Flattens an Essence' model and its parameters to FlatZinc for one solver. */
import { checkModel } from "../check/mod.ts";
import { allowed, beyondAllowance } from "../core/allowance.ts";
import { Core } from "../core/core.ts";
import type { Job } from "../core/parts.ts";
import { type Reader, Writer } from "../core/wire.ts";
import { printName } from "../syntax/names.ts";
import type { InputFile, Source } from "../syntax/source.ts";
import { blameSpecification } from "./blame.ts";
import { joined } from "./bytes.ts";
import { readPrinted, readTemplate, type Template } from "./flat-solution.ts";
import { Problem } from "./problem.ts";
import { type FlatTarget, type Target, TARGETS } from "./targets.ts";

export type { FlatTarget };

export interface FlatOptions {
  /** Whether more than one solution may be asked for. If not, the solver may find the same one in several ways. */
  readonly enumerating?: boolean;
  /** Whether further jobs are to run on the network, in which case the caller closes the core. */
  readonly keepsCore?: boolean;
}

/** An objective that is not constant. A tuple of objectives is one number. */
export interface FlatObjective {
  readonly maximising: boolean;
  readonly low: bigint;
  readonly high: bigint;
  /** Its value, from what the solver prints for one solution. */
  read(block: string): bigint;
  /** The FlatZinc, with the objective kept within these bounds. */
  within(low: bigint, high: bigint): Uint8Array;
}

/** As in `as-core/flatten/remarks.ts`. */
export interface Remarks {
  /** Whether the objective's best value in the model is a bound worth showing, and not just the end of its range. */
  readonly hasBound: boolean;
  readonly notes: readonly string[];
}

export function readRemarks(reply: Reader): Remarks {
  return { hasBound: reply.bool(), notes: reply.list(() => reply.text()) };
}

export interface FlatModel {
  readonly flatZinc: Uint8Array;
  /** The same model searched in the written order, where `flatZinc` seeks one solution in an order of ours. */
  readonly inOrder?: Uint8Array;
  readonly optimising: boolean;
  readonly objective?: FlatObjective;
  readonly template: Template;
  readonly remarks: Remarks;
  /** Turns what the solver prints for one solution into the text of an `.eprime-solution`. */
  readSolution(block: Uint8Array | string): Uint8Array;
}

function writeTarget({ name, limit, globals, reified = {}, traits }: Target): Writer {
  const request = new Writer().text(name).long(limit);
  for (const spellings of [Object.entries(globals), Object.entries(reified)]) {
    request.int(spellings.length);
    for (const [global, spelling] of spellings) request.text(global).text(spelling);
  }
  request.int(traits.length);
  for (const trait of traits) request.text(trait);
  return request;
}

/**
 * Whether the model would unroll to more operands than it is allowed bytes. Recognised structure can make a model a
 * hundred times smaller than its estimate, so anything less is tried, and stops if it does reach its allowance.
 */
function isHopeless({ core }: Problem): boolean {
  const bytes = allowed("coreBytes");
  return bytes < Infinity && core.run("estimateSize").long() > bytes;
}

/** Runs a job of the core that starts with `flattenProgram`. */
export function runFlattener(
  job: Job,
  eprime: Source,
  parameters: InputFile | undefined,
  target: FlatTarget,
  { enumerating = true, keepsCore }: FlatOptions = {},
): { reply: Reader; core: Core; optimising: boolean; maximising: boolean } {
  const specification = checkModel(eprime);
  const problem = new Problem(specification, new Core("solving"));
  const has = (wanted: string): boolean => specification.program.args.some(({ op }) => op === wanted);
  try {
    problem.setParameters(parameters);
    if (isHopeless(problem)) throw beyondAllowance();
    const request = writeTarget(TARGETS[target]).bool(enumerating);
    for (const find of specification.finds) request.text(printName(find.name));
    const reply = problem.core.run(job, request);
    if (!keepsCore) problem.core.close();
    return { reply, core: problem.core, optimising: has("Minimise") || has("Maximise"), maximising: has("Maximise") };
  } catch (error) {
    throw blameSpecification(error, eprime);
  }
}

function objectiveOf(
  flatZinc: Uint8Array,
  solveAt: number,
  maximising: boolean,
  least: bigint,
  most: bigint,
): FlatObjective {
  return {
    maximising,
    low: least,
    high: most,
    read: (block) => BigInt(/\bobjective\s*=[^[]*\[(-?\d+)/.exec(block)![1]),
    within(low, high) {
      const solve = new TextDecoder().decode(flatZinc.subarray(solveAt));
      const [, name] = /(\w+);\n$/.exec(solve)!;
      const [from, to] = [low < least ? least : low, high > most ? most : high];
      const bounds = from > to ? ["1,zero"] : [`${from},${name}`, `${name},${to}`];
      const end = bounds.map((pair) => `constraint int_le(${pair});\n`).join("") + solve;
      return joined([flatZinc.subarray(0, solveAt), new TextEncoder().encode(end)]);
    },
  };
}

export function flatten(
  eprime: Source,
  parameters: InputFile | undefined,
  target: FlatTarget,
  options?: FlatOptions,
): FlatModel {
  return flatModelOf(runFlattener("flattenModel", eprime, parameters, target, options));
}

/** Reads what the job `flattenModel` replied, on this thread or another. */
export function flatModelOf(
  { reply, optimising, maximising }: Omit<ReturnType<typeof runFlattener>, "core">,
): FlatModel {
  const [flatZinc, solveLength, otherSolve] = [reply.bytes(), reply.int(), reply.bytes()];
  const [low, high, solveAt] = [reply.long(), reply.long(), flatZinc.length - solveLength];
  const template = readTemplate(reply);
  const isOpen = solveLength > 0 && low < high;
  return {
    flatZinc,
    inOrder: otherSolve.length > 0 ? joined([flatZinc.subarray(0, solveAt), otherSolve]) : undefined,
    optimising,
    objective: isOpen ? objectiveOf(flatZinc, solveAt, maximising, low, high) : undefined,
    template,
    remarks: readRemarks(reply),
    readSolution: (block) => template.write(...readPrinted(block)),
  };
}

/** An instance as a CpModelProto, and the pieces that a solve may add to it. */
import type { Reader } from "../../core/wire.ts";
import { decodeText } from "../../formats/text.ts";
import { readTemplate } from "../../pipeline/flat-solution.ts";
import { readRemarks, type Remarks, runFlattener } from "../../pipeline/flatten.ts";
import type { EngineJob } from "../engines/engine.ts";
import { Message } from "./protobuf.ts";

/** As in `as-core/flatten/cpsat/model.ts`. */
const CENSUS = ["variables", "literals", "terms", "enforcedTerms", "arcs", "operands"] as const;
export type Census = Readonly<Record<typeof CENSUS[number], number>>;

/** Values for some variables. */
export interface Assignment {
  readonly variables: readonly number[];
  readonly values: readonly bigint[] | BigInt64Array;
}

export interface CpModel {
  /** The variables, the constraints and the objective. */
  readonly pieces: readonly Uint8Array[];
  /** The order of `branching on`, and then of the finds. */
  readonly strategy: Uint8Array;
  readonly heuristic: string;
  /** The variable to minimise, which is the objective or its negation. */
  readonly cost: number;
  readonly leastCost: bigint;
  /** Whether a variable or a sum is large enough for CP-SAT to go wrong on it. */
  readonly hasLargeNumbers: boolean;
  /** The variables that tell solutions apart. */
  readonly decisions: readonly number[];
  readonly census: Census;
  readonly remarks: Remarks;
  /** The `.eprime-solution`, from the value of every variable. */
  write(values: BigInt64Array): Uint8Array;
  /** What an `.eprime-solution` says of the decisions. */
  read(solution: Uint8Array): Assignment;
}

/** Undefined if flattening has shown that there is no solution. */
export function flattenForCpSat(job: EngineJob): CpModel | undefined {
  const enumerating = !job.optimising && job.solutions !== 1;
  const { reply } = runFlattener("flattenCpModel", decodeText(job.model), job.parameters, "cp-sat", { enumerating });
  return readCpModel(reply);
}

export function readCpModel(reply: Reader): CpModel | undefined {
  if (!reply.bool()) return undefined;
  const [integers, booleans] = [reply.list(() => reply.int()), reply.list(() => reply.int())];
  const cost = reply.int();
  const [strategy, ...pieces] = [reply.bytes(), reply.bytes(), reply.bytes()];
  const heuristic = reply.text();
  const census = Object.fromEntries(CENSUS.map((name) => [name, reply.int()])) as Census;
  const [leastCost, hasLargeNumbers] = [reply.long(), reply.bool()];
  const [template, remarks] = [readTemplate(reply), readRemarks(reply)];
  return {
    ...{ pieces, strategy, heuristic, cost, leastCost, hasLargeNumbers, census, remarks },
    decisions: [...new Set([...integers, ...booleans])],
    write: (values) => template.write(integers.map((i) => values[i]), booleans.map((i) => values[i] !== 0n)),
    read(solution) {
      const reported = template.read(solution);
      const variables = [...integers, ...booleans];
      // A variable may stand for several cells, and a hint may name it only once.
      const known = new Map<number, bigint>();
      [...reported.integers, ...reported.booleans].forEach((value, i) => {
        if (value !== undefined) known.set(variables[i], BigInt(value));
      });
      return { variables: [...known.keys()], values: [...known.values()] };
    },
  };
}

/** Fields of `cp_model.proto`. */
const [CONSTRAINTS, SOLUTION_HINT, LINEAR] = [3, 6, 12];
const [VARS, COEFFS, VALUES, DOMAIN] = [1, 2, 2, 3];
const LEAST = -(2n ** 63n);

function within(piece: Message, variable: number, low: bigint, high: bigint): Message {
  const linear = new Message().integer(VARS, variable).integer(COEFFS, 1).integers(DOMAIN, [low, high]);
  return piece.inner(CONSTRAINTS, new Message().inner(LINEAR, linear));
}

export function atMost(variable: number, high: bigint): Uint8Array {
  return within(new Message(), variable, LEAST, high).finish();
}

export function hinting({ variables, values }: Assignment): Uint8Array {
  return new Message().inner(SOLUTION_HINT, new Message().integers(VARS, variables).integers(VALUES, values)).finish();
}

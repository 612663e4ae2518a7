/** A flattened instance that stands at a solution, and makes small models of its parts. The work is in `flatten/repair`. */
import type { Core } from "../../core/core.ts";
import { type Reader, Writer } from "../../core/wire.ts";
import { decodeText } from "../../formats/text.ts";
import { runFlattener } from "../../pipeline/flatten.ts";
import { type CpModel, readCpModel } from "../cpsat/model.ts";
import type { EngineJob } from "../engines/engine.ts";

/** In place of a variable: a cell that is constant or has a definition. */
export const NONE = -1;

/** A find of the model. A variable is known by its number in the whole model. */
export interface Find {
  readonly extents: readonly number[];
  /** Whether its cells are compared by order, over wide domains, as the starts of tasks are. */
  readonly holdsTimes: boolean;
  readonly cells: readonly number[];
}

export interface Arc {
  readonly tail: number;
  readonly head: number;
  /** The variable that says whether it is taken, or its complement if that is negated. Undefined if it always is. */
  readonly literal: number | undefined;
  readonly source: number;
}

export interface Layout {
  /** The variables that decide all others. */
  readonly sources: readonly number[];
  readonly finds: readonly Find[];
  readonly graphs: readonly (readonly Arc[])[];
}

export interface Confined {
  readonly variable: number;
  readonly low: bigint;
  readonly high: bigint;
  /** If not, it may only shift: it keeps its order among others that are not. */
  readonly isFree: boolean;
}

/** What a repair may change. */
export interface Part {
  readonly free: readonly number[];
  readonly confined?: readonly Confined[];
  /** Whether cells of smaller finds stay as they are, though they share a constraint with these. */
  readonly isStrict?: boolean;
}

export interface Submodel {
  readonly pieces: readonly Uint8Array[];
  readonly hint: Uint8Array;
  /** The variable to minimise. */
  readonly cost: number;
}

const ALWAYS_TAKEN = 2 ** 31 - 1;

function readLayout(reply: Reader): Layout {
  const ints = (): number[] => reply.list(() => reply.int());
  const sources = ints();
  const finds = reply.list(() => ({ extents: ints(), holdsTimes: reply.bool(), cells: ints() }));
  const graphs: Arc[][] = [];
  while (reply.bool()) {
    const triples = ints();
    graphs.push(
      ints().map((source, i) => {
        const [tail, head, literal] = triples.slice(3 * i, 3 * i + 3);
        return { tail, head, literal: literal === ALWAYS_TAKEN ? undefined : literal, source };
      }),
    );
  }
  return { sources, finds, graphs };
}

export class Repairs {
  readonly whole: CpModel;
  readonly layout: Layout;
  /** Of each variable in the solution in hand. */
  readonly values: BigInt64Array;
  /** Of the solution in hand, once there is one. */
  cost: bigint | undefined;
  private readonly core: Core;

  /** Undefined if flattening has shown that there is no solution. */
  static of(job: EngineJob): Repairs | undefined {
    const options = { enumerating: false, keepsCore: true };
    const { reply, core } = runFlattener("flattenForRepairs", decodeText(job.model), job.parameters, "cp-sat", options);
    const whole = readCpModel(reply);
    return whole ? new Repairs(core, whole, readLayout(reply)) : void core.close();
  }

  private constructor(core: Core, whole: CpModel, layout: Layout) {
    this.core = core;
    this.whole = whole;
    this.layout = layout;
    this.values = new BigInt64Array(whole.census.variables);
  }

  /** The model of a part of the solution in hand. */
  open(part: Part): Submodel {
    return this.write(part, true)!;
  }

  /** The model of all solutions that have these values. Undefined if one of them is outside its domain. */
  openAt(known: ReadonlyMap<number, bigint>): Submodel | undefined {
    const { sources } = this.layout;
    const confined = sources.filter((source) => known.has(source))
      .map((variable) => ({ variable, low: known.get(variable)!, high: known.get(variable)!, isFree: true }));
    return this.write({ free: sources.filter((source) => !known.has(source)), confined, isStrict: true }, false);
  }

  /** Moves to a solution of the model that was opened last. Gives whether that is another solution. */
  keep(solution: BigInt64Array): boolean {
    const reply = this.core.run("keepRepair", new Writer().bytes(new Uint8Array(solution.buffer)));
    this.cost = reply.long();
    let changes = 0;
    for (let variable; (variable = reply.int()) !== NONE; changes++) this.values[variable] = reply.long();
    return changes > 0;
  }

  /** Sources that share constraints with this one, or without one, with a costly term of the objective. */
  related(seed: number, count: number, source = NONE): number[] {
    const reply = this.core.run("relatedSources", new Writer().int(seed).int(source).int(count));
    return reply.list(() => reply.int());
  }

  close(): void {
    this.core.close();
  }

  private write({ free, confined = [], isStrict }: Part, isPart: boolean): Submodel | undefined {
    const request = new Writer().bool(isPart).bool(!isStrict).ints(free).int(confined.length);
    for (const { variable, isFree, low, high } of confined) request.int(variable).bool(isFree).long(low).long(high);
    const reply = this.core.run("openRepair", request);
    if (!reply.bool()) return undefined;
    return { cost: reply.int(), pieces: [reply.bytes(), reply.bytes()], hint: reply.bytes() };
  }
}

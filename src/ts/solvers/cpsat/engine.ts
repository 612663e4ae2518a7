/** The engine that runs OR-Tools' CP-SAT. */
import { readAsset } from "../../assets.ts";
import { hasSimd } from "../../core/module.ts";
import { userError } from "../../errors.ts";
import type { EngineJob, Link } from "../engines/engine.ts";
import type { Outcome } from "../route.ts";
import { addressSpaceLeft } from "../ulimits.ts";
import { flattenForCpSat } from "./model.ts";
import { optimise } from "./optimise.ts";
import { Schema } from "./parameters.ts";
import { Runtime } from "./runtime.ts";
import { type Result, satisfy } from "./satisfy.ts";
import { Solver } from "./solver.ts";

/** Under a limit on address space, the rest is left to flattening and to the other engines. */
const SHARE_OF_ADDRESS_SPACE = 1 / 3;

let loaded: { readonly runtime: Runtime; readonly schema: Schema } | undefined;

export function prepare(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  if (!hasSimd()) {
    const hint = "--solver=chuffed runs here, and so does CP-SAT from the npm package on Node";
    throw userError("the embedded CP-SAT needs a processor with AVX, and this one has none", undefined, hint);
  }
  const runtime = new Runtime(
    new WebAssembly.Module(readAsset("cp-sat.wasm")),
    SHARE_OF_ADDRESS_SPACE * addressSpaceLeft(),
  );
  return loaded = { runtime, schema: new Schema(runtime.parameterSchema()) };
}

export function run(job: EngineJob, link: Link): Promise<Outcome> {
  const { runtime, schema } = prepare();
  const chosen = schema.read(job.options);
  const started = link.now();
  const model = flattenForCpSat(job);
  for (const note of model?.remarks.notes ?? []) link.note(note);
  const flattened = link.now();
  link.searching();
  const solver = new Solver(runtime, schema, link, chosen);
  const search = job.optimising ? optimise : satisfy;
  const { isComplete, found }: Result = model ? search(job, link, model, solver) : { isComplete: true, found: 0 };
  const seconds = String(Math.round(link.now() - flattened) / 1000);
  return Promise.resolve({
    status: isComplete ? "complete" : "stopped",
    statistics: {
      SavileRowTotalTime: String(Math.round(flattened - started) / 1000),
      SolverTotalTime: seconds,
      SolverSolveTime: seconds,
      SolverSatisfiable: found > 0 ? "1" : "0",
      SolverSolutionsFound: String(found),
      SolverTimeOut: isComplete ? "0" : "1",
      ...solver.statistics(),
    },
  });
}

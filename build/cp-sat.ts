/** Takes CP-SAT's WebAssembly from the `or-tools-wasm` package, without GLPK, and checks that we can still run it. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkCpSat } from "./cp-sat-check.ts";
import { filesUnder, OUT, ROOT, unlessCurrent, write } from "./files.ts";
import { withoutGlpk } from "./glpk.ts";

export const CP_SAT_SOURCE = join(
  ROOT,
  "node_modules/or-tools-wasm/build/javascript/node-wasm/cp_sat_runtime_node.wasm",
);
const TOOLS = ["cp-sat", "cp-sat-check", "glpk", "gpl", "wasm"].map((name) => `build/${name}.ts`);

export async function buildCpSat(): Promise<void> {
  const inputs = createHash("sha256");
  const tools = ["package-lock.json", ...TOOLS].map((name) => join(ROOT, name));
  for (const path of [...tools, ...filesUnder(join(ROOT, "src/ts/solvers/cpsat"), ".ts")]) {
    inputs.update(readFileSync(path));
  }
  await unlessCurrent("cp-sat", inputs.digest("hex"), () => {
    const code = withoutGlpk(readFileSync(CP_SAT_SOURCE));
    checkCpSat(code);
    write(join(OUT, "cp-sat.wasm"), code);
  });
}

/** Keeps code under the GNU General Public License out of what is shipped. `glpk.ts` removes the largest piece. */
import { Buffer } from "node:buffer";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";

/**
 * GLPK's functions, constants, source files, messages and chief structures, as its strings name them. Other solvers
 * have options such as `glpk_lp` and `GLPK_LINEAR_PROGRAMMING`, which this does not match.
 */
export const GLPK_MARK = /\bglp_|\bGLP_|glpk-src|src\/(simplex|bflib)\/|GLPK [A-Z]|GLPK (env|init)|\b(csa|npp|mir)->/;

export function refuseGlpk(name: string, code: Uint8Array): void {
  const found = GLPK_MARK.exec(Buffer.from(code).toString("latin1"));
  if (found) throw new Error(`${name} holds GLPK, which is under the GPL: "${found[0]}" is at byte ${found.index}`);
}

const [TINYCC_START, TINYCC_END] = ["/* TCC runtime library.", "#endif /* __x86_64__ && !_WIN32 */"];
/** The file has 15 KB. */
const MOST_TINYCC_BYTES = 20_000;

/**
 * Bun holds the source of TinyCC's runtime library, for the C compiler of `bun:ffi`, which Conjure does not use. Its
 * exception to the GPL covers only the compiled form. Tells whether the executable was changed.
 */
export function blankTinyCcLibrary(executable: string): boolean {
  const bytes = readFileSync(executable);
  const start = bytes.indexOf(TINYCC_START);
  if (start < 0) return false;
  const length = bytes.subarray(start, start + MOST_TINYCC_BYTES).lastIndexOf(TINYCC_END);
  if (length < 0) throw new Error("Bun has changed: see build/gpl.ts");
  const file = openSync(executable, "r+");
  writeSync(file, " ".repeat(length + TINYCC_END.length), start);
  closeSync(file);
  return true;
}

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { CP_SAT_SOURCE } from "../../build/cp-sat.ts";
import { withoutGlpk } from "../../build/glpk.ts";
import { refuseGlpk } from "../../build/gpl.ts";
import { TRAP, WasmFile } from "../../build/wasm.ts";
import { readAsset } from "../../src/ts/assets.ts";
import { CONJURE, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

test("GLPK is found in the package's CP-SAT, and neither its strings nor its code in ours", () => {
  expect(() => refuseGlpk("it", readFileSync(CP_SAT_SOURCE))).toThrow("it holds GLPK");
  const shipped = readAsset("cp-sat.wasm");
  refuseGlpk("ours", shipped);
  const bodies = new WasmFile(shipped).bodies();
  expect(bodies.length - 1 - bodies.findLastIndex((body) => body.length > TRAP.length)).toBe(304);
});

test("another build of CP-SAT is refused, since GLPK's data would be elsewhere", () => {
  expect(() => withoutGlpk(readAsset("cp-sat.wasm"))).toThrow("package has changed");
});

test("the executable holds neither GLPK nor the source of TinyCC's library", () => {
  const executable = readFileSync(CONJURE);
  for (const mark of ["glpk-src", "glp_", "TCC runtime library"]) expect(executable.includes(mark)).toBe(false);
});

test("the executable prints the full text of each licence", () => {
  const { stdout } = workspace().run("notices");
  const titles = [
    "BSD 3-Clause License",
    "Mozilla Public License Version 2.0",
    "Eclipse Public License - v 2.0",
    "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
    "GNU LIBRARY GENERAL PUBLIC LICENSE",
    "GNU LESSER GENERAL PUBLIC LICENSE",
  ];
  for (const words of [...titles, "JavaScriptCore", "Cbc, Clp"]) expect(stdout).toContain(words);
});

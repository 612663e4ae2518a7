/** Which route is taken, and what is said when there is none. */
import { writeFileSync } from "node:fs";
import process from "node:process";
import { beforeEach, expect, test } from "bun:test";
import { UserError } from "../../src/ts/errors.ts";
import { listSolvers } from "../../src/ts/solvers/installed.ts";
import type { RouteRequest } from "../../src/ts/solvers/route.ts";
import { VERSION } from "../../src/ts/version.ts";
import { route, Sandbox } from "./support.ts";

const sandbox = new Sandbox();
beforeEach(() => sandbox.isolate());

function choose(installed: string, request: Partial<RouteRequest>): string {
  for (const name of installed.split(" ").filter(Boolean)) sandbox.program(name);
  try {
    const { backend, solver } = route(request);
    return `${backend} ${solver}`;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return `${error.message}; ${error.diagnostics[0].hint}`;
  }
}

test.each<[string, Partial<RouteRequest>, string | RegExp]>([
  ["", {}, "embedded portfolio"],
  ["savilerow", {}, "embedded portfolio"],
  ["minion fzn-chuffed", {}, "embedded portfolio"],
  ["savilerow minion", {}, "savilerow minion"],
  ["savilerow minion", { backend: "embedded" }, "embedded portfolio"],
  ["savilerow minion", { solver: "gecode" }, "embedded gecode"],
  ["savilerow fzn-gecode", { solver: "gecode" }, "native gecode"],
  ["savilerow fzn-gecode", { solver: "gecode", savilerowOptions: [" "] }, "native gecode"],
  ["savilerow fzn-gecode", { solver: "gecode", savilerowOptions: ["-O0"] }, "savilerow gecode"],
  ["fzn-gecode", { solver: "gecode", backend: "embedded" }, "embedded gecode"],
  ["fzn-chuffed", { backend: "native" }, "native chuffed"],
  ["fzn-cp-sat", { solver: "or-tools" }, "native or-tools"],
  ["fzn-gecode", { solver: "fzn-gecode" }, "native gecode"],
  ["savilerow yices-smt2", { solver: "yices-idl" }, "savilerow yices-idl"],
  ["savilerow", { savilerowOptions: ["-minion-bin ./mine"] }, "savilerow minion"],
  ["", { solver: "minion" }, /needs Savile Row.*not on PATH.*download.*work now: --solver=chuffed, --solver=gecode, /],
  ["", { savilerowOptions: ["-O0"] }, /needs Savile Row/],
  ["savilerow cadical", { solver: "minisat" }, /minisat is not installed.*Debian.*--solver=cadical/],
  ["", { solver: "gecode", backend: "native" }, /needs fzn-gecode.*flatzinc package.*--backend=embedded/],
  ["", { solver: "or-tools" }, "embedded or-tools"],
  ["fzn-cp-sat", { solver: "cp-sat", backend: "embedded" }, "embedded or-tools"],
  ["", { solverOptions: ["-f"] }, "embedded chuffed"],
  ["savilerow minion", { solver: "portfolio" }, "embedded portfolio"],
  ["", { solver: "portfolio", solverOptions: ["-f"] }, /takes no --solver-options/],
  ["", { solver: "portfolio", backend: "native" }, /takes no other --backend/],
  ["savilerow minion", { solver: "minion", backend: "native" }, /only through Savile Row/],
  ["", { backend: "embedded", savilerowOptions: ["-O0"] }, /does not go with --backend=embedded/],
  ["", { solver: "minoin" }, /unknown solver minoin.*the solvers are minion, /],
  ["", { solver: "./absent" }, /not an executable file/],
  ["savilerow minion", { solverOptions: ["'a b'"] }, /cannot pass on a solver option that has a space/],
])("with [%s] installed, %j", (installed, request, expected) => {
  const chosen = choose(installed, request);
  if (typeof expected === "string") expect(chosen).toBe(expected);
  else expect(chosen).toMatch(expected);
});

test("CONJURE_SAVILEROW names the launcher", () => {
  process.env.CONJURE_SAVILEROW = sandbox.program("launcher");
  expect(choose("minion", {})).toBe("savilerow minion");
  process.env.CONJURE_SAVILEROW = sandbox.path("absent");
  expect(choose("savilerow", { solver: "minion" })).toMatch(/CONJURE_SAVILEROW is .*absent, which is not a program/);
});

test("a Savile Row without Java does not count", () => {
  writeFileSync(sandbox.path("bin/savilerow.jar"), "");
  expect(choose("savilerow minion", {})).toBe("embedded portfolio");
  expect(choose("", { solver: "minion" })).toMatch("java is not on PATH");
});

test("solvers are listed with the versions that they print", async () => {
  sandbox.program("savilerow", "echo 'Savile Row 1.11.1 (Repository Version: 71edadfeb (2026-03-30 21:41:48 +0100))'");
  sandbox.program("minion", "echo '# Minion Version 2'");
  sandbox.program("fzn-gecode", "printf ' - Supported FlatZinc version: 1.6\\n - Version: 6.2.0\\n' >&2");
  sandbox.program("minisat", "echo 'ERROR! Unknown flag'; exit 1");
  sandbox.program("minizinc", "printf '  COIN-BC 2.10.13/1.17.11 (mip)\\n  CPLEX <unknown version> (mip)\\n'");
  const { savileRow, solvers } = await listSolvers();
  expect(savileRow).toMatchObject({ version: "1.11.1" });
  expect(solvers.map(({ solver, backend, version }) => `${solver} ${backend} ${version}`)).toEqual([
    "chuffed embedded 0.14.0",
    "gecode embedded 6.4.0",
    "or-tools embedded 9.15",
    `local-search embedded ${VERSION}`,
    `lns embedded ${VERSION}`,
    `portfolio embedded ${VERSION}`,
    "minion savilerow 2",
    "gecode native 6.2.0",
    "gecode savilerow 6.2.0",
    "minisat savilerow undefined",
    "coin-or savilerow 2.10.13",
  ]);
});

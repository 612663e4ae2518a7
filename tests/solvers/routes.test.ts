/** Every route keeps the same promises, on the real solvers. */
import { Buffer } from "node:buffer";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { afterAll, describe, expect, test } from "bun:test";
import { ROOT } from "../../build/files.ts";
import { EMBEDDED_VERSIONS } from "../../src/ts/solvers/embedded/versions.ts";
import type { Route, RouteRequest } from "../../src/ts/solvers/route.ts";
import { runMiniZinc } from "../support/minizinc.ts";
import { collect, ENDLESS, eventually, HARD_OPTIMISATION, route, Sandbox, testWith } from "./support.ts";

const sandbox = new Sandbox();
const PAIRS = "find x, y: int(1..3) such that x < y";
const PIGEONS = `
  find x: matrix indexed by [int(1..30)] of int(1..29)
  such that forAll i, j: int(1..30) . i < j -> (x[i] - x[j]) * (x[i] - x[j]) >= 1`;

const ROUTES: [Partial<RouteRequest>, string[]][] = [
  [{ backend: "embedded", solver: "chuffed" }, []],
  [{ backend: "embedded", solver: "gecode" }, []],
  [{ backend: "native", solver: "gecode" }, ["fzn-gecode"]],
  [{ backend: "savilerow", solver: "minion" }, ["savilerow", "minion"]],
  [{ backend: "savilerow", solver: "gecode" }, ["savilerow", "fzn-gecode"]],
  [{ backend: "savilerow", solver: "cadical" }, ["savilerow", "cadical"]],
];

for (const [request, needs] of ROUTES) {
  describe(`${request.solver}, ${request.backend}`, () => {
    const propositional = request.solver === "cadical";
    let opened: Route | undefined;
    const solve = (model: string, settings = {}, stopAfter?: number) =>
      collect(opened ??= route(request), sandbox.job(model, settings), stopAfter);
    afterAll(() => opened?.close());

    testWith(needs, "finds all solutions, some, or none, in jobs that run at once", async () => {
      const parameters = { name: "p.eprime-param", bytes: Buffer.from("language ESSENCE' 1.0\nletting n be 7\n") };
      const [all, some, none] = await Promise.all([
        solve(PAIRS),
        solve(PAIRS, { solutions: 2 }),
        solve(`given n: int ${PAIRS}, x + y = n`, { parameters }),
      ]);
      expect(all.solutions.sort()).toEqual(["x=1 y=2", "x=1 y=3", "x=2 y=3"]);
      expect(new Set(some.solutions).size).toBe(2);
      expect(none.solutions).toEqual([]);
      expect([all.status, some.status, none.status]).toEqual(["complete", "complete", "complete"]);
      expect(all.statistics).toMatchObject({ SolverSatisfiable: "1", SolverSolutionsFound: "3", SolverTimeOut: "0" });
      expect(none.statistics.SolverSatisfiable).toBe("0");
      expect(readdirSync(sandbox.path("out"))).toEqual([]);
    });

    testWith(needs, "ends an optimisation with the optimum", async () => {
      const model = "find x, y: int(1..9) maximising 3 * x + y such that x + 2 * y <= 12, x != 8, x != 9";
      const { solutions, status } = await solve(model, { solutions: 1, stem: undefined });
      expect([solutions.at(-1), status]).toEqual(["x=7 y=2", "complete"]);
    });

    // That pair gives no solution to stop at, and has a test of its own.
    if (request.backend !== "savilerow" || request.solver !== "gecode") {
      testWith(needs, "keeps the best solution when stopped", async () => {
        const { solutions, status, statistics } = await solve(HARD_OPTIMISATION, {}, 1);
        expect([status, statistics.SolverTimeOut]).toEqual(["stopped", "1"]);
        expect(solutions.at(-1)).toMatch(/^x=\[\d+, /);
        expect(readdirSync(sandbox.path("out"))).toEqual([]);
      });
    }

    testWith(needs, "streams solutions of a search that never ends, each once", async () => {
      const { solutions, status } = await solve(ENDLESS, {}, propositional ? 3 : 5000);
      expect(status).toBe("stopped");
      expect(new Set(solutions).size).toBe(solutions.length);
    });

    testWith(needs, "reports a solver's refusal of an option, with a log", async () => {
      const failing = route({ ...request, solverOptions: ["--no-such-option --another"] });
      await expect(collect(failing, sandbox.job(PAIRS))).rejects.toThrow(/failed \(exit code \d+\)/);
      failing.close();
      expect(readdirSync(sandbox.path("out"))).toEqual(["run.log"]);
    });

    if (propositional) return;
    testWith(needs, "names a variable whose values the solver cannot hold", async () => {
      const model = "find wide: int(4294967297..4294967299) such that true";
      await expect(solve(model)).rejects.toThrow(/wide/);
    });
  });
}

for (const solver of ["chuffed", "gecode"] as const) {
  test(`the embedded ${solver} is of the version that we list`, async () => {
    // The build empties the MIP solvers, which the list asks too.
    const whole = new WebAssembly.Module(readFileSync(join(ROOT, "node_modules/minizinc/dist/minizinc.wasm")));
    const text = await runMiniZinc(["--solvers"], new Uint8Array(), whole);
    expect(text.toLowerCase()).toContain(`${solver} ${EMBEDDED_VERSIONS[solver]} `);
  });

  test(`a stopped embedded ${solver} comes to rest`, async () => {
    const embedded = route({ backend: "embedded", solver });
    await collect(embedded, sandbox.job(PAIRS));
    const { status } = await collect(embedded, sandbox.job(PIGEONS, { signal: AbortSignal.timeout(700) }));
    expect(status).toBe("stopped");
    let used;
    do {
      const before = process.cpuUsage();
      await setTimeout(200);
      used = process.cpuUsage(before).user;
    } while (used > 20_000);
  });
}

testWith(["savilerow", "minion"], "Minion's solutions are neither lost nor repeated when taken early", async () => {
  // Each of the four solutions is followed by a fruitless search.
  const model = `
    find x: int(1..4)
    find p: matrix indexed by [int(1..10)] of int(0..9)
    branching on [x, p]
    such that forAll i, j: int(1..10) . i < j -> (p[i] + p[j] = 0 \\/ (p[i] != p[j] /\\ p[i] != 0 /\\ p[j] != 0))`;
  const { solutions, status } = await collect(route({ savilerowOptions: ["-O0"] }), sandbox.job(model));
  expect(status).toBe("complete");
  expect(solutions.map((solution) => Number(/x=(\d+)/.exec(solution)![1]))).toEqual([1, 2, 3, 4]);
});

testWith(["savilerow", "fzn-gecode"], "a stop gets Gecode's best solution out of Savile Row", async () => {
  const wrapper = sandbox.program("gecode", `(sleep 1; : > "$here/searching") & exec fzn-gecode "$@"`);
  const controller = new AbortController();
  const through = route({ solver: "gecode", savilerowOptions: [`-gecode-bin "${wrapper}"`] });
  const result = collect(through, sandbox.job(HARD_OPTIMISATION, { signal: controller.signal }));
  await eventually(() => existsSync(sandbox.path("searching")));
  controller.abort();
  expect(await result).toMatchObject({ status: "stopped", solutions: [expect.stringMatching(/^x=\[0, /)] });
});

testWith(["savilerow", "z3"], "Z3 lists solutions, also of variables that nothing constrains", async () => {
  const { solutions } = await collect(route({ solver: "z3" }), sandbox.job(`find free: int(1..3) ${PAIRS}`));
  expect(new Set(solutions).size).toBe(9);
});

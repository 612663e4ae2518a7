/** The output directory is safe: nothing stale is shown, nothing of the user's is lost, and nothing is half written. */
import { expect, test } from "bun:test";
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { PAIR, PICK, size } from "../support/problems.ts";
import { GECODE, until, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const pick = (n: number) => workspace({ "bag.essence": PICK, "small.param": size(n) });
const SOLVE = `solve bag.essence small.param ${GECODE} --number-of-solutions=all`;

test("a rerun shows no solution of an earlier run", () => {
  const here = pick(3);
  const shown = (): number[] => [here.list(undefined, "solution").length, here.list(".", ".solution").length];
  here.ok(SOLVE);
  expect(shown()).toEqual([6, 3]);
  here.write("small.param", size(1));
  here.ok(SOLVE);
  expect(shown()).toEqual([2, 1]);
  here.write("small.param", size(7));
  here.refused(SOLVE);
  expect(shown()).toEqual([0, 0]);
  here.write("small.param", size(1));
  here.ok(SOLVE);
  rmSync(here.path("small.param"));
  here.refused(SOLVE);
  expect(shown()).toEqual([0, 0]);
});

test("stale copies go even when the output directory has", () => {
  const here = pick(2);
  here.ok(SOLVE);
  rmSync(here.path("conjure-output"), { recursive: true });
  here.write("small.param", size(0));
  here.ok(SOLVE);
  expect(here.list(".", ".solution")).toEqual([]);
});

test("models that are not made again go, with their results", () => {
  const here = workspace({ "pair.essence": PAIR });
  here.ok(`solve pair.essence ${GECODE} -ax --limit-models=2`);
  here.write("pair.essence", "find y : bool");
  here.ok("modelling -ac pair.essence");
  expect(here.list()).toEqual(["model000001.eprime"]);
});

test("only files that we wrote are removed", () => {
  const here = pick(3);
  here.ok(SOLVE);
  const theirs = [
    "conjure-output/notes.txt",
    "conjure-output/model000002.eprime",
    "conjure-output/model000001-small-solution000004.solution",
    "conjure-output/model000001-small-solution000003.solution",
    "bag-small-000003.solution",
    "bag-small-000009.solution",
  ];
  for (const name of theirs) here.write(name, "mine");
  here.write("bag.essence", `${PICK}such that x = 0\n`);
  here.ok(SOLVE);
  expect(theirs.map((name) => here.read(name))).toEqual(theirs.map(() => "mine"));
});

test("models are reused only for the same specification and flags, and only if they are there", () => {
  const here = pick(0);
  const reuses = (flags = ""): boolean => here.ok(`${SOLVE} ${flags}`).includes("Reusing");
  expect([reuses(), reuses(), reuses("--channelling=no"), reuses("--channelling=no")]).toEqual([
    false,
    true,
    false,
    true,
  ]);
  reuses();
  rmSync(here.path("conjure-output/model000001.eprime"));
  expect(reuses()).toBe(false);
  here.write("conjure-output/model000001.eprime", "damaged");
  expect(reuses()).toBe(false);
  here.write("bag.essence", PICK.replace("x < n", "x = n"));
  expect(here.ok(SOLVE)).toContain("letting x be 0");
});

test("many processes share one directory", async () => {
  const sizes = [1, 2, 3, 3, 3, 4];
  const here = workspace({ "bag.essence": PICK, ...Object.fromEntries(sizes.map((n) => [`${n}.param`, size(n)])) });
  const results = await Promise.all(sizes.map((n) => here.start(SOLVE.replace("small", String(n))).ended));
  expect(results.map(({ code, stderr }) => [code, stderr])).toEqual(sizes.map(() => [0, ""]));
  expect([here.list(undefined, ".solution").length, here.list(".", ".solution").length]).toEqual([10, 10]);
});

test("parameter files whose results would share a name are refused", () => {
  const here = workspace({ "bag.essence": PICK, "a/p.param": size(1), "b/p.param": size(2) });
  expect(here.refused("solve bag.essence a b")).toContain("a/p.param and b/p.param would have the same names");
});

test("after kill -9 every file is whole, and the next run is correct", async () => {
  const here = workspace({ "bag.essence": "given n : int\nfind x : int(1..n)", "small.param": size(50_000) });
  for (const moment of [".conjure", "model000001.eprime", "model000001-small-solution000020.solution"]) {
    rmSync(here.path("conjure-output"), { recursive: true, force: true });
    here.write("small.param", size(50_000));
    const running = here.start(SOLVE);
    await until(`${moment} is there`, () => here.has(`conjure-output/${moment}`));
    running.kill("SIGKILL");
    await running.ended;
    for (const name of here.list(undefined, ".solution")) {
      expect(here.read(`conjure-output/${name}`)).toMatch(/x be \d+\n$/);
    }
    here.write("small.param", size(2));
    here.ok(SOLVE);
    expect(here.list(undefined, ".solution")).toHaveLength(2);
    expect(readdirSync(here.path("conjure-output/.conjure")).filter((name) => !name.endsWith(".files"))).toEqual([]);
  }
});

test("a write that fails midway leaves no part of the file", () => {
  const here = workspace({ "big.essence": `find ${Array.from({ length: 500 }, (_, i) => `x${i}`)} : bool` });
  const { code, stderr } = here.shell("trap '' XFSZ; ulimit -f 2; conjure modelling -ac big.essence");
  expect([code, stderr]).toEqual([2, expect.stringContaining("cannot write conjure-output/model000001.eprime")]);
  expect(here.list()).toEqual([]);
});

test.skipIf(!existsSync("/dev/full"))("a full disk gives a plain error (needs /dev/full)", () => {
  const here = pick(1);
  here.ok("modelling -ac bag.essence");
  const command = "translate-parameter --eprime=conjure-output/model000001.eprime small.param --eprime-param=/dev/full";
  expect(here.refused(command)).toBe("error: cannot write /dev/full: the disk is full\n");
  expect(here.shell("conjure completions bash >/dev/full")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("standard output"),
  });
});

test("a directory that cannot be made gives a plain error", () => {
  expect(pick(1).refused("modelling -ac bag.essence -o small.param/out")).toContain("is not a directory");
});

test("a read-only directory gives a plain error, and is only a warning for the copies", () => {
  const here = workspace({ "locked/pair.essence": PAIR }).withoutPrivileges();
  chmodSync(here.path("locked"), 0o555);
  const output = here.run("modelling -ac locked/pair.essence -o locked");
  const copies = here.run(`solve locked/pair.essence ${GECODE}`);
  chmodSync(here.path("locked"), 0o755);
  expect([output.code, output.stderr]).toEqual([2, "error: cannot write to locked: permission is denied\n"]);
  expect([copies.code, copies.stderr]).toEqual([0, expect.stringContaining("--copy-solutions=off")]);
});

test("a closed pipe ends the command quietly", () => {
  const here = workspace({ "pair.essence": PAIR });
  // `head` has gone by the time that the answer lets the command go on.
  const { stdout, stderr } = here.shell(
    "mkfifo go; conjure pair.essence <go | (exec 3>go; head -c1 >/dev/null; exec <&-; echo 1 >&3); echo ${PIPESTATUS[0]}",
  );
  expect([stdout, stderr]).toEqual(["141\n", ""]);
});

test("a link is written through, not replaced", () => {
  const here = pick(1);
  here.ok("modelling -ac bag.essence");
  symlinkSync("target", here.path("small.eprime-param"));
  here.ok("translate-parameter --eprime=conjure-output/model000001.eprime small.param");
  expect(here.read("target")).toContain("letting n be 1");
});

test("a journal in version 1 of the format is still read", () => {
  const here = workspace({ "pair.essence": PAIR, "conjure-output/model000002.eprime": "not a model\n" });
  cpSync(
    new URL("../fixtures/run/journal-1.files", import.meta.url),
    here.path("conjure-output/.conjure/models-from-1.files"),
  );
  here.ok("modelling -ac pair.essence");
  expect(here.list()).toEqual(["model000001.eprime"]);
});

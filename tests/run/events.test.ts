/** `solve --events=json`, standard input and `--write-files=no`, as another program uses them. */
import { expect, test } from "bun:test";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ROOT } from "../../build/files.ts";
import { findProgram } from "../../src/ts/solvers/programs.ts";
import { CROWD, PICK, size } from "../support/problems.ts";
import { CONJURE, GECODE, type Workspace, workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const FILES = {
  "pick.essence": PICK,
  "crowd.essence": CROWD,
  "0.param": size(0),
  "2.param": size(2),
  "7.param": size(7),
};
const EVENTS = `--events=json ${GECODE}`;

/** Holds every stream to what all of them promise. */
function parsed(stream: string) {
  const events = stream.trimEnd().split("\n").map((line) => JSON.parse(line));
  expect(events.map(({ event, version }) => `${event} ${version}\n`).join("")).toMatch(
    /^((solution|bound|warning) 1\n)*end 1\n$/,
  );
  return events;
}

function eventsOf(here: Workspace, words: string, input = "") {
  const { code, stdout } = here.run(`solve ${words} ${EVENTS}`, input);
  const events = parsed(stdout);
  return { code, events, end: events.at(-1) };
}

test("the stream of version 1 keeps its fields", () => {
  const here = workspace({ "top.essence": "given n : int\nfind x : int(n..n)\nmaximising x\n" });
  const { events } = eventsOf(here, "top.essence -", '{"n": 3, "spare": 1}');
  const released = parsed(readFileSync(join(ROOT, "tests/fixtures/events/version-1.jsonl"), "utf8"));
  released.at(-1).runs[0].seconds = expect.any(Number);
  expect(events).toMatchObject(released);
  expect(here.read("top-stdin.solution")).toContain("letting x be 3");
});

test("parameters come from standard input in Essence too, and a start needs no file either", () => {
  const here = workspace({ ...FILES, "old.json": '{"x": 3}' });
  const before = readdirSync(here.directory);
  here.env.TMPDIR = here.path("absent");
  const { events } = eventsOf(
    here,
    "pick.essence - --write-files=no --start-from=old.json --backend=embedded",
    size(5),
  );
  expect(events).toMatchObject([{ values: { x: 3 }, objective: null }, { status: "satisfied", solutions: 1 }]);
  expect(readdirSync(here.directory)).toEqual(before);
});

test("integers are exact", () => {
  const here = workspace({ "big.essence": "given n : int\nfind x : int(n..n)\nmaximising x\n" });
  const stream = here.ok("solve big.essence - --events=json --solver=cp-sat", '{"n": 9007199254740993}');
  expect(stream).toMatch(/"x": 9007199254740993\b[^]*"end".*?"objective": 9007199254740993,/);
});

test.each([
  ["0.param", "unsatisfiable", 0, ["unsatisfiable"]],
  ["2.param 0.param --number-of-solutions=all", "unsatisfiable", 2, ["satisfied", "unsatisfiable"]],
  ["7.param 2.param", "error", 1, ["error", "satisfied"]],
  ["2.param --number-of-solutions=all --print-solutions=no --log-rule-successes", "satisfied", 2, ["satisfied"]],
])("with %s there is one end, and a status for each run", (words, status, solutions, runs) => {
  const { end } = eventsOf(workspace(FILES), `pick.essence ${words}`);
  expect(end).toMatchObject({ status, solutions, runs: runs.map((status) => ({ status })) });
});

test("a listing gives only the optima", () => {
  const { events, end } = eventsOf(workspace(FILES), "crowd.essence 2.param --all-optima --write-files=no");
  expect(events.filter(({ event }) => event === "solution").map(({ objective }) => objective)).toEqual([3, 3]);
  expect(end).toMatchObject({ status: "optimal", solutions: 2 });
});

test.each([
  ["pick.essence --no-such-flag", "unknown flag"],
  ["pick.essence --threads=none", "--threads takes"],
  ["", "specification"],
  ["absent.essence", "absent.essence"],
  ["2.param 2.param --resume", "does not go with --resume"],
  ["pick.essence 2.param --write-files=no --output-format=json", "does not go with --output-format"],
  ["- -", "given twice"],
  ["pick.essence -", "`n`"],
])("a mistake in `solve %s` ends the stream", (words, message) => {
  const { code, end } = eventsOf(workspace(FILES), words, '{"n": true}');
  expect([code, end.status, end.errors[0].message]).toEqual([2, "error", expect.stringContaining(message)]);
});

test("a time limit stops it", () => {
  const { end } = eventsOf(workspace(FILES), "crowd.essence - --limit-time=1 --write-files=no", size(14));
  expect(end).toMatchObject({ status: "stopped", stoppedBy: "time limit of the command" });
});

const BLOCKING = "given n : int\nwhere forAll i, j, k : int(1..n * 999) . (i * j + k) % 7 < 9\nfind x : bool\n";

test.each(
  [
    ["searching", CROWD, "stdout", /"solution"/],
    ["busy in the core", BLOCKING, "stderr", /^Solving/],
  ] as const,
)("Ctrl-C ends the stream while it is %s", async (_, specification, cue, sign) => {
  const here = workspace({ "it.essence": specification, "14.param": size(14) });
  const child = spawn(CONJURE, `solve it.essence 14.param ${EVENTS}`.split(" "), { cwd: here.directory });
  let stream = "";
  child.stdout.on("data", (data) => stream += data);
  // A signal that is caught just before the core is entered waits for it, so there is a second.
  const presses: ReturnType<typeof setInterval>[] = [];
  createInterface(child[cue]).on("line", (line) => {
    if (sign.test(line) && presses.length === 0) presses.push(setInterval(() => child.kill("SIGINT"), 200));
  });
  await new Promise((resolve) => child.on("close", resolve));
  presses.forEach(clearInterval);
  expect(parsed(stream).at(-1)).toMatchObject({ status: "stopped", stoppedBy: "SIGINT" });
});

test.skipIf(!findProgram("python3"))("the client of docs/events.md prints what it says (needs python3)", () => {
  const [, client] = /```python\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs/events.md"), "utf8"))!;
  const { stdout, stderr } = workspace({ "client.py": client }).withExamples().shell("python3 client.py");
  expect(stderr + stdout).toMatch(new RegExp(`^(\\{'.*\\n){4}${/# => (.*)/.exec(client)![1]}\\n$`));
});

/** The steps of `solve`, as commands of their own. */
import { Buffer } from "node:buffer";
import { expect, test } from "bun:test";
import { PICK, size } from "../support/problems.ts";
import { workspaces } from "../support/workspace.ts";

const workspace = workspaces();
const MODEL = "--eprime=conjure-output/model000001.eprime";

function modelled(files: Record<string, string>, flags = "") {
  const here = workspace({ "pick.essence": PICK, ...files });
  here.ok(`modelling -ac pick.essence ${flags}`);
  return here;
}

test("a directory of parameter files is translated, past a bad one", () => {
  const here = modelled({ "in/a.param": size(1), "in/b.param": size(7), "in/c.json": '{"n": 3}', "in/notes.txt": "" });
  expect(here.refused(`translate-parameter ${MODEL} in`)).toContain("in/b.param was not translated");
  expect(here.list("in", ".eprime-param")).toEqual(["a.eprime-param", "c.eprime-param"]);
  expect(here.read("in/c.eprime-param")).toContain("letting n be 3");
});

test("a large file is translated, and a mistake in one is located, whatever its encoding", () => {
  const numbers = Array.from({ length: 30_000 }, (_, i) => i % 1000);
  const text = (last: number) => `$ café\nletting s be sequence(${numbers},\n${last})`;
  const here = workspace({
    "s.essence": "given s : sequence of int(0..999) find x : bool",
    "in/a.param": text(5),
    "in/b.param": text(1000),
    "in/c.param": Buffer.from(text(5), "latin1"),
  });
  here.ok("modelling -ac s.essence");
  expect(here.refused(`translate-parameter ${MODEL} in`)).toContain("in/b.param:3:1");
  expect(here.read("in/a.eprime-param").replace(/\s/g, "")).toContain(`[${numbers},5]`);
  expect(here.read("in/c.eprime-param")).toBe(here.read("in/a.eprime-param"));
});

test("translations that would overwrite each other are refused", () => {
  const here = modelled({ "a.param": size(1), "a.json": '{"n": 3}' });
  expect(here.refused(`translate-parameter ${MODEL} a.param a.json`)).toContain("would overwrite");
  expect(here.refused(`translate-parameter ${MODEL} a.param a.json --eprime-param=x`)).toContain("names one file");
});

test.each(["plain", "binary", "json", "astjson", "jsonstream"])(
  "every step reads what the one before wrote in %s",
  (format) => {
    const flag = `--output-format=${format}`;
    const here = modelled({ "a.param": size(5), "x.y.eprime-solution": "letting x be 4" }, flag);
    here.ok(`translate-parameter ${MODEL} a.param ${flag}`);
    here.ok(`translate-solution ${MODEL} --essence-param=a.param --eprime-solution=x.y.eprime-solution ${flag}`);
    expect(here.ok("validate-solution --essence=pick.essence --param=a.eprime-param --solution=x.solution")).toContain(
      "valid",
    );
    expect(here.ok("solve pick.essence a.param --solver=gecode --use-existing-models=model000001.eprime")).toContain(
      "letting x be",
    );
  },
);

test("an invalid solution is refused, with the constraint that it breaks", () => {
  const here = workspace({ "pick.essence": PICK, "a.param": size(2), "a.solution": "letting x be 4" });
  expect(here.refused("validate-solution --essence=pick.essence --param=a.param --solution=a.solution")).toContain(
    "pick.essence:4:",
  );
});

test("representations are listed with the numbers that --responses-representation takes", () => {
  const here = workspace({ "s.essence": "find s : set (maxSize 2) of int(1..3)" });
  const [{ name, representations }] = JSON.parse(here.ok("ide --dump-representations s.essence"));
  const { answer, description } = representations.at(-1);
  here.ok(`modelling s.essence --responses-representation=${name}:${answer}`);
  expect(here.read("conjure-output/model000001.eprime")).toContain(`s_${description}`);
  expect(here.ok("modelling s.essence --estimate-number-of-models")).toBe(
    `Estimated number of models: ${representations.length}\n`,
  );
});

/** The documentation's examples work as they are shown. */
import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { ROOT } from "../../build/files.ts";
import { REFERENCE, reference } from "../../scripts/cli-reference.ts";
import { type Command, COMMANDS } from "../../src/ts/cli/table/commands.ts";
import { type Workspace, workspaces } from "../support/workspace.ts";

const workspace = workspaces();

/** The fenced blocks of a page. A block is a file if the sentence before it ends in the file's name and a colon. */
function blocksOf(page: string): { file?: string; language: string; text: string }[] {
  const markdown = readFileSync(join(ROOT, page), "utf8");
  return [...markdown.matchAll(/(?:`([\w.-]+)`:\n\n)?```(\w*)\n([^]*?)```/g)].map(([, file, language, text]) => ({
    file,
    language,
    text,
  }));
}

/** Each `$` line is run, and the lines after it must be among those that it prints, in order. `...` is any text. */
function replay(here: Workspace, transcript: string): void {
  for (const step of transcript.split(/^\$ (?=conjure|cat|cp|ls|mkdir|for)/m).slice(1)) {
    const [command, ...shown] = step.trimEnd().split("\n");
    const { code, stdout } = here.shell(`{ ${command}; } 2>&1`);
    const pattern = shown.map((line) => line.trim().split("...").map(RegExp.escape).join(".*")).join("[^]*");
    expect(stdout, command).toMatch(new RegExp(pattern));
    expect(code, command).toBe(shown.some((line) => line.startsWith("error")) ? 2 : 0);
  }
}

test.each([
  "tutorial",
  "modelling",
  "clusters",
  "experiments",
  "isomorphism",
  "explaining",
  "tables",
  "planning",
  "structure",
])(
  "the commands of docs/%s.md print what it shows",
  (name) => {
    const here = name === "tutorial" ? workspace() : workspace().withExamples();
    const blocks = blocksOf(`docs/${name}.md`);
    expect(blocks.some(({ language }) => language === "console")).toBe(true);
    for (const { file, language, text } of blocks) {
      if (language === "console") replay(here, text);
      else if (file) here.write(file, text);
    }
  },
);

test("the programs of docs/library.md print what their `// =>` comments say", () => {
  const programs = blocksOf("docs/library.md").filter(({ language }) => language === "js");
  expect(programs.length).toBeGreaterThan(0);
  for (const { text } of programs) {
    const here = workspace({
      "example.mjs": text.replace('"conjure-essence"', JSON.stringify(join(ROOT, "src/ts/mod.ts"))),
    });
    here.env.BUN = process.execPath;
    const { stdout, stderr } = here.shell('"$BUN" example.mjs');
    expect(stdout + stderr).toBe([...text.matchAll(/\/\/ => (.*\n)/g)].map(([, line]) => line).join(""));
  }
});

test("the example in each command's help works", () => {
  const here = workspace().withExamples();
  here.ok("solve queens.essence queens.param --solver=gecode --slurm --dry-run");
  here.ok("task conjure-output/slurm/plan-1.json 1");
  for (const [name, { examples }] of Object.entries<Command>(COMMANDS)) {
    if (name === "modelling") here.ok("solve knapsack.essence knapsack.param --solver=gecode");
    // The servers run until they are stopped, and have tests of their own.
    if (!["task", "lsp", "playground"].includes(name)) examples.forEach((example) => here.ok(`${name} ${example}`));
  }
});

test("docs/cli.md is as `npm run docs` makes it", () => {
  expect(readFileSync(REFERENCE, "utf8")).toBe(reference());
});

test("links between pages lead somewhere", () => {
  const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((page) =>
    page.endsWith(".md")
  );
  const broken = pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(/\]\(([\w./-]+\.md|[\w-]+\/[\w./-]*)(?:#[\w-]+)?\)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(page), target))).map(([, target]) => `${page}: ${target}`)
  );
  expect(broken).toEqual([]);
});

/** Times the language server as an editor meets it: from a message sent to its answer. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Editor, place } from "../tests/lsp/client.ts";
import { DATA } from "./data.ts";

const LINES = 2000;
const CHANGES = 40;

const HEAD = "given n : int(1..) letting Row be domain int(1..n) ";

function blocks(block: (k: number) => string): string[] {
  return Array.from({ length: LINES / 5 }, (_, k) => block(k));
}

function finds(k: number): string {
  return `find x${k} : matrix indexed by [Row] of int(0..n) find s${k} : set (maxSize n) of Row\n`;
}

function constraints(k: number): string {
  return `    forAll i, j : Row, i < j . x${k}[i] + ${k} != x${k}[j] \\/ i in s${k},
    (sum i in s${k} . x${k}[i] * i) <= n * n + |s${k >> 1}|,
    allDiff([x${k}[i] - x${k >> 1}[i] | i : Row, i != ${k}])`;
}

/** A declaration and three constraints, over and over. */
const MIXED = HEAD + blocks((k) => `${finds(k)}such that $ block ${k}\n${constraints(k)}\n`).join("");
/** The same with every constraint under one `such that`, so that nothing stops an open bracket. */
const SORTED = `${HEAD}${blocks(finds).join("")}such that ${
  blocks((k) => `$ block ${k}\n${constraints(k)}`).join(",\n")
}\n`;

const TABLE = `letting table be [\n${
  Array.from({ length: LINES }, (_, i) => `    [${Array.from({ length: 12 }, (_, j) => i * j % 97).join(", ")}],\n`)
    .join("")
}]\n`;
const ONE_CONSTRAINT = `${HEAD}${blocks(finds).join("")}such that ${
  blocks((k) => `$ block ${k}\n(${constraints(k).replaceAll(",\n", ") /\\\n(")})`).join(" /\\\n")
}\n`;

/** A text that is typed and taken back by turns. */
const EDITS = [
  { name: "a slip in the given", text: MIXED, at: place(0, "given n : int(".length), typed: "+" },
  { name: "a change to the given", text: MIXED, at: place(0, "given n : int(".length), typed: "1" },
  { name: "a slip in one table", text: TABLE, at: place(LINES / 2, 5), typed: "*" },
  { name: "a bracket in one constraint", text: ONE_CONSTRAINT, at: place(LINES / 2 + 2, 0), typed: "(" },
  { name: "a bracket in one such that", text: SORTED, at: place(LINES / 5 + 1, 4), typed: "(" },
  { name: "a bracket", text: MIXED, at: place(LINES / 2 + 2, 4), typed: "(" },
];

async function timed(step: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await step();
  return performance.now() - start;
}

type Step = (turn: number) => Promise<unknown>;

async function repeatedly(step: Step, prepare?: Step): Promise<string> {
  const times: number[] = [];
  for (let turn = 0; turn < CHANGES; turn++) {
    await prepare?.(turn);
    times.push(await timed(() => step(turn)));
  }
  times.sort((a, b) => a - b);
  // Typing and taking back can differ in cost, and the median would hide the dearer half.
  return `${times[CHANGES * 3 / 4].toFixed(1)} ms, at worst ${times.at(-1)!.toFixed(1)} ms`;
}

/** Asks about another file all the while that `work` takes. */
async function meanwhile(editor: Editor, work: Promise<unknown>): Promise<string> {
  let [isDone, longest] = [false, 0];
  const whole = timed(() => work).finally(() => isDone = true);
  while (!isDone) {
    longest = Math.max(longest, await timed(() => editor.ask("hover", "a.essence", { position: place(0, 6) })));
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  return `${(await whole).toFixed(0)} ms; other answers waited at worst ${longest.toFixed(0)} ms`;
}

export async function timeEditor(report: (name: string, result: string) => void): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conjure-bench-"));
  const editor = await new Editor(folder).start();
  try {
    const name = "long.essence";
    const change = ({ at, typed }: (typeof EDITS)[number], turn: number) =>
      editor.change(name, at, place(at.line, at.character + turn % 2), turn % 2 ? "" : typed);
    report(`open ${LINES} lines`, `${(await timed(() => editor.open(name, MIXED))).toFixed(1)} ms`);
    for (const edit of EDITS) {
      await editor.close(name);
      await editor.open(name, edit.text);
      report(edit.name, await repeatedly((turn) => change(edit, turn)));
    }
    // Each question is the first about its version of the text.
    const last = EDITS.at(-1)!;
    const position = place(last.at.line, 31);
    for (const method of ["completion", "hover", "semanticTokens/full"]) {
      report(method, await repeatedly(() => editor.ask(method, name, { position }), (turn) => change(last, turn)));
    }
    await editor.close(name);

    await editor.open("a.essence", DATA.matrix.specification);
    const opened = editor.open("a.param", DATA.matrix.parameters(100e6));
    // What is timed starts once the text has been sent, since one pipe carries every message.
    await editor.sent;
    report("open 100 MB", await meanwhile(editor, opened));
    report("change 100 MB", await meanwhile(editor, editor.change("a.param", place(9, 1), place(9, 1), "1")));
  } finally {
    await editor.stop();
    rmSync(folder, { recursive: true });
  }
}

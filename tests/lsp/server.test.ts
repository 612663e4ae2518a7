/** The real `conjure lsp`, over the protocol. */
import { afterAll, beforeAll, expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ROOT } from "../../build/files.ts";
import { workspaces } from "../support/workspace.ts";
import { Editor, place } from "./client.ts";

const BAG = "given n : int(1..9)\ngiven s : set of int\nwhere n != 7\nfind bag : set (size n) of int(1..9)\n";
const workspace = workspaces();
const here = workspace({
  "bag.essence": BAG,
  "other.essence": "given k : int",
  "bag-1.param": "letting s be {}\r\nletting n be 1\r\n",
  "data/far.param": "letting n be 2 letting s be {n}",
  "other.param": "letting k be 1 letting n be 1",
});
let editor: Editor;
beforeAll(async () =>
  editor = await new Editor(here.directory, ["--stdio", "--loglevel=lognone", "--limittime=600"]).start()
);
afterAll(async () => expect(await editor.stop()).toBe(0));

const range = (line: number, from: number, to: number) => ({ start: place(line, from), end: place(line, to) });
const edited = (text: string, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);

test("a mistake is shown as it is typed, after accents and emoji, and its quick fix mends it", async () => {
  const text = "find é🍏 : int(1..3)\r\nsuch that é🍏 = 1";
  expect(await editor.open("typed.essence", text)).toEqual([]);
  const found = await editor.change("typed.essence", place(1, 14), place(1, 14), "=");
  expect(found).toMatchObject([{ range: range(1, 14, 16), severity: 1, message: expect.stringContaining("`==`") }]);
  const [{ edit }] = await editor.ask("codeAction", "typed.essence", {
    range: range(1, 15, 15),
    context: { diagnostics: found },
  });
  expect(edit.changes).toEqual({ [editor.uri("typed.essence")]: [{ range: range(1, 14, 16), newText: "=" }] });
  expect(await editor.ask("definition", "typed.essence", { position: place(1, 11) })).toMatchObject({
    range: range(0, 5, 8),
  });
  const { data } = await editor.ask("semanticTokens/full", "typed.essence");
  expect(data.slice(5, 13)).toEqual([0, 5, 3, expect.any(Number), 1, 0, 6, 3]);
  expect(await editor.ask("formatting", "typed.essence", { options: {} })).toEqual([]);
  expect(await editor.close("typed.essence")).toEqual([]);
});

test("semantic tokens are placed across blank lines, comments and every line ending", async () => {
  await editor.open("lines.essence", "$ a\r\nfind é🍏 : bool\n\n  such that $ b\r é🍏\n$ c");
  const { data } = await editor.ask("semanticTokens/full", "lines.essence");
  const places = Array.from({ length: data.length / 5 }, (_, i) => data.slice(5 * i, 5 * i + 3).join(" "));
  expect(places.join(", ")).toBe("0 0 3, 1 0 4, 0 5 3, 0 6 4, 2 2 4, 0 5 4, 0 5 3, 1 1 3, 1 0 3");
  await editor.close("lines.essence");
});

test("each question has its answer", async () => {
  const text = `${BAG}such that   max(n,n) = 1 $ kept\n`;
  await editor.open("apart/ask.essence", text);
  const ask = (method: string, line: number, character: number, more = {}) =>
    editor.ask(method, "apart/ask.essence", { position: place(line, character), ...more });
  expect((await ask("hover", 3, 6)).contents.value).toMatch(/set \(size n\)[^]*`set of int`[^]*Explicit[^]*Occurrence/);
  expect(await ask("references", 0, 6, { context: { includeDeclaration: false } })).toHaveLength(4);
  expect(await ask("documentHighlight", 0, 6)).toHaveLength(5);
  expect((await ask("documentSymbol", 0, 0)).map(({ name }) => name)).toEqual(["n", "s", "bag"]);
  expect(await ask("signatureHelp", 4, 18)).toMatchObject({ activeSignature: 1, activeParameter: 1 });
  expect((await ask("completion", 3, 18))[0]).toMatchObject({ label: "size", textEdit: { range: range(3, 16, 18) } });
  expect(await ask("prepareRename", 4, 13)).toBeNull();
  await expect(ask("rename", 0, 6, { newName: "bag" })).rejects.toThrow("clash");
  expect(edited(text, await ask("formatting", 0, 0, { options: {} }))).toBe(`${BAG}such that max(n, n) = 1 $ kept\n`);
  expect(await ask("hover", 99, 99)).toBeNull();
  await editor.close("apart/ask.essence");
});

test("a parameter file is checked against the specification beside it, as that stands in the editor", async () => {
  const name = "fits.param";
  const value = (text: string) => editor.change(name, place(1, 13), place(1, 99), text);
  expect(await editor.open(name, "letting s be {}\n")).toMatchObject([
    {
      message: expect.stringContaining("given `n`"),
      relatedInformation: [{ location: { uri: editor.uri("bag.essence") } }],
    },
  ]);
  expect(await editor.change(name, place(1, 0), place(1, 0), "letting n be true")).toMatchObject([{
    range: range(1, 13, 17),
  }]);
  expect(await value("10")).toMatchObject([{ range: { start: { line: 1 } }, message: expect.stringContaining("10") }]);
  expect(await value("7")).toMatchObject([{ message: expect.stringContaining("`where`") }]);
  expect(await value("3")).toEqual([]);
  expect(await editor.ask("definition", name, { position: place(1, 8) })).toEqual({
    uri: editor.uri("bag.essence"),
    range: range(0, 6, 7),
  });
  expect(await editor.ask("conjure/problem", name)).toEqual({
    specification: editor.uri("bag.essence"),
    hasGivens: true,
  });
  await editor.open("bag.essence", BAG.replace("7", "3"));
  expect(await editor.diagnostics(name)).toMatchObject([{ message: expect.stringContaining("`where`") }]);
  await editor.close(name);
});

test("a given is renamed in the parameter files of its specification, and in no others", async () => {
  const { changes } = await editor.ask("rename", "bag.essence", { position: place(0, 6), newName: "count" });
  expect(Object.keys(changes)).toEqual(
    ["bag.essence", "bag-1.param", "data/far.param"].map((name) => editor.uri(name)),
  );
  expect(edited(here.read("bag-1.param"), changes[editor.uri("bag-1.param")])).toBe(
    "letting s be {}\r\nletting count be 1\r\n",
  );
  expect(changes[editor.uri("data/far.param")]).toHaveLength(2);
});

test("a large parameter file is checked by a helper", async () => {
  const members = Array.from({ length: 100_000 }, (_, i) => i).join(",\n");
  const found = await editor.open("bag-large.param", `letting s be {${members}}\nletting n be 12`);
  expect(found).toMatchObject([{ range: { start: { line: 100_000 } } }]);
  expect(await editor.ask("hover", "bag-large.param", { position: place(0, 8) })).toBeNull();
  await editor.ask("rename", "bag.essence", { position: place(0, 6), newName: "count" });
  expect(editor.messages).toEqual([expect.stringContaining("bag-large.param")]);
  await editor.close("bag-large.param");
});

test("a `where` that would take for ever holds nothing up", async () => {
  await editor.open("slow.essence", "given n : int\nwhere forAll i, j : int(1..n) . i + j > 0");
  editor.open("slow.param", "letting n be 1000000000");
  expect(await editor.diagnostics("slow.param")).toEqual([]);
  expect(await editor.change("slow.param", place(0, 13), place(0, 99), "x")).toHaveLength(1);
});

test("nesting beyond the limits is a diagnostic", async () => {
  expect(await editor.open("deep.essence", `where ${"([".repeat(5000)}`)).toMatchObject([{
    message: expect.stringContaining("nested"),
  }]);
});

test("an editor gets only what it says that it takes, and only between `initialize` and `shutdown`", async () => {
  const plain = new Editor(here.directory);
  const ask = (method: string, line: number, character: number, more = {}) =>
    plain.ask(method, "plain.essence", { position: place(line, character), ...more });
  plain.open("plain.essence", "find early : bool");
  await expect(ask("hover", 0, 6)).rejects.toMatchObject({ code: -32002 });
  await plain.start({});
  expect(await ask("hover", 0, 6)).toBeNull();
  await expect(plain.start({})).rejects.toMatchObject({ code: -32600 });
  expect(plain.offered.renameProvider).toBe(true);
  expect(plain.offered.codeActionProvider).toBeUndefined();

  await plain.open("plain.essence", "letting E be new type enum {a}\ngiven n : int\nwhere max(n, n) == 1");
  const { contents } = await ask("hover", 1, 6);
  expect([contents.kind, contents.value]).toEqual(["plaintext", expect.stringMatching(/^given n : int[^`]*$/)]);
  const symbols = await ask("documentSymbol", 0, 0);
  expect(symbols).toMatchObject([{ name: "E" }, { name: "a", containerName: "E", location: {} }, { name: "n" }]);
  const items = await ask("completion", 2, 10);
  expect(Math.max(...[...symbols, ...items].map(({ kind }) => kind))).toBeLessThanOrEqual(18);
  expect(items.filter(({ documentation }) => typeof documentation === "object")).toEqual([]);
  expect((await ask("signatureHelp", 2, 10)).signatures[0].parameters[0].label).toBeString();
  expect(await ask("codeAction", 2, 16, { range: range(2, 16, 17), context: { diagnostics: [] } })).toEqual([]);
  const [missing] = await plain.open("bag-2.param", "letting s be {}");
  expect([missing.relatedInformation, missing.message]).toEqual([undefined, expect.stringContaining("bag.essence:1")]);
  expect(await plain.stop(async () => await expect(ask("hover", 1, 6)).rejects.toMatchObject({ code: -32600 }))).toBe(
    0,
  );
});

test.skipIf(spawnSync("nvim", ["--version"]).status !== 0)(
  "Neovim, set up as the docs say (skipped where it is not installed)",
  () => {
    const page = workspace({ "a.essence": "find  é🍏 : set (size 2) of int(1..3)\nsuch that |é🍏| == 2\n" });
    const setUp = /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs/editors.md"), "utf8"))![1];
    page.write("init.lua", setUp);
    for (const kind of ["CACHE", "DATA", "STATE"]) page.env[`XDG_${kind}_HOME`] = page.directory;
    const { code, stdout, stderr } = page.shell(
      `nvim --headless -n -i NONE -u init.lua a.essence -c "luafile ${join(import.meta.dirname, "neovim.lua")}"`,
    );
    expect([code, stdout], stderr).toEqual([0, "diagnostic at 1:19\nhover: set of int\n"]);
    expect(page.read("a.essence")).toBe("find pair : set (size 2) of int(1..3)\nsuch that |pair| = 2\n");
  },
);

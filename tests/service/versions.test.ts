/** A version that takes over work from an earlier one says what it would alone. `VERSION_ROUNDS=20` is a campaign. */
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { ROOT } from "../../build/files.ts";
import { analyseSpecification, type Analysis } from "../../src/ts/check/analysis.ts";
import { printType } from "../../src/ts/check/types.ts";
import { Core } from "../../src/ts/core/core.ts";
import * as service from "../../src/ts/service/mod.ts";
import type { Expression, Name } from "../../src/ts/syntax/ast.ts";
import { tokensOf } from "../../src/ts/syntax/lexer.ts";
import { nodesIn, walk } from "../../src/ts/syntax/schema.ts";
import type { Span } from "../../src/ts/syntax/source.ts";
import { render } from "../random/phrase.ts";
import { Random } from "../random/random.ts";
import { SpecificationMaker } from "../random/specification.ts";
import { specification } from "./support.ts";

const ROUNDS = Number(process.env.VERSION_ROUNDS ?? 1);

/** Declarations that lean on each other in every way that the checker knows. */
const TANGLE = `language Essence 1.3
given n : int(1..), Tool new type enum
given $ between
  cost : function (total) Tool --> int
letting k be 2 + 1
        Hue be new type enum {red, green}
        Peg be new type of size k
        Row be domain int(1..n)
        Any be domain int
letting none be {}
letting pick be variant {a = 1}
letting "odd name", max be 4
find r : record {age : Row, hue : Hue}, v : variant {a : Row, b : bool}
find t : (Row, bool, Hue)
find s : set (maxSize k) of Row find f : function (total, total) Peg --> Hue
letting twice be 2 * r[age]
where n > k, forAll x : Tool . cost(x) > 0
such that
    t[k] = red, t[1] < n,
    t[1] < n,
    s != none, $ after
    v != pick,
    (r[hue] = green),
    forAll i in s . $ inside
        i <= max([twice, max, "odd name"]),
    and([|e| > 0 | e <- []]),
    and([e != s | letting e be {}]),
    {y > 1 @ find y : Row such that y in s},
    t[2]
branching on [s]
heuristic sdf
minimising (twice, |\`Row\`|)
`;
/** Long enough for an open bracket to run many constraints together. */
const LONG = `find r : record {age : int(1..9)}\nsuch that\n${
  "    (r[age] + 1) * 2 != 3 + r[age],\n".repeat(30)
}    r = r`;
// deno-fmt-ignore
const TYPED = [
  "(", ")", "[", "]", "{", "}", "|", ",", ",\n", "\n", " ", "$", '"', "/*", "*/", "==", "!", "-", "<", "lex", "1", ".", ":",
  "'", "é", ";", " + 1", " and ", "\nsuch that ", "\nwhere ", "\nfind ", "\ngiven ", "\nletting ", "\nletting k be 1\n",
];

function changed(random: Random, text: string): string {
  const tokens = tokensOf({ name: "", text });
  if (tokens.length === 0) return text;
  const [{ start, end }, other] = [random.pick(tokens), random.pick(tokens)];
  const anywhere = random.between(0, text.length);
  const splice = (start: number, end: number, added = "") => text.slice(0, start) + added + text.slice(end);
  const lines = text.split("\n");
  const line = () => random.between(0, lines.length - 1);
  return random.choose<string>([
    [3, () => splice(start, start, random.pick(TYPED))],
    [2, () => splice(end, end, random.pick(TYPED))],
    [1, () => splice(anywhere, anywhere, random.pick(TYPED))],
    [2, () => splice(anywhere, anywhere + random.between(1, 12))],
    [3, () => splice(start, end, text.slice(other.start, other.end))],
    [1, () => text.slice(0, end)],
    [1, () => text.replaceAll(text.slice(start, end), other.text)],
    [1, () => lines.toSpliced(line(), 1).join("\n")],
    [1, () => lines.toSpliced(line(), 0, lines[line()]).join("\n")],
    [1, () => ((moved) => lines.toSpliced(line(), 0, ...moved).join("\n"))(lines.splice(line(), 1))],
  ]);
}

/** All that can be read from an analysis, a line for each thing. */
function described({ source, statements, comments, diagnostics, resolution, specification }: Analysis): string {
  const place = (span: Span) => `${span.start}-${span.end}${span.source === source ? "" : " of another text"}`;
  const lines = [
    source.text,
    ...comments.map(place),
    ...diagnostics.map(({ severity, message, hint, span }) => `${place(span!)} ${severity} ${message} ${hint}`),
    ...[...specification.givens, ...specification.finds].map(({ name, type }) => `${name} : ${printType(type)}`),
    ...[...specification.enums].map(([{ name }, { members }]) => `${name} {${members}}`),
    ...[...specification.globals].map(([name, { kind, declared }]) => `${name} ${kind} ${place(declared)}`),
    `in scope: ${resolution.scope && [...resolution.scope.keys()]}`,
  ];
  for (const statement of statements) {
    walk(statement, (node) => {
      const [meaning, type] = [resolution.names.get(node as Name), resolution.types.get(node as Expression)];
      const meant = meaning?.kind === "declared"
        ? place(meaning.binding.declared)
        : meaning?.kind === "field" && printType(meaning.owner);
      const own = Object.values(node).filter((value) => typeof value !== "object");
      lines.push(`${place(node)} ${own} ${meaning?.kind} ${meant} ${type && printType(type)}`);
    });
  }
  return lines.join("\n");
}

function revised(earlier: service.EssenceFile, text: string, watched?: number): service.EssenceFile {
  return new service.EssenceFile({ name: earlier.source.name, text }, undefined, { earlier, watched });
}

function tryEdits(random: Random, text: string, count: number): void {
  let versions = [specification(text)];
  expect(versions[0].hasErrors).toBe(false);
  for (let edit = 0; edit < count; edit++) {
    const earlier = random.chance(0.9) ? versions.at(-1)! : random.pick(versions);
    const next = random.chance(0.3) ? text : changed(random, earlier.source.text);
    const watched = random.chance(0.3) ? random.between(0, next.length) : undefined;
    const file = revised(earlier, next, watched);
    expect(described(file.analysis)).toBe(described(analyseSpecification(file.source, watched)));
    // An earlier version is as good as it was.
    if (random.chance(0.2)) {
      const { source, analysis } = random.pick(versions);
      const unwatched = (analysis: Analysis) => described(analysis).replace(/^in scope: .*/m, "");
      expect(unwatched(analysis)).toBe(unwatched(analyseSpecification(source)));
    }
    versions = [...versions.slice(-4), file];
  }
}

describe("random edits", () => {
  const limit = 20_000 * ROUNDS;
  const examples = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".essence"));

  test("to a tangle", () => tryEdits(new Random("tangle"), TANGLE, 800 * ROUNDS), limit);

  test("to one long statement", () => tryEdits(new Random("long"), LONG, 200 * ROUNDS), limit);

  test.each(examples)(
    "to %s",
    (name) => tryEdits(new Random(name), readFileSync(join(ROOT, "examples", name), "utf8"), 50 * ROUNDS),
    limit,
  );

  test("to random specifications", () => {
    for (let seed = 0; seed < 20 * ROUNDS; seed++) {
      const core = new Core();
      const text = render(new SpecificationMaker(seed, core).complete().specification);
      core.close();
      tryEdits(new Random(seed), text, 30);
    }
  }, limit);
});

test.each([
  ["shows only at the end of the file", "$ a", "$ b", "such that and([|e| > 0 /\\ e | e <- []])"],
  ["comes with the language", "language ESSENCE' 1.0", "language Essence 1.3", "such that max([true, false])"],
])("a mistake that %s is found in a constraint that has not changed", (_, before, after, constraint) => {
  const file = revised(specification(`${before}\n${constraint}`), `${after}\n${constraint}`);
  expect(file.hasErrors).toBe(true);
  expect(described(file.analysis)).toBe(described(analyseSpecification(file.source)));
});

describe("what a change leaves alone is taken over", () => {
  const HEAD = "given count : int(1..9)\nletting Other be domain bool\nfind x : int(1..count)\nsuch that\n";
  const [FIRST, LAST] = ["    x + count > 1 + 1,\n", "    forAll i : int(1..count) . i != x * x\n"];
  /** The last constraint, and the checker's note on a name in it. */
  const lastOf = ({ analysis: { statements, resolution } }: service.EssenceFile) => {
    const conditions = statements.flatMap((each) => "conditions" in each ? each.conditions : []);
    const node = conditions.sort((a, b) => a.start - b.start).at(-1)!;
    const note = resolution.names.get(nodesIn(node).find(({ kind }) => kind === "name") as Name);
    expect(note?.kind).toBe("declared");
    return { node, note };
  };

  test.each([
    ["another constraint", HEAD + FIRST.replace(">", "<") + LAST, true],
    ["a slip in another constraint", HEAD + FIRST.replace(">", "> >") + LAST, true],
    ["two places at once", `$ new\n${HEAD}${FIRST}${LAST}`.replace("x +", "x -"), true],
    ["a declaration that it does not use", HEAD.replace("bool", "int(1..2)") + FIRST + LAST, true],
    ["a declaration that it uses", HEAD.replace("9", "8") + FIRST + LAST, false],
  ])("after a change to %s", (_, text, keepsCheck) => {
    const earlier = specification(HEAD + FIRST + LAST);
    const [before, after] = [lastOf(earlier), lastOf(revised(earlier, text))];
    expect(after.node).toBe(before.node);
    expect(after.note === before.note).toBe(keepsCheck);
  });

  test("behind a bracket that is never closed", () => {
    const earlier = specification(LONG);
    const [before, after] = [lastOf(earlier), lastOf(revised(earlier, LONG.replace("(r", "((r")))];
    expect(after.node).toBe(before.node);
    expect(after.note).toBe(before.note);
  });
});

test("a parameter file still points into its specification after a completion there", () => {
  const text = "find x : int(1..9) such that x > 1\ngiven count : int";
  const of = specification(text);
  const parameters = new service.EssenceFile({ name: "a.param", text: "letting count be 1" }, { of });
  for (let turn = 0; turn < 2; turn++) {
    service.complete(of, text.indexOf("x >"));
    expect(service.definition(parameters, 9)).toMatchObject({ source: { text }, start: text.indexOf("count") });
  }
});

test("a table that is too long to repair still declares its name", () => {
  const rows = "  [10, 20, 30],\n".repeat(3000);
  const text = `letting table be [\n${rows}  [* 1],\n${rows}]\nsuch that table[1, 1] > 0`;
  expect(service.definition(specification(text), text.lastIndexOf("table"))?.start).toBe(text.indexOf("table"));
});

test("fields are offered in a constraint whose open bracket swallows many others", () => {
  const text = LONG.replace("(r[age]", "((r[]");
  const { items } = service.complete(specification(text), text.indexOf("[]") + 1);
  expect(items.map(({ label }) => label)).toEqual(["age"]);
});

/** Long lists take loops of their own in the reader, the sort and the writer. Each must agree with the plain way. */
import { expect, test } from "bun:test";
import { Core } from "../../src/ts/core/core.ts";
import { UserError } from "../../src/ts/errors.ts";
import { check, generateModels, loadModel, translateParameters } from "../../src/ts/mod.ts";
import { loadProblem } from "../random/oracle.ts";
import { Random } from "../random/random.ts";

const core = new Core();
const ENUMS = `letting E be new type enum {a, ab, a1, _b, c', é, trueish}
  letting K be new type enum {"find", k}`;

/** The members of a literal, laid out at random. */
function writer(random: Random) {
  const gap = () => random.chance(0.01) ? " $ 1, (]\n" : random.pick(["", "", " ", " ", "\n", "\r\n\t  "]);
  const list = (items: string[]) => items.map((item) => gap() + item + gap()).join(",");
  const int = () => `${BigInt(random.between(-9, 99)) * 10n ** BigInt(random.pick([0, 0, 0, 3, 6, 7, 8, 16]))}`;
  const bool = () => random.word("true false");
  const member = () => random.word(`a ab a1 _b c' é trueish "ab"`);
  const tuple = (...fields: string[]) => `${random.chance(0.02) ? "tuple" : ""}(${list(fields)})`;
  const set = (item: () => string) => `{${list(random.several(random.chance(0.9) ? 1 : 0, 6, item))}}`;
  const maps = (from: string, to: string) => `${from}${gap()}-->${gap()}${to}`;
  const kinds: Record<string, [string, (i: number) => string, string]> = {
    "sequence of int": ["sequence(", int, ")"],
    "mset of bool": ["mset(", bool, ")"],
    "sequence of E": ["sequence(", member, ")"],
    "sequence of K": ["sequence(", () => random.word(`k "find"`), ")"],
    "relation of (int * E * bool)": ["relation(", () => tuple(int(), member(), bool()), ")"],
    "function (int, int) --> int": ["function(", (i) => maps(tuple(`${i % 7}`, `${-i}`), int()), ")"],
    "function int --> (bool, E)": ["function(", (i) => maps(`${i}`, tuple(bool(), member())), ")"],
    "function int --> set of E": ["function(", (i) => maps(`${-i}`, set(member)), ")"],
    "set of set of int": ["{", () => set(int), "}"],
    "sequence of set of int": ["sequence(", (i) => `{${random.several(1, i % 50 ? 3 : 3000, int).join(", ")}}`, ")"],
    "partition from int": ["partition(", (i) => `{${list([`${2 * i + 1}`, `${2 * i}`])}}`, ")"],
    "matrix indexed by [int(1..)] of (int, int)": ["[", () => tuple(int(), int()), "]"],
  };
  return {
    types: Object.keys(kinds),
    literal(type: string, count: number) {
      const [opener, entry, closer] = kinds[type];
      return opener + list(random.several(count, count, entry)) + closer;
    },
  };
}

const { types } = writer(new Random());

/** The value as JSON, or that it was refused. An expression beside it sends the file to the full parser. */
function reading(type: string, literal: string, parsed: boolean): string {
  const specification = `${ENUMS}\ngiven n : int\ngiven x : ${type}`;
  try {
    const parameters = `letting x be ${literal}\nletting n be ${parsed ? "1 + 1" : "2"}${" ".repeat(40)}`;
    return new TextDecoder().decode(loadProblem(specification, parameters, core).printParameters("json", Infinity));
  } catch (error) {
    if (error instanceof UserError) return "refused";
    throw error;
  }
}

test.each(types)("a long %s is read as the full parser reads it", (type) => {
  const { literal } = writer(new Random(type));
  for (const text of [1, 30, 1023, 2500].map((count) => literal(type, count))) {
    expect(reading(type, text, false)).not.toBe("refused");
    expect(reading(type, text, false)).toBe(reading(type, text, true));
  }
});

test.each(types)("a damaged %s is read or refused as by the full parser", (type) => {
  const random = new Random(type);
  const { literal } = writer(random);
  for (let round = 0; round < 150; round++) {
    const text = literal(type, 6);
    const at = random.between(0, text.length - 1);
    const stray = random.pick(["", " ", ",", "-", ".", "1", "9".repeat(19), "a", "find", "(", ")", "{", "}", ">", ";"]);
    const damaged = text.slice(0, at) + stray + text.slice(at + random.between(0, 1));
    expect([damaged, reading(type, damaged, false)]).toEqual([damaged, reading(type, damaged, true)]);
  }
});

test.each([3, 20, 100])("sets that agree on up to %d members are sorted and told apart", (shared) => {
  const random = new Random(shared);
  const sets = random.several(3000, 3000, () => [
    ...random.several(shared - 2, shared, (i) => i * 2 ** 20 + random.between(0, Number(i === 0))),
    ...random.several(0, 2, () => 2 ** 40 + random.between(0, 30)),
  ]);
  const distinct = new Set(sets.map((set) => String([...new Set(set)].sort()))).size;
  const specification = `given s : set of set of int\nletting sorted be [x | x <- s]
    where |s| = ${distinct}, forAll i : int(2..|s|) . sorted[i - 1] .< sorted[i]`;
  const problem = loadProblem(specification, `letting s be {${sets.map((set) => `{${set}}`)}}`, core);
  expect(problem.printParameters("json", Infinity).length).toBeGreaterThan(distinct);
});

test("a large matrix is written whole, with its indices, within the line width", () => {
  const [{ text }] = generateModels(
    check("given m : matrix indexed by [int(0..299), int(1..400)] of int find x : bool"),
  );
  const random = new Random("matrix");
  const cell = () => BigInt(random.between(-1, 9)) * 10n ** BigInt(random.between(0, 9)) - BigInt(random.between(0, 1));
  const rows = random.several(300, 300, () => random.several(400, 400, cell));
  const model = loadModel(text);
  // The second time, the output no longer fits where the input was.
  for (const separator of [",      ", ","]) {
    const literal = `[${rows.map((row) => `[${row.join(separator)}]`)}; int(0..299)]`;
    const written = translateParameters(model, `letting m be ${literal}`);
    expect(written.replace(/\s/g, "")).toBe(`languageESSENCE'1.0lettingmbe${literal.replace(/\s/g, "")}`);
    expect(written.split("\n").filter((line) => line.length > 132)).toEqual([]);
  }
});

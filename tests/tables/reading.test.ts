/** The three forms of table, as people save them, and what is refused. */
import { describe, expect, test } from "bun:test";
import { check, readSolutionTables, readTables, type Value } from "../../src/ts/mod.ts";
import { faults, read } from "./support.ts";

const ITEMS = "given Item new type enum given weight : function (total) Item --> int given fragile : set of Item";
const PACKED = { Item: ["thé", "rope"], weight: { thé: 1200, rope: -3 }, fragile: ["thé"] };
const SHIFTS = `letting Day be new type enum {"2027-03-04", "2027-03-05", "2027-04-03", "2027-03-13"}
letting Shift be new type enum {Dawn, Noon}\n`;
const NEED = `${SHIFTS}given need : function (Day, Shift) --> int(0..9)`;
const NEEDED = { need: [[["2027-03-04", "Dawn"], 2], [["2027-03-13", "Noon"], 1]] };

describe("a table whose headers name givens", () => {
  test.each<[string, string | Uint8Array]>([
    ["plain", "Item,weight,fragile\nthé,1200,yes\nrope,-3,no\n"],
    ["semicolons and decimal commas", "\ufeffItem;weight;fragile\r\nthé;1.200,00;WAHR\r\nrope;-3,0;FALSCH\r\n"],
    ["a declared separator", "sep=|\nItem|weight|fragile\nthé|1 200|x\nrope|−3|\n"],
    ["tabs, in UTF-16", Buffer.from("\ufeffItem\tweight\tfragile\nthé\t1200\t1\nrope\t-3\t0", "utf16le")],
    ["Windows-1252", Buffer.from("Item,weight,fragile\nth\xe9,1\x92200,y\nrope,-3,n", "latin1")],
    ["a title and gaps", "Item\nFor June, 2027\n\n, ITEM ,Weight (g),Fragile\n,,,\n,thé,1200,yes\n\n,rope,-3,no\n"],
    ["another order", "fragile,weight,Item\nyes,1200,thé\nno,-3,rope\n"],
    ["a row of totals", "Item,weight,fragile\nthé,1200,yes\nrope,-3,no\nTotal,1197,\n"],
  ])("%s", async (_, content) => expect(await read(ITEMS, { "a.csv": content })).toEqual(PACKED));

  test("other columns are skipped with one note", async () => {
    const { warnings } = await readTables(check(ITEMS), { "a.csv": "Item,shop,weight,fragile,price\nx,y,1,no,2.5" });
    expect(warnings.map(({ message }) => message)).toEqual(["a.csv: the columns `shop` and `price` are skipped"]);
  });

  test("the members come from the table that has them all, not from a set's", async () => {
    const tables = { "fragile.csv": "Item\nTHÉ", "weight.csv": "Item,grams\nthé,1200\nrope,-3" };
    expect(await read(ITEMS, tables)).toEqual(PACKED);
    expect(await read("given Item new type enum", { "Item.csv": "Items\nItem\na\nb" })).toEqual({ Item: ["a", "b"] });
  });

  test("a sheet about a domain is not the table of a given of that name", async () => {
    const text = `letting Machine be domain int(1..2) given machine : matrix indexed by [int(1..1)] of Machine
      given speed : matrix indexed by [Machine] of int`;
    const tables = { "Machine.csv": "Machine,speed\n2,7\n1,5", "jobs.csv": "job,machine\n1,2" };
    expect(await read(text, tables)).toEqual({ machine: { 1: 2 }, speed: { 1: 5, 2: 7 } });
  });
});

describe("a table named after a given", () => {
  test.each([
    ["a row for each value", "Day,Shift,need\n2027-03-04,Dawn,2\n2027-03-13,Noon,1"],
    ["headers in another order", "People,shift,day\n2,dawn,4.3.2027\n1,noon,13 Mar 2027"],
    ["headers of its own", "Need\nMarch\nWhen,Which,How many\n04/03/2027,Dawn,2\n13/03/2027,Noon,1"],
    ["no header", "3/4/27,Dawn,2\n3/13/27,Noon,1"],
    ["a grid", "Day,Dawn,Noon\n2027-03-04 00:00:00,2,\n46459,,1"],
    ["a grid on its side", "Need\n\n,2027-03-04,2027-03-13\nDawn,2,\nNoon,,1"],
  ])("%s", async (_, content) => expect(await read(NEED, { "Need.csv": content })).toEqual(NEEDED));

  test.each<[string, string, Value]>([
    ["matrix indexed by [int(0..1), int(1..2)] of int", ",1,2\n1,7,8\n0,5,6", { 0: { 1: 5, 2: 6 }, 1: { 1: 7, 2: 8 } }],
    ["matrix indexed by [int(0..1)] of record {a : int, b : bool}", "B,A\nyes,3\nno,4", {
      0: { a: 3, b: true },
      1: { a: 4, b: false },
    }],
    ["relation of (Shift * Shift)", ",Dawn,Noon\nDawn,,x\nNoon,no,", [["Dawn", "Noon"]]],
    ["set of Shift", "Shift,g\nDawn,no\nNoon,yes", ["Noon"]],
    ["set of int", "id,g\n7,1\n8,0", [7]],
    ["set of Shift", "Noon\nDawn", ["Dawn", "Noon"]],
    ["function (total) Shift --> set of int", 'Shift,g\nDawn,"4, 1"\nDawn,2\nNoon,', { Dawn: [1, 2, 4], Noon: [] }],
    ["function Shift --> sequence of int", "Shift,1,2\nDawn,9,8\nNoon,7,", { Dawn: [9, 8], Noon: [7] }],
    ["sequence of Shift", "g\nNoon\nDawn\nNoon", ["Noon", "Dawn", "Noon"]],
    ["partition from int(1..3)", "member,part\n1,red\n2,blue\n3,red", [[1, 3], [2]]],
    ["int", "g\n4611686018427387903", 4611686018427387903n],
  ])("%s from %j", async (domain, content, g) => {
    expect(await read(`${SHIFTS}given g : ${domain}`, { "g.csv": content })).toEqual({ g });
  });
});

test("a parameter file of either syntax gives the rest, and may share members with the tables", async () => {
  const text = `${ITEMS} given limit : int given sizes : set of int`;
  const values = { "values.csv": "Name;Value\nLIMIT;5\nsizes;3, 1" };
  const all = { ...PACKED, limit: 5, sizes: [1, 3] };
  const weights = { ...values, "a.csv": "Item,weight\nthé,1200\nrope,-3" };
  expect(await read(text, weights, "letting fragile be {thé} $ no line break")).toEqual(all);
  expect(await read(text, weights, '{"fragile": ["thé",],}')).toEqual(all);
  const reordered = { ...values, "a.csv": "Item,weight,fragile\nROPE,-3,no\nthé,1200,yes" };
  expect(await read(text, reordered, "letting Item be new type enum {thé, rope}")).toEqual(all);
  expect(await faults(text, weights, { fragile: [], limit: 1 })).toEqual([
    "values.csv, row 2, column B: `limit` is given a value twice [the other is in parameters; keep one of them]",
  ]);
  expect(await faults(text, weights, '{"fragile": ["tea"]}')).toEqual([
    'in the value of `fragile[#1]`, expected a member of `Item`, found `"tea"`',
  ]);
});

test("a given may be called `value`", async () => {
  const text = "given Item new type enum given value : function (total) Item --> int given limit : int";
  const tables = { "a.csv": "Item,value\ntent,3", "b.csv": "name,value\nlimit,5" };
  expect(await read(text, tables)).toEqual({ Item: ["tent"], value: { tent: 3 }, limit: 5 });
});

describe("faults", () => {
  test("all are reported at once, each at its cell and with a hint", async () => {
    const text = `${ITEMS} given n : int given rank : matrix indexed by [int(1..n)] of int(1..n) given limit : int`;
    expect(
      await faults(text, {
        "a.csv": 'Item,weight\nZoë,37.5\nŁucja,"1,234"\nBo,\nBo,1\nCy,1,5',
        "fragile.csv": "Item\nZoe\nLucja",
        "rank.csv": "index,rank\n1,3\n3,1",
        "values.csv": "name,value\nn,2\nlimt,1",
      }),
    ).toEqual([
      "a.csv, row 2, column B: `37.5` is not a whole number [Essence has only integers; round it, or use a smaller unit throughout, such as minutes for hours]",
      "a.csv, row 3, column B: `1,234` is ambiguous: its `,` may mark thousands or decimals [write 1234 with no separator, or a whole number with no decimals]",
      "a.csv, row 4, column B: this cell is blank, but `weight` needs a value [fill it in; a blank is not taken for 0, or for the cell above]",
      "a.csv, row 5, column A: `Bo` is listed twice as a member of `Item` [it is also in row 4]",
      "a.csv, row 6, column C: this row has more cells than the header [put quotes around a cell that holds the separator, or add a header for the column]",
      "fragile.csv, row 2, column A: `Zoe` is not a member of `Item` [did you mean `Zoë`?]",
      "fragile.csv, row 3, column A: `Lucja` is not a member of `Item` [did you mean `Łucja`?]",
      "rank.csv, row 2, column B: `3` is outside the domain of `rank` [it takes 1..2]",
      "rank.csv, row 3, column A: `3` is outside the domain of `index` [it takes 1..2]",
      "the tables have no value for the given `limit` [should `limt` be `limit`?]",
    ]);
  });

  test.each([
    ["function Day --> int", "Day,g\n04/03/2027,1", "row 2, column A: `04/03/2027` is ambiguous"],
    ["function Shift --> int", "Shift,g\nDawn,1\ndawn,2", "row 3, column A: `g` has a second value for `Dawn`"],
    ["function Shift --> int", "Shift,least,most\nDawn,1,2", "row 1: `g` needs a column headed `g`"],
    ["function Shift --> int", "Shift,g,G\nDawn,1,2", "row 1, column C: two columns are headed `G`"],
    ["function Shift --> int", "Shift,g\nDawn,1.2E+11", "row 2, column B: `1.2E+11` may have lost digits"],
    ["function Shift --> int", 'Shift,g\nDawn,"1\nNoon,2', "row 2: a quote is not closed"],
    ["function (total) (Shift, int(1..2)) --> int", ",1,2\nDawn,1,1", "`g` has no value for `Noon, 1` and `Noon, 2`"],
    ["function (Shift, Shift) --> int", ",Dawn,Nooon\nDawn,1,1", "row 1, column C: `Nooon` is not a member"],
    ["set of Shift", "Dawm\nNoon", "row 1, column A: `Dawm` is not a member"],
    ["set of Shift", "Shift,open\nDawn,yes\nNoon,no", "row 1, column B: this column of yes and no may say"],
    ["set of int", 'g\n"100,200,300"', "row 2, column A: `100,200,300` may be one number or several"],
    ["set of record {size : int, wide : bool}", "sise,wide\n1,no", "[should `sise` be `size`?]"],
    ["sequence of int", "position,g\n1,5\n3,5", "row 3, column A: this sequence has no position 2"],
    ["permutation of int(1..3)", "point,g\n1,2\n2,3", "row 3, column B: `3` is an image twice, or has no row"],
    // Only the core knows these domains.
    ["function Shift --> int(1..2 ** 2)", "Shift,g\nDawn,1\nNoon,5", "g.csv, row 3, column B: "],
    ["set (maxSize 1) of Shift", "Shift\nDawn\nNoon", "g.csv, row 1, column A: "],
  ])("%s from %j", async (domain, content, message) => {
    expect(await faults(`${SHIFTS}given g : ${domain}`, { "g.csv": content })).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test("past a hundred they are counted", async () => {
    const found = await faults("given g : set of int", { "g.csv": `g\n${"x\n".repeat(130)}` });
    expect([found.length, found.at(-1)]).toEqual([101, "the tables have 30 more faults"]);
  });
});

test("a plan may be partial, or for other data, if its reader allows", async () => {
  const specification = check(`${SHIFTS}find crew : function (total) Shift --> int(1..3) find spare : bool`);
  const tables = { "crew.csv": "Shift,crew\ndawn,7\nNoon,\nDusk,1" };
  const { text } = await readSolutionTables(specification, tables, { strictness: "spelling" });
  expect(JSON.parse(text)).toEqual({ crew: { Dawn: 7, Dusk: 1 } });
  await expect(readSolutionTables(specification, tables)).rejects.toThrow(/row 2.*row 3.*row 4.*`spare`/s);
});

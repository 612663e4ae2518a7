/** Workbooks that other programs wrote, damaged ones, and what ours look like to another program. */
import { expect, test } from "bun:test";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { ROOT } from "../../build/files.ts";
import { check, readSolutionTables, template, validate, writeSolutionTables } from "../../src/ts/mod.ts";
import { faults, read } from "./support.ts";

const FIXTURES = join(ROOT, "tests/fixtures/tables");
const fixture = (name: string) => ({ name, bytes: readFileSync(join(FIXTURES, name)) });
const BAKERY = readFileSync(join(FIXTURES, "bakery.essence"), "utf8");
const DAYS = ["2027-03-11", "2027-03-12", "2027-03-13"];
const MARCH = {
  Baker: ["Zoë", "Łukasz & Co", "O'Neil, Pat"],
  Day: DAYS,
  ovens: 2,
  minutes: { "Zoë": 2250, "Łukasz & Co": 1200, "O'Neil, Pat": 300 },
  trained: ["Zoë", "O'Neil, Pat"],
  need: [2, 1, 1, 0, 1, 1].map((people, i) => [[DAYS[i >> 1], i % 2 ? "Noon" : "Dawn"], people]),
  away: [["Zoë", DAYS[1]], ["Zoë", DAYS[2]]],
};

/** A workbook with its parts changed. */
function edited(change: (xml: string, path: string) => string): Record<string, Uint8Array> {
  const parts = Object.entries(unzipSync(fixture("libreoffice.xlsx").bytes));
  return {
    "a.xlsx": zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(change(strFromU8(xml), path))]))),
  };
}

// Between them they have a merged title, merged keys, formulas, a grid, and dates in three formats and both epochs.
test.each(["libreoffice.xlsx", "openpyxl-1904.xlsx", "template-resaved.xlsx"])("%s", async (name) => {
  expect(await read(BAKERY, [fixture(name)])).toEqual(MARCH);
});

test("the CSV files that LibreOffice saves for each sheet, in which a merged cell is blank", async () => {
  const files = readdirSync(join(FIXTURES, "libreoffice-csv")).map((name) => fixture(`libreoffice-csv/${name}`));
  expect(await faults(BAKERY, files)).toEqual([expect.stringMatching(/away.csv, row 3, column A: this cell is blank/)]);
  expect(await read(BAKERY, files.filter(({ name }) => !name.includes("away")), { away: MARCH.away })).toEqual(MARCH);
});

test.each<[string, (xml: string, path: string) => string]>([
  ["prefixes", (xml, path) => path.includes("worksheets/") ? xml.replace(/<(\/?)(\w+[ />])/g, "<$1x:$2") : xml],
  ["line breaks between cells", (xml) => xml.replace(/(r="B2".*?<\/c>)/, "$1\n")],
  ["cells without places", (xml, path) => path.endsWith("sheet5.xml") ? xml.replace(/ r="\w+"/g, "") : xml],
  ["rich text", (xml) => xml.replace(/<t[^>]*>Zoë<\/t>/, "<r><t>Z</t></r><r><t>o&#xEB;</t></r><rPh><t>zo</t></rPh>")],
])("XML with %s", async (_, change) => expect(await read(BAKERY, edited(change))).toEqual(MARCH));

test("a cell with no value is refused at its place", async () => {
  expect((await faults(BAKERY, [fixture("openpyxl-uncalculated.xlsx")]))[0]).toStartWith(
    "openpyxl-uncalculated.xlsx, sheet Staff, row 4, column D: this cell holds a formula whose result was not saved",
  );
  expect(await faults(BAKERY, edited((xml) => xml.replace('t="n"><v>1200<', 't="e"><v>#DIV/0!<')))).toEqual([
    "a.xlsx, sheet Staff, row 6, column D: this cell holds the error #DIV/0! [mend its formula]",
  ]);
});

test("a damaged, foreign or oversized workbook is refused in words", async () => {
  const { bytes } = fixture("libreoffice.xlsx");
  const declaring = (size: number): Uint8Array => {
    const copy = Buffer.from(bytes);
    copy.writeUInt32LE(size, copy.lastIndexOf("xl/worksheets/sheet1.xml") - 22);
    return copy;
  };
  const cases: [Uint8Array, string][] = [
    [bytes.subarray(0, 3000), "is damaged: it cannot be unpacked"],
    [declaring(100), "is damaged: it cannot be unpacked"],
    [declaring(2 ** 30), "unpacks to more than 250 MB"],
    [edited((xml) => xml.replace(/<\/row>.*<\/worksheet>/s, ""))["a.xlsx"], "is damaged"],
    [edited((xml) => xml.replace('ref="A2:A3"', 'ref="A2:XFD1048576"'))["a.xlsx"], "more than 10 million cells"],
    [zipSync({ "content.xml": strToU8("<a/>") }), "is not an .xlsx workbook"],
    [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0]), "is an .xls workbook, or has a password"],
  ];
  for (const [content, message] of cases) {
    expect(await faults(BAKERY, { "a.xlsx": content })).toEqual([expect.stringContaining(message)]);
  }
});

const AWKWARD = ["=1+1", "+x", "-y", "@z", "'=q", 'a,"b"; c', "007", "_x0041_", "<&>"];
const LONG = "a name that no sheet can have: it is long";
const NAMES = check(`given Name new type enum find "${LONG}" : set of Name find big, BIG : int(0..2 ** 60)`);
const PLAN = { [LONG]: AWKWARD, big: 2n ** 60n - 1n, BIG: 1 };
const parameters = { Name: AWKWARD };

test.each(["csv", "xlsx"] as const)("awkward names and long integers come back from %s", async (format) => {
  const files = await writeSolutionTables(NAMES, PLAN, { parameters, format });
  const { text } = await readSolutionTables(NAMES, files, { parameters });
  expect(validate(NAMES, text, parameters).values).toEqual(PLAN);
  if (format === "csv") expect(strFromU8(files[0].bytes)).not.toMatch(/^"?[=+\-@]/m);
});

const python = (script: string, input?: Uint8Array) =>
  spawnSync("/usr/bin/python3", ["-c", `import io, json, sys, openpyxl\n${script}`], { input, encoding: "utf8" });

test.skipIf(python("").status !== 0)("no cell of a workbook is a formula (needs openpyxl)", async () => {
  const [{ bytes }] = await writeSolutionTables(NAMES, PLAN, { parameters });
  const script = `book = openpyxl.load_workbook(io.BytesIO(sys.stdin.buffer.read()))
print(json.dumps([[row[0].data_type, row[0].value] for row in book.worksheets[0].rows][2:7]))`;
  expect(JSON.parse(python(script, bytes).stdout)).toEqual(AWKWARD.slice(0, 5).map((name) => ["s", name]));
});

test("a blank template has the headers to fill in, and says what is still missing", async () => {
  const files = await template(check(BAKERY), { format: "csv" });
  expect(files.slice(1).map(({ name, bytes }) => `${name}: ${strFromU8(bytes)}`)).toEqual([
    "values.csv: name,value\novens,\n",
    "Baker.csv: Baker,minutes,trained\n",
    "Day.csv: Day\n",
    "need.csv: Day,Shift,need\n",
    "away.csv: Baker,Day\n",
  ]);
  const workbook = await template(check(BAKERY));
  expect(await faults(BAKERY, workbook)).toEqual([
    expect.stringContaining("sheet values, row 2, column B: this cell is blank"),
  ]);
  expect(await read(BAKERY, workbook, MARCH)).toEqual(MARCH);
});

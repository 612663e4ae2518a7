/** Reads the values of an .xlsx workbook (ECMA-376, part 1, section 18). No formula is worked out. */
import { userError } from "../errors.ts";
import { decodeText } from "../formats/text.ts";
import type { InputFile } from "../syntax/source.ts";
import { momentOfSerial } from "./dates.ts";
import { type Cell, filledColumns, LIMITS, type Table, tooLarge } from "./table.ts";
import { entriesOf, type Packed } from "./unzip.ts";
import { type Attributes, MalformedXml, unescapeCell, unescapeXml, visitXml } from "./xml.ts";

export const SHEET_SIZE = { rows: 1 << 20, columns: 1 << 14 };
const SAVE_AS = "save it from a spreadsheet as .xlsx, with no password, or as CSV";
const UNCALCULATED: Cell = {
  broken: "a formula whose result was not saved",
  hint: "open the workbook in a spreadsheet and save it again",
};

/** The built-in number formats that show dates and times. */
function isBuiltInMoment(id: number): boolean {
  return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58;
}

/** The row and column of a reference such as `B7`, from 0. */
function positionOf(reference: string): [number, number] {
  let [at, column] = [0, 0];
  for (; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  let row = 0;
  for (; at < reference.length; at++) row = 10 * row + reference.charCodeAt(at) - 48;
  if (!(row >= 1 && row <= SHEET_SIZE.rows && column >= 1 && column <= SHEET_SIZE.columns)) {
    throw new MalformedXml(`there is no cell ${reference}`);
  }
  return [row - 1, column - 1];
}

function textCell(text: string): Cell {
  return text.trim() === "" ? undefined : unescapeCell(text);
}

function unpacking<Result>(work: () => Result): Result {
  try {
    return work();
  } catch {
    throw new MalformedXml("it cannot be unpacked");
  }
}

/** A cell as Excel, LibreOffice and openpyxl write it, after any tags of rows: its place, style, type and value. */
const USUAL_CELL =
  /(?:<\/row>|<row [^>]*>)*<c r="([A-Z]{1,3}\d+)"(?: s="(\d+)")?(?: t="(\w+)")?(?: ?\/>|>(?:<f[^>]*>(?:[^<]*<\/f>)?)?<v>([^<]+)<\/v><\/c>|><is><t[^>/]*>([^<]*)<\/t><\/is><\/c>)/y;
const USUAL_STRING = /<si><t[^>/]*>([^<]*)<\/t><\/si>/y;

class Workbook {
  private readonly file: InputFile;
  private readonly parts: Map<string, Packed>;
  private readonly strings: Cell[] = [];
  /** For each style, whether it shows a number as a date or a time. */
  private readonly showsMoment: boolean[] = [];
  private countsFrom1904 = false;
  private cells = 0;
  private unpacked = 0;

  constructor(file: InputFile) {
    this.file = file;
    const entries = unpacking(() => entriesOf(file.bytes));
    this.parts = new Map(entries.map((entry) => [entry.name.replaceAll("\\", "/").toLowerCase(), entry]));
  }

  tables(): Table[] {
    const main = this.relationsOf("").find(({ type }) => type === "officeDocument")?.path;
    if (!main || !this.parts.has(main)) {
      throw userError(`${this.file.name} is not an .xlsx workbook`, undefined, SAVE_AS);
    }
    const relations = this.relationsOf(main);
    for (const { type, path } of relations) {
      if (type === "sharedStrings") this.readStrings(path);
      if (type === "styles") this.readStyles(path);
    }
    const sheets: [name: string, path: string][] = [];
    visitXml(this.text(main), {
      open: (tag, attributes) => {
        if (tag === "workbookPr") this.countsFrom1904 ||= /^(1|true)$/.test(attributes().date1904 ?? "");
        if (tag !== "sheet") return;
        const id = Object.entries(attributes()).find(([key]) => key.endsWith(":id"))?.[1];
        const sheet = relations.find((each) => each.id === id && each.type === "worksheet");
        if (sheet) sheets.push([unescapeCell(unescapeXml(attributes().name ?? "")), sheet.path]);
      },
    });
    if (sheets.length === 0) throw userError(`${this.file.name} is not an .xlsx workbook`, undefined, SAVE_AS);
    if (new Set(sheets.map(([, path]) => path)).size < sheets.length) throw new MalformedXml("two sheets are one");
    return sheets.map(([name, path]) => ({ name, label: `${this.file.name}, sheet ${name}`, rows: this.rowsOf(path) }));
  }

  private text(path: string): string {
    const part = this.parts.get(path);
    if (!part) throw new MalformedXml(`it lacks ${path}`);
    if ((this.unpacked += part.size) > LIMITS.unpackedBytes) throw tooLarge(this.file.name, "unpackedBytes");
    return decodeText({ name: this.file.name, bytes: unpacking(part.unpack) }).text;
  }

  /** The parts that a part refers to. */
  private relationsOf(part: string): { id?: string; type: string; path: string }[] {
    const list = part.replace(/[^/]*$/, "_rels/$&.rels");
    const relations: ReturnType<Workbook["relationsOf"]> = [];
    if (!this.parts.has(list)) return relations;
    visitXml(this.text(list), {
      open(tag, attributes) {
        if (tag !== "Relationship") return;
        const { Id: id, Type: type = "", Target: target = "" } = attributes();
        const path: string[] = target.startsWith("/") ? [] : part.split("/").slice(0, -1);
        for (const step of unescapeXml(target).toLowerCase().split("/")) {
          if (step === "..") path.pop();
          else if (step !== "" && step !== ".") path.push(step);
        }
        relations.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path: path.join("/") });
      },
    });
    return relations;
  }

  private readStrings(path: string): void {
    const xml = this.text(path);
    // As with cells, those that are spelled as usual need no parser.
    const start = USUAL_STRING.lastIndex = Math.max(0, xml.search(/<si[\s/>]/));
    let end = start;
    for (let match; (match = USUAL_STRING.exec(xml)); end = USUAL_STRING.lastIndex) {
      this.addString(unescapeXml(match[1]));
    }
    let [whole, isPhonetic] = ["", false];
    visitXml(xml.slice(0, start) + xml.slice(end), {
      open(tag) {
        if (tag === "si") whole = "";
        else if (tag === "rPh") isPhonetic = true;
      },
      close: (tag, text) => {
        if (tag === "t" && !isPhonetic) whole += text;
        else if (tag === "rPh") isPhonetic = false;
        else if (tag === "si") this.addString(whole);
      },
    });
  }

  private addString(text: string): void {
    if (this.strings.push(textCell(text)) > LIMITS.cells) throw tooLarge(this.file.name, "cells");
  }

  private readStyles(path: string): void {
    const codes = new Map<number, string>();
    let list = "";
    visitXml(this.text(path), {
      open: (tag, attributes) => {
        if (tag.endsWith("Xfs") || tag === "numFmts" || tag === "dxfs") list = tag;
        const id = Number(attributes().numFmtId);
        if (tag === "numFmt" && list === "numFmts") codes.set(id, unescapeXml(attributes().formatCode ?? ""));
        if (tag !== "xf" || list !== "cellXfs") return;
        // Quoted text, escaped characters, colours and currencies have letters that mean no part of a date.
        const code = codes.get(id)?.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, "");
        this.showsMoment.push(code === undefined ? isBuiltInMoment(id) : /[dmyhs]/i.test(code));
      },
    });
  }

  private valueOf(text: string, type = "n", style = "0"): Cell {
    if (type === "s") {
      if (!(Number(text) in this.strings)) throw new MalformedXml("a cell's text is missing");
      return this.strings[Number(text)];
    }
    if (type === "b") return text === "1" || text === "true";
    if (type === "e") return { broken: `the error ${text}`, hint: "mend its formula" };
    if (type === "d") return { moment: text.replace(/(T00:00:00(\.0+)?)?Z?$/, "").replace("T", " ") };
    if (type !== "n" || !Number.isFinite(Number(text))) return textCell(text);
    const moment = this.showsMoment[Number(style)] && momentOfSerial(Number(text), this.countsFrom1904);
    return moment ? { moment } : Number(text);
  }

  private count(cells: number): void {
    if ((this.cells += cells) > LIMITS.cells) throw tooLarge(this.file.name, "cells");
  }

  private put(rows: Cell[][], row: number, column: number, cell: Cell): void {
    if (cell === undefined) return;
    const cells = rows[row] ??= [];
    this.count(Math.max(1, column + 1 - cells.length));
    cells[column] = cell;
  }

  /**
   * Reads cells for as long as they are spelled as usual, which is several times as quick as parsing them. Gives the
   * document without those.
   */
  private skim(xml: string, rows: Cell[][]): string {
    const start = xml.indexOf("<sheetData>") + "<sheetData>".length;
    let end = USUAL_CELL.lastIndex = start;
    for (let match; (match = USUAL_CELL.exec(xml)); end = USUAL_CELL.lastIndex) {
      const text = match[4] ?? match[5];
      if (!text) continue;
      const position = positionOf(match[1]);
      this.put(rows, position[0], position[1], this.valueOf(unescapeXml(text), match[3], match[2]));
    }
    // The parser goes on from the start of the last row, since a cell's place may follow from those before it.
    return end === start ? xml : xml.slice(0, start) + xml.slice(xml.lastIndexOf("<row ", end - 1));
  }

  private rowsOf(path: string): Cell[][] {
    const rows: Cell[][] = [];
    const merged: string[] = [];
    let [row, column, value, hasFormula, isPhonetic] = [-1, -1, "", false, false];
    let cell: ReturnType<Attributes> = {};
    visitXml(this.skim(this.text(path), rows), {
      open(tag, attributes) {
        if (tag === "c") {
          cell = attributes();
          value = "";
          hasFormula = false;
          if (cell.r) [row, column] = positionOf(cell.r);
          else column++;
        } else if (tag === "row") [row, column] = [positionOf(`A${attributes().r ?? row + 2}`)[0], -1];
        else if (tag === "f") hasFormula = true;
        else if (tag === "rPh") isPhonetic = true;
        else if (tag === "mergeCell") merged.push(attributes().ref ?? "");
      },
      close: (tag, text) => {
        if (tag === "v" || tag === "t" && !isPhonetic) value += text;
        else if (tag === "rPh") isPhonetic = false;
        else if (tag !== "c") return;
        else if (value !== "") this.put(rows, row, column, this.valueOf(value, cell.t, cell.s));
        else if (hasFormula && cell.t !== "str") this.put(rows, row, column, UNCALCULATED);
      },
    });
    for (const range of merged) this.spread(rows, range);
    return rows;
  }

  /** A merged cell shows its value over its whole range, and stores it once. */
  private spread(rows: Cell[][], range: string): void {
    const corners = range.split(":").map(positionOf);
    const [[top, left], [bottom, right]] = [corners[0], corners.at(-1)!];
    const value = rows[top]?.[left];
    const isTitle = right > left && filledColumns(rows[top]).length === 1;
    if (value === undefined || isTitle) return;
    for (let row = top; row <= bottom; row++) for (let at = left; at <= right; at++) this.put(rows, row, at, value);
  }
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;
}

/** The container of .xls files, and of workbooks that have a password. */
export function refuseOldWorkbook({ name, bytes }: InputFile): void {
  if (![0xd0, 0xcf, 0x11, 0xe0].every((byte, i) => bytes[i] === byte)) return;
  throw userError(`${name} is an .xls workbook, or has a password`, undefined, SAVE_AS);
}

export function readWorkbook(file: InputFile): Table[] {
  try {
    return new Workbook(file).tables();
  } catch (error) {
    if (!(error instanceof MalformedXml)) throw error;
    throw userError(`the workbook ${file.name} is damaged: ${error.message}`, undefined, SAVE_AS);
  }
}

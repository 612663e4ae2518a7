/** Writes an .xlsx workbook. Text is stored and formatted as text, so that no cell is or becomes a formula. */
import { strToU8, zipSync } from "fflate/browser";
import { userError } from "../errors.ts";
import { SHEET_SIZE } from "./read-workbook.ts";
import { columnLetters, type Guide, SECTION_MARK, type Sheet, type Written } from "./table.ts";
import { escapeXml } from "./xml.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml";

/** Excel's own limits. */
const LONGEST = { sheetName: 31, prompt: 255, wordList: 255, cell: 32_767 };
/** A spreadsheet keeps 15 digits of a number, so a longer integer is written as text. */
const FIRST_INEXACT = 1e15;
/** In characters. The widths are taken from the first rows. */
const WIDTH = { least: 10, most: 100, rowsSampled: 200 };
/** A fixed date, so that the same tables give the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

const STYLE = { text: 1, header: 2, integer: 3 };
const STYLES = `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>` +
  `<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">` +
  `<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
  `<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
  `<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="4">${
    [[0, 0], [49, 0], [49, 1], [1, 0]].map(([format, font]) =>
      `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
    ).join("")
  }</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Numbers up to this are shown in full by the general format. */
const FIRST_ABBREVIATED = 1e11;

function cellXml(cell: Written, reference: string, style: number): string {
  if (cell === undefined) return "";
  const size = typeof cell === "string" ? Infinity : Math.abs(Number(cell));
  if (size < FIRST_INEXACT) {
    return `<c r="${reference}"${size < FIRST_ABBREVIATED ? "" : ` s="${STYLE.integer}"`}><v>${cell}</v></c>`;
  }
  const text = String(cell);
  if (text.length > LONGEST.cell) throw userError("a value is too long for a workbook's cell", undefined, "write CSV");
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escapeXml(text)}</t></is></c>`;
}

/** It warns and does not forbid, since a cell may be read in more ways than it can describe. */
function validationXml({ prompt, takes }: Guide, range: string, titles: ReadonlyMap<string, string>): string {
  const list = (formula: string) => [' type="list"', `<formula1>${escapeXml(formula)}</formula1>`];
  let [type, formulas] = ["", ""];
  if (takes === "integer") {
    type = ' type="whole"';
    formulas = `<formula1>${-FIRST_INEXACT}</formula1><formula2>${FIRST_INEXACT}</formula2>`;
  } else if (takes !== "text" && "sheet" in takes) {
    if (titles.get(takes.sheet) === takes.sheet) {
      [type, formulas] = list(`'${takes.sheet.replaceAll("'", "''")}'!$A$2:$A$${SHEET_SIZE.rows}`);
    }
  } else if (takes !== "text" && takes.words.every((word) => /^\p{L}[\p{L}\p{N}_ ]*$/u.test(word))) {
    if (takes.words.join().length <= LONGEST.wordList) [type, formulas] = list(`"${takes.words.join()}"`);
  }
  return `<dataValidation${type} errorStyle="warning" allowBlank="1" showInputMessage="1" showErrorMessage="1" ` +
    `prompt="${escapeXml(prompt.slice(0, LONGEST.prompt))}" sqref="${range}">${formulas}</dataValidation>`;
}

function sheetXml({ name, rows: body, guides = [] }: Sheet, titles: ReadonlyMap<string, string>): string {
  const rows = titles.get(name) === name ? body : [[SECTION_MARK + name], ...body];
  const heading = rows.length - body.length + 1;
  if (rows.length > SHEET_SIZE.rows) {
    throw userError(`\`${name}\` has more than the ${SHEET_SIZE.rows} rows of a sheet`, undefined, "write CSV");
  }
  const letters = body[0].map((_, column) => columnLetters(column));
  const columns = letters.map((_, i) => {
    const longest = Math.max(...body.slice(0, WIDTH.rowsSampled).map((row) => String(row[i] ?? "").length));
    const width = Math.min(Math.max(longest + 2, WIDTH.least), WIDTH.most);
    // What is typed into a column of names stays as it is typed, be it 007 or 1-2.
    const style = guides[i] && guides[i].takes !== "integer" ? ` style="${STYLE.text}"` : "";
    return `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"${style}/>`;
  });
  const data = rows.map((row, i) => {
    const style = i < heading ? STYLE.header : STYLE.text;
    return `<row r="${i + 1}">${row.map((cell, at) => cellXml(cell, `${letters[at]}${i + 1}`, style)).join("")}</row>`;
  });
  const validations = guides.flatMap((guide, i) =>
    guide ? validationXml(guide, `${letters[i]}${heading + 1}:${letters[i]}${SHEET_SIZE.rows}`, titles) : []
  );
  return `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="${heading}" ` +
    `topLeftCell="A${heading + 1}" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>` +
    `<cols>${columns.join("")}</cols><sheetData>${data.join("")}</sheetData>` +
    (validations.length > 0 ? `<dataValidations>${validations.join("")}</dataValidations>` : "") + "</worksheet>";
}

/** Names that both sheets and files can have, and that differ in more than case. */
export function safeNames(names: readonly string[]): Map<string, string> {
  // Excel keeps this name for itself.
  const taken = new Set(["history"]);
  return new Map(names.map((name) => {
    const letters = [...name.replace(/[^\p{L}\p{N}\p{M}_ -]/gu, "_").trim() || "_"];
    for (let copy = 1;; copy++) {
      const suffix = copy > 1 ? `_${copy}` : "";
      while (letters.join("").length + suffix.length > LONGEST.sheetName) letters.pop();
      const safe = letters.join("") + suffix;
      if (taken.size < taken.add(safe.toLowerCase()).size) return [name, safe];
    }
  }));
}

function relationsXml(targets: readonly (readonly [type: string, path: string])[]): string {
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${
    targets.map(([type, path], i) => `<Relationship Id="rId${i + 1}" Type="${RELATION}/${type}" Target="${path}"/>`)
      .join("")
  }</Relationships>`;
}

export function writeWorkbook(tables: readonly Sheet[]): Uint8Array {
  const sheets = tables.length > 0 ? tables : [{ name: "values", rows: [["name", "value"]] }];
  const titles = safeNames(sheets.map(({ name }) => name));
  const paths = sheets.map((_, i) => `worksheets/sheet${i + 1}.xml`);
  const content = (path: string, type: string) =>
    `<Override PartName="/xl/${path}" ContentType="${CONTENT}.${type}+xml"/>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
      `<Default Extension="xml" ContentType="application/xml"/>${content("workbook.xml", "sheet.main")}` +
      `${content("styles.xml", "styles")}${paths.map((path) => content(path, "worksheet")).join("")}</Types>`,
    "_rels/.rels": relationsXml([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATION}"><bookViews><workbookView/></bookViews><sheets>${
      sheets.map(({ name }, i) =>
        `<sheet name="${escapeXml(titles.get(name)!)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`
      )
        .join("")
    }</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationsXml([
      ...paths.map((path) => ["worksheet", path] as const),
      ["styles", "styles.xml"],
    ]),
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(sheets.map((sheet, i) => [`xl/${paths[i]}`, sheetXml(sheet, titles)])),
  };
  const declared = (xml: string) => strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);
  // A workbook is written for each improving solution, so the quickest compression is the best.
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, declared(xml)])), {
    level: 1,
    mtime: MODIFIED,
  });
}

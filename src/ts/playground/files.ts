/** Opening files, by the button or by dropping them, and downloading what is on the desk. */
import type { InputFile } from "../syntax/source.ts";
import { newAssistant } from "./assistant.ts";
import type { Desk } from "./desk.ts";
import { byId, download } from "./dom.ts";
import { firstErrorIn } from "./mistakes.ts";
import { notify } from "./notice.ts";
import type { Shelf } from "./shelf.ts";
import { BLANK, isJson, MOST_BYTES, type Part, PARTS, type Work } from "./work.ts";

type Role = Part | "solution";

interface Opened {
  readonly name: string;
  readonly text: string;
}

const ROLES: Readonly<Record<Role, string>> = {
  specification: "the specification",
  parameters: "the data",
  solution: "a solution",
};
const TABLE_FILE = /\.(csv|tsv|xls[xm]?|ods)$/i;
/** Also `x.solution.json`, `x.solution.xlsx` and `x.solution.find.csv`. */
const SOLUTION_FILE = /\.solution(\.|$)/i;
const WORDS_IN_NAME = 5;

function withoutEnding(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}

/** By the name where that says, and otherwise by the statements in it. */
function roleOf({ name, text }: Opened): Role | undefined {
  if (SOLUTION_FILE.test(name)) return "solution";
  if (/\.(eprime-)?param$/i.test(name) || isJson(text)) return "parameters";
  if (/\.(essence|eprime)$/i.test(name) || /^[^$\n]*\b(find|given) [^$\n]*:/m.test(text)) return "specification";
  return /^\s*letting\b/m.test(text) ? "parameters" : undefined;
}

function stemOf({ title, files }: Work): string {
  const fromFile = withoutEnding(files?.specification ?? "");
  return fromFile || (title.toLowerCase().match(/[\p{L}\d]+/gu)?.slice(0, WORDS_IN_NAME).join("-") ?? "untitled");
}

/** The name that it was opened by, unless the ending no longer fits the text. */
function nameOf(work: Work, part: Part): string {
  const ending = part === "specification" ? "essence" : isJson(work.parameters) ? "json" : "param";
  const name = work.files?.[part];
  if (name === undefined) return `${stemOf(work)}.${ending}`;
  const fits = !TABLE_FILE.test(name) && /\.json$/i.test(name) === (ending === "json");
  return fits ? name : `${withoutEnding(name)}.${ending}`;
}

/** As `conjure solve` names the solutions of this work, without the ending. */
export function solutionStem(work: Work): string {
  const data = withoutEnding(work.files?.parameters ?? "");
  return data ? `${stemOf(work)}-${data}` : stemOf(work);
}

function withData(work: Work, { name, text }: Opened): Work {
  return { ...work, parameters: text, files: { ...work.files, parameters: name } };
}

export interface Results {
  show(solution: string): void;
  /** Lists what is wrong with some tables, which a passing notice has no room for. */
  refuse(heading: string, error: unknown): void;
}

/** The files that were picked together, by what each is. */
interface Batch {
  readonly texts: Partial<Record<Role, Opened>>;
  readonly tables: Record<"parameters" | "solution", InputFile[]>;
  readonly remarks: string[];
}

export function downloadSolution(work: Work, text: string): void {
  download(`${solutionStem(work)}.solution${isJson(text) ? ".json" : ""}`, text);
}

/** Says why if it cannot be made. */
export async function downloadWorkbook(stem: string, making: Promise<Uint8Array>): Promise<void> {
  try {
    download(`${stem}.xlsx`, await making as Uint8Array<ArrayBuffer>);
  } catch (error) {
    notify(`No workbook can be made: ${firstErrorIn(error).message}`);
  }
}

export class Files {
  private readonly desk: Desk;
  private readonly shelf: Shelf;
  private readonly results: Results;
  private readonly assistant = newAssistant();

  constructor(desk: Desk, shelf: Shelf, results: Results) {
    this.desk = desk;
    this.shelf = shelf;
    this.results = results;
    const picker = byId<HTMLInputElement>("files");
    picker.onchange = () => this.open([...picker.files!]).finally(() => picker.value = "");
    byId("open").onclick = () => picker.click();
    for (const part of PARTS) byId(`save-${part}`).onclick = () => download(nameOf(desk.work, part), desk.work[part]);
    byId("save-data-workbook").onclick = () =>
      downloadWorkbook(withoutEnding(nameOf(desk.work, "parameters")), this.assistant.call("dataWorkbook", desk.work));
    // Left alone, an editor would paste a dropped file into its text, and the rest of the page would go to it.
    for (const type of ["dragover", "drop"] as const) {
      addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        if (type === "drop") this.open([...event.dataTransfer.files]);
      }, { capture: true });
    }
  }

  /** Says of every file what became of it. */
  private async open(files: readonly File[]): Promise<void> {
    const batch: Batch = { texts: {}, tables: { parameters: [], solution: [] }, remarks: [] };
    const { texts, remarks } = batch;
    for (const file of files) {
      const why = await this.take(file, batch).catch((error) => firstErrorIn(error).message);
      if (why) remarks.push(`${file.name} was not opened: ${why}.`);
    }
    const { specification, parameters } = texts;
    if (specification || parameters) {
      const before = this.desk.work;
      const work = await this.workWith(specification, parameters);
      if (!await this.shelf.open(work)) return;
      if (!parameters && before.files?.parameters && batch.tables.parameters.length === 0) {
        const fate = work.parameters ? "stays as the data" : `does not fit it, and stays in “${before.title}”`;
        remarks.unshift(`${before.files.parameters} ${fate}.`);
      }
    }
    const data = await this.convert(batch, "parameters");
    if (data && !await this.shelf.open(withData(this.desk.work, data))) return;
    const solution = await this.convert(batch, "solution") ?? texts.solution;
    if (solution) this.results.show(solution.text);
    const places = Object.entries(texts).map(([role, { name }]) => `${name} as ${ROLES[role as Role]}`);
    notify([places.length > 0 && `Opened ${places.join(" and ")}.`, ...remarks].filter(Boolean).join(" "));
  }

  /** Gives the reason if it is not taken. */
  private async take(file: File, { texts, tables }: Batch): Promise<string | undefined> {
    const { name, size } = file;
    if (size > MOST_BYTES) return `it is over ${MOST_BYTES / 2 ** 20} MB, which only the command line takes`;
    const input = { name, bytes: new Uint8Array(await file.arrayBuffer()) };
    if (TABLE_FILE.test(name)) return void tables[SOLUTION_FILE.test(name) ? "solution" : "parameters"].push(input);
    const text = await this.assistant.call("read", input);
    const role = roleOf({ name, text });
    if (!role) return "it is not a specification, data or a solution";
    if (texts[role]) return `${texts[role].name} is ${ROLES[role]} already`;
    texts[role] = { name, text };
  }

  /** Reads the tables of a batch for the work on the desk, and adds them to its texts. */
  private async convert({ texts, tables, remarks }: Batch, role: keyof Batch["tables"]): Promise<Opened | undefined> {
    if (tables[role].length === 0) return undefined;
    const names = tables[role].map(({ name }) => name);
    try {
      const job = role === "solution" ? "solutionFromTables" : "dataFromTables";
      const read = await this.assistant.call(job, this.desk.work, tables[role]);
      remarks.push(...read.remarks.map((remark) => `${remark}.`));
      const others = role === "parameters" && texts[role] ? [texts[role].name] : [];
      texts[role] = { name: [...others, ...names].join(", "), text: read.text };
      return { name: names[0], text: read.text };
    } catch (error) {
      const heading = `${names.join(", ")} ${names.length > 1 ? "were" : "was"} not opened`;
      remarks.push(`${heading}: ${firstErrorIn(error).message}.`);
      this.results.refuse(heading, error);
    }
  }

  /** Data alone goes with the specification that is there. A specification alone keeps a file of data that fits it. */
  private async workWith(specification?: Opened, parameters?: Opened): Promise<Work> {
    const before = this.desk.work;
    const { name = "", text = "" } = specification ?? {};
    const work = specification
      ? { ...BLANK, title: name, specification: text, files: { specification: name } }
      : before;
    if (parameters) return withData(work, parameters);
    const kept = before.files?.parameters && withData(work, { name: before.files.parameters, text: before.parameters });
    return kept && await this.assistant.call("namesAGiven", kept) ? kept : work;
  }
}

/** Opening files, by the button or by dropping them, and downloading what is on the desk. */
import type { Desk } from "./desk.ts";
import { byId, download } from "./dom.ts";
import { mistakesIn } from "./mistakes.ts";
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
const WORDS_IN_NAME = 5;

/** By the name where that says, and otherwise by the statements in it. */
function roleOf({ name, text }: Opened): Role | undefined {
  if (/\.solution(\.json)?$/i.test(name)) return "solution";
  if (/\.(eprime-)?param$/i.test(name) || isJson(text)) return "parameters";
  if (/\.(essence|eprime)$/i.test(name) || /^[^$\n]*\b(find|given) [^$\n]*:/m.test(text)) return "specification";
  return /^\s*letting\b/m.test(text) ? "parameters" : undefined;
}

function stemOf({ title, files }: Work): string {
  const fromFile = files?.specification?.replace(/\.[^.]*$/, "");
  return fromFile || (title.toLowerCase().match(/[\p{L}\d]+/gu)?.slice(0, WORDS_IN_NAME).join("-") ?? "untitled");
}

/** The name that it was opened by, unless the ending no longer fits the text. */
function nameOf(work: Work, part: Part): string {
  const ending = part === "specification" ? "essence" : isJson(work.parameters) ? "json" : "param";
  const name = work.files?.[part];
  if (name === undefined) return `${stemOf(work)}.${ending}`;
  return /\.json$/i.test(name) === (ending === "json") ? name : `${name.replace(/\.[^.]*$/, "")}.${ending}`;
}

/** As `conjure solve` names the solutions of this work, without the ending. */
export function solutionStem(work: Work): string {
  const data = work.files?.parameters?.replace(/\.[^.]*$/, "");
  return data ? `${stemOf(work)}-${data}` : stemOf(work);
}

export class Files {
  private readonly desk: Desk;
  private readonly shelf: Shelf;
  private readonly onSolution: (text: string) => void;

  constructor(desk: Desk, shelf: Shelf, onSolution: (text: string) => void) {
    this.desk = desk;
    this.shelf = shelf;
    this.onSolution = onSolution;
    const picker = byId<HTMLInputElement>("files");
    picker.onchange = () => this.open([...picker.files!]).finally(() => picker.value = "");
    byId("open").onclick = () => picker.click();
    for (const part of PARTS) byId(`save-${part}`).onclick = () => download(nameOf(desk.work, part), desk.work[part]);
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
    const taken: Partial<Record<Role, Opened>> = {};
    const remarks: string[] = [];
    for (const file of files) {
      const why = await this.take(file, taken).catch((error) => mistakesIn(error)[0].message);
      if (why) remarks.push(`${file.name} was not opened: ${why}.`);
    }
    const { specification, parameters, solution } = taken;
    if (specification || parameters) {
      const before = this.desk.work;
      const work = await this.workWith(specification, parameters);
      if (!await this.shelf.open(work)) return;
      if (!parameters && before.files?.parameters) {
        const fate = work.parameters ? "stays as the data" : `does not fit it, and stays in “${before.title}”`;
        remarks.unshift(`${before.files.parameters} ${fate}.`);
      }
    }
    if (solution) this.onSolution(solution.text);
    const places = Object.entries(taken).map(([role, { name }]) => `${name} as ${ROLES[role as Role]}`);
    notify([places.length > 0 && `Opened ${places.join(" and ")}.`, ...remarks].filter(Boolean).join(" "));
  }

  /** Gives the reason if it is not taken. */
  private async take(file: File, taken: Partial<Record<Role, Opened>>): Promise<string | undefined> {
    const { name, size } = file;
    if (size > MOST_BYTES) return `it is over ${MOST_BYTES / 2 ** 20} MB, which only the command line takes`;
    const text = await this.desk.language.call("read", { name, bytes: new Uint8Array(await file.arrayBuffer()) });
    const role = roleOf({ name, text });
    if (!role) return "it is not a specification, data or a solution";
    if (taken[role]) return `${taken[role].name} is ${ROLES[role]} already`;
    taken[role] = { name, text };
  }

  /** Data alone goes with the specification that is there. A specification alone keeps a file of data that fits it. */
  private async workWith(specification?: Opened, parameters?: Opened): Promise<Work> {
    const before = this.desk.work;
    const work: Work = specification
      ? {
        ...BLANK,
        title: specification.name,
        specification: specification.text,
        files: { specification: specification.name },
      }
      : before;
    const withData = (name: string, text: string): Work => ({
      ...work,
      parameters: text,
      files: { ...work.files, parameters: name },
    });
    if (parameters) return withData(parameters.name, parameters.text);
    const kept = before.files?.parameters && withData(before.files.parameters, before.parameters);
    return kept && await this.desk.language.call("namesAGiven", kept) ? kept : work;
  }
}

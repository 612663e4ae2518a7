/** Reads parameters or a solution from tables. The result is a file that every other part of Conjure can read. */
import type { Specification } from "../check/mod.ts";
import type { Variable } from "../core/term.ts";
import type { Diagnostic } from "../errors.ts";
import type { Problem } from "../pipeline/problem.ts";
import type { InputFile } from "../syntax/source.ts";
import { CellReader, type Strictness } from "./cell-reader.ts";
import { type Definition, Document } from "./document.ts";
import { describePlace, Faults } from "./faults.ts";
import { findListing, readListing } from "./listings.ts";
import { openTables } from "./open.ts";
import { type ParameterFile, readParameterFile } from "./parameter-file.ts";
import { innermost, isScalar, type Subject, subjectsOf } from "./shape.ts";
import { listed, nearName } from "./spelling.ts";
import { Survey } from "./survey.ts";
import type { Table } from "./table.ts";
import { ValueReader } from "./value-reader.ts";
import { cellOf, type View } from "./view.ts";

export type { Strictness };

export interface Converted {
  /** In JSON; or in Essence, if it goes on from a parameter file that is. What the core finds wrong in it is traced to its cell. */
  readonly file: InputFile;
  readonly warnings: Diagnostic[];
}

/** Whether any value is filled in. A part of a template that is not gives way to any other source. */
function isFilled(view: View): boolean {
  const { columns, shape } = view.subject;
  const from = view.hasFlag ? columns.length : innermost(shape).from;
  for (let entry = 0; entry < view.size; entry++) {
    for (let at = from; at < columns.length + Number(view.hasFlag); at++) {
      if (cellOf(view, entry, at) !== undefined) return true;
    }
  }
  return false;
}

class Reading {
  readonly faults = new Faults();
  readonly reader: CellReader;
  private readonly specification: Specification;
  private readonly noun: "given" | "find";
  private readonly subjects: readonly Subject[];
  private readonly survey: Survey;
  private readonly base: ParameterFile | undefined;
  private readonly definitions: Definition[] = [];

  constructor(specification: Specification, noun: "given" | "find", strictness: Strictness, base?: ParameterFile) {
    this.specification = specification;
    this.noun = noun;
    this.base = base;
    this.subjects = subjectsOf(specification, `${noun}s`);
    this.reader = new CellReader(specification, this.faults, strictness);
    this.survey = new Survey(this.subjects, this.reader, noun);
  }

  read(files: readonly InputFile[]): Document {
    const { subjects, survey, base } = this;
    const tables = openTables(files, this.faults);
    const listings = subjects.filter(({ isType }) => isType).flatMap((type) => this.listMembers(type, tables) ?? []);
    // The only table of the only find needs no name.
    const only = this.noun === "find" && subjects.length === 1 && tables.length === 1 ? subjects[0] : undefined;
    const views = tables.flatMap((table) => survey.viewsOf(table, listings.find((view) => view.table === table), only));
    const chosen = subjects.flatMap((subject) => this.choose(subject, views) ?? []);
    const isInteger = (view: View) => view.subject.variable.type.op === "TInt";
    // The bounds of other domains hang on the integers.
    this.learnIntegers();
    for (const view of chosen.filter(isInteger)) {
      this.define(view);
      this.learnIntegers();
    }
    for (const view of chosen) if (!isInteger(view)) this.define(view);
    const given = new Set([...listings, ...chosen].map(({ subject }) => subject.name));
    for (const subject of this.reader.strictness === "spelling" ? [] : subjects) {
      if (!given.has(subject.name) && !base?.values.has(subject.name) && !survey.spoilt.has(subject)) {
        this.miss(subject);
      }
    }
    this.faults.refuse(tables);
    return new Document(base?.source.name ?? files.map(({ name }) => name).join(", "), this.definitions, base);
  }

  private listMembers(type: Subject, tables: readonly Table[]): View | undefined {
    const inFile = this.base?.values.get(type.name);
    if (typeof inFile === "object") this.reader.list(type.variable, inFile);
    if (this.base?.values.has(type.name)) return undefined;
    const view = findListing(type, tables, this.survey);
    if (!view) return undefined;
    const members = readListing(view, this.faults);
    this.reader.list(type.variable, members);
    this.definitions.push({ view, members });
    return view;
  }

  /** The one place that gives a subject its value. */
  private choose({ name }: Subject, views: readonly View[]): View | undefined {
    const own = views.filter(({ subject }) => subject.name === name);
    const filled = own.filter(isFilled);
    const isInFile = this.base?.values.has(name);
    for (const { header } of filled.slice(isInFile ? 0 : 1)) {
      const other = isInFile ? this.base!.source.name : describePlace(filled[0].header);
      this.faults.add(header, `\`${name}\` is given a value twice`, `the other is in ${other}; keep one of them`);
    }
    if (isInFile) return undefined;
    // A blank cell for a scalar is at fault where it stands, unless values may be missing.
    const mayBeBlank = ({ size, subject }: View) =>
      subject.shape.kind !== "value" || size > 0 && this.reader.strictness !== "spelling";
    return filled[0] ?? own.find(mayBeBlank);
  }

  private define(view: View): void {
    const datum = new ValueReader(view, this.reader).read();
    if (datum) this.definitions.push({ view, datum });
  }

  private learnIntegers(): void {
    const values = this.subjects.flatMap(({ name, variable }): [Variable, bigint][] => {
      const read = this.definitions.find(({ view }) => view.subject.name === name);
      const value = read && "datum" in read ? read.datum.scalar : this.base?.values.get(name);
      return typeof value === "number" || typeof value === "bigint" ? [[variable, BigInt(value)]] : [];
    });
    this.reader.learn(values);
  }

  private miss({ name, isType, variable, columns }: Subject): void {
    const near = nearName(name, this.survey.skipped);
    const how = isType
      ? `list its members under the header \`${name}\`, in a table of that name`
      : isScalar(variable.type)
      ? "add a row for it to a table with the headers `name` and `value`"
      : `add a table called \`${name}\`, with the headers ${listed(columns.map((column) => column.name))}`;
    this.faults.addOther({
      severity: "error",
      message: `the tables${
        this.base ? ` and ${this.base.source.name}` : ""
      } have no value for the ${this.noun} \`${name}\``,
      span: this.specification.globals.get(name)?.declared,
      hint: near === undefined || near === name ? how : `should \`${near}\` be \`${name}\`?`,
    });
  }
}

/** Joins tables and the parameter file that gives the rest. Throws a UserError with every faulty cell. */
export function parametersFromTables(
  specification: Specification,
  tables: readonly InputFile[],
  parameters?: InputFile,
): Converted {
  const reading = new Reading(
    specification,
    "given",
    "domains",
    parameters && readParameterFile(specification, parameters),
  );
  return { file: reading.read(tables).file, warnings: reading.faults.warnings };
}

/** The problem must have its parameters. */
export function solutionFromTables(
  problem: Problem,
  tables: readonly InputFile[],
  strictness: Strictness = "domains",
): Converted {
  const reading = new Reading(problem.specification, "find", strictness);
  for (const [name, members] of Object.entries(problem.givenMembers())) {
    reading.reader.list(problem.specification.givens.find((given) => given.name === name)!, members);
  }
  return { file: reading.read(tables).file, warnings: reading.faults.warnings };
}

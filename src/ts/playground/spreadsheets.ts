/** In a worker: CSV files and workbooks as the page's data and solutions, and back. */
import { checkSpecification, type Specification } from "../check/mod.ts";
import { UserError } from "../errors.ts";
import { fromJson, toJson, type Values } from "../pipeline/plain-values.ts";
import type { Statement } from "../syntax/ast.ts";
import { parse } from "../syntax/parser.ts";
import { printTree } from "../syntax/printer.ts";
import type { InputFile } from "../syntax/source.ts";
import { type FromTables, readSolutionTables, readTables, template, writeSolutionTables } from "../tables/library.ts";
import { isJson, type Work } from "./work.ts";

export interface Converted {
  readonly text: string;
  /** What the user should know of how they were read. */
  readonly remarks: readonly string[];
}

const LINE_WIDTH = 88;

function checked({ specification: text }: Work): Specification {
  return checkSpecification({ name: "specification", text });
}

/** Comments and layout stay, unless a letting to be removed shares its keyword with another. */
function without(names: readonly string[], text: string): string {
  if (isJson(text)) {
    const kept = Object.entries(fromJson(text) as Values).filter(([name]) => !names.includes(name));
    return `{\n${kept.map(([name, value]) => `${JSON.stringify(name)}: ${toJson(value)}`).join(",\n")}\n}\n`;
  }
  const { tree } = parse({ name: "parameters", text });
  const isReplaced = (each: Statement): boolean =>
    "names" in each && each.names.every(({ name }) => names.includes(name));
  const isJoined = ({ start, end }: Statement): boolean =>
    !text.startsWith("letting", start) || /^\s*,/.test(text.slice(end));
  const replaced = tree.statements.filter(isReplaced);
  if (replaced.some(isJoined)) {
    return printTree({ ...tree, statements: tree.statements.filter((each) => !isReplaced(each)) }, LINE_WIDTH);
  }
  return replaced.reduceRight(
    (rest, { start, end }) => rest.slice(0, start) + rest.slice(end).replace(/^\n/, ""),
    text,
  );
}

function remarked({ text, warnings }: FromTables, ...remarks: string[]): Converted {
  return { text, remarks: [...remarks, ...warnings.map(({ message }) => message)] };
}

export const spreadsheets = {
  /** Tables that give every value replace the data. Any others replace only the values that they give. */
  async dataFromTables(work: Work, tables: readonly InputFile[]): Promise<Converted> {
    const specification = checked(work);
    const read = (rest?: string) => readTables(specification, tables, rest);
    try {
      return remarked(await read());
    } catch (error) {
      if (!(error instanceof UserError) || work.parameters.trim() === "") throw error;
      // A missing value is blamed on its given. The types stay, since the data that stays may go by their order.
      const isMissing = (name: string): boolean =>
        error.diagnostics.some(({ span }) => span === specification.globals.get(name)!.declared);
      const { givens, enums } = specification;
      const names = givens.filter((given) => !enums.has(given) && !isMissing(given.name)).map(({ name }) => name);
      if (names.length === 0 || !givens.some(({ name }) => isMissing(name))) throw error;
      const remark = `The tables give \`${names.join("`, `")}\`, and the rest of the data is as it was`;
      return remarked(await read(without(names, work.parameters)), remark);
    }
  },

  async solutionFromTables(work: Work, tables: readonly InputFile[]): Promise<Converted> {
    return remarked(
      await readSolutionTables(checked(work), tables, { parameters: work.parameters, strictness: "types" }),
    );
  },

  /** With no data, it is a workbook to fill in. */
  async dataWorkbook(work: Work): Promise<Uint8Array> {
    return (await template(checked(work), { parameters: work.parameters.trim() ? work.parameters : undefined }))[0]
      .bytes;
  },

  async solutionWorkbook(work: Work, text: string): Promise<Uint8Array> {
    return (await writeSolutionTables(checked(work), text, { parameters: work.parameters }))[0].bytes;
  },
};

/** The file of values that tables amount to, and the way back from a place in it to a cell. */
import type { Diagnostic } from "../errors.ts";
import { printName } from "../syntax/names.ts";
import type { InputFile } from "../syntax/source.ts";
import { type Datum, DatumPrinter } from "./datum.ts";
import { diagnosticAt } from "./faults.ts";
import type { ParameterFile } from "./parameter-file.ts";
import type { View } from "./view.ts";

/** A value that was read, or the members of a type. */
export type Definition =
  & { readonly view: View }
  & ({ readonly datum: Datum } | { readonly members: readonly string[] });

/** The parameter file comes first and unchanged, so that places in it stay what they were. */
export class Document {
  readonly file: InputFile;
  private readonly definitions: readonly Definition[];
  private readonly base: ParameterFile | undefined;
  /** Where each definition starts, and where the last ends. */
  private readonly starts: number[] = [];

  constructor(name: string, definitions: readonly Definition[], base?: ParameterFile) {
    this.definitions = definitions;
    this.base = base;
    const isJson = base?.syntax !== "essence";
    let text = !base ? "{" : isJson ? base.source.text.trimEnd().slice(0, -1) : base.source.text;
    let separator = !isJson || /[{,]$/.test(text.trimEnd()) ? "\n" : ",\n";
    for (const definition of definitions) {
      text += separator;
      this.starts.push(text.length);
      text += this.print(definition).text;
      if (isJson) separator = ",\n";
    }
    this.starts.push(text.length);
    this.file = { name, bytes: new TextEncoder().encode(`${text}\n${isJson ? "}\n" : ""}`) };
    // A function cannot be sent to a worker, and one that is not enumerable is left behind.
    Object.defineProperty(this.file, "retrace", { value: (diagnostic: Diagnostic) => this.placed(diagnostic) });
  }

  private print(definition: Definition, sought?: number): DatumPrinter {
    const syntax = this.base?.syntax ?? "json";
    const printer = new DatumPrinter(syntax, sought);
    const { name, variable } = definition.view.subject;
    printer.text = syntax === "json" ? `${printer.name(name)}: ` : `letting ${printer.name(name)} be `;
    if ("datum" in definition) printer.value(definition.datum, variable.type);
    else {
      const { members } = definition;
      printer.text += syntax === "json" ? JSON.stringify(members) : `new type enum {${members.map(printName).join()}}`;
    }
    return printer;
  }

  private placed(diagnostic: Diagnostic): Diagnostic {
    const { severity, span, message, hint } = diagnostic;
    if (span?.source.name !== this.file.name) return diagnostic;
    const index = Math.min(this.starts.findLastIndex((start) => start <= span.start), this.definitions.length - 1);
    if (index < 0) return { ...diagnostic, span: this.base && { ...span, source: this.base.source } };
    const definition = this.definitions[index];
    const { row, column } = this.print(definition, span.start - this.starts[index]).found ?? definition.view.header;
    return diagnosticAt(severity, { table: definition.view.table, row, column }, message, hint);
  }
}

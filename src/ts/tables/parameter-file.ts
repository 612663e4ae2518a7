/** What the parameter file beside some tables gives: which names, and the members and integers that cells depend on. */
import type { Specification } from "../check/mod.ts";
import { UserError, userError } from "../errors.ts";
import { readSource } from "../formats/read.ts";
import { isJson } from "../formats/recognise.ts";
import { Problem } from "../pipeline/problem.ts";
import { inItsDialect } from "../prime/dialect.ts";
import type { InputFile, Source } from "../syntax/source.ts";
import type { Syntax } from "./datum.ts";

export interface ParameterFile {
  readonly source: Source;
  readonly syntax: Syntax;
  /** Any other value is undefined. */
  readonly values: ReadonlyMap<string, bigint | readonly string[] | undefined>;
}

/** Conjure 2.6 keeps the quotes of a quoted name inside the string. */
function unquoted(name: string): string {
  return name.replace(/^"(.+)"$/, "$1");
}

function jsonValues(source: Source): ParameterFile["values"] {
  const strict = source.text.replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])|[^\S\n ]/g, (_, text = " ") => text);
  return new Map(
    Object.entries(JSON.parse(strict)).map(([name, value]) => {
      const isList = Array.isArray(value) && value.every((member) => typeof member === "string");
      return [
        unquoted(name),
        isList ? value.map(unquoted) : Number.isSafeInteger(value) ? BigInt(value as number) : undefined,
      ];
    }),
  );
}

function essenceValues(specification: Specification, source: Source): ParameterFile["values"] {
  const dialect = specification.tree.language?.includes("'") ? "either" : "essence";
  return inItsDialect(source, dialect, ({ tree, diagnostics }) => {
    if (diagnostics.some(({ severity }) => severity === "error")) throw new UserError(diagnostics);
    return new Map(tree.statements.flatMap((each) => {
      const value = each.kind === "lettingEnum"
        ? each.members.map(({ name }) => name)
        : each.kind === "letting" && each.value.kind === "int"
        ? each.value.value
        : undefined;
      return "names" in each ? each.names.map(({ name }) => [name, value] as const) : [];
    }));
  });
}

export function readParameterFile(specification: Specification, file: InputFile): ParameterFile {
  const source = readSource(file);
  if (!isJson(source.text)) return { source, syntax: "essence", values: essenceValues(specification, source) };
  try {
    return { source, syntax: "json", values: jsonValues(source) };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // The core's reader says where the mistake is.
    new Problem(specification).setParameters(file);
    throw userError(`${file.name} is not JSON: ${error.message}`);
  }
}

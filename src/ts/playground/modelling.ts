/** In a worker: what the page asks of the core, short of solving. Any of it may take long, and be ended. */
import page from "../../../docs/representations.md" with { type: "text" };
import { checkSpecification, type Specification } from "../check/mod.ts";
import { generateModels, listRepresentations } from "../modelling/models.ts";
import { fileOf } from "../pipeline/plain-values.ts";
import { Problem } from "../pipeline/problem.ts";
import { UNREPRESENTED } from "../pipeline/refiner.ts";
import { EssenceFile, type Highlight, highlights } from "../service/mod.ts";
import { printTree } from "../syntax/printer.ts";
import { type Mistake, mistakeOf } from "./mistakes.ts";
import type { Work } from "./work.ts";

export interface FindChoice {
  readonly name: string;
  /** Its declaration. */
  readonly text: string;
  /** Empty if solvers take its domain as it is. */
  readonly options: readonly string[];
  readonly taken?: string;
  readonly isChosen: boolean;
  /** Each representation that is part of the one taken, with what it stores, in Markdown. */
  readonly meanings: readonly (readonly [name: string, fields: string])[];
}

export interface ModelView {
  /** The whole `.eprime` file. */
  readonly eprime: string;
  /** The same without the trailer, which is for Conjure to read. */
  readonly shown: string;
  readonly highlights: readonly Highlight[];
  readonly finds: readonly FindChoice[];
}

const MODEL_WIDTH = 88;
const LARGEST_COLOURED = 256 * 1024;

/** The name and the fields in each row of the page's first table. */
const FIELDS = new Map(
  [...page.matchAll(/^\|[a-z ]*\| (\w+) +\|[^|\n]*\| ([^|\n]*?) *\|$/gm)].map(([, name, fields]) => [name, fields]),
);

function checked({ specification: text }: Work): Specification {
  return checkSpecification({ name: "specification", text });
}

function declarationOf({ tree }: Specification, name: string): string {
  const statements = tree.statements.flatMap((statement) => {
    const names = statement.kind === "find" ? statement.names.filter((each) => each.name === name) : [];
    return statement.kind === "find" && names.length > 0 ? { ...statement, names } : [];
  });
  return printTree({ statements }, Infinity).trim().split("\n").at(-1)!;
}

/** A choice that no longer applies, since the find has changed, is passed over. */
function model(work: Work): ModelView {
  const specification = checked(work);
  const listed = new Map(listRepresentations(specification).map((each) => [each.name, each.representations]));
  const responsesRepresentation = work.choices.flatMap(([name, wanted]): [string, number][] => {
    const option = listed.get(name)?.find(({ description }) => description === wanted);
    return option ? [[name, option.answer]] : [];
  });
  const [{ text, choices }] = generateModels(specification, { responsesRepresentation, lineWidth: MODEL_WIDTH });
  const finds = specification.finds.map(({ name }): FindChoice => {
    const taken = choices.find(({ kind, about }) => kind === "representation" && about === name)?.answer;
    return {
      name,
      text: declarationOf(specification, name),
      options: (listed.get(name) ?? []).map(({ description }) => description).filter((each) => each !== UNREPRESENTED),
      taken,
      isChosen: responsesRepresentation.some(([chosen]) => chosen === name),
      meanings: [...new Set(taken?.match(/\w+/g))].flatMap((word) =>
        FIELDS.has(word) ? [[word, FIELDS.get(word)!]] : []
      ),
    };
  });
  const shown = text.slice(0, text.lastIndexOf("\n\n$")).trimEnd();
  const colours = shown.length > LARGEST_COLOURED ? [] : highlights(new EssenceFile({ name: "model", text: shown }));
  return { eprime: text, shown, highlights: colours, finds };
}

/** Checks the values against their domains and `where`. Gives the warnings, and throws the errors. */
function checkData(work: Work): Mistake[] {
  const problem = new Problem(checked(work));
  try {
    return problem.setParameters(fileOf("parameters", work.parameters)).map(mistakeOf);
  } finally {
    problem.core.close();
  }
}

export const modelling = { checkData, model };

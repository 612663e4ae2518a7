/** In a worker: what the editors ask of the language service. None of it needs the core. */
import { readSource } from "../formats/read.ts";
import * as service from "../service/mod.ts";
import type { InputFile } from "../syntax/source.ts";
import { type Mistake, mistakeOf } from "./mistakes.ts";
import { type Goal, isJson, type Part, type Work } from "./work.ts";

export interface Analysis {
  readonly mistakes: readonly Mistake[];
  readonly highlights: Readonly<Record<Part, readonly service.Highlight[]>>;
  readonly goal?: Goal;
}

/** Larger data, like JSON, is left to the core, which reads it far faster. */
const LARGEST_ANALYSED = 256 * 1024;
const MOST_MISTAKES = 100;

const latest: Partial<Record<Part, service.EssenceFile>> = {};

function specificationOf({ specification: text }: Work): service.EssenceFile {
  if (latest.specification?.source.text !== text) {
    const earlier = latest.specification;
    latest.specification = new service.EssenceFile({ name: "specification", text }, undefined, { earlier });
  }
  return latest.specification;
}

function fileOf(work: Work, part: Part): service.EssenceFile | undefined {
  const [of, text] = [specificationOf(work), work.parameters];
  if (part === "specification") return of;
  if (text.length > LARGEST_ANALYSED || isJson(text)) return undefined;
  if (latest.parameters?.source.text !== text || latest.parameters.specification !== of) {
    latest.parameters = new service.EssenceFile({ name: part, text }, { of });
  }
  return latest.parameters;
}

function mistakesOf(file: service.EssenceFile): Mistake[] {
  const { source, source: { text } } = file;
  return service.diagnostics(file).slice(0, MOST_MISTAKES).map((diagnostic) => {
    const fix = service.fixFor(file, diagnostic);
    // A missing value points at its given, but is mended at the end of the data.
    const isMissing = fix && diagnostic.span?.source !== source;
    const span = isMissing ? { source, start: text.length, end: text.length } : diagnostic.span;
    return { ...mistakeOf({ ...diagnostic, span }), fix };
  });
}

export const language = {
  analyse(work: Work): Analysis {
    const [specification, parameters] = [specificationOf(work), fileOf(work, "parameters")];
    return {
      mistakes: [...mistakesOf(specification), ...parameters ? mistakesOf(parameters) : []],
      highlights: {
        specification: service.highlights(specification),
        parameters: parameters ? service.highlights(parameters) : [],
      },
      goal: specification.analysis.statements.map(({ kind }) => kind)
        .find((kind) => kind === "minimising" || kind === "maximising"),
    };
  },

  hover(work: Work, part: Part, offset: number): service.Hover | undefined {
    const file = fileOf(work, part);
    return file && service.hover(file, offset);
  },

  complete(work: Work, part: Part, offset: number): service.Completions | undefined {
    const file = fileOf(work, part);
    return file && service.complete(file, offset);
  },

  format: (work: Work, part: Part, lineWidth: number): service.Edit | undefined =>
    service.difference(work[part], service.formatted({ name: part, text: work[part] }, lineWidth)),

  /** Whether the data could be meant for the specification. */
  namesAGiven(work: Work): boolean {
    const names = specificationOf(work).analysis.statements.flatMap((each) =>
      each.kind === "given" || each.kind === "givenEnum" ? each.names.map(({ name }) => name) : []
    );
    const valued = work.parameters.matchAll(/\bletting\s+"?([^\s"]+)|"([^"]+)"\s*:/g);
    return [...valued].some(([, letting, key]) => names.includes(letting ?? key));
  },

  /** The text of a file in any encoding or stored form. */
  read: (file: InputFile): string => readSource(file).text,
};

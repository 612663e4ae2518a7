/** Refines a specification into Essence', given an answer to each question. Strategies for answering are elsewhere. */
import type { Specification } from "../check/mod.ts";
import { Core } from "../core/core.ts";
import { Writer } from "../core/wire.ts";
import type { Span } from "../syntax/source.ts";
import { Annotator, REASONS, writeOrigins } from "./origins.ts";
import { writeTrailer } from "./trailer.ts";

const ROLES = ["find", "given", "quantified", "auxiliary"] as const;
const BREAKINGS = [
  "none",
  "fast-consecutive",
  "fast-allpairs",
  "complete-independently",
  "complete",
  "consecutive-together",
  "allpairs-together",
  "cheap",
] as const;

/** The only option of a variable whose domain Essence' has already. */
export const UNREPRESENTED = "itself";

/** The answer to a choice between rules that takes the compact one, or the one that the choice echoes. */
export const BY_DEFAULT = -1;

export interface RefinerOptions {
  readonly representationLevels: boolean;
  readonly unnamedSymmetryBreaking: (typeof BREAKINGS)[number];
  /** For `cheap` breaking: the positions, among the unnamed types, of those that it is for. */
  readonly interchangeable?: readonly number[];
  readonly lineWidth: number;
  /** Whether to record every attempt at a rule. */
  readonly trace: boolean;
}

/** A variable that needs a representation. */
export interface Subject {
  readonly name: string;
  readonly role: (typeof ROLES)[number];
  readonly span?: Span;
  readonly options: string[];
  /** The options that the strategies of these names take. */
  readonly compact: number;
  readonly sparse: number;
  /** Each can have its own option. There is always one. */
  readonly occurrences: { span?: Span; inCut: boolean }[];
}

export interface Refinement {
  /** The `.eprime` file, and the same without its comments. */
  readonly text: string;
  readonly body: string;
  /** One that `echoes` takes by default the rule of an earlier choice in the same constraint. */
  readonly ruleChoices: { expression: string; options: string[]; picked: number; echoes: boolean }[];
  readonly rewrites: { rule: string; applied: boolean; before: string; after: string }[];
}

export class Refiner {
  readonly subjects: Subject[] = [];
  readonly core = new Core("modelling");
  private readonly specification: Specification;
  private readonly trace: boolean;
  private readonly annotator: Annotator;
  /** For each subject of the core, its place in `subjects`. Extra parameters and constants have none. */
  private readonly places: (number | undefined)[];

  constructor(specification: Specification, options: RefinerOptions) {
    const { core } = this;
    this.specification = specification;
    this.trace = options.trace;
    this.annotator = new Annotator(specification.source, options.lineWidth);
    core.run("loadProgram", core.writeTerm(new Writer(), specification.program));
    const request = new Writer().bool(options.representationLevels);
    request.int(BREAKINGS.indexOf(options.unnamedSymmetryBreaking)).int(Math.min(options.lineWidth, 2 ** 30));
    const reply = core.run("planModels", request.ints(options.interchangeable ?? []));
    this.places = reply.list(() => {
      const subject = {
        role: ROLES[reply.int()],
        name: reply.text(),
        span: core.span(reply.int()),
        options: reply.list(() => reply.text() || UNREPRESENTED),
        compact: reply.int(),
        sparse: reply.int(),
        occurrences: reply.list(() => ({ span: core.span(reply.int()), inCut: reply.bool() })),
      };
      if (subject.occurrences.length === 0) subject.occurrences.push({ span: subject.span, inCut: false });
      return subject.role && this.subjects.push(subject) - 1;
    });
  }

  /**
   * @param representations For each subject, the option of each occurrence. Options that differ are channelled.
   * @param rules The answers to choices between rules, in the order they are met. Any that are missing are BY_DEFAULT.
   */
  refine(representations: readonly (readonly number[])[], rules: readonly number[]): Refinement {
    const request = new Writer().int(this.places.length);
    for (const place of this.places) request.ints(place === undefined ? [] : representations[place] ?? []);
    const reply = this.core.run("makeModel", request.ints(rules).bool(this.trace));
    const body = reply.text();
    const origins = reply.list(() => ({
      start: reply.int(),
      reason: REASONS[reply.int()],
      span: this.core.span(reply.int()),
    }));
    const trailer = { specification: this.specification.source, storage: reply.text(), origins: writeOrigins(origins) };
    return {
      body,
      text: `${this.annotator.annotate(body, origins)}\n${writeTrailer(trailer)}`,
      ruleChoices: reply.list(() => ({
        expression: reply.text(),
        options: reply.list(() => reply.text()),
        picked: reply.int(),
        echoes: reply.bool(),
      })),
      rewrites: reply.list(() => {
        const [rule, before, after] = [reply.text(), reply.text(), reply.text()];
        return { rule, applied: after !== "", before, after };
      }),
    };
  }
}

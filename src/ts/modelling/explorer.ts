/** Walks the choices that the strategies allow, refining the specification once for each set of answers. */
import type { Specification } from "../check/mod.ts";
import { BY_DEFAULT, type Refinement, Refiner } from "../pipeline/refiner.ts";
import { Answerer, letterOf } from "./answerer.ts";
import { interchangeableTypes } from "./interchangeable.ts";
import { breakingOf, type ModellingOptions } from "./options.ts";
import { describeQuestion, type Question } from "./question.ts";
import { type Assignment, isOpen, type Slot, slotsOf, type Strategies, strategiesOf } from "./slots.ts";
import { Space } from "./space.ts";

/** A refiner keeps all its work for later models to share. Past this many bytes a new one takes over. */
const MOST_SHARED_WORK = 128 * 2 ** 20;

export interface Candidate extends Refinement {
  readonly assignment: Assignment;
}

export function ruleQuestion({ expression, options }: Refinement["ruleChoices"][number]): Question {
  return { kind: "rule", about: expression, options };
}

/** How many answers there are to try for each choice between rules. */
function openSizes({ ruleChoices }: Refinement): number[] {
  return ruleChoices.map(({ options, echoes }) => echoes ? 1 : options.length);
}

export function refinerFor(specification: Specification, options: ModellingOptions): Refiner {
  return new Refiner(specification, {
    representationLevels: options.representationLevels ?? true,
    unnamedSymmetryBreaking: options.upToIsomorphism ? "cheap" : breakingOf(options.unnamedSymmetryBreaking ?? "none"),
    interchangeable: options.upToIsomorphism ? interchangeableTypes(specification) : [],
    lineWidth: options.lineWidth ?? 120,
    trace: Boolean(options.trace || options.rewritesTrail),
  });
}

function* permutations<T>(items: readonly T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const [i, item] of items.entries()) {
    for (const rest of permutations(items.filter((_, j) => j !== i))) yield [item, ...rest];
  }
}

/** Whether the same question may get another answer the next time. */
function isUnpredictable(strategy: Strategies["rule"]): boolean {
  return "ir".includes(letterOf(strategy));
}

export class Explorer {
  refiner: Refiner;
  private hasRefined = false;
  private readonly specification: Specification;
  private readonly options: ModellingOptions;
  private readonly strategies: Strategies;
  private readonly slots: readonly Slot[];
  private readonly answerer: Answerer;

  constructor(specification: Specification, options: ModellingOptions) {
    this.specification = specification;
    this.options = options;
    this.strategies = strategiesOf(options);
    this.refiner = refinerFor(specification, options);
    this.slots = slotsOf(this.refiner.subjects, this.strategies, options);
    this.answerer = new Answerer(options);
  }

  /** Lazily, and with repeats: different answers can lead to the same model. */
  *candidates(): Generator<Candidate> {
    for (const order of this.orders()) yield* this.explore(this.settle(order));
  }

  /** The open representations, times the open rules of the compact model. */
  estimate(): bigint {
    const space = this.settle(this.slots);
    if (letterOf(this.strategies.rule) !== "x") return space.size;
    const [compact] = space.spreadOut(0);
    return openSizes(this.refine(compact, [])).reduce((size, options) => size * BigInt(options), space.size);
  }

  /** Questions do not depend on each other, so another order can give another model only by chance or by asking. */
  private *orders(): Generator<Iterable<Slot>> {
    const varies = (slot: Slot): boolean =>
      slot.fixed === undefined && slot.question.options.length > 1 && isUnpredictable(slot.strategy);
    if (letterOf(this.options.strategyQ ?? "f") !== "x") return yield this.oneOrder();
    const rest = this.slots.filter((slot) => !varies(slot));
    for (const order of permutations(this.slots.filter(varies))) yield [...order, ...rest];
  }

  /** Lazy, so that the user is asked for a question and then for its answer. */
  private *oneOrder(): Generator<Slot> {
    const strategy = this.options.strategyQ ?? "f";
    const isChoice = (slot: Slot): boolean => slot.fixed === undefined && slot.question.options.length > 1;
    if (letterOf(strategy) === "f") return yield* this.slots;
    for (const waiting = this.slots.filter(isChoice); waiting.length > 0;) {
      const options = waiting.map((slot) => describeQuestion(slot.question));
      yield* waiting.splice(this.answerer.answer({ kind: "order", about: "", options }, strategy), 1);
    }
    yield* this.slots.filter((slot) => !isChoice(slot));
  }

  /** Answers the questions that have one answer each, which leaves a space of the others. */
  private settle(order: Iterable<Slot>): Space {
    const { subjects } = this.refiner;
    const base = subjects.map(({ occurrences, compact }) => occurrences.map(() => compact));
    const open: Slot[] = [];
    for (const slot of order) {
      if (isOpen(slot)) {
        open.push(slot);
        continue;
      }
      const { compact, sparse } = subjects[slot.subject];
      const picked = slot.fixed ?? this.answerer.answer(slot.question, slot.strategy, { compact, sparse });
      for (const at of slot.occurrences) base[slot.subject][at] = picked;
    }
    return new Space(subjects, base, open);
  }

  /** Plain representations come first. Then channelled ones take turns with other rules, since either may never end. */
  private *explore(space: Space): Generator<Candidate> {
    const waiting: Iterator<Candidate>[] = [];
    const visit = (assignment: Assignment): Candidate => {
      const candidate = this.answerRules(assignment);
      const sizes = openSizes(candidate);
      if (letterOf(this.strategies.rule) === "x" && sizes.length > 0) {
        waiting.push(this.otherRules(assignment, [], sizes));
      }
      return candidate;
    };
    function* nextWaiting(): Generator<Candidate> {
      const variants = waiting.shift();
      const next = variants?.next();
      if (!next || next.done) return;
      waiting.push(variants!);
      yield next.value;
    }
    if (this.options.portfolio) {
      for (const assignment of space.spreadOut(this.options.seed ?? 0)) yield visit(assignment);
    }
    for (const assignment of space.unchannelled()) yield visit(assignment);
    for (const assignment of space.channelled()) {
      yield visit(assignment);
      yield* nextWaiting();
    }
    while (waiting.length > 0) yield* nextWaiting();
  }

  private refine(assignment: Assignment, rules: number[]): Candidate {
    if (this.hasRefined && this.refiner.core.memorySize > MOST_SHARED_WORK) {
      this.refiner = refinerFor(this.specification, this.options);
    }
    this.hasRefined = true;
    return { ...this.refiner.refine(assignment, rules), assignment };
  }

  /** An answer can change the questions after it, so refining starts again whenever one is not the default. */
  private answerRules(assignment: Assignment): Candidate {
    const answers: number[] = [];
    const met = new Map<string, number>();
    let candidate = this.refine(assignment, answers);
    while (answers.length < candidate.ruleChoices.length) {
      const choice = candidate.ruleChoices[answers.length];
      const question = ruleQuestion(choice);
      const repeats = met.get(question.about) ?? 0;
      met.set(question.about, repeats + 1);
      // An echo is not asked about, but a log may hold another answer for it.
      const strategy = choice.echoes && letterOf(this.strategies.rule) !== "l" ? "c" : this.strategies.rule;
      answers.push(this.answerer.answer(question, strategy, { repeats, compact: choice.picked }));
      if (answers.at(-1) !== choice.picked) candidate = this.refine(assignment, answers);
    }
    return candidate;
  }

  /** Every way to answer that starts with `prefix` and then departs from the first options, which met `sizes`. */
  private *otherRules(
    assignment: Assignment,
    prefix: readonly number[],
    sizes: readonly number[],
  ): Generator<Candidate> {
    for (let at = sizes.length - 1; at >= prefix.length; at--) {
      for (let option = 1; option < sizes[at]; option++) {
        const answers = [...prefix, ...Array<number>(at - prefix.length).fill(BY_DEFAULT), option];
        const candidate = this.refine(assignment, answers);
        yield candidate;
        yield* this.otherRules(assignment, answers, openSizes(candidate));
      }
    }
  }
}

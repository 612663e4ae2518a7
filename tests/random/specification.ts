/** Makes a random specification with its parameters, small enough to solve by brute force. */
import type { Core } from "../../src/ts/core/core.ts";
import { DomainMaker } from "./domain-maker.ts";
import {
  BOOL,
  type Domain,
  type Enumeration,
  INT,
  isUnnamed,
  phraseOf,
  scalar,
  sizeOf,
  span,
  subdomains,
  tupleOf,
} from "./domain.ts";
import { Scope, type Variable } from "./expressions.ts";
import { bruteForce, isBeyondLimits, loadProblem, type Solution } from "./oracle.ts";
import { essence, type Form, type Phrase, render, series } from "./phrase.ts";
import { Random } from "./random.ts";

export interface Instance {
  readonly specification: Phrase;
  readonly parameters: string;
}

const MOST_ASSIGNMENTS = 250;

function valueIn({ text }: Solution): string {
  return /^letting value be (.*)/m.exec(text)![1];
}

export class SpecificationMaker {
  readonly random: Random;
  readonly domains: DomainMaker;
  private readonly core: Core;
  private readonly statements: Phrase[] = [];
  private readonly parameters: string[] = [];
  private variables: Variable[] = [];

  /** Starts with some types and integer givens. */
  constructor(seed: number, core: Core) {
    this.core = core;
    const random = this.random = new Random(seed);
    this.domains = new DomainMaker(random);
    if (random.chance(0.4)) {
      const value = random.between(0, 3);
      this.domains.numbers.set("n", value);
      this.variables.push({ name: "n", domain: scalar("int", "int(0..3)", span(0, 3)), weight: 1 });
      this.statements.push(`given n : ${random.word("int int(0..) int(0..3)")}`);
      this.parameters.push(`letting n be ${value}`);
    }
    if (random.chance(0.2)) this.enumeration("Colour", "letting", ["red", "green", "blue"]);
    if (random.chance(0.1)) this.enumeration("Tool", "given", ["saw", "axe", "awl"]);
    if (random.chance(0.1)) this.enumeration("Peg", "unnamed", ["Peg_1", "Peg_2", "Peg_3"]);
    if (random.chance(0.1)) this.enumeration("int:Row", "tagged", ["1:Row", "2:Row", "3:Row"]);
  }

  /** What has been declared so far, and then these statements. */
  instance(...more: Phrase[]): Instance {
    return {
      specification: series([...this.statements, ...more], "\n", "", "\n"),
      parameters: this.parameters.join("\n"),
    };
  }

  /** A domain that a given can have, with one of its values. */
  sample(depth: number, most: number): { domain: Domain; value: string } {
    for (;;) {
      const domain = this.domains.domain(depth, most, (each) => !subdomains(each).some(isUnnamed));
      const solutions = this.solve(essence`find value : ${phraseOf(domain)}`);
      if (solutions.length > 0) {
        return { domain, value: valueIn(this.random.pick(solutions)) };
      }
    }
  }

  /** `makeCondition` makes each constraint. */
  complete(makeCondition = (scope: Scope): Form => scope.of(BOOL)): Instance {
    const { random } = this;
    random.several(0, random.pick([0, 1, 2]), (i) => this.given(`g${i}`));
    if (this.variables.length > 0 && random.chance(0.4)) this.derivedNumber();
    const declared = this.statements.length;
    // Most attempts with an empty domain are thrown away, since they test little.
    do {
      this.statements.length = declared;
      this.variables = this.variables.filter(({ name }) => !name.startsWith("x"));
      this.finds(random.pick([1, 1, 2, 2, 2, 3]));
    } while (this.solve().length < 3 && random.chance(0.95));
    if (random.chance(0.12)) this.letting();
    random.several(1, random.pick([1, 1, 2]), (i) => this.constraint(`b${i}`, makeCondition));
    if (random.chance(0.12)) {
      const objective = this.scope().of(random.chance(0.2) ? tupleOf(INT, INT) : INT);
      this.statements.push(essence`${random.word("minimising maximising")} ${objective}`);
    }
    if (random.chance(0.03)) this.statements.push(essence`branching on [${this.scope().of(BOOL)}]`);
    if (random.chance(0.03)) {
      this.statements.push(`heuristic ${random.word("static sdf conflict srf ldf wdeg domoverwdeg")}`);
    }
    return this.instance();
  }

  /** Whether the condition holds of some of the solutions so far, but not of all. */
  private divides(condition: Phrase, all: number): boolean {
    if (!/\b(x\d|named)\b/.test(render(condition))) return false;
    const { length } = this.solve(essence`such that ${condition}`);
    return length > 0 && length < all;
  }

  private solve(...more: Phrase[]): Solution[] {
    const { specification, parameters } = this.instance(...more);
    try {
      return bruteForce(loadProblem(render(specification), parameters, this.core)) ?? [];
    } catch (error) {
      if (isBeyondLimits(error)) return [];
      throw error;
    }
  }

  private finds(count: number): void {
    const { random } = this;
    let room = MOST_ASSIGNMENTS;
    for (let i = 0; i < count; i++) {
      const depth = random.pick(i === 0 ? [0, 1, 1, 1, 1, 2, 2, 2, 3] : [0, 0, 0, 1, 1, 2]);
      const first = this.variables.find(({ name }) => name === "x0")?.domain;
      const share = room / 3 ** (count - 1 - i);
      const kin = first && random.chance(0.5) ? random.pick(subdomains(first)) : undefined;
      const domain = kin && sizeOf(kin) <= share ? kin : this.domains.domain(depth, share);
      room /= sizeOf(domain);
      this.statements.push(essence`find x${i}${random.chance(0.05) ? "," : ""} : ${phraseOf(domain)}`);
      this.variables.push({ name: `x${i}`, domain, weight: 3, declared: true });
    }
  }

  private scope(): Scope {
    return new Scope(this.random, this.domains, [...this.variables], this.random.pick([3, 4, 4, 5, 5, 6]));
  }

  enumeration(name: string, kind: Enumeration["kind"], names: string[]): void {
    const members = names.slice(0, this.random.pick([1, 2, 2, 3, 3]));
    this.domains.enumerations.push({ name, kind, members });
    if (kind === "tagged") return;
    const listed = `letting ${name} be new type enum {${members.join(", ")}}`;
    if (kind === "given") this.parameters.push(listed);
    const sized = `letting ${name} be new type of size ${members.length}`;
    this.statements.push({ letting: listed, given: `given ${name} new type enum`, unnamed: sized }[kind]);
  }

  private given(name: string): void {
    const { domain, value } = this.sample(this.random.pick([0, 1, 1, 1, 2, 2, 3]), 100);
    const declared = this.random.chance(0.4) ? this.domains.loosened(domain) : domain;
    this.statements.push(essence`given ${name} : ${phraseOf(declared)}`);
    this.parameters.push(`letting ${name} be ${value}`);
    this.variables.push({ name, domain, weight: 1.5, declared: declared === domain });
  }

  /** Lets later domains depend on an expression of the givens, written out or named. */
  private derivedNumber(): void {
    const expression = this.scope().with([], 3).of(INT);
    const [solution] = this.solve(essence`find value : int(-9..9) such that value = ${expression}`);
    if (!solution) return;
    const named = this.random.chance(0.5);
    if (named) this.statements.push(essence`letting k be ${expression}`);
    this.domains.numbers.set(named ? "k" : `(${render(expression)})`, Number(valueIn(solution)));
  }

  private letting(): void {
    const scope = this.scope();
    const domain = scope.typeWhere(() => true) ?? INT;
    this.statements.push(essence`letting named be ${scope.of(domain)}`);
    this.variables.push({ name: "named", domain, weight: 3 });
  }

  /** A reified condition is tested on every assignment, whether it holds there or not. */
  private constraint(flag: string, make: (scope: Scope) => Form): void {
    const all = this.solve().length;
    let condition: Form;
    do condition = make(this.scope()); while (
      !this.divides(condition, all) && this.random.chance(all > 1 ? 0.9 : 0.3)
    );
    const position = this.random.pick(["positive", "negated", "reified"]);
    if (position === "reified") this.statements.push(`find ${flag} : bool`);
    const stated = position === "positive"
      ? condition
      : position === "negated"
      ? essence`!${condition}`
      : essence`${flag} <-> ${condition}`;
    this.statements.push(essence`such that ${{ ...stated, type: condition.type }}`);
  }
}

/** Reads the flattener's own FlatZinc into domains and propagators. A constraint that it does not know is left out. */
import { Domains } from "./domains.ts";
import { element, linear, type Operation, operation, type Relation } from "./propagators.ts";

export interface Network {
  readonly domains: Domains;
  /** The variables that the solver reports, as a template of a solution takes them. */
  readonly integers: readonly number[];
  readonly booleans: readonly number[];
  /** The variables of the search, in its order. */
  readonly decisions: readonly number[];
  /** Whether it takes the smallest domain first, and not the first in order. */
  readonly failsFirst: boolean;
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  int_times: { apply: (a, b) => a * b, peaksAtCorners: true },
  int_min: { apply: Math.min, peaksAtCorners: true },
  int_max: { apply: Math.max, peaksAtCorners: true },
  int_div: { apply: (a, b) => Math.trunc(a / b) },
  int_mod: { apply: (a, b) => a % b },
  int_abs: { apply: Math.abs },
};

const wordsIn = (list: string): string[] => list.match(/-?\w+/g) ?? [];

class Reader {
  readonly domains = new Domains();
  private readonly variables = new Map<string, number>();
  private readonly arrays = new Map<string, string>();

  constructor(text: string) {
    for (const [, domain, name] of text.matchAll(/^var ([^:]+):(\w+)/gm)) {
      this.variables.set(name, this.declare(domain));
    }
    for (const [, name, items] of text.matchAll(/^array[^:]*:(\w+)[^=]*=(\[.*\])/gm)) this.arrays.set(name, items);
    for (const [, from, to] of text.matchAll(/^constraint bool2int\((\w+),(\w+)\)/gm)) {
      this.variables.set(to, this.variable(from));
    }
    for (const [, name, operands] of text.matchAll(/^constraint (\w+)\((.*?)\)/gm)) {
      this.post(name, operands.match(/\[[^\]]*\]|[^,]+/g)!);
    }
  }

  /** The variables of an array, or the one of a scalar. A constant is a variable that is fixed. */
  list(operand: string): number[] {
    return wordsIn(this.arrays.get(operand) ?? operand).map((word) => this.variable(word));
  }

  named(array: string): number[] {
    return this.arrays.has(array) ? this.list(array) : [];
  }

  private variable(word: string): number {
    if (!this.variables.has(word)) {
      const value = word === "true" ? 1 : word === "false" ? 0 : Number(word);
      this.variables.set(word, this.domains.add(value, value));
    }
    return this.variables.get(word)!;
  }

  private declare(domain: string): number {
    const values = domain === "bool" ? [0, 1] : wordsIn(domain).map(Number);
    const x = this.domains.add(values[0], values.at(-1)!);
    if (domain.startsWith("{") && this.domains.isNarrow(x)) {
      const members = new Set(values);
      for (let value = values[0]; value < values.at(-1)!; value++) {
        if (!members.has(value)) this.domains.exclude(x, value);
      }
    }
    return x;
  }

  private post(name: string, operands: readonly string[]): void {
    const { domains } = this;
    const [first, second, third] = operands.map((operand) => this.list(operand));
    const sum = (added: number[], subtracted: number[], relation: Relation, constant: number, truth?: number): void => {
      const weights = [...added.map(() => 1), ...subtracted.map(() => -1)];
      linear(
        domains,
        { weights, variables: [...added, ...subtracted], relation, constant },
        truth ?? this.variable("1"),
      );
    };
    const [, isWeighted, relation] = /^(?:int|bool)_(lin_)?(le|eq|ne)(?:_reif)?$/.exec(name) ?? [];
    if (isWeighted) {
      const [weights, [constant]] = [first, third].map((list) => list.map((x) => domains.low[x]));
      const truth = this.variable(operands[3] ?? "1");
      linear(domains, { weights, variables: second, relation: relation as Relation, constant }, truth);
    } else if (relation) sum(first, second, relation as Relation, 0, third?.[0]);
    else if (name === "bool_not") sum([...first, ...second], [], "eq", 1);
    else if (name === "bool_clause") sum(second, first, "le", second.length - 1);
    else if (name === "array_bool_or") sum([], first, "le", -1, second[0]);
    else if (name === "array_bool_and") sum([], first, "le", -first.length, second[0]);
    else if (/^array_.*_element$/.test(name)) element(domains, first[0], second, third[0]);
    else if (Object.hasOwn(OPERATIONS, name)) {
      operation(domains, OPERATIONS[name], first[0], (third ? second : first)[0], (third ?? second)[0]);
    }
  }
}

export function readNetwork(flatZinc: Uint8Array): Network {
  const text = new TextDecoder().decode(flatZinc);
  const reader = new Reader(text);
  const phases = [...text.slice(text.lastIndexOf("\nsolve ")).matchAll(/(?:int|bool)_search\((\[[^\]]*\]),(\w+)/g)];
  return {
    domains: reader.domains,
    integers: reader.named("ints"),
    booleans: reader.named("bools"),
    decisions: phases.flatMap(([, variables]) => reader.list(variables)),
    failsFirst: phases.some(([, , choice]) => choice !== "input_order"),
  };
}

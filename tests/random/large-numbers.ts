/**
 * Random specifications whose constants pass 2^31, where solvers' arithmetic goes wrong. A find may be too wide for
 * brute force, which then tries only a few of its values: the solver must do at least as well as those.
 */
import { checkSpecification } from "../../src/ts/check/mod.ts";
import { Core } from "../../src/ts/core/core.ts";
import { modelOf } from "../../src/ts/explain/trials.ts";
import { Search } from "../../src/ts/pipeline/search.ts";
import { isBetter } from "../../src/ts/solvers/engines/team.ts";
import type { Route } from "../../src/ts/solvers/route.ts";
import { bruteForce, isBeyondLimits, loadProblem } from "./oracle.ts";
import { Random } from "./random.ts";

export interface LargeCase {
  readonly specification: string;
  /** The same, with each wide find kept to a few values. */
  readonly narrowed: string;
}

/** An integer expression, with its value in one assignment, near which its comparisons are drawn. */
type Sample = readonly [text: string, value: bigint];

class LargeMaker {
  private readonly random: Random;
  private readonly scale: bigint;
  private readonly booleans: Sample[] = [];
  private readonly small: Sample[] = [];
  private readonly large: Sample[] = [];

  constructor(seed: number) {
    this.random = new Random(seed, "large");
    this.scale = 10n ** BigInt(this.random.pick([8, 9, 9, 9, 10, 10, 11, 12, 13, 15]));
  }

  make(): LargeCase {
    const { random } = this;
    const booleanShare = random.pick([0.2, 0.5, 0.9]);
    const finds = random.several(5, booleanShare > 0.5 ? 9 : 6, (i) => this.find(`x${i}`, random.chance(booleanShare)));
    const rest = random.several(2, 5, () => `such that ${this.constraint()}`);
    if (random.chance(0.7)) {
      const aims = random.several(1, random.pick([1, 1, 1, 1, 3]), () => this.aim());
      rest.push(`${random.word("minimising maximising")} (${aims.join(", ")})`);
    }
    const text = (form: 0 | 1) => [...finds.map((find) => find[form]), ...rest, ""].join("\n");
    return { specification: text(0), narrowed: text(1) };
  }

  private between(low: number, high: number): bigint {
    return BigInt(this.random.between(low, high));
  }

  /** Round numbers share factors, which presolve divides out, and the others do not. */
  private constant(): bigint {
    return this.scale * this.between(1, 9) + (this.random.chance(0.5) ? 0n : this.between(0, 99_999_999));
  }

  private find(name: string, isBoolean: boolean): [whole: string, narrowed: string] {
    const { random } = this;
    const declared = (whole: string, narrowed = whole): [string, string] => [
      `find ${name} : ${whole}`,
      `find ${name} : ${narrowed}`,
    ];
    if (isBoolean) {
      this.booleans.push([name, this.between(0, 1)]);
      return declared("bool");
    }
    if (random.chance(0.5)) {
      const low = random.between(-2, 1);
      this.small.push([name, this.between(low, low + 3)]);
      return declared(`int(${low}..${low + 3})`);
    }
    const [value, other] = [this.constant(), this.constant()];
    this.large.push([name, value]);
    const low = random.pick([0n, 0n, -10n * this.scale]);
    const few = `int(${low}, ${value}, ${other}, ${10n * this.scale})`;
    return random.choose([
      [3, () => declared(`int(${low}..${10n * this.scale})`, few)],
      [1, () => declared(few)],
      [1, () => declared(`int(${value - 1n}..${value + 2n})`)],
    ]);
  }

  private unit(): Sample {
    const { random } = this;
    const booleans = this.booleans.map(([name, value]): Sample => [`toInt(${name})`, value]);
    return random.pick([...booleans, ...this.small, ["1", 1n]]);
  }

  private term(depth: number): Sample {
    const { random } = this;
    const inner = (): Sample => random.chance(0.7) ? this.term(depth - 1) : this.sum(depth - 1, 2);
    const both = (make: (a: Sample, b: Sample) => Sample) => () => depth > 0 ? make(inner(), inner()) : undefined;
    const scaled = ([text, value]: Sample, by: bigint): Sample => [`${by} * ${text}`, by * value];
    return random.choose<Sample>([
      [8, () => scaled(this.unit(), this.constant())],
      [1, () => scaled(this.unit(), this.between(1, 9))],
      [this.large.length > 0 ? 5 : 0, () => scaled(random.pick(this.large), random.pick([1n, 1n, 1n, 2n, 3n, 7n]))],
      [0.8, both(([a, x], [b, y]) => [`max([${a}, ${b}])`, x > y ? x : y])],
      [0.5, both(([a, x], [b, y]) => [`min([${a}, ${b}])`, x < y ? x : y])],
      [0.5, both(([a, x], [b, y]) => [`|${a} - (${b})|`, x > y ? x - y : y - x])],
      [0.4, both(([a, x], _, [b, y] = this.unit()) => [`(${a}) * ${b}`, x * y])],
      [0.4, both(([a, x], [b, y], [c, z] = this.unit()) => [`[${a}, ${b}][1 + toInt(${c} > 0)]`, z > 0n ? y : x])],
      [0.2, both(([a, x], _, by = this.between(2, 9)) => [`(${a}) / ${by}`, x / by])],
      [0.2, both(([a, x], _, by = this.constant()) => [`(${a}) % ${by}`, (x % by + by) % by])],
    ]);
  }

  private sum(depth: number, most: number): Sample {
    const terms = this.random.several(1, most, () => this.term(depth));
    return terms.reduce(([a, x], [b, y]) => this.random.chance(0.75) ? [`${a} + ${b}`, x + y] : [`${a} - ${b}`, x - y]);
  }

  private comparison(): string {
    const { random } = this;
    const [[left, x], [right, y]] = [this.sum(1, 5), random.chance(0.5) ? this.term(1) : ["0", 0n] as const];
    const operator = random.word("<= <= <= >= >= < > = != !=");
    const slack = operator === "=" ? 0n : random.pick([0n, 1n, this.constant(), this.constant()]);
    const offset = x - y + (operator.startsWith(">") ? -slack : slack);
    return `${left} ${operator} ${right}${operator === "!=" && random.chance(0.5) ? "" : ` + ${offset}`}`;
  }

  private literal(): string {
    const { random } = this;
    if (this.booleans.length === 0 || random.chance(0.2)) return `(${this.unit()[0]} ${random.word("= != <=")} 1)`;
    return random.pick(["", "!"]) + random.pick(this.booleans)[0];
  }

  private constraint(): string {
    const { random } = this;
    const literals = () => random.several(2, 4, () => `toInt(${this.literal()})`).join(" + ");
    return random.choose([
      [3, () => this.comparison()],
      [4, () => `${this.literal()} -> ${this.comparison()}`],
      [1, () => `${this.literal()} <-> (${this.comparison()})`],
      [2, () => random.several(2, 3, () => this.comparison()).join(" \\/ ")],
      [2, () => `${literals()} ${random.word("<= <= = >=")} 1`],
      [0.5, () => `allDiff([${random.several(2, 4, () => this.term(0)[0]).join(", ")}])`],
    ]);
  }

  private aim(): string {
    const { random } = this;
    if (random.chance(0.6)) return this.sum(1, 5)[0];
    return random.several(2, 6, () => `${this.between(-9, 9)} * ${this.unit()[0]}`).join(" + ");
  }
}

export function largeCase(seed: number): LargeCase {
  return new LargeMaker(seed).make();
}

/** `agreed`, `too large`, `too slow`, or what is wrong. */
export async function tryLargeCase({ specification, narrowed }: LargeCase, route: Route, seconds = 1): Promise<string> {
  const cores = [new Core()];
  try {
    const known = bruteForce(loadProblem(narrowed, "", cores[0]));
    if (!known) return "too large";
    const model = modelOf(checkSpecification({ name: "spec.essence", text: specification }));
    cores.push(model.problem.core);
    const search = new Search(model, undefined, route.translation);
    const [signal, notes] = [AbortSignal.timeout(1000 * seconds), [] as string[]];
    const request = { solutions: 1, validate: true, signal, onNote: (note: string) => notes.push(note) };
    let best: readonly bigint[] | undefined;
    for await (const _ of search.run(route, request)) best = model.problem.objective() ?? [];
    const doubt = notes.find((note) => /is void|internal/.test(note));
    if (doubt) return doubt;
    if (search.outcome!.status !== "complete") return "too slow";
    const lost = known.find(({ objective }) => !best || isBetter(objective, best, search.maximising));
    return lost ? `it gave ${best ? `(${best})` : "nothing"}, and lost (${lost.objective}):\n${lost.text}` : "agreed";
  } catch (error) {
    return isBeyondLimits(error) ? "too large" : String(error);
  } finally {
    for (const core of cores) core.close();
  }
}

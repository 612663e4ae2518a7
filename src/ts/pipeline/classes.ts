/** The classes of the solutions met so far, under renaming the members of unnamed types. */
import type { Specification } from "../check/mod.ts";
import type { Term, Variable } from "../core/term.ts";
import { Writer } from "../core/wire.ts";
import type { Problem } from "./problem.ts";

/** In order of declaration. */
export function unnamedTypes({ program }: Specification): Variable[] {
  return program.args.filter(({ op }) => op === "Unnamed").map(({ args }) => args[0].payload as Variable);
}

/** Whether a declared type, or any other term, mentions the variable of an enumerated or unnamed type. */
export function mentionsType(type: Term, variable: Variable): boolean {
  return type.payload === variable || type.args.some((part) => mentionsType(part, variable));
}

/** Those that tell solutions apart: all, unless `branching on` names some. */
export function countedFinds({ program, finds }: Specification): Variable[] {
  const items = program.args.find(({ op }) => op === "Branching")?.args ?? [];
  const named = finds.filter((find) => items.some(({ payload }) => payload === find));
  return named.length > 0 ? named : finds;
}

function factorial(n: bigint): bigint {
  let product = 1n;
  for (let i = 2n; i <= n; i++) product *= i;
  return product;
}

export class Classes {
  /** Of the solution that was last admitted. */
  automorphisms: bigint | undefined;
  private readonly tally = new Map<bigint, number>();
  private readonly seen = new Set<string>();
  private readonly positions: number[];
  /** For each unnamed type, whether any find or given has it. To rename another is to do nothing. */
  private readonly isRenamed: boolean[];

  constructor(specification: Specification) {
    const finds = countedFinds(specification);
    this.positions = finds.map((find) => specification.finds.indexOf(find));
    const held = [...finds, ...specification.givens];
    this.isRenamed = unnamedTypes(specification).map((each) => held.some(({ type }) => mentionsType(type, each)));
  }

  /** Whether the solution that the problem holds is the first of its class. */
  admits({ core }: Problem): boolean {
    const reply = core.run("classifySolution", new Writer().ints(this.positions));
    if (this.seen.size === this.seen.add(reply.text()).size) return false;
    const orbits = reply.list(() => BigInt(reply.int()));
    const absent = reply.list(() => reply.long()).filter((_, type) => this.isRenamed[type]);
    this.automorphisms = [...orbits, ...absent.map(factorial)].reduce((product, factor) => product * factor, 1n);
    this.tally.set(this.automorphisms, (this.tally.get(this.automorphisms) ?? 0) + 1);
    return true;
  }

  /** How many classes have each number of automorphisms, fewest first. The numbers are decimal text. */
  census(): { automorphisms: string; classes: number }[] {
    return [...this.tally].sort(([a], [b]) => a < b ? -1 : 1)
      .map(([automorphisms, classes]) => ({ automorphisms: String(automorphisms), classes }));
  }
}

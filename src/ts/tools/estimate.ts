/** Bounds what a term can be over all instances. The bounds are safe, but need not be tight. */
import { NONE, type Term, type Variable } from "../core/term.ts";

/** Every integer inside a value lies in `low..high`, and no collection inside it has more than `size` members. */
export interface Estimate {
  readonly low: number;
  readonly high: number;
  readonly size: number;
}

const NOTHING: Estimate = { low: Infinity, high: -Infinity, size: 0 };
const ANYTHING: Estimate = { low: -Infinity, high: Infinity, size: Infinity };

/** Terms whose integers and collections all come from those of their arguments. */
// deno-fmt-ignore
const REARRANGING: readonly string[] = [
  "ToSet", "ToMSet", "ToRelation", "ToFunction", "Tuple", "Min", "Max", "CatchUndef", "Intersect", "Difference", "Defined",
  "RangeOf", "ImageSet", "PreImage", "Restrict", "Members", "ToMatrix", "Matrix", "Within", "Parts", "Participants",
  "Party", "DomainMin", "DomainMax", "DIntOf", "DTuple", "DVariant", "If",
];

function between(...values: number[]): Estimate {
  // Infinity times zero is zero here.
  const exact = values.map((value) => Number.isNaN(value) ? 0 : value);
  return { low: Math.min(...exact), high: Math.max(...exact), size: 0 };
}

function hull(estimates: readonly Estimate[]): Estimate {
  return estimates.reduce((a, b) => (
    { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), size: Math.max(a.size, b.size) }
  ), NOTHING);
}

function times(a: Estimate, b: Estimate): Estimate {
  return between(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

function magnitude({ low, high }: Estimate): number {
  return Math.max(Math.abs(low), Math.abs(high));
}

export class Estimator {
  private readonly variables = new Map<Variable, Estimate>();

  declare(variable: Variable, estimate: Estimate): void {
    this.variables.set(variable, estimate);
  }

  of(term: Term): Estimate {
    const { op, args } = term;
    const part = (i: number) => this.of(args[i]);
    const all = (terms: readonly Term[]) => terms.map((each) => this.of(each));
    if (REARRANGING.includes(op)) return hull(all(args));
    switch (op) {
      case "Int":
        return between(Number(term.payload));
      case "Var":
        return this.variables.get(term.payload as Variable) ?? ANYTHING;
      case "Range":
        return {
          low: args[0] === NONE ? -Infinity : part(0).low,
          high: args[1] === NONE ? Infinity : part(1).high,
          size: 0,
        };
      case "DInt":
        return hull(all(args));
      case "Empty":
        return NOTHING;
      case "True":
      case "False":
      case "DBool":
      case "ToInt":
        return between(0, 1);
      case "Index":
      case "Field":
      case "Image":
      case "Slice":
        return part(0);
      case "When":
        return part(1);
      case "List":
        return hull([...all(args), { ...NOTHING, size: args.length }]);
      case "Concat":
      case "Union":
        return { ...hull(all(args)), size: all(args).reduce((sum, { size }) => sum + size, 0) };
      case "Each":
      case "For": {
        const source = part(1);
        this.declare(args[0].payload as Variable, source);
        const body = part(2);
        return { ...body, size: (op === "Each" ? this.count(args[1]) : source.size) * body.size || 0 };
      }
      case "Card":
      case "Freq":
        return between(0, part(0).size);
      case "DomainSize":
        return between(0, this.count(args[0]));
      default:
        return op.startsWith("D") && op !== "Div" && !op.startsWith("Dot")
          ? this.collection(term)
          : this.arithmetic(term);
    }
  }

  private arithmetic({ op, args }: Term): Estimate {
    if (op === "Sum" || op === "Product") {
      if (args[0].op === "List") {
        const add = (a: Estimate, b: Estimate) => ({ low: a.low + b.low, high: a.high + b.high, size: 0 });
        return args[0].args.map((each) => this.of(each)).reduce(op === "Sum" ? add : times);
      }
      const list = this.of(args[0]);
      const largest = Math.max(1, magnitude(list)) ** list.size;
      return op === "Sum" ? times(list, between(0, list.size)) : between(list.low < 0 ? -largest : 0, largest);
    }
    if (!["Negate", "Minus", "Abs", "Div", "Mod", "Pow"].includes(op)) return ANYTHING;
    const [a, b] = args.map((each) => this.of(each));
    if (op === "Negate") return between(-a.low, -a.high);
    if (op === "Abs") return between(0, magnitude(a));
    if (op === "Minus") return { low: a.low - b.high, high: a.high - b.low, size: 0 };
    if (op === "Mod") return between(Math.min(0, b.low + 1), Math.max(0, b.high - 1));
    if (op === "Div" && b.low > 0) {
      return between(...[a.low, a.high].flatMap((x) => [Math.floor(x / b.low), Math.floor(x / b.high)]));
    }
    const largest = op === "Div" ? magnitude(a) : Math.max(1, magnitude(a)) ** Math.max(0, b.high);
    return between(a.low < 0 || op === "Div" ? -largest : 0, largest);
  }

  /** A collection also holds its positions, and a permutation its points. */
  private collection(domain: Term): Estimate {
    const inner = domain.op === "DMatrix" ? domain.args : domain.args.slice(1);
    const size = this.capacity(domain);
    const positions = domain.op === "DSequence" ? between(1, size) : NOTHING;
    return hull([...inner.map((each) => this.of(each)), { ...positions, size }]);
  }

  /** The most members that a value of a collection's domain has. */
  private capacity({ op, args }: Term): number {
    if (op === "DMatrix") return this.count(args[0]);
    const attribute = (name: string) => args[0].args.find((each) => each.args[0].payload === name)?.args[1];
    const most = (name: string) => attribute(name) ? this.of(attribute(name)!).high : Infinity;
    const repeats = op === "DMSet"
      ? most("maxOccur")
      : op === "DSequence" && !attribute("injective") && !attribute("bijective")
      ? Infinity
      : 1;
    return Math.min(most("size"), most("maxSize"), this.count(args[1]) * repeats || 0);
  }

  /** The most values that a domain has. */
  private count(domain: Term): number {
    const { op, args } = domain;
    if (op === "DTuple" || op === "DVariant") {
      return args.reduce((count, each) => count * (this.count(each) + Number(op === "DVariant")) || 0, 1);
    }
    if (op === "DSet" || op === "DRelation") return 2 ** this.count(args[1]);
    if (op !== "DInt" && op !== "DIntOf" && op !== "DBool") return Infinity;
    const { low, high } = this.of(domain);
    return Math.max(0, high - low + 1);
  }
}

/** The graph of what the constraints say about one variable being at least another plus a lag, and its longest paths. */
import { INT_LIMIT, Value } from "../../value/value";
import { lowPlus } from "../network/interval";
import { formOf, Linear, lowOf } from "../network/linear";
import { isTable, LookUp, lookUpOf } from "../network/look-up";
import {
  FALSE,
  isPosted,
  isVariable,
  Kind,
  Node,
  nodeOf,
  nodesByAge,
  operandAt,
  referenceTo,
  resolve,
} from "../network/node";

/** The length of a path that does not exist. */
export const NO_PATH: i64 = -INT_LIMIT;
/** A form with more terms than two times and a few lags is no precedence. */
const MOST_TERMS = 5;

/** `to` is at least `from` plus the lag, which is never negative. */
export class Edge {
  /** If there is one, the lag is at least its entry plus `rest`. */
  lookUp: LookUp | null = null;
  rest: i64 = 0;

  constructor(public from: i32, public to: i32, public lag: i64) {}

  /** The least lag where the variable `key` has this value. */
  lagIf(key: Value, value: i64): i64 {
    const lookUp = this.lookUp;
    return lookUp && lookUp.key == key ? max(this.lag, lowPlus(lookUp.at(value), this.rest)) : this.lag;
  }
}

export class Precedences {
  /** The variable of each vertex. The first is the constant 0. */
  times: Value[] = [0];
  /** Each comes after all that lead to it. Those on or after a cycle are left out. */
  edges: Edge[] = [];
  private vertices: Map<Value, i32> = new Map();

  constructor() {
    const nodes = nodesByAge();
    for (let i = 0; i < nodes.length; i++) if (!unchecked(nodes[i]).entailed) this.read(unchecked(nodes[i]));
    this.sort();
  }

  /** -1 for a value that no edge touches. */
  find(value: Value): i32 {
    return this.vertices.has(resolve(value)) ? this.vertices.get(resolve(value)) : -1;
  }

  /** By vertex, the least value that paths to it leave it. With a `key`, that is where the key has the value. */
  heads(key: Value = 0, value: i64 = 0): i64[] {
    const heads = new Array<i64>(this.times.length);
    for (let i = 0; i < heads.length; i++) heads[i] = lowOf(this.times[i]);
    for (let i = 0; i < this.edges.length; i++) {
      const edge = unchecked(this.edges[i]);
      heads[edge.to] = max(heads[edge.to], lowPlus(heads[edge.from], edge.lagIf(key, value)));
    }
    return heads;
  }

  /** By vertex, how far at least it is below `last`, or NO_PATH. */
  tails(last: i32, key: Value = 0, value: i64 = 0): i64[] {
    const tails = new Array<i64>(this.times.length).fill(NO_PATH);
    tails[last] = 0;
    for (let i = this.edges.length - 1; i >= 0; i--) {
      const edge = unchecked(this.edges[i]);
      tails[edge.from] = max(tails[edge.from], lowPlus(tails[edge.to], edge.lagIf(key, value)));
    }
    return tails;
  }

  private vertexOf(variable: Value): i32 {
    if (!this.vertices.has(variable)) {
      this.vertices.set(variable, this.times.length);
      this.times.push(variable);
    }
    return this.vertices.get(variable);
  }

  private read(node: Node): void {
    const result = resolve(referenceTo(node));
    if (node.kind == Kind.Max && isVariable(result)) {
      for (let i = 0; i < node.count; i++) this.add(new Linear().add(operandAt(node, i)).add(result, -1));
    } else if (isTable(node) && node.alias && isVariable(result) && !node.isBoolean && node.low >= 0) {
      // A time that just equals a duration.
      this.edges.push(new Edge(0, this.vertexOf(result), node.low));
      this.edges[this.edges.length - 1].lookUp = lookUpOf(node);
    } else if (node.count > 2 * MOST_TERMS + 1) return;
    else if (node.kind == Kind.Sum) this.addEquation(formOf(node).add(result, -1));
    else if (node.kind == Kind.Equal && isPosted(node)) this.addEquation(formOf(node));
    else if (node.kind == Kind.AtMost && isPosted(node)) this.add(formOf(node));
    else if (node.kind == Kind.AtMost && isPosted(node, FALSE)) this.add(formOf(node).negate().add(1));
  }

  private addEquation(form: Linear): void {
    this.add(form);
    this.add(form.negate());
  }

  /** Of a form that is at most zero. The oldest variable with a weight of 1 is the earlier time, unless it is a lag. */
  private add(form: Linear): void {
    form.normalise();
    let earlier: Value = 0;
    let later: Value = 0;
    for (let i = 0; i < form.size; i++) {
      const node = nodeOf(form.variable(i));
      if (node.isBoolean || isTable(node)) continue;
      if (form.weight(i) == 1 && !earlier) earlier = form.variable(i);
      else if (form.weight(i) == -1 && !later) later = form.variable(i);
    }
    if (!earlier || !later) return;
    const lag = new Linear().add(form.toValue()).add(earlier, -1).add(later).normalise();
    if (lag.low() < 0) return;
    const edge = new Edge(this.vertexOf(earlier), this.vertexOf(later), lag.low());
    for (let i = 0; i < lag.size && !edge.lookUp; i++) {
      if (lag.weight(i) != 1) continue;
      edge.lookUp = lookUpOf(nodeOf(lag.variable(i)));
      edge.rest = edge.lag - lowOf(lag.variable(i));
    }
    this.edges.push(edge);
  }

  private sort(): void {
    const waiting = new Array<i32>(this.times.length);
    const leaving = new Array<Edge[]>(this.times.length);
    for (let i = 0; i < leaving.length; i++) leaving[i] = [];
    for (let i = 0; i < this.edges.length; i++) {
      waiting[this.edges[i].to]++;
      leaving[this.edges[i].from].push(this.edges[i]);
    }
    const ready: i32[] = [];
    for (let i = 0; i < waiting.length; i++) if (!waiting[i]) ready.push(i);
    this.edges = [];
    while (ready.length) {
      const edges = leaving[ready.pop()];
      for (let i = 0; i < edges.length; i++) {
        this.edges.push(edges[i]);
        if (!--waiting[edges[i].to]) ready.push(edges[i].to);
      }
    }
  }
}

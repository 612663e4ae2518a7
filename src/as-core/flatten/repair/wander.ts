/** Finds sources that belong together, by random walks through the constraints that they share. */
import { below, coin, fraction } from "../../base/random";
import { Kind, operandAt } from "../network/node";
import { Dependencies, indexUnder, NONE } from "./dependencies";

/** A walk gives up after this many steps for each source that is wanted, as it must in a small component. */
const MOST_STEPS = 12;
/** Merged definitions can form a cycle, so a way up or down is cut short at this length. */
const LONGEST_PATH = 12;

export class Wanderer {
  constructor(private graph: Dependencies) {}

  /** Starts from a node. The first sources lie under it. */
  around(start: i32, wanted: i32): i32[] {
    const found: i32[] = [];
    const seen = new Set<i32>();
    for (let step = 0; found.length < wanted && step < MOST_STEPS * wanted; step++) {
      const from = found.length && below(3) ? found[below(found.length)] : start;
      const source = this.down(this.graph.isSource(from) ? this.up(from) : from);
      if (source == NONE || seen.has(source)) continue;
      seen.add(source);
      found.push(source);
    }
    return found;
  }

  /** A term of the objective, drawn in proportion to how far it is from its best. `sign` is 1 to minimise. */
  costlyTerm(objective: i32, sign: i64): i32 {
    const graph = this.graph;
    for (let steps = 0; steps < LONGEST_PATH && !graph.isSource(objective); steps++) {
      const node = graph.nodes[objective];
      const isSum = node.kind == Kind.Sum;
      if (!isSum && node.kind != (sign > 0 ? Kind.Max : Kind.Min)) break;
      let chosen = NONE;
      let chosenSign = sign;
      let total: f64 = 0;
      for (let i = i32(isSum); i < node.count; i += isSum ? 2 : 1) {
        const term = indexUnder(operandAt(node, i));
        if (term == NONE) continue;
        const weight = isSum ? sign * operandAt(node, i + 1) : sign;
        const value = graph.nodes[term].low;
        const excess = isSum
          ? <f64> weight * <f64> (value - (weight > 0 ? graph.lows[term] : graph.highs[term]))
          : f64(value == node.low);
        total += excess;
        if (excess <= 0 || fraction() * total > excess) continue;
        chosen = term;
        chosenSign = weight > 0 ? 1 : -1;
      }
      if (chosen == NONE) break;
      objective = chosen;
      sign = chosenSign;
    }
    return objective;
  }

  /** To a constraint or a term that reads a source. Of two readers the smaller is taken, since its operands are closer. */
  private up(index: i32): i32 {
    const readers = this.graph.readers;
    const operands = this.graph.operands;
    for (let steps = 0; steps < LONGEST_PATH && readers.count(index); steps++) {
      const one = readers.at(index, below(readers.count(index)));
      const other = readers.at(index, below(readers.count(index)));
      index = operands.count(one) <= operands.count(other) ? one : other;
      if (operands.count(index) > 1 && coin()) break;
    }
    return index;
  }

  /** Of two operands, one that is above its least value is taken: the others are mostly things that do not happen. */
  private down(index: i32): i32 {
    const graph = this.graph;
    for (let steps = 0; !graph.isSource(index); steps++) {
      const count = graph.operands.count(index);
      if (!count || steps == LONGEST_PATH) return NONE;
      const one = graph.operands.at(index, below(count));
      index = graph.nodes[one].low > graph.lows[one] ? one : graph.operands.at(index, below(count));
    }
    return index;
  }
}

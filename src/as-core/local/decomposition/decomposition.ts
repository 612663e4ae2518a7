/**
 * Sorts the constraints and the objective by how they lie in the lines. A rule reads a few positions of one line, such
 * as the length of a run. A counter is a sum along a line, such as its hours. A link is a sum across lines, such as the
 * staff of a shift.
 */
import { Kind, Node } from "../network/node";
import { isDisjunction, Linear, Part } from "./linear";
import { Lines, NO_LINE, rowCountedBy } from "./lines";
import { Curve, Measures } from "./measures";
import { tabulatePair } from "./pairs";

/** A line with more counters than this has no order to its positions, as a colour has none to its vertices. */
const MOST_COUNTERS = 100;
/** What fits none of the three kinds is left to moves. There may be this many such terms for each that fits. */
const MOST_LEFT_OUT = 0.1;

/** What a node counts for in one counter or link. */
export class Share {
  constructor(public index: i32, private part: Part, private grain: i64) {}

  of(value: i64): i32 {
    return <i32> (this.part.at(value) / this.grain);
  }
}

/** A short node, and all that its value goes into. */
export class Feature {
  mustBeZero: bool = false;
  cost: f64 = 0;
  counters: Share[] = [];
  links: Share[] = [];

  constructor(public node: Node) {}
}

/** Adds 1 to a link if the position takes one of some options, which are the bits of a mask. */
export class Claim {
  constructor(public link: i32, public position: i32, public options: u64) {}
}

/** What each value of a counter or link costs, from the lowest up. It is infinite where a constraint is broken. */
export class Tariff {
  constructor(public low: i32, public costs: StaticArray<f64>) {}

  get allowsAny(): bool {
    for (let i = 0; i < this.costs.length; i++) if (this.costs[i] < Infinity) return true;
    return false;
  }
}

export class LineTerms {
  features: Feature[] = [];
  claims: Claim[] = [];
  counters: Tariff[] = [];
}

export class Decomposition {
  terms: LineTerms[] = [];
  links: Tariff[] = [];
  /** The part of the objective that no option changes. */
  constant: f64 = 0;
  /** How many constraints and terms of the objective it does not account for, and how many it does. */
  leftOut: i32 = 0;
  private accounted: i32 = 0;
  /** How many features read more than one position. */
  private rules: i32 = 0;
  private measures: Measures;
  private features: Map<i32, Feature> = new Map();

  /** `reach` is the most positions that a rule may read. The lines have been located. */
  constructor(public lines: Lines, public reach: i32) {
    this.measures = new Measures(lines, reach);
    for (let i = 0; i < lines.count; i++) this.terms.push(new LineTerms());
    const model = lines.model;
    for (let i = 0; i < model.constraints.length; i++) {
      if (!model.constraints[i].group.isBound) this.forbid(model.constraints[i].violation);
    }
    for (let i = 0; i < model.layout.cells.length; i++) this.boundSize(model.layout.cells[i]);
    if (model.goals.length) this.charge(Linear.ofValue(lines, model.goals[0].node));
  }

  /** Whether the lines have rules of their own, and what joins them is nearly all links. */
  get isSuitable(): bool {
    for (let i = 0; i < this.terms.length; i++) if (this.terms[i].counters.length > MOST_COUNTERS) return false;
    for (let i = 0; i < this.links.length; i++) if (!this.links[i].allowsAny) return false;
    return this.rules >= this.lines.count && this.links.length > 0 && this.leftOut <= MOST_LEFT_OUT * this.accounted;
  }

  private forbid(violation: Node): void {
    if (this.lines.lineOf(violation) == NO_LINE) return;
    if (isSumOfViolations(violation)) {
      for (let i = 0; i < violation.count; i++) this.forbid(violation.input(i));
    } else if (this.measures.isShort(violation)) {
      this.featureOf(violation).mustBeZero = true;
      this.accounted++;
    } else {
      const hasWays = isDisjunction(violation);
      const curve = this.measures.curveOf(
        hasWays ? Linear.ofAlternatives(this.lines, violation) : Linear.ofValue(this.lines, violation),
      );
      if (curve === null && this.addClashes(violation, Infinity)) return;
      const costs = this.costsOf(curve);
      for (let at = 0; at < costs.length; at++) if (hasWays == !curve!.at(at)) costs[at] = Infinity;
    }
  }

  /** Moves keep the size of a collection within its bounds, so the network has no constraint for it. */
  private boundSize(counter: Node): void {
    const row = rowCountedBy(counter);
    if (row === null || counter.low <= 0 && counter.high >= row.flags.length) return;
    const curve = this.measures.curveOf(Linear.ofValue(this.lines, counter));
    const costs = this.costsOf(curve);
    for (let at = 0; at < costs.length; at++) {
      if (curve!.at(at) < counter.low || curve!.at(at) > counter.high) costs[at] = Infinity;
    }
  }

  private charge(goal: Linear): void {
    this.constant = <f64> goal.bias;
    for (let i = 0; i < goal.parts.length; i++) {
      const node = goal.parts[i].node;
      const weight = <f64> goal.parts[i].weight;
      if (this.measures.isShort(node)) {
        this.featureOf(node).cost += weight;
        this.accounted++;
        continue;
      }
      const curve = this.measures.curveOfNode(node);
      if (curve === null && this.addClashes(node, weight)) continue;
      const costs = this.costsOf(curve);
      for (let at = 0; at < costs.length; at++) costs[at] += weight * <f64> curve!.at(at);
    }
  }

  /** For a node that reads two entries of different lines, each of its clashes is a link. False for any other node. */
  private addClashes(node: Node, weight: f64): bool {
    const table = tabulatePair(this.lines, node, weight);
    if (table === null) return false;
    this.accounted++;
    this.constant += table.leastCost;
    for (let i = 0; i < table.clashes.length; i++) {
      const clash = table.clashes[i];
      const link = this.links.push(new Tariff(0, [0, 0, clash.cost])) - 1;
      this.terms[table.first.line].claims.push(new Claim(link, table.first.position, <u64> 1 << clash.option));
      this.terms[table.second.line].claims.push(new Claim(link, table.second.position, clash.others));
    }
    return true;
  }

  /** Those of the curve's measure, which from now on is a counter or a link. Empty if it has none. */
  private costsOf(curve: Curve | null): StaticArray<f64> {
    const measure = curve !== null ? curve.measure : null;
    if (measure === null) {
      this.leftOut++;
      return new StaticArray<f64>(0);
    }
    this.accounted++;
    if (measure.costs.length) return measure.costs;
    measure.costs = new StaticArray<f64>(measure.size);
    const isLink = measure.line < 0;
    const index =
      (isLink ? this.links : this.terms[measure.line].counters).push(new Tariff(<i32> measure.low, measure.costs)) - 1;
    for (let i = 0; i < measure.parts.length; i++) {
      const feature = this.featureOf(measure.parts[i].node);
      (isLink ? feature.links : feature.counters).push(new Share(index, measure.parts[i], measure.grain));
    }
    return measure.costs;
  }

  private featureOf(node: Node): Feature {
    if (!this.features.has(node.id)) {
      const feature = new Feature(node);
      this.features.set(node.id, feature);
      this.terms[this.lines.lineOf(node)].features.push(feature);
      if (this.lines.firstOf(node) < this.lines.lastOf(node)) this.rules++;
    }
    return this.features.get(node.id);
  }
}

/** Whether it is 0 just when all its inputs are. */
function isSumOfViolations(node: Node): bool {
  if (node.kind != Kind.Sum || node.bias) return false;
  for (let i = 0; i < node.count; i++) if (node.weight(i) < 0 || node.input(i).low < 0) return false;
  return true;
}

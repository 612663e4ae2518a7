/**
 * Turns the rules of one line into a diagram, by trying options on the network. Two beginnings of the line are one state
 * if every node that they have half decided stands alike. So no rule has to be recognised, and its phrasing is no matter.
 */
import { Kind, Node } from "../network/node";
import { keepMove, spend, undoMove } from "../network/propagate";
import { scramble } from "../random";
import { Claim, Decomposition, Feature } from "./decomposition";
import { Diagram, DiagramDraft } from "./diagram";
import { isDisjunction, isLinear, Linear, Part } from "./linear";
import { Lines } from "./lines";

/** Rules that need more states than this at one position are better kept as counters. */
const MOST_WIDTH = 400;
/** A step's number has 16 bits. */
const MOST_STEPS = 1 << 16;
/** In place of a half-decided total that can no longer make a difference. */
const SETTLED = i64.MIN_VALUE;

/** An option at a position, with all that follows from taking it after some beginning. */
export class Step {
  cost: f64 = 0;
  /** The links that it adds to, and how much to each. */
  links: i32[] = [];
  weights: f64[] = [];
  /** What it adds to each of the line's counters. */
  amounts: StaticArray<i32>;

  constructor(public position: i32, public option: i32, counters: i32) {
    this.amounts = new StaticArray<i32>(counters);
  }

  addToLink(link: i32, weight: i32): void {
    this.links.push(link);
    this.weights.push(weight);
  }
}

/** The total of a node, or one input of a node that has none, at a position that it reads both up to and beyond. */
class OpenTotal {
  /** The bounds of its bias and of the parts that are still to come. */
  private least: i64;
  private most: i64;
  /** How many of the parts have their values. */
  known: i32 = 0;

  /** The parts are in the order of their last positions. */
  constructor(private kind: Kind, private parts: Part[], bias: i64, lines: Lines, position: i32) {
    this.least = this.most = bias;
    while (this.known < parts.length && lines.lastOf(parts[this.known].node) <= position) this.known++;
    for (let i = this.known; i < parts.length; i++) {
      this.least += parts[i].low;
      this.most += parts[i].high;
    }
  }

  get standing(): i64 {
    let total: i64 = 0;
    for (let i = 0; i < this.known; i++) total += unchecked(this.parts[i].at(this.parts[i].node.value));
    const kind = this.kind;
    const isPositive = total + this.least > 0;
    if (kind == Kind.NotPositive && isPositive) return SETTLED + 1;
    if (kind == Kind.NotPositive || kind == Kind.Excess) return total + this.most <= 0 ? SETTLED : total;
    const testsZero = kind == Kind.IsZero || kind == Kind.Case || kind == Kind.All;
    return testsZero && (isPositive || total + this.most < 0) ? SETTLED : total;
  }
}

/** What is looked at once a position has its option. */
class Layer {
  closing: Feature[] = [];
  claims: Claim[] = [];
  open: OpenTotal[] = [];
  /** The numbers of its steps, by the hash of the option and the values of the closing features. */
  steps: Map<u64, i32> = new Map();
}

export class Automaton {
  steps: Step[] = [];
  /** Null if it would be too large, or no way to fill the line meets its rules. */
  diagram: Diagram | null = null;
  private lines: Lines;
  private layers: Layer[] = [];
  private surveyed: Set<i32> = new Set();

  /** Leaves the network as it was. */
  constructor(private decomposition: Decomposition, private line: i32, private draft: DiagramDraft) {
    const lines = this.lines = decomposition.lines;
    const terms = decomposition.terms[line];
    const features = terms.features;
    for (let position = 0; position < lines.length; position++) this.layers.push(new Layer());
    for (let i = 0; i < features.length; i++) {
      const node = features[i].node;
      this.layers[lines.lastOf(node)].closing.push(features[i]);
      const isTest = !features[i].cost && !features[i].counters.length && !features[i].links.length;
      if (isTest && isDisjunction(node)) this.watch(node, Kind.All, Linear.ofAlternatives(lines, node));
      else this.survey(node);
    }
    for (let i = 0; i < terms.claims.length; i++) this.layers[terms.claims[i].position].claims.push(terms.claims[i]);
    lines.save();
    if (this.unfold()) this.diagram = draft.finish();
    lines.restore();
  }

  private survey(node: Node): void {
    const lines = this.lines;
    if (lines.firstOf(node) == lines.lastOf(node) || this.surveyed.has(node.id)) return;
    this.surveyed.add(node.id);
    if (node.kind == Kind.Cell || isLinear(node)) this.watch(node, node.kind, Linear.ofValue(lines, node));
    else if (node.kind <= Kind.Mix) this.watch(node, node.kind, Linear.ofTotal(lines, node));
    else for (let i = 0; i < node.count; i++) this.watch(node, node.kind, Linear.ofValue(lines, node.input(i)));
  }

  private watch(node: Node, kind: Kind, linear: Linear): void {
    const lines = this.lines;
    const parts = linear.parts;
    for (let i = 0; i < parts.length; i++) {
      this.survey(parts[i].node);
      for (let at = i; at && lines.lastOf(parts[at - 1].node) > lines.lastOf(parts[at].node); at--) {
        const part = parts[at];
        parts[at] = parts[at - 1];
        parts[at - 1] = part;
      }
    }
    for (let position = lines.firstOf(node); position < lines.lastOf(node); position++) {
      const open = new OpenTotal(kind, parts, linear.bias, lines, position);
      if (open.known) this.layers[position].open.push(open);
    }
  }

  /** Each state has the options of one beginning that leads to it, as far back as a rule reads. False if it gave up. */
  private unfold(): bool {
    const lines = this.lines;
    const draft = this.draft;
    const reach = this.decomposition.reach;
    let pasts = new StaticArray<u8>(MOST_WIDTH * reach);
    let nextPasts = new StaticArray<u8>(MOST_WIDTH * reach);
    draft.begin();
    for (let position = 0; position < lines.length; position++) {
      for (let state = 0, width = draft.beginLayer(); state < width; state++) {
        draft.beginState();
        for (let at = max(position - reach + 1, 0); at < position; at++) {
          lines.set(this.line, at, pasts[state * reach + at % reach]);
        }
        this.lines.propagate();
        keepMove();
        for (let option = 0; option < lines.optionCount; option++) {
          if (draft.isFull || draft.next.count == MOST_WIDTH || this.steps.length == MOST_STEPS) return false;
          if (!this.tryOption(position, option)) continue;
          const next = (draft.next.count - 1) * reach;
          for (let i = 0; i < reach; i++) nextPasts[next + i] = pasts[state * reach + i];
          nextPasts[next + position % reach] = <u8> option;
        }
      }
      const spare = pasts;
      pasts = nextPasts;
      nextPasts = spare;
    }
    for (let left = draft.beginLayer(); left; left--) draft.addEnd(0);
    return true;
  }

  /** Says whether it leads to a new state. */
  private tryOption(position: i32, option: i32): bool {
    const layer = this.layers[position];
    this.lines.set(this.line, position, option);
    this.lines.propagate();
    spend(layer.closing.length + 2 * layer.open.length);
    // An entry that is computed may not have taken it.
    const step = this.lines.get(this.line, position) == option ? this.stepNow(position, option) : -1;
    let key: u64 = 0;
    for (let i = 0; i < layer.open.length && step >= 0; i++) key = scramble(key + <u64> layer.open[i].standing + 1);
    undoMove();
    return step >= 0 && this.draft.addArc(step, key);
  }

  /** -1 if a rule is broken, or a node is beyond the bounds that the tables of costs were made for. */
  private stepNow(position: i32, option: i32): i32 {
    const layer = this.layers[position];
    let key = <u64> option;
    for (let i = 0; i < layer.closing.length; i++) {
      const feature = layer.closing[i];
      const value = feature.node.value;
      if (feature.mustBeZero && value || value < feature.node.low || value > feature.node.high) return -1;
      key = scramble(key + 1) + <u64> value;
    }
    if (layer.steps.has(key)) return layer.steps.get(key);
    const step = new Step(position, option, this.decomposition.terms[this.line].counters.length);
    for (let i = 0; i < layer.closing.length; i++) addFeature(step, layer.closing[i]);
    for (let i = 0; i < layer.claims.length; i++) {
      if (layer.claims[i].options >> option & 1) step.addToLink(layer.claims[i].link, 1);
    }
    layer.steps.set(key, this.steps.length);
    return this.steps.push(step) - 1;
  }
}

function addFeature(step: Step, feature: Feature): void {
  const value = feature.node.value;
  if (!value) return;
  step.cost += feature.cost * <f64> value;
  for (let i = 0; i < feature.counters.length; i++) {
    step.amounts[feature.counters[i].index] += feature.counters[i].of(value);
  }
  for (let i = 0; i < feature.links.length; i++) step.addToLink(feature.links[i].index, feature.links[i].of(value));
}

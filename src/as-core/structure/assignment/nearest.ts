/** Objectives in which each client goes to the best of the sites that are chosen. */
import { Op } from "../../generated/op";
import { isApplicationOf } from "../normal/apply";
import { Cell, cellOf, collectionOf, Form, hasKind, isConstant, Kind, Node, nodeOf } from "../normal/form";
import { isFlagCell } from "../rows";

/** A form that is the least cost among the sites whose flags are set, times `sign`. */
export class Nearest {
  sites: Cell[] = [];
  costs: i64[] = [];
  sign: i64 = 1;

  /** Use one again and again. False if the form is something else. */
  read(form: Form): bool {
    this.sites.length = this.costs.length = 0;
    if (hasKind(form, Kind.Max)) return this.readPenalised(form);
    this.sign = isApplicationOf(form, Op.Min) ? 1 : -1;
    if (this.sign < 0 && !isApplicationOf(form, Op.Max) || !hasKind(nodeOf(form).arg(0), Kind.Collection)) return false;
    const list = collectionOf(nodeOf(form).arg(0));
    if (list.isPartial) return false;
    for (let i = 0; i < list.guards.length; i++) {
      if (!isFlagCell(list.guards[i]) || !isConstant(list.members[i])) return false;
      this.sites.push(cellOf(list.guards[i]));
      this.costs.push(this.sign * list.members[i]);
    }
    return this.sites.length > 0;
  }

  /** As in `min([d[f] + far * (1 - open[f]) | f : Site])`, where no site that is shut can be the best. */
  private readPenalised(form: Form): bool {
    const node = nodeOf(form);
    let worstOpen = i64.MAX_VALUE;
    let bestShut = i64.MIN_VALUE;
    this.sign = -1;
    for (let i = 0; i < node.count; i++) {
      if (!hasKind(node.arg(i), Kind.Sum)) return false;
      const sum = nodeOf(node.arg(i));
      if (sum.count != 1 || !isFlagCell(sum.arg(0))) return false;
      worstOpen = min(worstOpen, sum.constant + sum.weight(0));
      bestShut = max(bestShut, sum.constant);
      this.sites.push(cellOf(sum.arg(0)));
      this.costs.push(-sum.constant - sum.weight(0));
    }
    return bestShut <= worstOpen;
  }
}

/** The clients of an objective, each with the weight of its cost, and what else the objective has. */
export class Clients {
  forms: Form[] = [];
  weights: i64[] = [];
  /** Whether the objective is the greatest of their costs, and not a sum. */
  isPeak: bool = false;
  others: Form[] = [];
  otherWeights: i64[] = [];
  sites: Cell[] = [];
  nearest: Nearest = new Nearest();
  private seen: Set<Cell> = new Set();

  constructor(objective: Form) {
    if (hasKind(objective, Kind.Max)) this.addPeak(nodeOf(objective));
    else this.add(objective, 1);
  }

  private addPeak(node: Node): void {
    for (let i = 0; i < node.count; i++) this.add(node.arg(i), 1);
    // The greatest of sums is another matter.
    this.isPeak = true;
    for (let i = 0; i < node.count; i++) {
      const part = node.arg(i);
      if (hasKind(part, Kind.Sum) && (nodeOf(part).count > 1 || nodeOf(part).constant)) this.forms.length = 0;
    }
    for (let i = 0; i < this.others.length; i++) if (!isConstant(this.others[i])) this.forms.length = 0;
  }

  private add(form: Form, weight: i64): void {
    if (hasKind(form, Kind.Sum)) {
      const sum = nodeOf(form);
      if (sum.constant) this.add(sum.constant, weight);
      for (let i = 0; i < sum.count; i++) this.add(sum.arg(i), weight * sum.weight(i));
    } else if (this.nearest.read(form) && this.nearest.sign * weight > 0) {
      this.forms.push(form);
      this.weights.push(abs(weight));
      const sites = this.nearest.sites;
      for (let i = 0; i < sites.length; i++) {
        if (i < this.sites.length && this.sites[i] == sites[i] || this.seen.has(sites[i])) continue;
        this.seen.add(sites[i]);
        this.sites.push(sites[i]);
      }
    } else {
      this.others.push(form);
      this.otherWeights.push(weight);
    }
  }
}

/** Propagators for the primitives of FlatZinc. They only guide a cut, so a weak one costs balance and never a solution. */
import type { Domains } from "./domains.ts";

export type Relation = "le" | "eq" | "ne";

export interface Linear {
  readonly weights: readonly number[];
  readonly variables: readonly number[];
  readonly relation: Relation;
  readonly constant: number;
}

/** `truth` is 1 just when the weighted sum stands in the relation to the constant. */
export function linear(domains: Domains, { weights, variables, relation, constant }: Linear, truth: number): void {
  const { low, high } = domains;

  /** Keeps each term within `above` of its least value, and within `below` of its greatest. */
  function tighten(above: number, below: number): boolean {
    for (let i = 0; i < variables.length; i++) {
      const x = variables[i];
      const size = Math.abs(weights[i]);
      const span = size * (high[x] - low[x]);
      if (span <= above && span <= below) continue;
      const up = Math.floor((weights[i] > 0 ? above : below) / size);
      const down = Math.floor((weights[i] > 0 ? below : above) / size);
      if (!domains.narrow(x, high[x] - down, low[x] + up)) return false;
    }
    return true;
  }

  const decide = (holds: boolean): boolean => domains.narrow(truth, Number(holds), Number(holds));

  domains.post([...variables, truth], () => {
    let least = -constant;
    let most = -constant;
    let open = 0;
    let lastOpen = 0;
    for (let i = 0; i < variables.length; i++) {
      const x = variables[i];
      least += weights[i] * (weights[i] > 0 ? low[x] : high[x]);
      most += weights[i] * (weights[i] > 0 ? high[x] : low[x]);
      if (low[x] < high[x]) {
        open++;
        lastOpen = i;
      }
    }
    if (relation === "le") {
      if (most <= 0 || least > 0) return decide(most <= 0);
      if (!domains.isFixed(truth)) return true;
      return low[truth] === 1 ? tighten(-least, Infinity) : tighten(Infinity, most - 1);
    }
    if (least > 0 || most < 0 || open === 0) return decide((least === 0 && most === 0) === (relation === "eq"));
    // Where one variable is open, this is its value that makes the two sides equal.
    const x = variables[lastOpen];
    const root = (weights[lastOpen] > 0 ? low[x] : high[x]) - least / weights[lastOpen];
    if (open === 1 && !domains.has(x, root)) return decide(relation === "ne");
    if (!domains.isFixed(truth)) return true;
    return (low[truth] === 1) === (relation === "eq") ? tighten(-least, most) : open > 1 || domains.exclude(x, root);
  });
}

/** `result` is the item at `index`, counted from 1. */
export function element(domains: Domains, index: number, items: readonly number[], result: number): void {
  const { low, high } = domains;
  domains.post([index, result, ...items], () => {
    if (!domains.narrow(index, 1, items.length)) return false;
    let [least, most] = [Infinity, -Infinity];
    for (let at = low[index]; at <= high[index]; at++) {
      if (!domains.has(index, at)) continue;
      const item = items[at - 1];
      if (
        domains.isFixed(item) ? domains.has(result, low[item]) : low[item] <= high[result] && low[result] <= high[item]
      ) {
        least = Math.min(least, low[item]);
        most = Math.max(most, high[item]);
      } else if (!domains.exclude(index, at)) return false;
    }
    if (!domains.narrow(result, least, most)) return false;
    return !domains.isFixed(index) || domains.narrow(items[low[index] - 1], low[result], high[result]);
  });
}

export interface Operation {
  apply(a: number, b: number): number;
  /** Whether it is least and greatest where its operands are. */
  readonly peaksAtCorners?: boolean;
}

/** `result` is the operation on two operands, which may be one variable. This is forward checking, with bounds. */
export function operation(
  domains: Domains,
  { apply, peaksAtCorners }: Operation,
  a: number,
  b: number,
  result: number,
): void {
  const { low, high } = domains;
  domains.post([a, b, result], () => {
    const x = domains.isFixed(a) ? b : a;
    const hasOneOpen = a === b || domains.isFixed(a) || domains.isFixed(b);
    if (!hasOneOpen || !domains.isNarrow(x)) {
      if (!peaksAtCorners) return true;
      const corners = [apply(low[a], low[b]), apply(low[a], high[b]), apply(high[a], low[b]), apply(high[a], high[b])];
      return domains.narrow(result, Math.min(...corners), Math.max(...corners));
    }
    let [least, most] = [Infinity, -Infinity];
    domains.work += high[x] - low[x];
    for (let value = low[x]; value <= high[x]; value++) {
      if (!domains.has(x, value)) continue;
      const image = apply(x === a ? value : low[a], x === b ? value : low[b]);
      if (domains.has(result, image)) {
        least = Math.min(least, image);
        most = Math.max(most, image);
      } else if (!domains.exclude(x, value)) return false;
    }
    return domains.narrow(result, least, most);
  });
}

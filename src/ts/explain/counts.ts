/** Tells whether a conflict is a matter of counting: some instances need more in all than the other things allow. */
import { freeNames } from "../check/references.ts";
import { UserError } from "../errors.ts";
import type { Expression } from "../syntax/ast.ts";
import { printExpression } from "../syntax/printer.ts";
import type { Drafts } from "./drafts.ts";
import type { Evaluator } from "./evaluator.ts";
import { definitionOf, listUnder } from "./scope.ts";
import { byFamily, type Family, listOver, sourceOf, type Thing } from "./things.ts";
import type { Trials } from "./trials.ts";

/** That an amount which depends on the solution is at least, or at most, a known one. */
export interface Quota {
  readonly isDemand: boolean;
  readonly amount: string;
  readonly bound: string;
}

export interface Count {
  readonly needed: bigint;
  readonly allowed: bigint;
  /** The things whose bounds were added up. A solver has shown the other figure to be the best that the rest can do. */
  readonly summed: readonly Thing[];
  readonly isDemand: boolean;
}

/** For an amount on the left: whether the comparison bounds it from below, and what strictness adds to the bound. */
const BOUNDS: Readonly<Record<string, readonly (readonly [isBelow: boolean, step: number])[] | undefined>> = {
  ">=": [[true, 0]],
  ">": [[true, 1]],
  "<=": [[false, 0]],
  "<": [[false, -1]],
  "=": [[true, 0], [false, 0]],
};
/** Each costs a search for an optimum. */
const MOST_QUOTAS_TRIED = 4;

export class Counter {
  private readonly evaluator: Evaluator;
  private readonly drafts: Drafts;
  private readonly trials: Trials;

  constructor(evaluator: Evaluator, drafts: Drafts, trials: Trials) {
    [this.evaluator, this.drafts, this.trials] = [evaluator, drafts, trials];
  }

  quotasOf(family: Family): Quota[] {
    const { body, clauses, pending, locals } = family;
    const { specification } = this.evaluator;
    const varies = (node: Parameters<typeof freeNames>[0]): boolean =>
      [...freeNames(node)].some((name) => locals.get(name) ?? specification.globals.get(name)?.dependsOnFinds);
    const isTally = (side: Expression): boolean => {
      if (side.kind === "chain") return /^[+*]$/.test(side.operators[0]) && side.operands.some(isTally);
      if (side.kind === "name") {
        const definition = definitionOf(specification, side.name, (name) => locals.has(name));
        return definition !== undefined && isTally(definition);
      }
      return side.kind === "quantifier" && side.quantifier === "sum" ||
        side.kind === "unary" && side.operator === "bars" ||
        side.kind === "call" && ["sum", "freq", "toInt"].includes(side.callee.name);
    };
    if ([...clauses, ...pending].some((clause) => varies(sourceOf(clause)))) return [];
    if (body.kind === "quantifier" && body.quantifier === "exists") {
      const callee = { ...body, kind: "name", name: "toInt" } as const;
      const each: Expression = { ...body, kind: "call", callee, args: [body.body] };
      return [{ isDemand: true, amount: printExpression({ ...body, quantifier: "sum", body: each }), bound: "1" }];
    }
    if (body.kind !== "binary" || varies(body.left) === varies(body.right)) return [];
    const isOnLeft = varies(body.left);
    const [amount, bound] = isOnLeft ? [body.left, body.right] : [body.right, body.left];
    return (isTally(amount) && BOUNDS[body.operator] || []).map(([isBelow, step]) => ({
      isDemand: isBelow === isOnLeft,
      amount: printExpression(amount),
      bound: `(${printExpression(bound)}) + ${isOnLeft ? step : -step}`,
    })).sort((a, b) => Number(b.isDemand) - Number(a.isDemand));
  }

  /** The things cannot all hold with the background. Each search has `seconds`. */
  async count(things: readonly Thing[], background: readonly Thing[], seconds: number): Promise<Count | undefined> {
    const stated = things.filter(({ kind, attribute }) => kind !== "declaration" && !attribute);
    const candidates = [...byFamily(stated)]
      .flatMap(([family, summed]) => this.quotasOf(family).map((quota) => ({ quota, summed })))
      .sort((a, b) => Number(b.quota.isDemand) - Number(a.quota.isDemand) || b.summed.length - a.summed.length);
    for (const { quota, summed } of candidates.slice(0, MOST_QUOTAS_TRIED)) {
      const rest = [...background, ...things.filter(({ family }) => family !== summed[0].family)];
      const count = await this.compare(quota, summed, rest, seconds);
      if (count) return count;
    }
  }

  private async compare(quota: Quota, summed: Thing[], rest: Thing[], seconds: number): Promise<Count | undefined> {
    const { isDemand } = quota;
    const { clauses, pending } = summed[0].family;
    const total = (each: string): string =>
      `sum(${listOver(summed, `sum(${listUnder(each, [...clauses, ...pending])})`, `${this.drafts.fresh}row`)})`;
    const value = this.evaluator.value(total(quota.bound)) as number | bigint | undefined;
    const draft = this.drafts.write(rest, `${isDemand ? "maximising" : "minimising"} ${total(quota.amount)}`);
    if (value === undefined || !draft?.isExact) return undefined;
    const bound = BigInt(value);
    const meets = (reached: bigint): boolean => isDemand ? reached >= bound : reached <= bound;
    try {
      const limit = AbortSignal.timeout(Math.ceil(1000 * seconds));
      const { witness, isComplete } = await this.trials.solve(
        draft.text,
        seconds,
        ({ objective }) => meets(objective![0]),
        limit,
      );
      const [best] = witness?.solution.objective ?? [];
      if (!witness || !isComplete || meets(best)) return undefined;
      return { needed: isDemand ? bound : best, allowed: isDemand ? best : bound, summed, isDemand };
    } catch (error) {
      // The conflict stands without its figures.
      if (!(error instanceof UserError)) throw error;
    }
  }
}

/**
 * Narrows a conflict by the values of its quantified variables, such as to one day or one shift. A shortage rests on
 * hundreds of instances, so this takes a few questions where dropping them one by one would take hundreds.
 */
import { toJson } from "../pipeline/plain-values.ts";
import type { Conflict } from "./conflict.ts";
import { byFamily, type Family, type Thing } from "./things.ts";

/** Where neither half of this many values or fewer will do, each is tried alone. */
const FEW_VALUES = 4;

export class Slicer {
  private readonly conflict: Conflict;
  /** The values that columns were narrowed to. Other constraints are likely to matter at the same ones. */
  private readonly suspects = new Set<string>();

  constructor(conflict: Conflict) {
    this.conflict = conflict;
  }

  async slice(families: readonly Family[]): Promise<void> {
    for (const family of families) {
      const columns = [...family.columns.keys()];
      const unguessed: number[] = [];
      for (const column of columns) {
        const values = this.valuesOf(family, column);
        if (!await this.keep(family, column, values.filter((value) => this.suspects.has(value)))) {
          unguessed.push(column);
        }
      }
      // A column of few values is quick to settle, and leaves less for the others to carry.
      unguessed.sort((a, b) => this.valuesOf(family, a).length - this.valuesOf(family, b).length);
      for (const column of unguessed) await this.bisect(family, column);
    }
  }

  private async bisect(family: Family, column: number): Promise<void> {
    const { length: before } = this.valuesOf(family, column);
    let values: string[];
    const keep = (kept: string[]): Promise<boolean> => this.keep(family, column, kept);
    do values = this.valuesOf(family, column); while (
      await keep(values.slice(0, values.length >> 1)) || await keep(values.slice(values.length >> 1))
    );
    for (const value of values.length <= FEW_VALUES ? values : []) {
      await keep(this.valuesOf(family, column).filter((other) => other !== value));
    }
    values = this.valuesOf(family, column);
    if (values.length < before) values.forEach((value) => this.suspects.add(value));
  }

  private membersOf(family: Family): Thing[] {
    return byFamily(this.conflict.things).get(family) ?? [];
  }

  private valuesOf(family: Family, column: number): string[] {
    return [...new Set(this.membersOf(family).map(({ values }) => toJson(values[column])))];
  }

  /** Drops the instances that have other values, if the rest still cannot hold. */
  private async keep(family: Family, column: number, kept: readonly string[]): Promise<boolean> {
    const wanted = new Set(kept);
    const others = this.membersOf(family).filter(({ values }) => !wanted.has(toJson(values[column])));
    return kept.length > 0 && others.length > 0 && (await this.conflict.drop(others)).kind === "unsatisfiable";
  }
}

/**
 * What the parts of one search tell each other, through a directory. All that matters is in the names of its files, so
 * that reading it is one listing, and writing it needs no lock, on any shared file system.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isBetter } from "../../solvers/engines/team.ts";
import { listDirectory, readIfPresent, remove, writeWhole } from "../files.ts";
import type { Part } from "../plan.ts";

export interface Best {
  readonly objective: readonly bigint[];
  /** The value of the model's objective, which makes one number of several, if that could be worked out. */
  readonly inModel?: bigint;
}

const BEST = /^best_([-\d_]+)(?:@(-?\d+))?\.(\w+)\.solution$/;
const FOUND = /^found_(\d+)_in_([\d-]+)\.(\w+)$/;

export class Board {
  private readonly directory: string;
  /** A task of an earlier cut may still be running, and what it says is not heard. */
  private readonly cut: string;

  constructor({ directory, cut }: Pick<Part, "directory" | "cut">) {
    [this.directory, this.cut] = [join(directory, "board"), cut];
  }

  best(maximising: boolean): Best & { readonly path: string } | undefined {
    return this.solutions().reduce<Best & { path: string } | undefined>(
      (best, next) => !best || isBetter(next.objective, best.objective, maximising) ? next : best,
      undefined,
    );
  }

  /** The text of the best solution. */
  read(maximising: boolean): Uint8Array | undefined {
    // One that has gone has just been beaten.
    for (let best; (best = this.best(maximising));) {
      const text = readIfPresent(best.path);
      if (text) return text;
    }
  }

  /** Adds a solution, and only then removes those that are worse. */
  post({ objective, inModel }: Best, essence: Uint8Array, maximising: boolean): void {
    const others = this.solutions();
    if (others.some((other) => !isBetter(objective, other.objective, maximising))) return;
    const name = `best_${objective.join("_")}${inModel === undefined || objective.length === 1 ? "" : `@${inModel}`}`;
    writeWhole(join(this.directory, `${name}.${this.cut}.solution`), essence);
    for (const { path } of others) remove(path);
  }

  /** How many solutions each finished part has, where only so many are wanted. */
  counts(): Map<string, number> {
    return new Map(this.matching(FOUND).map(([, count, part]) => [part, Number(count)]));
  }

  setCount(part: string, count: number): void {
    for (const [name, , other] of this.matching(FOUND)) if (other === part) remove(join(this.directory, name));
    if (count > 0) writeWhole(join(this.directory, `found_${count}_in_${part}.${this.cut}`), "");
  }

  /** Removes what every cut has written. */
  clear(): void {
    for (const name of this.names()) if (BEST.test(name) || FOUND.test(name)) remove(join(this.directory, name));
  }

  private solutions(): (Best & { path: string })[] {
    return this.matching(BEST).map(([name, aims, packed]) => {
      const objective = aims.split("_").map(BigInt);
      const inModel = packed ? BigInt(packed) : objective.length === 1 ? objective[0] : undefined;
      return { objective, inModel, path: join(this.directory, name) };
    });
  }

  private names(): string[] {
    return existsSync(this.directory) ? listDirectory(this.directory) : [];
  }

  private matching(pattern: RegExp): RegExpExecArray[] {
    return this.names().map((name) => pattern.exec(name)).filter((match) =>
      match?.[3] === this.cut
    ) as RegExpExecArray[];
  }
}

/** Whether the other parts have found all the solutions that are wanted. */
export function isNeedless(part: Part): boolean {
  if (part.enough === undefined) return false;
  const others = [...new Board(part).counts()].filter(([name]) => name !== part.name);
  return others.reduce((sum, [, count]) => sum + count, 0) >= part.enough;
}

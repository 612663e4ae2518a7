/** Seeded choices. */

/** A maker gives undefined where it does not apply, and another is tried. */
export type Option<T> = readonly [weight: number, make: () => T | undefined];

export class Random {
  private state = 0x811c9dc5;

  constructor(...seeds: (string | number)[]) {
    for (const character of seeds.join("/")) this.state = Math.imul(this.state ^ character.charCodeAt(0), 0x01000193);
  }

  /** From 0 up to 1, by mulberry32. */
  private fraction(): number {
    let mixed = this.state = (this.state + 0x6d2b79f5) | 0;
    mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.fraction() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  /** Picks a word from a text of words. */
  word(words: string): string {
    return this.pick(words.split(" "));
  }

  several<T>(low: number, high: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(low, high) }, (_, index) => make(index));
  }

  /** At least one option must apply. */
  choose<T>(options: readonly Option<T>[]): T {
    const left = options.filter(([weight]) => weight > 0);
    while (left.length > 0) {
      let point = this.fraction() * left.reduce((total, [weight]) => total + weight, 0);
      const [[, make]] = left.splice(left.findIndex(([weight]) => (point -= weight) < 0), 1);
      const made = make();
      if (made !== undefined) return made;
    }
    throw new Error("no option applies");
  }
}

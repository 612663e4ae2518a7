/** What the makers of instances share. */

/** Whole numbers from `least` to `most`, the same in every run. */
export function dice(): (least: number, most: number) => number {
  let state = 1;
  return (least, most) => least + (state = state * 48_271 % 2_147_483_647) % (most - least + 1);
}

export function listOf(count: number, item: (i: number) => string | number): string {
  return Array.from({ length: count }, (_, i) => item(i + 1)).join(", ");
}

/** Specialists allocate nothing as they run, so they copy a state into arrays that they already have. */

export function copyInto<T>(target: StaticArray<T>, source: StaticArray<T>): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), <usize> source.length * sizeof<T>());
}

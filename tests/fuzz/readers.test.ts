/** A brief run of the fuzzer; `scripts/fuzz-readers` is the long one. */
import { expect, test } from "bun:test";
import { accepts, mutation, readers } from "./readers.ts";

test.each(readers().map((reader) => [reader.name, reader] as const))("%s: damage is refused in words", (_, reader) => {
  expect(reader.samples.filter((sample) => !accepts(reader, sample)).map((sample) => new TextDecoder().decode(sample)))
    .toEqual([]);
  const verdicts = Array.from({ length: 200 }, (_, seed) => accepts(reader, mutation(reader, seed)));
  expect(verdicts).toContain(false);
});

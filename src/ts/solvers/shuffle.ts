/**
 * Lets a seed vary a FlatZinc solver. Chuffed and Gecode draw random numbers only for a random order of search, which
 * would spoil ours. But the order of the constraints decides which of them fails first, and so all that is learnt.
 */
import { randomSource } from "../pipeline/random.ts";

/** In place. Each constraint has a line, and together they come just before the solve item. */
export function shuffleConstraints(flatZinc: Uint8Array, seed: number): void {
  // FlatZinc is ASCII, so a place in the text is a place in the bytes.
  const text = new TextDecoder().decode(flatZinc);
  const before = new Uint8Array(flatZinc);
  const [start, end] = [text.indexOf("\nconstraint ") + 1, text.lastIndexOf("\nsolve ") + 1];
  const lines: number[] = [];
  for (let at = start; start > 0 && at < end; at = text.indexOf("\n", at) + 1) lines.push(at);
  const random = randomSource(seed);
  for (let at = start; lines.length > 0;) {
    const pick = random(lines.length);
    const line = before.subarray(lines[pick], text.indexOf("\n", lines[pick]) + 1);
    lines[pick] = lines.at(-1)!;
    lines.pop();
    flatZinc.set(line, at);
    at += line.length;
  }
}

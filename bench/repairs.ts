/** How many parts neighbourhood search repairs in a second, on one thread. It runs in this process, on the built core. */
import { Walkthrough } from "../tests/random/lns-trial.ts";

const [WARM_UP_MS, TIMED_MS] = [2000, 5000];

const list = (count: number, at: (i: number) => unknown): string =>
  `[${Array.from({ length: count }, (_, i) => at(i))}]`;

/** Each is a specification and a poor solution. */
const CASES: Record<string, [string, string]> = {
  "roster, 30 by 28": [
    `letting P be domain int(1..30) letting D be domain int(1..28)
     find shift : matrix indexed by [P, D] of int(0..3)
     such that forAll p : P . (sum d : D . toInt(shift[p, d] > 0)) <= 18,
       forAll p : P . forAll d : int(2..28) . shift[p, d] = 0 \\/ shift[p, d] >= shift[p, d - 1],
       forAll p : P . forAll d : int(1..23) . exists e : int(d..d + 5) . shift[p, e] = 0
     minimising (sum d : D . sum s : int(1..3) . 50 * |5 + (d + s) % 3 - sum p : P . toInt(shift[p, d] = s)|)
       + sum p : P . sum d : D . toInt(shift[p, d] = 1 + (p * d) % 3)`,
    `letting shift be ${list(30, () => list(28, () => 0))}`,
  ],
  "assignment, 200 to 10": [
    `letting J be domain int(1..200) letting A be domain int(1..10)
     letting effort be [[5 + (j * j * a + 31 * a * a + 7 * j) % 83 | a : A] | j : J]
     find agent : matrix indexed by [J] of A
     such that forAll a : A . (sum j : J . effort[j, a] * toInt(agent[j] = a)) <= 1150
     minimising sum j : J . [100 - effort[j, a] + (j + 3 * a) % 11 | a : A][agent[j]]`,
    `letting agent be ${list(200, (j) => 1 + j % 10)}`,
  ],
  "schedule, 120 tasks": [
    `letting T be domain int(1..120)
     letting length be [1 + (t * t) % 9 | t : T]
     find start : matrix indexed by [T] of int(0..1200)
     such that forAll r : int(1..3) . cumulative(start, length, [(t * r + t / 7) % 6 | t : T], 12),
       forAll t : int(8..120) . start[t - 7] + length[t - 7] <= start[t]
     minimising sum t : T . (1 + t % 4) * start[t]`,
    `letting start be ${list(120, (t) => 9 * t)}`,
  ],
};

export function timeRepairs(report: (name: string, result: string) => void): void {
  for (const [name, [specification, start]] of Object.entries(CASES)) {
    const walk = new Walkthrough(specification, "", start);
    const [first] = walk.objective();
    const repairsIn = (milliseconds: number): number => {
      const [before, began] = [walk.search.count, performance.now()];
      while (performance.now() - began < milliseconds) walk.search.step();
      return 1000 * (walk.search.count - before) / (performance.now() - began);
    };
    repairsIn(WARM_UP_MS);
    report(name, `${repairsIn(TIMED_MS).toFixed(1)} a second; from ${first} to ${walk.objective()}`);
    walk.close();
  }
}

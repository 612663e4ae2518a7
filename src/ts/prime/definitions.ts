/** The functions of Savile Row that Essence lacks, in terms of those that it has. `list(m)` is `m` indexed from 1. */

const TASKS = "int(1..length(&1))";
const before = (starts: string, lengths: string, i: string, j: string): string =>
  `list(${starts})[${i}] + list(${lengths})[${i}] <= list(${starts})[${j}]`;
const apart = (starts: string, lengths: string): string =>
  `${before(starts, lengths, "_i", "_j")} \\/ ${before(starts, lengths, "_j", "_i")}`;

/** Each is given as many arguments as the highest that it names. */
export const DEFINITIONS: Readonly<Record<string, string>> = {
  alldifferent: "allDiff(&1)",
  count: "sum([_e = &2 | _e in &1])",
  popcount: "sum([&1 / 2 ** _i % 2 | _i : int(0..61)]) + 2 * (&1 < 0)",
  diffn: `and([${apart("&1", "&3")} \\/ ${apart("&2", "&4")} | _i, _j : ${TASKS}, _i < _j])`,
  inverse: "(forAll _i : indexOf(&1) . &2[&1[_i]] = _i) /\\ (forAll _j : indexOf(&2) . &1[&2[_j]] = _j)",
};

/** `&2` is a new variable: the points in the order of the tour, from the first. */
export const CIRCUIT = `allDiff(&1) /\\ allDiff(&2) /\\ forAll _i : ${TASKS} .
  (_i = 1 -> &2[_i] = min([_j | _j : indexOf(&1)])) /\\ &1[&2[_i]] = &2[_i % length(&1) + 1]`;
export const TOUR = "matrix indexed by [int(1..length([_i | _i : indexOf(&1)]))] of indexOf(&1)";

/** One roster and one timetable of exams, each in several phrasings. */
import { expect, test } from "bun:test";
import { audit, reaches } from "./support.ts";

/** Of eight guards, two are wanted on each of two watches each day. Each works a week in all, in runs of two to four. */
function roster(finds: string, on: (guard: string, day: string, watch: string) => string): string {
  const works = (day: string) => `(exists w : Watch . ${on("g", day, "w")})`;
  return `letting Guard be domain int(1..8) letting Day be domain int(1..14) letting Watch be domain int(1..2)
  ${finds}
  such that
    forAll g : Guard . (sum d : Day . toInt(${works("d")})) <= 7,
    forAll g : Guard . forAll d : int(1..13) . !(${on("g", "d", "2")} /\\ ${on("g", "d + 1", "1")}),
    forAll g : Guard . forAll d : int(1..10) . exists e : int(d..d + 4) . !${works("e")},
    forAll g : Guard . forAll d : int(2..13) . ${works("d")} -> ${works("d - 1")} \\/ ${works("d + 1")}
  minimising sum d : Day . sum v : Watch . |2 - sum g : Guard . toInt(${on("g", "d", "v")})|`;
}

const ROSTERS = {
  "a partial function": roster("find r : function (Guard, Day) --> Watch", (g, d, w) => `(r((${g}, ${d})) = ${w})`),
  "a matrix with 0 for rest": roster(
    "find r : matrix indexed by [Day, Guard] of int(0..2)",
    (g, d, w) => `(r[${d}, ${g}] = ${w})`,
  ),
  "bits": roster(
    `find x : matrix indexed by [Watch, Guard, Day] of int(0..1)
    such that forAll g : Guard . forAll d : Day . sum(x[.., g, d]) <= 1`,
    (g, d, w) => `(x[${w}, ${g}, ${d}] = 1)`,
  ),
  "crews of bounded size": roster(
    `find crew : function (total) (Day, Watch) --> set (minSize 1, maxSize 3) of Guard
    such that forAll g : Guard . forAll d : Day . (sum w : Watch . toInt(g in crew((d, w)))) <= 1`,
    (g, d, w) => `(${g} in crew((${d}, ${w})))`,
  ),
};

/** Twenty-four exams fill six sittings of four halls. Exam e would have hall e % 4, and clashes by a rule that allows that. */
function exams(finds: string, sitting: (exam: string) => string, hall: (exam: string) => string): string {
  return `letting Exam be domain int(0..23) letting Sitting be domain int(1..6) letting Hall be domain int(0..3)
  ${finds}
  such that
    allDiff([(${sitting("e")}, ${hall("e")}) | e : Exam]),
    forAll e, f : Exam, e < f /\\ e / 4 != f / 4 /\\ (e * f) % 3 = 1 . ${sitting("e")} != ${sitting("f")}
  minimising sum e : Exam . toInt(${hall("e")} != e % 4) + toInt(${sitting("e")} != 1 + e / 4)`;
}

const TIMETABLES = {
  "two matrices": exams(
    "find s : matrix indexed by [Exam] of Sitting find h : matrix indexed by [Exam] of Hall",
    (e) => `s[${e}]`,
    (e) => `h[${e}]`,
  ),
  "a function to records": exams(
    "find at : function (total) Exam --> record {s : Sitting, h : Hall}",
    (e) => `at(${e})[s]`,
    (e) => `at(${e})[h]`,
  ),
};

test.each(Object.entries({ ...ROSTERS, ...TIMETABLES }))(
  "it reaches a perfect plan written as %s",
  (_, specification) => {
    expect(audit(specification, 200)).toBeUndefined();
    expect(reaches(specification, 0, 300_000)).toBe(true);
  },
);

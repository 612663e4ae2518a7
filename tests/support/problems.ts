/** Small specifications whose answers are plain to see. */

/** Has n solutions. */
export const PICK = "given n : int(0..9)\nwhere n != 7\nfind x : int(0..9)\nsuch that x < n\n";

/** Has three solutions, and several models. */
export const PAIR = "find s : set (maxSize 2) of int(1..3)\nsuch that 1 in s, |s| <= 2\n";

/** With n = 3 it is solved at once. With n = 14 a first solution comes at once, and the proof in no test's lifetime. */
export const CROWD = `given n : int(1..)
find seat : matrix indexed by [int(1..n)] of int(1..n + 2)
such that forAll i, j : int(1..n), i < j . seat[i] != seat[j]
minimising sum(seat)
`;

export const size = (n: number): string => `letting n be ${n}\n`;

/**
 * Removes GLPK, which is under the GPL, from CP-SAT's WebAssembly. It is there by accident: CP-SAT has no `main`, so
 * the linker took one from GLPK's library, after everything else. Its functions, table entries and data are thus the
 * last of their kinds. The table keeps them all alive, so binaryen cannot drop them.
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { GLPK_MARK, refuseGlpk } from "./gpl.ts";
import { type Mentions, mentions, TRAP, WasmFile } from "./wasm.ts";

type Range = readonly [start: number, end: number];

/** The addresses below were read from this file, and have to be found again in any other. */
const SHA_256 = "9274d344887c269a5e60bb714606a17a502ffed20d4a668a91961c67ca926e2b";
/** Where the linker merged the strings of all the libraries. One may be the tail of another. */
const STRINGS: Range = [1_179, 200_580];
/** GLPK's constant tables, and its variables that do not start at zero. */
const TABLES: readonly Range[] = [[480_608, 494_016], [580_784, 581_056]];
/** A number that points further than this from the end of one of GLPK's strings does so by chance. */
const LONGEST_SHARED_TAIL = 9;
/** Strings in Debian's libglpk whose addresses CP-SAT happens to hold too, as sizes or line numbers. */
const NOT_SHARED = [1_465, 1_536, 1_670, 8_203, 12_544, 16_186, 196_648];
const MAIN = "__main_argc_argv";

const isIn = (address: number, [start, end]: Range): boolean => address >= start && address < end;
const isInTables = (address: number): boolean => TABLES.some((range) => isIn(address, range));
const numbersOf = (code: readonly Mentions[]): number[] => code.flatMap((each) => each.constants.concat(each.offsets));

function insist(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(`GLPK cannot be removed from CP-SAT, since ${otherwise}: see build/glpk.ts`);
}

/** Each by its address. */
function stringsOf(image: Uint8Array): Map<number, string> {
  const text = Buffer.from(image.subarray(...STRINGS)).toString("latin1");
  return new Map([...text.matchAll(/[^\0]+/g)].map((match) => [STRINGS[0] + match.index, match[0]]));
}

/** Shows that only `main` leads to a function from `first` on, and that only those use GLPK's tables. */
function checkUnreachable(file: WasmFile, kept: readonly Mentions[], first: number): void {
  const entries = file.entryPoints().filter((index) => index >= first);
  insist(entries.join() === String(file.exportedFunctions().get(MAIN)), "it has an entry point other than main");
  insist(kept.every(({ functions }) => functions.every((index) => index < first)), "other code calls it");
  // The linker gives a function its slot when it first meets code or data that points to it. So if GLPK's slots follow
  // that of the last function before it, in the C++ runtime, then nothing that was linked earlier points to GLPK.
  const slots = [...file.table()];
  const last = slots.reduce((most, [, index]) => index < first ? Math.max(most, index) : most, 0);
  const boundary = slots.findLastIndex(([, index]) => index === last);
  insist(slots.slice(0, boundary).every(([, index]) => index < first), "other code has a pointer to it");
  insist(!numbersOf(kept).some(isInTables), "other code uses its tables");
}

function eraseData(image: Uint8Array<ArrayBuffer>, kept: readonly Mentions[], dropped: readonly Mentions[]): void {
  const [ours, theirs] = [new Set(numbersOf(kept)), new Set(numbersOf(dropped))];
  new Int32Array(image.buffer).forEach((word, i) => (isInTables(4 * i) ? theirs : ours).add(word));
  for (const range of TABLES) image.fill(0, ...range);
  for (const [start, text] of stringsOf(image)) {
    // A string that both point to is shared, such as "out of memory", unless it is plainly GLPK's.
    const isTheirs = GLPK_MARK.test(text) || NOT_SHARED.includes(start) || (theirs.has(start) && !ours.has(start));
    if (!isTheirs) continue;
    const end = start + text.length;
    let tail = Math.max(start, end - LONGEST_SHARED_TAIL);
    while (tail < end && !ours.has(tail)) tail++;
    image.fill(0, start, tail);
  }
}

export function withoutGlpk(program: Uint8Array): Uint8Array<ArrayBuffer> {
  insist(createHash("sha256").update(program).digest("hex") === SHA_256, "the or-tools-wasm package has changed");
  const file = new WasmFile(new Uint8Array(program));
  const [image, bodies] = [file.image(), file.bodies()];
  const [strings, code] = [stringsOf(image), bodies.map(mentions)];
  // Every use of GLPK starts by setting up its environment, so that function was linked first.
  const first = code.findIndex(({ constants }) => constants.some((at) => /^Invalid GLPK/.test(strings.get(at) ?? "")));
  insist(first > 0, "its first function was not found");
  const kept = code.slice(0, first);
  // The start function mentions the edges of every segment.
  checkUnreachable(file, kept.filter(({ placed }) => placed.size === 0), file.importedFunctions() + first);
  eraseData(image, kept, code.slice(first));
  file.setImage(image);
  const result = new Uint8Array(Buffer.concat(file.withBodies(bodies.map((body, i) => i < first ? body : TRAP))));
  refuseGlpk("cp-sat.wasm", result);
  return result;
}

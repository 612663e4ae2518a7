/** Names as UTF-8, and the members of enumerated and unnamed types. */
import { Bytes } from "../base/bytes";
import { KEYWORDS, WORD_EDGES } from "../generated/names";
import { boundValue, nameOf, Term } from "../term/arena";

/** The two words as little-endian numbers. */
export const TRUE_LETTERS: u64 = 0x65_75_72_74;
export const FALSE_LETTERS: u64 = 0x65_73_6c_61_66;

/** @inline */
export function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

/** Of ASCII. @inline */
export function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

/** The length of the character at `at` if it is beyond ASCII and may stand in a word, or else 0. */
function wideWordCharacter(at: usize): usize {
  const length = <usize> clz<u32>(~(<u32> load<u8>(at) << 24));
  let code = <i32> load<u8>(at) & 0x7f >> <i32> length;
  for (let i: usize = 1; i < length; i++) code = code << 6 | load<u8>(at + i) & 0x3f;
  let passed = 0;
  while (passed < WORD_EDGES.length && WORD_EDGES[passed] <= code) passed++;
  return passed & 1 ? length : 0;
}

/** Where the word that starts at `start` ends; `start` itself if none does. */
export function endOfWord(start: usize, end: usize): usize {
  let at = start;
  while (at < end) {
    const byte = <u32> load<u8>(at);
    let length = usize(isLetter(byte) || byte == 0x5f || at > start && (isDigit(byte) || byte == 0x27));
    if (byte > 0x7f) length = wideWordCharacter(at);
    if (!length) break;
    at += length;
  }
  return at;
}

/** Whether the bytes spell the ASCII word. */
export function spells(start: usize, length: usize, word: string): bool {
  if (length != <usize> word.length) return false;
  for (let i = 0; i < word.length; i++) if (load<u8>(start + i) != word.charCodeAt(i)) return false;
  return true;
}

export function isKeyword(start: usize, length: usize): bool {
  if (isDigit(load<u8>(start + length - 1))) return false;
  for (let i = 0; i < KEYWORDS.length; i++) if (spells(start, length, unchecked(KEYWORDS[i]))) return true;
  return false;
}

/** The members of one type, numbered from 1. */
export class Members {
  /** Whether any name is a member only when it stands in quotes. */
  hasKeyword: bool = false;
  private letters: Bytes = new Bytes();
  /** Where each name ends in `letters`, after a leading 0. */
  private ends: usize[] = [0];
  /** An open hash table of members. */
  private slots: StaticArray<i32> = new StaticArray<i32>(16);

  get count(): i32 {
    return this.ends.length - 1;
  }

  /** False if the name is taken. */
  add(start: usize, length: usize): bool {
    const slot = this.slotFor(start, length);
    if (this.slots[slot]) return false;
    if (length && isKeyword(start, length)) this.hasKeyword = true;
    this.letters.copy(start, length);
    this.ends.push(this.letters.length);
    this.slots[slot] = this.count;
    if (this.count * 2 <= this.slots.length) return true;
    this.slots = new StaticArray<i32>(this.slots.length * 4);
    for (let member = 1; member <= this.count; member++) {
      this.slots[this.slotFor(this.startOf(member), this.lengthOf(member))] = member;
    }
    return true;
  }

  /** 0 if there is no such member. */
  numberOf(start: usize, length: usize): i32 {
    return unchecked(this.slots[this.slotFor(start, length)]);
  }

  startOf(member: i32): usize {
    return this.letters.start + this.ends[member - 1];
  }

  lengthOf(member: i32): usize {
    return this.ends[member] - this.ends[member - 1];
  }

  private slotFor(start: usize, length: usize): i32 {
    let hash: u32 = 0x811c9dc5;
    for (let i: usize = 0; i < length; i++) hash = (hash ^ load<u8>(start + i)) * 0x01000193;
    const mask = this.slots.length - 1;
    let slot = <i32> (hash ^ hash >> 15) & mask;
    for (let member: i32; (member = unchecked(this.slots[slot])); slot = (slot + 1) & mask) {
      const from = unchecked(this.ends[member - 1]);
      if (unchecked(this.ends[member]) - from != length) continue;
      // Names are short, and this is quicker than `memory.compare`.
      let same: usize = 0;
      while (same < length && load<u8>(this.letters.start + from + same) == load<u8>(start + same)) same++;
      if (same == length) break;
    }
    return slot;
  }
}

/** By the variable of the type's declaration. Unnamed types are not here. It lives as long as the parameters. */
let enumerations: Map<Term, Members> | null = null;

export function forgetEnumerations(): void {
  enumerations = new Map<Term, Members>();
}

export function declareEnumeration(declaration: Term, members: Members): void {
  enumerations!.set(declaration, members);
}

/** Null for an unnamed type, and for a given one that has not been read. */
export function membersOf(declaration: Term): Members | null {
  return enumerations!.has(declaration) ? enumerations!.get(declaration) : null;
}

/** The number of a member of any such type, or 0. The members of an unnamed `T` are `T_1`, `T_2` and so on. */
export function memberNumber(declaration: Term, start: usize, length: usize): i64 {
  const members = membersOf(declaration);
  if (members !== null) return members.numberOf(start, length);
  const name = String.UTF8.decodeUnsafe(start, length);
  const number = I64.parseInt(name.substring(name.lastIndexOf("_") + 1), 10);
  return number > 0 && number <= boundValue(declaration) && name == `${nameOf(declaration)}_${number}` ? number : 0;
}

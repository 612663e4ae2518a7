/** Reads as much of a WebAssembly module as it takes to tell which functions and data each function can reach. */

const [IMPORT, EXPORT, START, ELEMENT, CODE, DATA] = [2, 7, 8, 9, 10, 11];
const [CALL, RETURN_CALL, I32_CONST, REF_FUNC] = [0x10, 0x12, 0x41, 0xd2];
const [BULK, VECTOR, ATOMIC] = [0xfc, 0xfd, 0xfe];
/** After the prefix `BULK`. */
const MEMORY_INIT = 8;
const [FUNCTION, MEMORY] = [0, 2];
const PASSIVE = 1;

/** No locals, `unreachable`, `end`. */
export const TRAP = Uint8Array.of(0, 0, 0x0b);

class Cursor {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.at++];
  }

  /** Exact only if it is unsigned and of 32 bits, but passes over any. */
  number(): number {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 128) value += ((byte = this.byte()) & 0x7f) * scale;
    return value;
  }

  sized(): Uint8Array {
    const size = this.number();
    return this.bytes.subarray(this.at, this.at += size);
  }

  list<T>(item: (index: number) => T): T[] {
    return Array.from({ length: this.number() }, (_, index) => item(index));
  }

  /** Where an active segment of the first table or memory starts: its flags, `i32.const`, the offset, and `end`. */
  offset(): number {
    if (this.byte() !== 0 || this.byte() !== I32_CONST) throw new Error("a segment is not at a constant offset");
    return [this.number(), this.byte()][0];
  }
}

/** How many numbers follow each opcode, other than those that `mentions` passes over itself. */
function immediates(opcode: number): number {
  if (opcode === 0x11 || opcode === 0x13) return 2;
  if ([0x02, 0x03, 0x04, 0x06, 0x07, 0x08, 0x09, 0x0c, 0x0d, 0x18, 0x3f, 0x40, 0x42, 0xd0].includes(opcode)) return 1;
  if (opcode >= 0x20 && opcode <= 0x26) return 1;
  if ([0x00, 0x01, 0x05, 0x0b, 0x0f, 0x19, 0x1a, 0x1b, 0xd1].includes(opcode)) return 0;
  return opcode >= 0x45 && opcode <= 0xc4 ? 0 : -1;
}

const IMMEDIATES = Int8Array.from({ length: 256 }, (_, opcode) => immediates(opcode));
/** Likewise after the prefix of the saturating and bulk instructions. */
const BULK_IMMEDIATES = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1, 2, 1, 2, 1, 1, 1];
const ATOMIC_FENCE = 3;

const vectorAccessesMemory = (opcode: number): boolean => opcode <= 11 || (opcode >= 84 && opcode <= 93);

/** The bytes of a constant, a shuffle or a lane. */
function vectorBytes(opcode: number): number {
  if (opcode === 12 || opcode === 13) return 16;
  return (opcode >= 21 && opcode <= 34) || (opcode >= 84 && opcode <= 91) ? 1 : 0;
}

export interface Mentions {
  readonly functions: number[];
  /** Its constants of 32 bits that are not negative. Any may be an address, or a pointer to a function. */
  readonly constants: number[];
  /** What its loads and stores add to an address. */
  readonly offsets: number[];
  /** Where it copies each passive segment of data. */
  readonly placed: Map<number, number>;
}

export function mentions(body: Uint8Array): Mentions {
  const code = new Cursor(body);
  code.list(() => [code.number(), code.byte()]);
  const found: Mentions = { functions: [], constants: [], offsets: [], placed: new Map() };
  const access = (): void => void found.offsets.push([code.number(), code.number()][1]);
  while (!code.isDone) {
    const opcode = code.byte();
    let numbers = 0;
    if (opcode === CALL || opcode === RETURN_CALL || opcode === REF_FUNC) found.functions.push(code.number());
    else if (opcode === I32_CONST) {
      const constant = code.number();
      if (body[code.at - 1] < 0x40) found.constants.push(constant);
    } else if (opcode >= 0x28 && opcode <= 0x3e) access();
    else if (opcode === 0x0e) numbers = code.number() + 1;
    else if (opcode === 0x43 || opcode === 0x44) code.at += opcode === 0x43 ? 4 : 8;
    else if (opcode === BULK) {
      const inner = code.number();
      numbers = BULK_IMMEDIATES[inner] ?? -1;
      // The linker gives it three constants: the address, a start within the segment, and a length.
      if (inner === MEMORY_INIT) {
        found.placed.set(code.number(), found.constants.at(-3)!);
        numbers--;
      }
    } else if (opcode === VECTOR) {
      const inner = code.number();
      if (vectorAccessesMemory(inner)) access();
      code.at += vectorBytes(inner);
    } else if (opcode === ATOMIC) {
      if (code.number() === ATOMIC_FENCE) numbers = 1;
      else access();
    } else numbers = IMMEDIATES[opcode];
    if (numbers < 0) throw new Error(`the instruction ${opcode.toString(16)} is not known`);
    while (numbers-- > 0) code.number();
  }
  return found;
}

/** The functions that a body names, and those that its constants could point to. */
export function callees(body: Uint8Array, table: ReadonlyMap<number, number>): number[] {
  const { functions, constants } = mentions(body);
  return [...functions, ...constants.filter((constant) => table.has(constant)).map((pointer) => table.get(pointer)!)];
}

function sized(content: Uint8Array[], length = content.reduce((sum, piece) => sum + piece.length, 0)): Uint8Array[] {
  const prefix: number[] = [];
  for (; length >= 0x80; length >>>= 7) prefix.push(length & 0x7f | 0x80);
  return [Uint8Array.of(...prefix, length), ...content];
}

export class WasmFile {
  private readonly header: Uint8Array;
  private readonly sections: (readonly [number, Uint8Array])[] = [];

  constructor(bytes: Uint8Array) {
    this.header = bytes.subarray(0, 8);
    for (const file = new Cursor(bytes.subarray(8)); !file.isDone;) this.sections.push([file.byte(), file.sized()]);
  }

  /** These take the first indices. */
  importedFunctions(): number {
    const section = this.section(IMPORT);
    return section.list(() => {
      const kind = [section.sized(), section.sized(), section.byte()][2];
      if (kind !== FUNCTION && kind !== MEMORY) throw new Error("an import is neither a function nor a memory");
      // A memory has flags, its least size and, if the flags say so, its greatest.
      if (kind === MEMORY && section.byte() & 1) section.number();
      section.number();
      return kind;
    }).filter((kind) => kind === FUNCTION).length;
  }

  /** The functions that are exported, or run at the start. */
  entryPoints(): number[] {
    return [...this.exportedFunctions().values(), ...this.start()];
  }

  exportedFunctions(): Map<string, number> {
    const section = this.section(EXPORT);
    const exported = section.list(() => ({ name: section.sized(), kind: section.byte(), index: section.number() }));
    return new Map(
      exported.filter(({ kind }) => kind === FUNCTION).map((
        { name, index },
      ) => [new TextDecoder().decode(name), index]),
    );
  }

  /** The function that each function pointer stands for. */
  table(): Map<number, number> {
    const section = this.section(ELEMENT);
    return new Map(
      section.list(() => {
        const first = section.offset();
        return section.list(() => section.number()).map((index, i) => [first + i, index] as const);
      }).flat(),
    );
  }

  /** Memory as it is before any export runs. */
  image(): Uint8Array<ArrayBuffer> {
    const segments = this.segments();
    const image = new Uint8Array(segments.reduce((end, { at, bytes }) => Math.max(end, at + bytes.length), 0) + 7 & ~3);
    for (const { at, bytes } of segments) image.set(bytes, at);
    return image;
  }

  /** Changes, in the bytes that it was given, whatever of the image the segments hold. */
  setImage(image: Uint8Array): void {
    for (const { at, bytes } of this.segments()) bytes.set(image.subarray(at, at + bytes.length));
  }

  bodies(): Uint8Array[] {
    const section = this.section(CODE);
    return section.list(() => section.sized());
  }

  /** The pieces of the file, with other code. */
  withBodies(bodies: readonly Uint8Array[]): Uint8Array[] {
    const code = sized(bodies.flatMap((body) => sized([body])), bodies.length);
    const sections = this.sections.map((
      [id, content],
    ) => [Uint8Array.of(id), ...sized(id === CODE ? code : [content])]);
    return [this.header, ...sections.flat()];
  }

  private start(): number[] {
    const section = this.section(START);
    return section.isDone ? [] : [section.number()];
  }

  /** Those of a shared memory are passive, and the start function copies them into place. */
  private segments(): { at: number; bytes: Uint8Array }[] {
    const [section, [start]] = [this.section(DATA), this.start()];
    const placed = start === undefined ? undefined : mentions(this.bodies()[start - this.importedFunctions()]).placed;
    return section.list((index) => {
      const isPassive = section.bytes[section.at] === PASSIVE;
      if (isPassive) section.byte();
      const at = isPassive ? placed?.get(index) : section.offset();
      if (at === undefined) throw new Error("a passive segment is not placed at the start");
      return { at, bytes: section.sized() };
    });
  }

  private section(wanted: number): Cursor {
    return new Cursor(this.sections.find(([id]) => id === wanted)?.[1] ?? new Uint8Array());
  }
}

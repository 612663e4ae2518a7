/**
 * Takes files out of a zip archive (PKWARE's APPNOTE, section 4.3). fflate could, but only with its own inflater, which
 * would be a quarter of the time that a workbook takes. So it serves only where the runtime has no zlib.
 */
import { inflateSync } from "fflate/browser";

export interface Packed {
  readonly name: string;
  /** As the archive declares it. Nothing is unpacked beyond it. */
  readonly size: number;
  unpack(): Uint8Array;
}

/** A record that lies outside the archive throws a RangeError, and bad data whatever the inflater throws. */
export class BadArchive extends Error {}

const SIGNATURES = { end: 0x06054b50, end64Locator: 0x07064b50, entry: 0x02014b50 };
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
/** Stands for a number that is in the Zip64 field. */
const ELSEWHERE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");

function inflate(data: Uint8Array, size: number): Uint8Array {
  if (!zlib) return inflateSync(data, { out: new Uint8Array(size) });
  return zlib.inflateRawSync(data, {
    maxOutputLength: Math.max(1, size),
    chunkSize: size + zlib.constants.Z_MIN_CHUNK,
  });
}

export function entriesOf(bytes: Uint8Array): Packed[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));
  let end = bytes.length - END_BYTES;
  while (u32(end) !== SIGNATURES.end) if (bytes.length - --end > END_BYTES + LONGEST_COMMENT) throw new BadArchive();
  const isZip64 = end >= 20 && u32(end - 20) === SIGNATURES.end64Locator;
  const entries: Packed[] = [];
  for (let at = isZip64 ? u64(u64(end - 12) + 48) : u32(end + 16); u32(at) === SIGNATURES.entry;) {
    const [method, checksum, extras] = [u16(at + 10), u32(at + 16), at + 46 + u16(at + 28)];
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras));
    let wide = extras;
    while (wide < extras + u16(at + 30) && u16(wide) !== 1) wide += 4 + u16(wide + 2);
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      u32(at + field) === ELSEWHERE ? u64((wide += 8) - 4) : u32(at + field)
    );
    const unpack = (): Uint8Array => {
      const start = header + 30 + u16(header + 26) + u16(header + 28);
      const data = bytes.subarray(start, start + packedSize);
      const content = method === STORED ? data : method === DEFLATED ? inflate(data, size) : undefined;
      if (content?.length !== size || (zlib?.crc32?.(content) ?? checksum) !== checksum) throw new BadArchive();
      return content;
    };
    entries.push({ name, size, unpack });
    at = extras + u16(at + 30) + u16(at + 32);
  }
  return entries;
}

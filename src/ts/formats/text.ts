/** Decodes a file however it was saved: UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, any line ending. */
import { Buffer } from "node:buffer";
import { userError } from "../errors.ts";
import type { InputFile, Source } from "../syntax/source.ts";

/** JavaScript engines hold no string much longer than this. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

export function decodeText({ name, bytes }: InputFile): Source {
  if (bytes.length > MAX_TEXT_BYTES) throw userError(`${name} is larger than 500 MB, the limit for a text file`);
  const text = decode(bytes);
  return { name, text: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text };
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return decodeUtf16(bytes, false);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decodeUtf16(bytes, true);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

function decodeUtf16(bytes: Uint8Array, bigEndian: boolean): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (bigEndian ? units.swap16() : units).toString("utf16le").replace(/^\ufeff/, "");
}

/** A Latin-1 comment pasted into a UTF-8 file must not change its names, so each run of bytes is decided alone. */
function decodeMixed(bytes: Uint8Array): string {
  const latin1 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return latin1.replace(/[\x80-\xff]+/g, (run) => {
    const utf8 = Buffer.from(run, "latin1").toString("utf8");
    return utf8.includes("\ufffd") ? run : utf8;
  }).replace(/^\ufeff/, "");
}

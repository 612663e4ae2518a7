/** In place of `node:buffer`: the bundler's own version, and what that lacks. */
import { Buffer } from "node:buffer";

export { Buffer };

type Method = (this: Buffer, first: unknown, ...rest: unknown[]) => unknown;

function asBuffer(value: unknown): unknown {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
}

// Node takes any Uint8Array where these take a Buffer. The bundler's version refuses one.
const methods = Buffer.prototype as unknown as Record<string, Method>;
for (const name of ["compare", "copy", "equals", "fill", "includes", "indexOf", "lastIndexOf"]) {
  const strict = methods[name];
  methods[name] = function (first, ...rest) {
    return strict.call(this, asBuffer(first), ...rest);
  };
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

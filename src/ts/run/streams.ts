/** The standard streams, by descriptor: `process.stdout` takes longer to set up than most commands take to run. */
import { Buffer } from "node:buffer";
import { fstatSync, readSync, writeSync } from "node:fs";
import process from "node:process";
import { userError } from "../errors.ts";
import { ClosedPipe, errorCode } from "../system-errors.ts";

export { ClosedPipe, errorCode };

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Another process may have left a shared descriptor non-blocking. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function writeAll(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length;) done += patiently(() => writeSync(descriptor, bytes, done));
}

let isOutputReserved = false;

/** From now on, whatever is meant for people goes to standard error. */
export function reserveStandardOutput(): void {
  isOutputReserved = true;
}

export function print(content: string | Uint8Array, stream = STDOUT): void {
  printTo(isOutputReserved ? STDERR : stream, content);
}

export function printTo(stream: number, content: string | Uint8Array): void {
  try {
    writeAll(stream, content);
  } catch (error) {
    if (errorCode(error) === "EPIPE" || stream === STDERR) throw new ClosedPipe();
    throw userError(`cannot write to standard output: ${(error as Error).message}`);
  }
}

/** One line of standard input, or undefined at its end. Reads no further, so that the rest stays for others. */
export function readLine(): string | undefined {
  const bytes: number[] = [];
  const byte = new Uint8Array(1);
  while (patiently(() => readSync(STDIN, byte, 0, 1, null)) === 1) {
    if (byte[0] === 10) return Buffer.from(bytes).toString();
    bytes.push(byte[0]);
  }
  return bytes.length > 0 ? Buffer.from(bytes).toString() : undefined;
}

export function readStandardInput(): Buffer {
  const blocks: Buffer[] = [];
  const block = Buffer.allocUnsafe(1 << 16);
  for (let size; (size = patiently(() => readSync(STDIN, block, 0, block.length, null))) > 0;) {
    blocks.push(Buffer.from(block.subarray(0, size)));
  }
  return Buffer.concat(blocks);
}

/** The stream, if it is a terminal that understands escape codes. */
export function terminal(stream: number): NodeJS.WriteStream | undefined {
  if (!fstatSync(stream).isCharacterDevice() || process.env.TERM === "dumb") return undefined;
  const candidate = stream === STDOUT ? process.stdout : process.stderr;
  return candidate.isTTY ? candidate : undefined;
}

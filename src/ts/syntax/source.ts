/** Source text and places in it. */
import type { Diagnostic } from "../errors.ts";

/** A file's decoded text, with the name that messages call it by. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A file as it was stored. Large parameter files stay bytes all the way into the core. */
export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Of a file that was made from the user's own: turns a message about it into one about those. */
  readonly retrace?: (diagnostic: Diagnostic) => Diagnostic;
}

/** A file that is still on its disk. Asking for its `bytes` reads it. */
export interface UnreadFile extends InputFile {
  readonly size: number;
  /** Gives how many bytes there were. */
  readInto(target: Uint8Array): number;
}

/** Offsets into `source.text`; the end is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

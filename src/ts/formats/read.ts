/** Reads an Essence file as text. */
import type { InputFile, Source } from "../syntax/source.ts";
import { decodeText } from "./text.ts";

export function readSource(file: InputFile): Source {
  return decodeText(file);
}

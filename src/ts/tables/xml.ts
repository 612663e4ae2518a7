/** The XML inside a workbook: going through it, and its two ways to escape text. */
// @ts-types="./saxen.d.ts"
import { Parser } from "saxen";

export type Attributes = () => Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. The values of attributes are still escaped. */
export interface Visitor {
  open(name: string, attributes: Attributes): void;
  /** `text` is what stands since the last tag that opened. */
  close?(name: string, text: string): void;
}

export class MalformedXml extends Error {}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

/** A document's own entities are never expanded. */
export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (_, code: string, name: string) => {
    return name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code}`), LAST_CODE_POINT));
  });
}

/** Workbooks write a character that XML cannot hold as `_x000D_`. */
export function unescapeCell(text: string): string {
  return text.includes("_x")
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(+`0x${code}`))
    : text;
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&${Object.keys(ENTITIES).find((name) => ENTITIES[name] === char)};`)
    .replace(
      /_(?=x[\da-fA-F]{4}_)|[^\n\t -\ufffd]/g,
      (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
    );
}

export function visitXml(xml: string, { open, close }: Visitor): void {
  const parser = new Parser();
  const local = (name: string): string => name.length > 2 ? name.slice(name.indexOf(":") + 1) : name;
  let text = "";
  parser.on("openTag", (name, attributes) => {
    text = "";
    open(local(name), attributes);
  });
  parser.on("text", (piece) => text += unescapeXml(piece));
  parser.on("cdata", (piece) => text += piece);
  if (close) parser.on("closeTag", (name) => close(local(name), text));
  parser.on("error", (error) => {
    throw new MalformedXml(error.message);
  });
  parser.parse(xml);
}

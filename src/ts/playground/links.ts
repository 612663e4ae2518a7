/** Links that carry the work itself, in their fragment. */
import { MOST_BYTES, type Work, workIn } from "./work.ts";

/** The version of the format, which is raw DEFLATE of the work as JSON, in URL-safe Base64. */
const LINK_PREFIX = "#v1=";
/** Firefox takes no address over 1 MiB, and Chromium none over 2. */
const LONGEST_FRAGMENT = 1_000_000;

export function isLink(fragment: string): boolean {
  return /^#v\d+=/.test(fragment);
}

/** Nothing if the link could not be opened again. */
export async function fragmentOf(work: Work): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MOST_BYTES) return undefined;
  const packed = json.stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > LONGEST_FRAGMENT) return undefined;
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Nothing if the link is damaged, too large or of a later version. */
export async function workOfFragment(fragment: string): Promise<Work | undefined> {
  if (!fragment.startsWith(LINK_PREFIX)) return undefined;
  try {
    const base64 = fragment.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    const reader = packed.stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
    const pieces: BlobPart[] = [];
    for (let size = 0, next; !(next = await reader.read()).done; pieces.push(next.value)) {
      if ((size += next.value.length) > MOST_BYTES) return undefined;
    }
    return workIn(JSON.parse(await new Blob(pieces).text()));
  } catch {
    return undefined;
  }
}

/** Tells the formats apart by their content, whatever a file is called. */

/** No text in any encoding that we read starts with these bytes. */
export const BINARY_MARK: readonly number[] = [0x89, 0x43, 0x4e, 0x4a, 0x0d, 0x0a, 0x1a];
/** Holds the version of a tree in JSON. A space keeps it apart from the names of givens. */
export const TREE_KEY = "conjure tree";

export function isBinary(bytes: Uint8Array): boolean {
  return BINARY_MARK.every((byte, i) => bytes[i] === byte);
}

/** No statement of Essence starts with a brace. */
export function isJson(text: string): boolean {
  return /^\s*\{/.test(text);
}

export function isTreeJson(text: string): boolean {
  return isJson(text) && text.includes(`"${TREE_KEY}"`);
}

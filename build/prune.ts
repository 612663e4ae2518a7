/**
 * Empties the functions of a C++ program that only unwanted classes can reach. A byte of WebAssembly costs about six in
 * the executable, where it is machine code too.
 */
import { Buffer } from "node:buffer";
import { callees, TRAP, WasmFile } from "./wasm.ts";

/** Longer than the start of any name that matters. */
const NAME_BYTES = 200;

/**
 * The function pointers that memory holds, other than in the virtual tables of these classes. Such a table is an offset, which
 * is small and not positive, the address of a type, whose second word is the address of its name, and then the pointers.
 */
function wantedPointers(image: Uint8Array<ArrayBuffer>, isPointer: (word: number) => boolean, classes: RegExp) {
  const [words, text] = [new Int32Array(image.buffer), Buffer.from(image.buffer)];
  const isAddress = (word: number): boolean => word > 0 && word < image.length - 8;
  const isUnwantedType = (type: number): boolean => {
    const name = isAddress(type) && type % 4 === 0 ? words[type / 4 + 1] : 0;
    return isAddress(name) && classes.test(text.toString("latin1", name, name + NAME_BYTES).split("\0", 1)[0]);
  };
  const wanted = new Set<number>();
  for (let at = 1, isInside = false; at < words.length; at++) {
    if (!isPointer(words[at])) isInside = words[at - 1] <= 0 && words[at - 1] > -4096 && isUnwantedType(words[at]);
    else if (!isInside) wanted.add(words[at]);
  }
  return wanted;
}

/** `classes` matches mangled names. Whatever the program does with an object of one of them will trap. */
export function withoutClasses(program: Uint8Array, classes: RegExp): Uint8Array {
  const file = new WasmFile(program);
  const [table, bodies, imported] = [file.table(), file.bodies(), file.importedFunctions()];
  const pointers = wantedPointers(file.image(), (word) => table.has(word), classes);
  const reached = new Set(file.entryPoints());
  for (const pointer of pointers) reached.add(table.get(pointer)!);
  // A set goes on to what is added while it is walked.
  for (const index of reached) {
    if (index >= imported) { for (const callee of callees(bodies[index - imported], table)) reached.add(callee); }
  }
  return Buffer.concat(file.withBodies(bodies.map((body, i) => reached.has(imported + i) ? body : TRAP)));
}

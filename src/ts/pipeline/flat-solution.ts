/** Fills the flattener's template of a solution with the values that a solver printed. */
import { userError } from "../errors.ts";

/** How a slot is shown, as in `as-core/flatten/flatzinc/solution.ts`. */
const NEGATED = 1;
const AS_BOOLEAN = 2;
const FROM_BOOLEANS = 4;

const INTEGERS = /\bints\s*=[^[]*\[([^\]]*)\]/;
const BOOLEANS = /\bbools\s*=[^[]*\[([^\]]*)\]/;

/** `slots` alternates a position in the template with how the value there is shown. */
export function solutionReader(template: Uint8Array, slots: number[]): (block: Uint8Array | string) => Uint8Array {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const shown = slots.filter((_, i) => i % 2 === 1);
  const cuts = [0, ...slots.filter((_, i) => i % 2 === 0), template.length];
  const pieces = cuts.slice(1).map((end, i) => decoder.decode(template.subarray(cuts[i], end)));
  const booleanCount = shown.filter((how) => how & FROM_BOOLEANS).length;

  return (block) => {
    const printed = typeof block === "string" ? block : decoder.decode(block);
    const integers = INTEGERS.exec(printed)?.[1].match(/-?\d+/g) ?? [];
    const booleans = BOOLEANS.exec(printed)?.[1].match(/true|false/g) ?? [];
    if (booleans.length !== booleanCount || integers.length !== shown.length - booleanCount) {
      throw userError(`the solver printed a solution that does not fit the model: ${printed.slice(0, 200)}`);
    }
    let text = pieces[0];
    for (let slot = 0, integer = 0, boolean = 0; slot < shown.length; slot++) {
      const how = shown[slot];
      if (how & FROM_BOOLEANS) {
        const value = (booleans[boolean++] === "true") !== Boolean(how & NEGATED);
        text += how & AS_BOOLEAN ? value : Number(value);
      } else text += integers[integer++];
      text += pieces[slot + 1];
    }
    return encoder.encode(text);
  };
}

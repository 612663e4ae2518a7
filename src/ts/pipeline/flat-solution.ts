/** Fills the flattener's template of a solution with the values that a solver printed. */
import type { Reader } from "../core/wire.ts";
import { userError } from "../errors.ts";
import { type Integer, type Reported, TourReader } from "./flat-walk.ts";

/** How a slot is shown, as in `as-core/flatten/template.ts`. */
const NEGATED = 1;
const AS_BOOLEAN = 2;
const FROM_BOOLEANS = 4;
const FROM_WALK = 8;

const INTEGERS = /\bints\s*=[^[]*\[([^\]]*)\]/;
const BOOLEANS = /\bbools\s*=[^[]*\[([^\]]*)\]/;

export interface Template {
  /** The text of an `.eprime-solution`, from the values that the solver reports. */
  write(integers: readonly Integer[], booleans: readonly boolean[]): Uint8Array;
  /** The values that the solver would report for an `.eprime-solution`. Those that it does not give are undefined. */
  read(solution: Uint8Array | string): Reported;
}

/** The values in what a FlatZinc solver prints for one solution. */
export function readPrinted(block: Uint8Array | string): [integers: string[], booleans: boolean[]] {
  const printed = typeof block === "string" ? block : new TextDecoder().decode(block);
  const booleans = BOOLEANS.exec(printed)?.[1].match(/true|false/g) ?? [];
  return [INTEGERS.exec(printed)?.[1].match(/-?\d+/g) ?? [], booleans.map((word) => word === "true")];
}

const LETTING = /\bletting\s+("(?:[^"\\]|\\.)*"|\S+)\s+be\b([^]*?)(?=\bletting\s|$(?![^]))/g;

/** The scalars in each letting, without its index domains. */
function cellsByName(text: string): Map<string, string[]> {
  return new Map([...text.matchAll(LETTING)].map(([, name, value]) => [
    name,
    value.replace(/\bint\s*\([^)]*\)|\$.*/g, "").match(/-?\d+|true|false|\?/g) ?? [],
  ]));
}

function valueOf(cell: string | undefined): bigint | undefined {
  return cell === undefined ? cell : BigInt(cell === "true" || cell !== "false" && cell);
}

export function readTemplate(reply: Reader): Template {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const template = reply.bytes();
  // A position in the template alternates with how the value there is shown.
  const slots = reply.list(() => reply.int());
  const shown = slots.filter((_, i) => i % 2 === 1);
  const cuts = [0, ...slots.filter((_, i) => i % 2 === 0), template.length];
  const pieces = cuts.slice(1).map((end, i) => decoder.decode(template.subarray(cuts[i], end)));
  const walks = reply.list(() => new TourReader(reply));
  const counts = [0, FROM_BOOLEANS].map((kind) =>
    shown.filter((how) => (how & (FROM_BOOLEANS | FROM_WALK)) === kind).length
  );
  const integerCount = walks.reduce((count, walk) => count + walk.integerCount, counts[0]);
  const booleanCount = walks.reduce((count, walk) => count + walk.booleanCount, counts[1]);
  let layout: Map<string, string[]> | undefined;

  return {
    write(integers, booleans) {
      if (booleans.length !== booleanCount || integers.length !== integerCount) {
        const values = [...integers, ...booleans].join(", ");
        throw userError(`the solver printed a solution that does not fit the model: ${values.slice(0, 200)}`);
      }
      const walked = new Map(walks.flatMap((walk) => walk.fill(integers, booleans)));
      let text = pieces[0];
      for (let slot = 0, integer = 0, boolean = 0; slot < shown.length; slot++) {
        const how = shown[slot];
        if (how & FROM_BOOLEANS) {
          const value = booleans[boolean++] !== Boolean(how & NEGATED);
          text += how & AS_BOOLEAN ? value : Number(value);
        } else text += how & FROM_WALK ? walked.get(slot) : integers[integer++];
        text += pieces[slot + 1];
      }
      return encoder.encode(text);
    },

    read(solution) {
      const given = cellsByName(typeof solution === "string" ? solution : decoder.decode(solution));
      const values: (bigint | undefined)[] = [];
      for (const [name, cells] of layout ??= cellsByName(pieces.join("?"))) {
        const known = given.get(name)?.length === cells.length ? given.get(name)! : [];
        cells.forEach((cell, i) => cell === "?" && values.push(valueOf(known[i])));
      }
      const reported: Reported = { integers: [], booleans: [] };
      shown.forEach((how, slot) => {
        const value = values[slot];
        if (how & FROM_BOOLEANS) {
          reported.booleans.push(value === undefined ? value : Boolean(value) !== Boolean(how & NEGATED));
        } else if (!(how & FROM_WALK)) reported.integers.push(value);
      });
      for (const walk of walks) walk.report(values, reported);
      return reported;
    },
  };
}

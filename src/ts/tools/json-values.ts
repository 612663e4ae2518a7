/**
 * Reads JSON values where there is no specification to direct the reading. An array may be a set, a tuple or a
 * list, so the values of another file serve as examples; failing those, the plainest reading is taken.
 */
import { userError } from "../errors.ts";
import type { Domain, Expression, Statement, Tree } from "../syntax/ast.ts";
import { printName } from "../syntax/names.ts";
import { printDomain } from "../syntax/printer.ts";
import type { Source } from "../syntax/source.ts";
import { atomise } from "../check/references.ts";

/** Marks a string that stands for a number, which `JSON.parse` would round. */
const NUMBER = "\0";
const INTEGER = /^-?\d+$/;

function parseExactly({ name, text }: Source): object {
  const exact = text.replace(
    /"(?:[^"\\\n]|\\.)*"?|-?\d[\d.eE+-]*|,\s*(?=[\]}])/g,
    (token) => token[0] === '"' ? token : token[0] === "," ? "" : `"\\u0000${token}"`,
  );
  try {
    return JSON.parse(exact);
  } catch {
    throw userError(`${name} is not valid JSON`);
  }
}

/** The file as Essence text. `onGuess` is told of each letting in which an array of pairs is taken for a function. */
export function lettingsOfJson(
  source: Source,
  examples: Tree = { statements: [] },
  onGuess: (name: string) => void = () => {},
): Source {
  let letting = "";
  const known = new Map<string, Statement>();
  for (const statement of atomise(examples.statements)) {
    if ("names" in statement) known.set(statement.names[0].name, statement);
  }
  const lines = Object.entries(parseExactly(source)).map(([name, json]) => {
    const example = known.get(letting = name);
    const value = example?.kind === "lettingEnum" && Array.isArray(json)
      ? `new type enum {${json.map((member) => essence(member, [])).join(", ")}}`
      : essence(json, example?.kind === "letting" ? [example.value] : []);
    return `letting ${printName(name)} be ${value}\n`;
  });
  return { name: source.name, text: `language Essence 1.3\n\n${lines.join("")}` };

  function essence(json: unknown, given: readonly Expression[]): string {
    const examples = given.map((example) => example.kind === "typed" ? example.value : example);
    if (typeof json === "boolean") return `${json}`;
    if (typeof json === "string" && json[0] !== NUMBER) return printName(json);
    if (typeof json === "string" && /^.-?\d+(\.0*)?$/.test(json)) return json.slice(1).split(".")[0];
    if (Array.isArray(json)) return fromArray(json, examples);
    if (json && typeof json === "object") return fromObject(Object.entries(json), examples);
    throw userError(
      `${source.name} holds ${json === null ? json : `${json}`.slice(1)}, which is not a value of Essence`,
    );
  }

  function fromArray(items: unknown[], examples: readonly Expression[]): string {
    const [example] = examples;
    if (example ? example.kind === "function" && items.every(isPair) : looksLikeFunction(items)) {
      if (!example) onGuess(letting);
      const [from, to] = sidesOf(examples);
      return `function(${
        (items as unknown[][]).map(([a, b]) => `${essence(a, from)} --> ${essence(b, to)}`).join(", ")
      })`;
    }
    const isMixed = new Set(items.map((item) => typeof item === "string" ? item[0] === NUMBER : typeof item)).size > 1;
    const sort = example?.kind === "collection" ? example.sort : isMixed ? "tuple" : "matrix";
    const inner = sort === "tuple" ? [] : sample(examples.flatMap(membersOf));
    const members = items.map((item, i) =>
      essence(item, sort === "tuple" ? examples.flatMap((each) => membersOf(each)[i] ?? []) : inner)
    );
    if (sort === "permutation") {
      return `permutation(${members.map((cycle) => `(${cycle.replace(/^tuple|^/, "").slice(1, -1)})`).join(", ")})`;
    }
    if (sort === "matrix") return `[${members.join(", ")}${indexLike(example, items.length)}]`;
    return sort === "set" ? `{${members.join(", ")}}` : `${sort}(${members.join(", ")})`;
  }

  /** The position of each index, where they are names whose order the examples give. */
  function orderOf(index: Domain | undefined): Map<string, number> | undefined {
    if (index?.kind === "boolDomain") return new Map([["false", 0], ["true", 1]]);
    const type = index?.kind === "namedDomain" ? known.get(index.name.name) : undefined;
    return type?.kind === "lettingEnum" ? new Map(type.members.map(({ name }, i) => [name, i])) : undefined;
  }

  function fromObject(entries: [string, unknown][], examples: readonly Expression[]): string {
    const [example] = examples;
    const keys = entries.map(([key]) => key);
    const isNumbered = keys.every((key) => INTEGER.test(key));
    if (isNumbered) entries.sort(([a], [b]) => Number(BigInt(a) - BigInt(b)));
    if (example?.kind === "collection" && example.sort === "sequence" && isNumbered) {
      return fromArray(entries.map(([, value]) => value), examples);
    }
    if (example?.kind === "matrix") {
      const order = orderOf(example.index);
      if (order) entries.sort(([a], [b]) => order.get(a)! - order.get(b)! || 0);
      const inner = sample(examples.flatMap(membersOf));
      const isNamed = !isNumbered || example.index?.kind === "namedDomain" || example.index?.kind === "boolDomain";
      const index = isNamed ? indexLike(example, keys.length) : `; int(${keys.join(", ")})`;
      return `[${entries.map(([, value]) => essence(value, inner)).join(", ")}${index}]`;
    }
    if (example?.kind === "record" || (example?.kind !== "function" && !isNumbered)) {
      const fields = examples.flatMap((each) => each.kind === "record" ? each.fields : []);
      const field = ([key, value]: [string, unknown]) =>
        `${printName(key)} = ${
          essence(value, fields.filter(({ name }) => name.name === key).map((each) => each.value))
        }`;
      return `${example?.kind === "record" ? example.sort : "record"} {${entries.map(field).join(", ")}}`;
    }
    const [from, to] = sidesOf(examples);
    const argument = (key: string) =>
      from[0]?.kind !== "name" && /^(-?\d+|true|false)$/.test(key) ? key : printName(key);
    return `function(${entries.map(([key, value]) => `${argument(key)} --> ${essence(value, to)}`).join(", ")})`;
  }
}

function isPair(json: unknown): json is [unknown, unknown] {
  return Array.isArray(json) && json.length === 2;
}

/** How a function is written if its arguments are not scalars: as pairs, with no argument twice. */
function looksLikeFunction(items: readonly unknown[]): boolean {
  if (items.length === 0 || !items.every(isPair)) return false;
  const keys = items.map(([key]) => key);
  return keys.every((key) => typeof key === "object") &&
    new Set(keys.map((key) => JSON.stringify(key))).size === keys.length;
}

/** A few examples say as much as all of them, and keep the reading linear. Empty ones say the least. */
function sample(examples: readonly Expression[]): Expression[] {
  const isEmpty = (each: Expression) =>
    ("members" in each ? each.members : "maplets" in each ? each.maplets : [each]).length === 0;
  return [...examples.filter((each) => !isEmpty(each)).slice(0, 20), ...examples.slice(0, 1)];
}

function membersOf(value: Expression): Expression[] {
  return value.kind === "collection" || value.kind === "matrix" ? value.members : [];
}

function sidesOf(examples: readonly Expression[]): Expression[][] {
  const maplets = examples.flatMap((each) => each.kind === "function" ? each.maplets : []);
  return [sample(maplets.map(({ from }) => from)), sample(maplets.map(({ to }) => to))];
}

function indexLike(example: Expression | undefined, length: number): string {
  return example?.kind === "matrix" && example.index && example.members.length === length
    ? `; ${printDomain(example.index)}`
    : "";
}

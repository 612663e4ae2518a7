/**
 * Savile Row gives no SAT encoding to an integer variable that no constraint mentions, and so lists only one of its
 * values. Making each integer variable equal to a twin keeps them all in the encoding.
 */
import { Buffer } from "node:buffer";
import { decodeText } from "../../formats/text.ts";
import type { Domain } from "../../syntax/ast.ts";
import { parse } from "../../syntax/parser.ts";
import type { InputFile } from "../../syntax/source.ts";

export const TWIN = "conjure_twin_";

/** The index domains of a variable, or undefined if its values are Boolean. */
function indicesOf(domain: Domain, named: ReadonlyMap<string, Domain>): Domain[] | undefined {
  if (domain.kind === "boolDomain") return undefined;
  if (domain.kind === "namedDomain" && named.has(domain.name.name)) {
    return indicesOf(named.get(domain.name.name)!, named);
  }
  if (domain.kind !== "matrixDomain") return [];
  const inner = indicesOf(domain.element, named);
  return inner && [...domain.indices, ...inner];
}

function equation(name: string, indices: Domain[]): string {
  const binders = indices.map(({ source, start, end }, i) =>
    `forAll ${TWIN}${i} : ${source.text.slice(start, end)} . `
  );
  const subscript = indices.length > 0 ? `[${indices.map((_, i) => TWIN + i).join(", ")}]` : "";
  return ` (${binders.join("")}${name}${subscript} = ${TWIN}${name}${subscript}),`;
}

export function withTwins(model: InputFile): Uint8Array {
  const source = decodeText(model);
  const pieces: string[] = [];
  const equations: string[] = [];
  const named = new Map<string, Domain>();
  let copied = 0;
  const insert = (position: number, text: string): void => {
    pieces.push(source.text.slice(copied, position), text);
    copied = position;
  };
  for (const statement of parse(source).tree.statements) {
    if (statement.kind === "lettingDomain") {
      for (const { name } of statement.names) named.set(name, statement.domain);
    } else if (statement.kind === "find") {
      const indices = indicesOf(statement.domain, named);
      for (const { name, end } of indices ? statement.names : []) {
        insert(end, `, ${TWIN}${name}`);
        equations.push(equation(name, indices!));
      }
    } else if (statement.kind === "suchThat") {
      insert(source.text.indexOf("that", statement.start) + "that".length, equations.splice(0).join(""));
    }
  }
  return Buffer.from(pieces.join("") + source.text.slice(copied));
}

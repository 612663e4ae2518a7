/** Puts what the language service says into the terms of the protocol. */
import type { TextDocument } from "vscode-languageserver-textdocument";
import {
  CompletionItemKind,
  type Diagnostic as ProtocolDiagnostic,
  DiagnosticSeverity,
  type DocumentSymbol,
  type Location,
  type Range,
  SymbolKind,
  type TextEdit,
} from "vscode-languageserver";
import type { Diagnostic } from "../errors.ts";
import type { Completion, Edit, Heading, Highlight, NameKind } from "../service/mod.ts";
import type { Span } from "../syntax/source.ts";

export function rangeOf(document: TextDocument, { start, end }: Omit<Span, "source">): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function textEdit(document: TextDocument, edit: Edit): TextEdit {
  return { range: rangeOf(document, edit), newText: edit.text };
}

const FIRST_LINE: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };

/** A mistake whose cause lies in the specification stands at the top of the parameter file, with a link to it. */
export function diagnostic(
  uri: string,
  { severity, message, hint }: Diagnostic,
  place: Location | undefined,
): ProtocolDiagnostic {
  return {
    range: place?.uri === uri ? place.range : FIRST_LINE,
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "conjure",
    message: hint ? `${message}\nhint: ${hint}` : message,
    relatedInformation: place && place.uri !== uri ? [{ location: place, message: "in the specification" }] : undefined,
  };
}

const SYMBOL_KINDS: Record<NameKind, SymbolKind> = {
  given: SymbolKind.Constant,
  find: SymbolKind.Variable,
  letting: SymbolKind.Constant,
  domain: SymbolKind.Struct,
  type: SymbolKind.Enum,
  member: SymbolKind.EnumMember,
  field: SymbolKind.Field,
  local: SymbolKind.Variable,
};

export function symbol(document: TextDocument, { name, kind, detail, span, children }: Heading): DocumentSymbol {
  return {
    name: name.name.trim() || `"${name.name}"`,
    kind: SYMBOL_KINDS[kind],
    detail,
    range: rangeOf(document, span),
    selectionRange: rangeOf(document, name),
    children: children.map((child) => symbol(document, child)),
  };
}

export const COMPLETION_KINDS: Record<Completion["kind"], CompletionItemKind> = {
  given: CompletionItemKind.Constant,
  find: CompletionItemKind.Variable,
  letting: CompletionItemKind.Constant,
  domain: CompletionItemKind.Struct,
  type: CompletionItemKind.Enum,
  member: CompletionItemKind.EnumMember,
  field: CompletionItemKind.Field,
  local: CompletionItemKind.Variable,
  keyword: CompletionItemKind.Keyword,
  builtin: CompletionItemKind.Function,
  attribute: CompletionItemKind.Property,
};

const TOKEN_TYPES: Record<Highlight["kind"], string> = {
  given: "parameter",
  find: "variable",
  letting: "variable",
  domain: "type",
  type: "enum",
  member: "enumMember",
  field: "property",
  local: "variable",
  builtin: "function",
  attribute: "modifier",
  keyword: "keyword",
  operator: "operator",
  number: "number",
  comment: "comment",
};

export const LEGEND = {
  tokenTypes: [...new Set(Object.values(TOKEN_TYPES))],
  tokenModifiers: ["declaration", "readonly"],
};

/** Five numbers a token, each placed from the one before. */
export function semanticTokens(document: TextDocument, found: readonly Highlight[]): number[] {
  const data: number[] = [];
  const types = new Map(Object.entries(TOKEN_TYPES).map(([kind, type]) => [kind, LEGEND.tokenTypes.indexOf(type)]));
  let [line, last, nextLine] = [0, 0, 0];
  for (const { start, end, kind, isDeclaration } of found) {
    const lastLine = line;
    if (start >= nextLine) {
      const at = document.positionAt(start);
      [line, last, nextLine] = [at.line, start - at.character, document.offsetAt({ line: at.line + 1, character: 0 })];
    }
    const modifiers = Number(isDeclaration === true) + (kind === "letting" || kind === "local" ? 2 : 0);
    data.push(line - lastLine, start - last, end - start, types.get(kind)!, modifiers);
    last = start;
  }
  return data;
}

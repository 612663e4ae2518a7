/** What the editor has said that it takes, and each answer in the richest form among those. */
import {
  type ClientCapabilities,
  CompletionItemKind,
  type Diagnostic,
  type DocumentSymbol,
  type MarkupContent,
  type MarkupKind,
  type ServerCapabilities,
  type SignatureInformation,
  type SymbolInformation,
  SymbolKind,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { LEGEND } from "./convert.ts";

/** Stand-ins for the kinds that the first version of the protocol lacks. Every editor knows the others. */
const OLDER_SYMBOLS: Partial<Record<SymbolKind, SymbolKind>> = {
  [SymbolKind.Struct]: SymbolKind.Class,
  [SymbolKind.EnumMember]: SymbolKind.Constant,
};
const OLDER_COMPLETIONS: Partial<Record<CompletionItemKind, CompletionItemKind>> = {
  [CompletionItemKind.Struct]: CompletionItemKind.Class,
  [CompletionItemKind.EnumMember]: CompletionItemKind.Value,
  [CompletionItemKind.Constant]: CompletionItemKind.Value,
};

/** A block of code, a span of it, a link, or an escaped character: all the Markdown that the service writes. */
const MARKUP = /^(`{3,})\w*\n([^]*?)\n\1$|(`+) ?(.+?) ?\3(?!`)|\[([^\]]*)\]\([^)]*\)|\\([!-/:-@[-`{-~])/gm;

function plainText(markdown: string): string {
  return markdown.replace(
    MARKUP,
    (_all, _fence, block, _ticks, span, link, escaped) => block ?? span ?? escaped ?? plainText(link),
  );
}

function documentation(value: string | undefined, formats: MarkupKind[] = []): MarkupContent | string | undefined {
  return value && (formats.includes("markdown") ? { kind: "markdown", value } : plainText(value));
}

export class Client {
  canWatch = false;
  private takes: NonNullable<ClientCapabilities["textDocument"]> = {};

  /** Gives what the server offers to such an editor. */
  meet(capabilities: ClientCapabilities | undefined): ServerCapabilities {
    this.takes = capabilities?.textDocument ?? {};
    this.canWatch = capabilities?.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    return {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      hoverProvider: true,
      definitionProvider: true,
      referencesProvider: true,
      documentHighlightProvider: true,
      renameProvider: this.takes.rename?.prepareSupport ? { prepareProvider: true } : true,
      documentSymbolProvider: true,
      semanticTokensProvider: { legend: LEGEND, full: true },
      signatureHelpProvider: { triggerCharacters: ["(", "[", ","] },
      completionProvider: { triggerCharacters: ["(", "["] },
      codeActionProvider: this.takesCodeActions ? { codeActionKinds: ["quickfix"] } : undefined,
      documentFormattingProvider: true,
    };
  }

  get takesCodeActions(): boolean {
    return Boolean(this.takes.codeAction?.codeActionLiteralSupport);
  }

  get takesPreference(): boolean {
    return this.takes.codeAction?.isPreferredSupport === true;
  }

  hover(markdown: string): MarkupContent {
    const text = documentation(markdown, this.takes.hover?.contentFormat) ?? "";
    return typeof text === "string" ? { kind: "plaintext", value: text } : text;
  }

  completionText(markdown: string | undefined): MarkupContent | string | undefined {
    return documentation(markdown, this.takes.completion?.completionItem?.documentationFormat);
  }

  completionKind(kind: CompletionItemKind): CompletionItemKind {
    return this.takes.completion?.completionItemKind?.valueSet?.includes(kind) ? kind : OLDER_COMPLETIONS[kind] ?? kind;
  }

  signature(
    { label, parameters, documentation: text }: {
      label: string;
      parameters: [number, number][];
      documentation?: string;
    },
  ): SignatureInformation {
    const { documentationFormat, parameterInformation } = this.takes.signatureHelp?.signatureInformation ?? {};
    return {
      label,
      parameters: parameters.map((at) => ({
        label: parameterInformation?.labelOffsetSupport ? at : label.slice(...at),
      })),
      documentation: documentation(text, documentationFormat),
    };
  }

  outline(uri: string, symbols: readonly DocumentSymbol[]): DocumentSymbol[] | SymbolInformation[] {
    const { symbolKind, hierarchicalDocumentSymbolSupport } = this.takes.documentSymbol ?? {};
    const known = (kind: SymbolKind) => symbolKind?.valueSet?.includes(kind) ? kind : OLDER_SYMBOLS[kind] ?? kind;
    const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: known(symbol.kind),
      children: symbol.children?.map(nested),
    });
    const flat = (
      { name, kind, range, children = [] }: DocumentSymbol,
      containerName?: string,
    ): SymbolInformation[] => [
      { name, kind: known(kind), location: { uri, range }, containerName },
      ...children.flatMap((child) => flat(child, name)),
    ];
    return hierarchicalDocumentSymbolSupport ? symbols.map(nested) : symbols.flatMap((symbol) => flat(symbol));
  }

  /** Where a link to another place cannot be shown, the message names the place. */
  diagnostic(diagnostic: Diagnostic): Diagnostic {
    if (this.takes.publishDiagnostics?.relatedInformation) return diagnostic;
    const { relatedInformation = [], ...rest } = diagnostic;
    const places = relatedInformation.map(({ message, location: { uri, range } }) =>
      `\n${message}: ${uri.slice(uri.lastIndexOf("/") + 1)}:${range.start.line + 1}`
    );
    return { ...rest, message: rest.message + places.join("") };
  }
}

/** An editor's side of the protocol, speaking to a real `conjure lsp`. The benchmark uses it too. */
import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type Position,
  type PublishDiagnosticsParams,
} from "vscode-languageserver/node";
import { ROOT } from "../../build/files.ts";

const MARKDOWN = ["markdown" as const];

/** What an editor of today takes. */
const EVERYTHING: ClientCapabilities = {
  textDocument: {
    hover: { contentFormat: MARKDOWN },
    completion: { completionItem: { documentationFormat: MARKDOWN } },
    signatureHelp: {
      signatureInformation: { documentationFormat: MARKDOWN, parameterInformation: { labelOffsetSupport: true } },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true },
  },
};

export class Editor {
  /** What the server said that it can do. */
  offered: InitializeResult["capabilities"] = {};
  readonly exited: Promise<number | null>;
  readonly messages: string[] = [];
  /** Settles when the last file that was opened has gone down the pipe. */
  sent: Promise<void> | undefined;
  private readonly folder: string;
  private readonly connection;
  private readonly versions = new Map<string, number>();
  private readonly waiting = new Map<string, (diagnostics: Diagnostic[]) => void>();

  constructor(folder: string, flags: readonly string[] = []) {
    this.folder = folder;
    const child = spawn(join(ROOT, "dist/conjure"), ["lsp", ...flags], { stdio: ["pipe", "pipe", "inherit"] });
    this.exited = new Promise((resolve) => child.on("close", resolve));
    this.connection = createMessageConnection(child.stdout, child.stdin);
    this.connection.onNotification(
      "textDocument/publishDiagnostics",
      ({ uri, version, diagnostics }: PublishDiagnosticsParams) => {
        if (version === this.versions.get(uri)) this.waiting.get(uri)?.(diagnostics);
      },
    );
    for (const method of ["window/showMessage", "window/logMessage"]) {
      this.connection.onNotification(method, ({ message }: { message: string }) => void this.messages.push(message));
    }
    this.connection.listen();
  }

  async start(capabilities = EVERYTHING): Promise<this> {
    const params = { processId: null, rootUri: null, capabilities };
    this.offered = (await this.connection.sendRequest<InitializeResult>("initialize", params)).capabilities;
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  async stop(beforeExit?: () => Promise<unknown>): Promise<number | null> {
    await this.connection.sendRequest("shutdown");
    await beforeExit?.();
    await this.connection.sendNotification("exit");
    return this.exited;
  }

  uri(name: string): string {
    return pathToFileURL(join(this.folder, name)).href;
  }

  /** The next that are published for the file's latest version. */
  diagnostics(name: string): Promise<Diagnostic[]> {
    return new Promise((resolve) => this.waiting.set(this.uri(name), resolve));
  }

  open(name: string, text: string): Promise<Diagnostic[]> {
    this.versions.set(this.uri(name), 1);
    const textDocument = { uri: this.uri(name), languageId: "essence", version: 1, text };
    this.sent = this.connection.sendNotification("textDocument/didOpen", { textDocument });
    return this.diagnostics(name);
  }

  change(name: string, start: Position, end: Position, text: string): Promise<Diagnostic[]> {
    const uri = this.uri(name);
    const version = this.versions.get(uri)! + 1;
    this.versions.set(uri, version);
    const contentChanges = [{ range: { start, end }, text }];
    this.connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    return this.diagnostics(name);
  }

  close(name: string): Promise<Diagnostic[]> {
    this.versions.delete(this.uri(name));
    this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
    return this.diagnostics(name);
  }

  ask<Answer>(method: string, name: string, params: object = {}): Promise<Answer> {
    return this.connection.sendRequest(method.startsWith("conjure/") ? method : `textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      ...params,
    });
  }
}

export function place(line: number, character: number): Position {
  return { line, character };
}

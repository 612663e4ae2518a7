/** Keeps the editor's diagnostics up to date. A later change stops the work on an earlier one. */
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Connection, Diagnostic } from "vscode-languageserver";
import { diagnostics } from "../service/mod.ts";
import type { Client } from "./client.ts";
import * as convert from "./convert.ts";
import { askHelper, type Job } from "./helper.ts";
import { holdsValues, type Workspace } from "./workspace.ts";

/** A helper starts once typing has paused for this long. */
export const PAUSE_MS = 150;
/** What is known already is shown if a helper takes longer than this. */
const PATIENCE_MS = 1500;

export class Publisher {
  private readonly connection: Connection;
  private readonly client: Client;
  private readonly workspace: Workspace;
  private readonly running = new Map<string, AbortController>();

  constructor(connection: Connection, client: Client, workspace: Workspace) {
    this.connection = connection;
    this.client = client;
    this.workspace = workspace;
  }

  check(document: TextDocument, delay = 0): void {
    const signal = this.restart(document.uri);
    this.after(delay, signal, () => this.publish(document, signal));
  }

  clear(uri: string): void {
    this.restart(uri);
    this.running.delete(uri);
    this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private restart(uri: string): AbortSignal {
    this.running.get(uri)?.abort();
    return this.running.set(uri, new AbortController()).get(uri)!.signal;
  }

  private after(delay: number, signal: AbortSignal, step: () => unknown): void {
    const run = async () => {
      try {
        if (!signal.aborted) await step();
      } catch (error) {
        this.connection.console.error(`internal error: ${error instanceof Error ? error.stack : error}`);
      }
    };
    // Changes that arrive together are checked once.
    if (delay === 0) setImmediate(run);
    else setTimeout(run, delay);
  }

  private publish(document: TextDocument, signal: AbortSignal): void {
    const { uri, version } = document;
    const { workspace } = this;
    const send = (all: Diagnostic[]) =>
      this.connection.sendDiagnostics({ uri, version, diagnostics: all.map((each) => this.client.diagnostic(each)) });
    const file = workspace.file(uri);
    const found = file ? diagnostics(file) : [];
    const known = found.map((each) => convert.diagnostic(uri, each, each.span && workspace.locate(each.span)));
    const job = found.some(({ severity }) => severity === "error")
      ? undefined
      : this.jobFor(document, file === undefined);
    if (!job) return void send(known);
    let isAnswered = false;
    if (file) this.after(PATIENCE_MS, signal, () => isAnswered || send(known));
    this.after(PAUSE_MS, signal, async () => {
      const answer = await askHelper(job, job.parameters ? document.getText() : "", signal);
      isAnswered = true;
      if (!signal.aborted) send(answer?.diagnostics ?? known);
    });
  }

  /** Only the core can tell whether values lie in their domains and meet the `where` conditions. */
  private jobFor(document: TextDocument, isLarge: boolean): Job | undefined {
    const { uri } = document;
    if (!holdsValues(uri)) return isLarge ? { specification: { name: uri, text: document.getText() } } : undefined;
    const specification = this.workspace.specificationOf(uri);
    return specification && !specification.hasErrors
      ? { specification: specification.source, parameters: uri }
      : undefined;
  }
}

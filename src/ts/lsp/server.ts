/** The language server: binds each request of the protocol to the language service. */
import process from "node:process";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  type CodeAction,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  type Position,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocuments,
} from "vscode-languageserver/node";
import { UserError } from "../errors.ts";
import * as service from "../service/mod.ts";
import { VERSION } from "../version.ts";
import { Client } from "./client.ts";
import * as convert from "./convert.ts";
import { askHelper } from "./helper.ts";
import { lifecycle } from "./lifecycle.ts";
import { PAUSE_MS, Publisher } from "./publisher.ts";
import { holdsValues, Workspace } from "./workspace.ts";

/** A hover waits this long for the representations of a find. */
const HOVER_LIMIT_MS = 5000;

/**
 * The garbage collector runs less often the larger the heap seems, and would otherwise run in every other analysis of a
 * long file. These bytes count towards the heap, but are never touched.
 */
const BALLAST_BYTES = 48 * 2 ** 20;

interface Request {
  readonly textDocument: { readonly uri: string };
  readonly position?: Position;
}

interface Place {
  readonly file: service.EssenceFile;
  readonly document: TextDocument;
  readonly offset: number;
}

/** Ends the process when the editor says so, or goes. With `isVerbose`, the editor's log gets the time of each request. */
export function serve(isVerbose: boolean): void {
  const [reader, writer] = [new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout)];
  const messages = lifecycle(writer);
  for (const event of ["end", "close"]) process.stdin.on(event, () => process.exit(messages.isShutDown() ? 0 : 1));
  const connection = createConnection(reader, writer, { messageStrategy: messages });
  const client = new Client();
  Object.assign(connection, { ballast: new ArrayBuffer(BALLAST_BYTES) });
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);

  /** A request about a file that is unknown or too large has no answer. */
  const at = <Params extends Request, Result>(answer: (place: Place, params: Params) => Result) => (params: Params) => {
    const started = performance.now();
    const { uri } = params.textDocument;
    const [file, document] = [workspace.file(uri), workspace.document(uri)];
    if (!file || !document) return null;
    const result = answer({ file, document, offset: params.position ? document.offsetAt(params.position) : 0 }, params);
    if (isVerbose) connection.console.log(`answered about ${uri} in ${(performance.now() - started).toFixed(1)} ms`);
    return result ?? null;
  };

  followChanges(connection, client, documents, workspace);
  answerQuestions(connection, client, workspace, at);
  offerEdits(connection, client, workspace, at);
  documents.listen(connection);
  connection.listen();
}

type Handler = <Params extends Request, Result>(
  answer: (place: Place, params: Params) => Result,
) => (params: Params) => NonNullable<Result> | null;

function followChanges(
  connection: Connection,
  client: Client,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  const publisher = new Publisher(connection, client, workspace);
  const checkParameterFiles = () => {
    for (const document of documents.all()) if (holdsValues(document.uri)) publisher.check(document, PAUSE_MS);
  };
  connection.onInitialize(({ capabilities }) => {
    return { capabilities: client.meet(capabilities), serverInfo: { name: "conjure", version: VERSION } };
  });
  connection.onInitialized(() => {
    const watchers = [{ globPattern: "**/*.essence" }];
    // An editor that declines loses only the news of changes made outside it.
    if (client.canWatch) {
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {});
    }
  });
  connection.onDidChangeWatchedFiles(checkParameterFiles);
  documents.onDidChangeContent(({ document }) => {
    workspace.noteChange(document);
    publisher.check(document);
    if (!holdsValues(document.uri)) checkParameterFiles();
  });
  documents.onDidClose(({ document: { uri } }) => {
    publisher.clear(uri);
    if (!holdsValues(uri)) checkParameterFiles();
  });
}

function answerQuestions(connection: Connection, client: Client, workspace: Workspace, at: Handler): void {
  const representations = new Map<string, Promise<string>>();
  const representationsOf = ({ name, specification: text }: NonNullable<service.Hover["find"]>) => {
    if (!representations.has(text)) {
      const asked = askHelper({ specification: { name, text }, find: name }, "", AbortSignal.timeout(HOVER_LIMIT_MS));
      representations.set(text, asked.then((answer) => service.representationsText(answer?.representations)));
    }
    return representations.get(text)!;
  };
  connection.onHover(at(async ({ file, document, offset }) => {
    const found = service.hover(file, offset);
    if (!found) return null;
    const range = convert.rangeOf(document, found);
    return {
      range,
      contents: client.hover(found.markdown + (found.find ? await representationsOf(found.find) : "")),
    };
  }));
  connection.onDefinition(at(({ file, offset }) => {
    const declared = service.definition(file, offset);
    return declared && workspace.locate(declared);
  }));
  connection.onReferences(
    at(({ file, offset }, { context }) =>
      service.references(file, offset, workspace.family(file, offset).files)
        .filter((each) => context?.includeDeclaration !== false || !service.isDeclaration(each))
        .flatMap(({ name }) => workspace.locate(name) ?? [])
    ),
  );
  connection.onDocumentHighlight(
    at(({ file, document, offset }) =>
      service.references(file, offset).map(({ name }) => ({ range: convert.rangeOf(document, name) }))
    ),
  );
  connection.onDocumentSymbol(
    at(({ file, document }) =>
      client.outline(document.uri, service.outline(file).map((each) => convert.symbol(document, each)))
    ),
  );
  const tokens = at(({ file, document }) => ({ data: convert.semanticTokens(document, service.highlights(file)) }));
  connection.languages.semanticTokens.on((params) => tokens(params) ?? { data: [] });
  // The extension asks this before it runs a command on a file.
  connection.onRequest("conjure/problem", ({ textDocument: { uri } }: Request) => {
    const file = holdsValues(uri) ? workspace.specificationOf(uri) : workspace.file(uri);
    return file ? { specification: file.source.name, hasGivens: file.analysis.specification.givens.length > 0 } : null;
  });
  connection.onSignatureHelp(at(({ file, offset }) => {
    const help = service.signatureHelp(file, offset);
    const signatures = help?.signatures.map((each) => client.signature(each));
    return signatures && { ...help, signatures };
  }));
}

function offerEdits(connection: Connection, client: Client, workspace: Workspace, at: Handler): void {
  connection.onCompletion(at(({ file, document, offset }) => {
    const { start, items } = service.complete(file, offset);
    return items.map(({ label, kind, text = label, detail, documentation }, i) => ({
      label,
      kind: client.completionKind(convert.COMPLETION_KINDS[kind]),
      detail,
      documentation: client.completionText(documentation),
      sortText: String(i).padStart(6, "0"),
      filterText: text.startsWith("letting ") ? `${label} ${text}` : label.replace(/^"/, ""),
      textEdit: convert.textEdit(document, { start, end: offset, text }),
    }));
  }));
  connection.onCodeAction(at(({ file, document, document: { uri } }, { range }) => {
    if (!client.takesCodeActions) return [];
    const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    return service.diagnostics(file).flatMap((each): CodeAction[] => {
      const { span } = each;
      const isHere = span?.source !== file.source || (span.start <= to && from <= span.end);
      const fix = isHere && service.fixFor(file, each);
      if (!fix) return [];
      const diagnostics = [client.diagnostic(convert.diagnostic(uri, each, span && workspace.locate(span)))];
      const edit = { changes: { [uri]: [convert.textEdit(document, fix.edit)] } };
      return [{
        title: fix.title,
        kind: "quickfix",
        isPreferred: client.takesPreference || undefined,
        diagnostics,
        edit,
      }];
    });
  }));
  connection.onPrepareRename(at(({ file, document, offset }) => {
    const found = file.occurrenceAt(offset);
    return found?.symbol ? convert.rangeOf(document, found.name) : null;
  }));
  connection.onRenameRequest(at(({ file, offset }, { newName }) => {
    const { files, skipped } = workspace.family(file, offset);
    const changes = refusing(() => service.rename(file, offset, newName, files)).flatMap((edits, i) => {
      const document = workspace.document(files[i].source.name)!;
      return edits.length > 0 ? [[document.uri, edits.map((edit) => convert.textEdit(document, edit))]] : [];
    });
    if (skipped.length > 0) {
      const message = `Nothing was renamed in these, which are too large: ${skipped.join(", ")}`;
      connection.sendNotification("window/showMessage", { type: 2, message });
    }
    return { changes: Object.fromEntries(changes) };
  }));
  connection.onDocumentFormatting(at(({ file, document }) => {
    try {
      const edit = service.difference(document.getText(), service.formatted(file.source));
      return edit ? [convert.textEdit(document, edit)] : [];
    } catch (error) {
      // Its errors are on show already, and a file that is formatted on saving should save in peace.
      if (error instanceof UserError) return [];
      throw error;
    }
  }));
}

function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

/** Starts `conjure lsp` for Essence files, and runs `solve` and `explain` on the open one. */
import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** The answer to the server's `conjure/problem` request. */
interface Problem {
  readonly specification: string;
  readonly hasGivens: boolean;
}

let client: LanguageClient | undefined;

function setting<Value>(name: string, fallback: Value): Value {
  return vscode.workspace.getConfiguration("conjure").get(name, fallback);
}

async function startClient(): Promise<void> {
  await deactivate();
  const command = setting("path", "conjure");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "essence" }));
  client = new LanguageClient("conjure", "Conjure", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(`Could not start "${command} lsp". Install Conjure, or set conjure.path.`);
  }
}

async function pickParameters(specification: string): Promise<string | undefined> {
  const found = await vscode.workspace.findFiles(new vscode.RelativePattern(dirname(specification), "{*,*/*}.param"));
  const choices = found.map(({ fsPath }) => ({ label: basename(fsPath), description: dirname(fsPath), fsPath }));
  if (choices.length === 0) {
    vscode.window.showErrorMessage("This specification has givens, but no .param file is beside it.");
  }
  if (choices.length < 2) return choices[0]?.fsPath;
  choices.sort((a, b) => a.label.localeCompare(b.label));
  return (await vscode.window.showQuickPick(choices, { placeHolder: "Which parameter file?" }))?.fsPath;
}

/** The specification, and the parameter file if it takes one. Nothing if the user has been told why not. */
async function filesToRun(): Promise<string[] | undefined> {
  const uri = vscode.window.activeTextEditor?.document.uri;
  if (!client) await startClient();
  if (!client) return undefined;
  const problem = uri?.scheme === "file" &&
    await client.sendRequest<Problem | null>("conjure/problem", { textDocument: { uri: uri.toString() } });
  if (!uri || !problem) {
    return void vscode.window.showErrorMessage(
      "Open a saved specification, or a parameter file that has one beside it.",
    );
  }
  const specification = vscode.Uri.parse(problem.specification).fsPath;
  if (specification !== uri.fsPath) return [specification, uri.fsPath];
  if (!problem.hasGivens) return [specification];
  const parameters = await pickParameters(specification);
  return parameters === undefined ? undefined : [specification, parameters];
}

/** No shell comes between, so a file's name is only ever a name. */
async function run(command: string, flags: readonly string[]): Promise<void> {
  const files = await filesToRun();
  if (!files || !await vscode.workspace.saveAll(false)) return;
  const execution = new vscode.ProcessExecution(setting("path", "conjure"), [command, ...files, ...flags], {
    cwd: dirname(files[0]),
  });
  const task = new vscode.Task({ type: "process" }, vscode.TaskScope.Workspace, command, "conjure", execution);
  task.presentationOptions = { clear: true };
  await vscode.tasks.executeTask(task);
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("conjure.solve", () => run("solve", setting("solveFlags", []))),
    vscode.commands.registerCommand("conjure.explain", () => run("explain", [])),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("conjure.path") && startClient()),
  );
  await startClient();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.stop();
}

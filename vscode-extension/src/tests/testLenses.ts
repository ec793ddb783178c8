import * as vscode from "vscode";
import { launchOfTests } from "../launchConfigurations";
import { findTests, Test } from "./findTests";

const SETTING = "urdb.testCodeLens";

/** Offers to debug each test, above its name and from the command palette. */
export function registerTestLenses(): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  return vscode.Disposable.from(
    changed,
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) {
        changed.fire();
      }
    }),
    vscode.languages.registerCodeLensProvider(
      ["python", "cpp", "perl"].map((language) => ({ language, scheme: "file" })),
      { onDidChangeCodeLenses: changed.event, provideCodeLenses: lenses },
    ),
    vscode.commands.registerCommand("urdb.debugTest", debugTest),
    vscode.commands.registerCommand("urdb.debugTestAtCursor", debugTestAtCursor),
  );
}

function testsIn(document: vscode.TextDocument): Test[] {
  return findTests(document.uri.fsPath, document.getText());
}

function lenses(document: vscode.TextDocument): vscode.CodeLens[] {
  if (!vscode.workspace.getConfiguration(undefined, document).get<boolean>(SETTING)) {
    return [];
  }
  return testsIn(document).map(
    ({ line, names }) =>
      new vscode.CodeLens(document.lineAt(line).range, {
        title: names.length > 0 ? "Debug test with URDB" : "Debug test file with URDB",
        command: "urdb.debugTest",
        arguments: [document.uri, names],
      }),
  );
}

async function debugTest(file: vscode.Uri, names: string[]): Promise<void> {
  await vscode.debug.startDebugging(
    vscode.workspace.getWorkspaceFolder(file),
    launchOfTests(file, names),
  );
}

async function debugTestAtCursor(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const above =
    editor && testsIn(editor.document).filter(({ line }) => line <= editor.selection.active.line);
  const test = above?.at(-1);
  if (editor && test) {
    await debugTest(editor.document.uri, test.names);
  } else {
    void vscode.window.showErrorMessage("There is no test at the cursor.");
  }
}

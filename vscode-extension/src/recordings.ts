import { basename } from "node:path";
import * as vscode from "vscode";
import { DEBUG_TYPE } from "./protocol";

const WARNING =
  "A recording is executable code, so open only those that you trust. " +
  "It holds the program's memory, environment and input.";

/** A click on a recording debugs it. Its tab is closed, or a reload would run it unasked. */
export function registerRecordings(): vscode.Disposable {
  return vscode.window.registerCustomEditorProvider("urdb.recording", {
    openCustomDocument: (uri: vscode.Uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor({ uri }: vscode.CustomDocument, tab: vscode.WebviewPanel): void {
      void replay(uri).finally(() => {
        tab.dispose();
      });
    },
  });
}

async function replay(file: vscode.Uri): Promise<void> {
  const folder = vscode.workspace.getWorkspaceFolder(file);
  void vscode.window.showWarningMessage(WARNING);
  await vscode.debug.startDebugging(folder, {
    type: DEBUG_TYPE,
    request: "launch",
    name: `URDB: ${basename(file.fsPath)}`,
    __recording: file.toString(),
  });
}

import * as vscode from "vscode";
import { move, request } from "./requests";

/** The commands that are one request each. */
export function registerMoves(): vscode.Disposable {
  const commands = {
    "urdb.reverseStepIn": () => move("reverseStepIn"),
    "urdb.reverseStepOut": () => move("reverseStepOut"),
    "urdb.undo": () => move("undo"),
    "urdb.goToStart": () => move("restore", { name: "start" }),
    "urdb.goToPresent": () => move("restore", { name: "present" }),
    "urdb.restore": (name: string) => move("restore", { name }),
    "urdb.runBackToCursor": runBackToCursor,
    "urdb.checkpoint": addCheckpoint,
  };
  return vscode.Disposable.from(
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
}

/** The line numbers' menu passes the line that was clicked. The editor's passes only a URI. */
async function runBackToCursor(clicked?: { uri?: vscode.Uri; lineNumber?: number }): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const uri = clicked?.uri ?? editor?.document.uri;
  const line = clicked?.lineNumber ?? (editor && editor.selection.active.line + 1);
  if (uri && line) {
    await move("reverseTo", { source: { path: uri.fsPath }, line });
  } else {
    void vscode.window.showErrorMessage("Put the cursor on the line to go back to.");
  }
}

async function addCheckpoint(): Promise<void> {
  const name = await vscode.window.showInputBox({
    title: "Add Checkpoint",
    placeHolder: "A name for this moment, or nothing for a number",
  });
  if (name !== undefined) {
    await request("checkpoint", { name });
  }
}

import * as vscode from "vscode";
import { move, request } from "./requests";
import { chosenLine, ClickedLine } from "./targets";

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

async function runBackToCursor(clicked?: ClickedLine): Promise<void> {
  const chosen = chosenLine(clicked);
  if (chosen) {
    await move("reverseTo", { source: { path: chosen.uri.fsPath }, line: chosen.line });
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

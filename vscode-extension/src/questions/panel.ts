import * as vscode from "vscode";

/** Sets a key that the manifest's `when` clauses read. */
export async function setContext(key: string, value: boolean): Promise<void> {
  await vscode.commands.executeCommand("setContext", key, value);
}

/** Brings up a view that exists only while its key is set. */
export async function openView(view: string, key: string): Promise<void> {
  await setContext(key, true);
  await vscode.commands.executeCommand(`${view}.focus`);
}

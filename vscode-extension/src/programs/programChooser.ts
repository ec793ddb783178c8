import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { withoutIcons, withoutLinks } from "../text";
import { findPrograms, Found } from "./findPrograms";

export const C_SOURCE = /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp)$/i;

const REMEMBERED = "programs";
const SEARCH_LIMIT_MS = 10_000;

/** Knows which executable to debug for a C or C++ source file. It asks only when it cannot tell. */
export class ProgramChooser implements vscode.Disposable {
  private readonly command = vscode.commands.registerCommand("urdb.chooseProgram", () =>
    this.chooseAgain(),
  );

  constructor(private readonly memory: vscode.Memento) {}

  /** Undefined if the user declines to choose. */
  async programFor(source: string, gdb?: string): Promise<string | undefined> {
    const remembered = this.remembered()[source];
    if (remembered && existsSync(remembered)) {
      return remembered;
    }
    const found = await search(source, gdb);
    const isCertain = found.complete && found.programs.length === 1;
    return this.remember(source, isCertain ? found.programs[0] : await ask(source, found));
  }

  dispose(): void {
    this.command.dispose();
  }

  private async chooseAgain(): Promise<void> {
    const source = vscode.window.activeTextEditor?.document.uri.fsPath ?? "";
    if (!C_SOURCE.test(source)) {
      void vscode.window.showErrorMessage("Open the C or C++ file to choose a program for.");
      return;
    }
    const program = await this.remember(source, await ask(source, await search(source)));
    if (program) {
      const message = `F5 on ${basename(source)} now debugs ${shortPath(program)}.`;
      void vscode.window.showInformationMessage(withoutLinks(message));
    }
  }

  private remembered(): Record<string, string> {
    return this.memory.get(REMEMBERED, {});
  }

  private async remember(source: string, program?: string): Promise<string | undefined> {
    if (program) {
      await this.memory.update(REMEMBERED, { ...this.remembered(), [source]: program });
    }
    return program;
  }
}

function search(source: string, gdb?: string): Thenable<Found> {
  const own = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(source))?.uri.fsPath;
  const all = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  const roots = [own ?? dirname(source), dirname(source), ...all];
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: "Looking for the built program" },
    () => findPrograms(source, { roots, gdb, limitMs: SEARCH_LIMIT_MS }),
  );
}

async function ask(source: string, { programs, complete }: Found): Promise<string | undefined> {
  const name = basename(source);
  if (programs.length === 0) {
    const reason = complete ? `none here was built from ${name} with -g` : "build it with -g";
    return browse(source, `Choose the executable: ${reason}`);
  }
  const offers = programs.map((program) => ({ label: withoutIcons(shortPath(program)), program }));
  const chosen = await vscode.window.showQuickPick(
    [...offers, { label: "Another file...", program: undefined }],
    {
      title: `Choose the program to debug for ${name}`,
      placeHolder: complete ? "Your choice is remembered" : "The search ran out of time",
    },
  );
  return chosen && (chosen.program ?? browse(source, "Choose the executable, built with -g"));
}

async function browse(source: string, title: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title,
    openLabel: "Debug",
    defaultUri: vscode.Uri.file(dirname(source)),
  });
  return chosen?.[0]?.fsPath;
}

function shortPath(path: string): string {
  return vscode.workspace.asRelativePath(path);
}

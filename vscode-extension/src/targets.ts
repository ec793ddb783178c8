/** Finds the expression or the line that the user means by a command. */

import * as vscode from "vscode";
import { Observer } from "./observer";
import { Subject } from "./protocol";
import { withoutIcons } from "./text";

/** What the menus of the Variables and Watch views pass. A watch itself has no container. */
interface ClickedVariable {
  container?: object;
  variable?: { name: string; evaluateName?: string };
}

/** The line numbers' menu passes the line that was clicked. The editor's passes only a URI. */
export interface ClickedLine {
  uri?: vscode.Uri;
  lineNumber?: number;
}

/** Registers a command twice: for the menus of variables and watches, and for the selection. */
export function registerOnExpression(
  observer: Observer,
  { title, onVariable, onSelection }: { title: string; onVariable: string; onSelection: string },
  run: (subject: Subject) => Promise<void>,
): vscode.Disposable {
  async function choose(given: string | undefined, follow?: "object"): Promise<void> {
    const expression = given || (await ask(title, observer.active?.watches ?? new Set()));
    if (expression) {
      await run({ expression, follow });
    }
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand(onVariable, (clicked?: ClickedVariable) =>
      choose(
        clicked?.variable?.evaluateName ?? clicked?.variable?.name,
        clicked?.container && "object",
      ),
    ),
    vscode.commands.registerCommand(onSelection, () => choose(selectedText())),
  );
}

/** The line is from 1. */
export function chosenLine(clicked?: ClickedLine): { uri: vscode.Uri; line: number } | undefined {
  const editor = vscode.window.activeTextEditor;
  const uri = clicked?.uri ?? editor?.document.uri;
  const line = clicked?.lineNumber ?? (editor && editor.selection.active.line + 1);
  return uri && line ? { uri, line } : undefined;
}

export function selectedText(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.getText(editor.selection).trim();
}

function wordAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  const word = editor?.document.getWordRangeAtPosition(editor.selection.active);
  return word && editor?.document.getText(word);
}

/** Offers the watches and the word at the cursor, and takes any other expression too. */
function ask(title: string, watches: Set<string>): Promise<string | undefined> {
  const offer = (expression: string | undefined, description: string) =>
    expression ? [{ label: withoutIcons(expression), description, expression }] : [];
  const known = [
    ...[...watches].flatMap((watch) => offer(watch, "watch")),
    ...offer(wordAtCursor(), "at the cursor"),
  ];
  const picker = vscode.window.createQuickPick<(typeof known)[number]>();
  picker.title = title;
  picker.placeholder = "Choose or type an expression";
  picker.items = known;
  picker.onDidChangeValue((typed) => {
    picker.items = [...offer(typed.trim(), ""), ...known];
  });
  picker.show();
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.expression ?? picker.value.trim());
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
  });
}

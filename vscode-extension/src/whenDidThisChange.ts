import * as vscode from "vscode";
import { ChangeNote } from "./changeNote";
import { Observer } from "./observer";
import { Change, Place, Timeline } from "./protocol";
import { request } from "./requests";
import { withoutIcons, withoutLinks } from "./text";

/** What the menus of the Variables and Watch views pass to a command. */
interface Clicked {
  variable?: { name: string; evaluateName?: string };
}

/** Finds the expression that the user means, and sends it to `reverseWatch`. */
export function registerWhenDidThisChange(observer: Observer, note: ChangeNote): vscode.Disposable {
  async function search(given: string | undefined): Promise<void> {
    const expression = given || (await ask(observer.active?.watches ?? new Set()));
    const change = expression && (await request<Change>("reverseWatch", { expression }));
    if (!change) {
      return;
    }
    if (!change.found || !(await note.show(currentPlace(), expression, change))) {
      void vscode.window.showInformationMessage(withoutLinks(change.description));
    }
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand("urdb.whenDidThisChange", (clicked?: Clicked) =>
      search(clicked?.variable?.evaluateName ?? clicked?.variable?.name),
    ),
    vscode.commands.registerCommand("urdb.whenDidSelectionChange", () => search(selectedText())),
  );
}

async function currentPlace(): Promise<Place | undefined> {
  return (await request<Timeline>("timeline"))?.current;
}

function selectedText(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.getText(editor.selection).trim();
}

function wordAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  const word = editor?.document.getWordRangeAtPosition(editor.selection.active);
  return word && editor?.document.getText(word);
}

/** Offers the watches and the word at the cursor, and takes any other expression too. */
function ask(watches: Set<string>): Promise<string | undefined> {
  const offer = (expression: string | undefined, description: string) =>
    expression ? [{ label: withoutIcons(expression), description, expression }] : [];
  const known = [
    ...[...watches].flatMap((watch) => offer(watch, "watch")),
    ...offer(wordAtCursor(), "at the cursor"),
  ];
  const picker = vscode.window.createQuickPick<(typeof known)[number]>();
  picker.title = "When Did This Change?";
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

import { basename } from "node:path";
import * as vscode from "vscode";
import { Observer } from "../observer";
import { selectedFrame } from "../requests";
import { LANGUAGES } from "../source/codeOnly";
import { expressionList } from "../source/expressionList";
import { functionAt } from "../source/functionAt";
import { chosenLine, ClickedLine, registerOnExpression, selectedText } from "../targets";
import { withoutIcons } from "../text";
import { Asker } from "./asker";
import { HitCounter } from "./hitCounter";
import { callsOf, historyOf, hitsOf } from "./listQuestions";
import { OutputView } from "./outputView";
import { TableView } from "./tableView";
import { WhyView } from "./whyView";

const HISTORY = {
  title: "Show History of Value",
  onVariable: "urdb.showHistory",
  onSelection: "urdb.showSelectionHistory",
};
const WHY = { title: "Why This Value?", onVariable: "urdb.why", onSelection: "urdb.whySelection" };

/** The questions about the past, and the views of their answers. */
export function registerQuestions(observer: Observer, extension: vscode.Uri): vscode.Disposable {
  const asker = new Asker();
  const table = new TableView(observer, asker, extension);
  const why = new WhyView(observer, asker);
  const typedAtLines = new Map<string, string>();
  return vscode.Disposable.from(
    asker,
    table,
    why,
    new OutputView(observer, asker),
    new HitCounter(observer, asker),
    vscode.commands.registerCommand("urdb.showHits", (clicked?: ClickedLine) =>
      showHits(table, typedAtLines, clicked),
    ),
    vscode.commands.registerCommand("urdb.showCalls", () => showCalls(table)),
    registerOnExpression(observer, HISTORY, (subject) =>
      table.ask(historyOf(subject, selectedFrame())),
    ),
    registerOnExpression(observer, WHY, ({ expression }) => why.ask(expression)),
  );
}

/** What was last typed for a line is offered again, since one question often leads to a finer one. */
async function showHits(
  table: TableView,
  typedAtLines: Map<string, string>,
  clicked?: ClickedLine,
): Promise<void> {
  const chosen = chosenLine(clicked);
  if (!chosen) {
    void vscode.window.showErrorMessage("Put the cursor on the line to ask about.");
    return;
  }
  const { uri, line } = chosen;
  const place = `${uri.fsPath}:${line}`;
  const typed = await vscode.window.showInputBox({
    title: withoutIcons(`Hits of ${basename(place)}`),
    prompt: "Expressions to show at each hit, with commas between them. End with if to filter.",
    placeHolder: "i, total if i > 3",
    value: (clicked?.lineNumber ? "" : selectedText()) || typedAtLines.get(place),
  });
  if (typed !== undefined) {
    typedAtLines.set(place, typed);
    const { languageId } = await vscode.workspace.openTextDocument(uri);
    const { expressions, condition } = expressionList(typed, LANGUAGES[languageId] ?? "c");
    await table.ask(hitsOf(uri.fsPath, line, expressions, condition));
  }
}

async function showCalls(table: TableView): Promise<void> {
  const typed = await vscode.window.showInputBox({
    title: "Calls of a Function",
    prompt: "The function's name. End with if and a condition on its arguments to filter.",
    placeHolder: "parse if size > 100",
    value: selectedText() || functionAtCursor(),
  });
  // Not `expressionList`: the name of a C++ template has commas of its own.
  const [, name, condition = ""] = /^(.+?)(?:\s+if\s+(.+))?$/s.exec(typed?.trim() ?? "") ?? [];
  if (name) {
    await table.ask(callsOf(name, condition));
  }
}

function functionAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  const language = LANGUAGES[editor?.document.languageId ?? ""];
  return (
    editor && language && functionAt(editor.document.getText(), language, editor.selection.active)
  );
}

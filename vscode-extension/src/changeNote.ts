import * as vscode from "vscode";
import { changeText } from "./changeText";
import { Observer } from "./observer";
import { Change, Place } from "./protocol";

/** Shows a value before and after, beside the statement that changes it, until the next move. */
export class ChangeNote implements vscode.Disposable {
  private readonly style = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor("urdb.changeForeground"),
      fontWeight: "bold",
      margin: "0 0 0 2em",
    },
  });
  private readonly updates: vscode.Disposable;
  private note?: { path: string; line: number; text: string; explanation: string };
  private placed = Promise.resolve(false);

  constructor(observer: Observer) {
    this.updates = vscode.Disposable.from(
      vscode.window.onDidChangeVisibleTextEditors(() => {
        this.draw();
      }),
      observer.onDidChange(() => {
        if (this.note && observer.active?.moving !== false) {
          this.note = undefined;
          this.draw();
        }
      }),
    );
  }

  /** Returns whether the landing has a source to put the note in. */
  show(landing: Promise<Place | undefined>, expression: string, change: Change): Promise<boolean> {
    this.placed = landing.then((place) => {
      this.note = place?.source && {
        path: place.source.path,
        line: place.line - 1,
        text: changeText(expression, change),
        explanation: change.description,
      };
      this.draw();
      return this.note !== undefined;
    });
    return this.placed;
  }

  /** The line that the note takes, also if it is still on its way. */
  async lineIn(document: vscode.TextDocument): Promise<number | undefined> {
    await this.placed;
    return this.note?.path === document.uri.fsPath ? this.note.line : undefined;
  }

  dispose(): void {
    vscode.Disposable.from(this.updates, this.style).dispose();
  }

  private draw(): void {
    const { note } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      if (note?.path !== document.uri.fsPath || note.line >= document.lineCount) {
        editor.setDecorations(this.style, []);
        continue;
      }
      const { end } = document.lineAt(note.line).range;
      editor.setDecorations(this.style, [
        {
          range: new vscode.Range(end, end),
          renderOptions: { after: { contentText: note.text } },
          hoverMessage: new vscode.MarkdownString().appendText(note.explanation),
        },
      ]);
    }
  }
}

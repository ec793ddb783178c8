import * as vscode from "vscode";
import { grouped } from "../text";

const NO_BREAK_SPACE = "\u00a0";

/** Draws a column of counts before the lines of a file. */
export class CountMargin implements vscode.Disposable {
  private readonly style = vscode.window.createTextEditorDecorationType({
    before: { color: new vscode.ThemeColor("editorCodeLens.foreground"), margin: "0 2ch 0 0" },
  });

  /** The counts are by line, from 1. */
  draw(editor: vscode.TextEditor, counts = new Map<number, number>()): void {
    const width = countText(Math.max(0, ...counts.values())).length;
    // Lines that never ran get a blank, or the code would lose its indentation.
    const lines = counts.size > 0 ? editor.document.lineCount : 0;
    const decorations = Array.from({ length: lines }, (_, index) => {
      const contentText = countText(counts.get(index + 1)).padStart(width, NO_BREAK_SPACE);
      return {
        range: new vscode.Range(index, 0, index, 0),
        renderOptions: { before: { contentText } },
      };
    });
    editor.setDecorations(this.style, decorations);
  }

  dispose(): void {
    this.style.dispose();
  }
}

function countText(count: number | undefined): string {
  return count ? `${grouped(count)}×` : "";
}

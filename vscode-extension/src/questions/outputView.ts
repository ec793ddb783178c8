import * as vscode from "vscode";
import { Observer, Run } from "../observer";
import { OutputLine } from "../protocol";
import { grouped, withoutControls, withoutIcons, withoutLinks } from "../text";
import { Asker } from "./asker";

const VIEW = "urdb.output";
const MOST_LINES = 1000;
/** A tree's label can be dimmed only as a file's name is, by decorating its URI. */
const FUTURE = vscode.Uri.parse("urdb-output:future");

type Item = OutputLine & { index: number };

/** The Program Output view: what the whole run has printed. It asks only while it can be seen. */
export class OutputView implements vscode.TreeDataProvider<Item>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly registrations: vscode.Disposable;
  private run?: Run;
  private items: Item[] = [];

  constructor(
    private readonly observer: Observer,
    private readonly asker: Asker,
  ) {
    const dimmed = new vscode.FileDecoration(
      undefined,
      undefined,
      new vscode.ThemeColor("list.deemphasizedForeground"),
    );
    this.registrations = vscode.Disposable.from(
      this.changed,
      this.view,
      this.view.onDidChangeVisibility(() => this.refresh()),
      observer.onDidChange(() => this.refresh()),
      vscode.commands.registerCommand("urdb.showOutput", () =>
        vscode.commands.executeCommand(`${VIEW}.focus`),
      ),
      vscode.window.registerFileDecorationProvider({
        provideFileDecoration: ({ scheme }) => (scheme === FUTURE.scheme ? dimmed : undefined),
      }),
    );
  }

  getChildren(parent?: Item): Item[] {
    return parent ? [] : this.items;
  }

  /** `reveal` needs it. */
  getParent(): undefined {
    return undefined;
  }

  getTreeItem({ index, name, text, future }: Item): vscode.TreeItem {
    const shown = withoutControls(text);
    return Object.assign(new vscode.TreeItem(shown || " "), {
      id: `${index} ${name}`,
      description: future && "not yet printed",
      tooltip: shown,
      resourceUri: future ? FUTURE : undefined,
      iconPath: new vscode.ThemeIcon(future ? "circle-small" : "circle-small-filled"),
      command: { command: "urdb.restore", title: "Go There", arguments: [name] },
    });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async refresh(): Promise<void> {
    const { run, moving } = this.observer.active ?? {};
    if (run !== this.run) {
      this.run = run;
      this.show([], "The output is listed when the program stops.");
    }
    if (!run || moving || !this.view.visible) {
      return;
    }
    const outcome = await this.asker.ask<{ lines: OutputLine[] }>(run.session, "outputLines", {
      count: MOST_LINES,
    }).outcome;
    if (run !== this.run || this.observer.active?.moving) {
      return;
    }
    if (outcome.kind === "answered") {
      this.show(outcome.answer.lines, remarkOn(outcome.answer.lines.length));
    } else if (outcome.kind === "refused") {
      this.show([], outcome.message);
    }
  }

  private show(lines: OutputLine[], message: string): void {
    const items = lines.map((line, index) => ({ ...line, index }));
    this.view.message = withoutIcons(withoutLinks(message));
    // Drawing the same lines again would lose a click that is under way.
    if (JSON.stringify(items) === JSON.stringify(this.items)) {
      return;
    }
    this.items = items;
    this.changed.fire(undefined);
    const next = items.find(({ future }) => future) ?? items.at(-1);
    if (next && this.view.visible) {
      // It fails if newer lines have come, which scroll for themselves.
      this.view.reveal(next, { select: false }).then(undefined, () => undefined);
    }
  }
}

function remarkOn(lines: number): string {
  if (lines === 0) {
    return "The program has printed nothing.";
  }
  return lines < MOST_LINES ? "" : `These are the last ${grouped(MOST_LINES)} lines.`;
}

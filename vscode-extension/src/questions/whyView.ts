import * as vscode from "vscode";
import { Observer, Run } from "../observer";
import { Chain } from "../protocol";
import { selectedFrame, travel } from "../requests";
import { withoutIcons, withoutLinks } from "../text";
import { Asker, Asking } from "./asker";
import { openView, setContext } from "./panel";
import { WhyItem, whyItems } from "./whyItems";

const VIEW = "urdb.why";
const HAS_WHY = "urdb.hasWhy";
const IS_ASKING = "urdb.isAskingWhy";
const TRAVEL = "urdb.goToCause";
const ICONS = { change: "history", end: "circle-small-filled", note: "info" };

/** The Why view: a value, its last change, the values that this read, and so on. */
export class WhyView implements vscode.TreeDataProvider<WhyItem>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly registrations: vscode.Disposable;
  private question?: { run: Run; asking?: Asking<Chain> };
  private items: WhyItem[] = [];
  private itemsMade = 0;

  constructor(
    private readonly observer: Observer,
    private readonly asker: Asker,
  ) {
    this.registrations = vscode.Disposable.from(
      this.changed,
      this.view,
      vscode.commands.registerCommand("urdb.cancelWhy", () => this.question?.asking?.cancel()),
      vscode.commands.registerCommand(
        TRAVEL,
        (name: string) => this.question && travel(this.question.run.session, name),
      ),
      observer.onDidEndRun((run) => {
        if (run === this.question?.run) {
          this.question = undefined;
          this.show([]);
          void setContext(IS_ASKING, false);
          void setContext(HAS_WHY, false);
        }
      }),
    );
  }

  async ask(expression: string): Promise<void> {
    const run = this.observer.active?.run;
    if (!run) {
      return;
    }
    const values = { expression, ...selectedFrame() };
    const earlier = this.question?.asking;
    const question: typeof this.question = { run };
    const isLatest = () => question === this.question;
    this.question = question;
    this.show([], `Looking for the causes of ${expression}…`);
    void setContext(IS_ASKING, true);
    void openView(VIEW, HAS_WHY);
    await earlier?.cancel();
    question.asking = isLatest() ? this.asker.ask(run.session, "why", values) : undefined;
    const outcome = await question.asking?.outcome;
    if (!outcome || !isLatest()) {
      return;
    }
    void setContext(IS_ASKING, false);
    if (outcome.kind === "answered") {
      this.show(whyItems(outcome.answer));
    } else {
      this.show([], outcome.kind === "refused" ? outcome.message : "The question was cancelled.");
    }
  }

  getChildren(parent?: WhyItem): WhyItem[] {
    return parent?.children ?? this.items;
  }

  getTreeItem({ kind, label, description, tooltip, name, children }: WhyItem): vscode.TreeItem {
    const { Expanded, None } = vscode.TreeItemCollapsibleState;
    return Object.assign(new vscode.TreeItem(label, children.length > 0 ? Expanded : None), {
      // With none, VS Code would carry folds over to the next answer, and hide its notes.
      id: String(++this.itemsMade),
      description,
      tooltip,
      iconPath: new vscode.ThemeIcon(ICONS[kind]),
      command: name ? { command: TRAVEL, title: "Go There", arguments: [name] } : undefined,
    });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private show(items: WhyItem[], message = ""): void {
    this.items = items;
    this.view.message = withoutIcons(withoutLinks(message));
    this.changed.fire(undefined);
  }
}

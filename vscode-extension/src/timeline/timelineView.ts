import * as vscode from "vscode";
import { Observer } from "../observer";
import { Place, Timeline } from "../protocol";
import { joined, when, where, which } from "./placeText";

const OPENED = "timelineOpened";

/** Lists the checkpoints, then the visited stops in the program's order. A click travels. */
export class TimelineView implements vscode.TreeDataProvider<vscode.TreeItem>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly view: vscode.TreeView<vscode.TreeItem>;
  private readonly updates: vscode.Disposable;
  private shown?: Timeline;
  private rows: vscode.TreeItem[] = [];

  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    observer: Observer,
    private readonly memory: vscode.Memento,
  ) {
    this.view = vscode.window.createTreeView("urdb.timeline", { treeDataProvider: this });
    this.updates = observer.onDidChange(() => {
      this.show(observer.active?.timeline);
    });
  }

  getChildren(parent?: vscode.TreeItem): vscode.TreeItem[] {
    return parent ? [] : this.rows;
  }

  getParent(): undefined {
    return undefined;
  }

  getTreeItem(row: vscode.TreeItem): vscode.TreeItem {
    return row;
  }

  dispose(): void {
    vscode.Disposable.from(this.updates, this.view, this.changed).dispose();
  }

  private show(timeline?: Timeline): void {
    if (timeline === this.shown) {
      return;
    }
    this.shown = timeline;
    const { marks = [], stops = [] } = timeline ?? {};
    const stopRows = stops.map(stopRow);
    this.rows = [...marks.map(markRow), ...stopRows];
    this.changed.fire();
    const here = stopRows[stops.findIndex((stop) => stop.current)];
    // VS Code adds the view collapsed. Open it once, then leave that to the user.
    if (here && (this.view.visible || !this.memory.get(OPENED))) {
      this.view.reveal(here).then(
        () => this.memory.update(OPENED, true),
        () => {
          // A later stop has replaced the rows.
        },
      );
    }
  }
}

function markRow(mark: Place): vscode.TreeItem {
  return row(
    mark,
    mark.name,
    [when(mark), where(mark), ...which(mark)],
    new vscode.ThemeIcon("bookmark"),
  );
}

function stopRow(stop: Place): vscode.TreeItem {
  const icon = stop.current
    ? new vscode.ThemeIcon(
        "debug-stackframe",
        new vscode.ThemeColor("debugIcon.breakpointCurrentStackframeForeground"),
      )
    : new vscode.ThemeIcon(stop.present ? "record" : "circle-small-filled");
  // A narrow view cuts the end of a row, so what differs most comes first.
  return row(stop, where(stop) || stop.function, [when(stop), ...which(stop)], icon);
}

function row(
  place: Place,
  label: string,
  details: string[],
  icon: vscode.ThemeIcon,
): vscode.TreeItem {
  const spoken = joined([label, ...details, place.source ? place.function : ""], ", ");
  return Object.assign(new vscode.TreeItem(label), {
    id: place.name,
    description: joined([...details, place.source ? place.function : ""]),
    tooltip: `${spoken}\n${place.current ? "You are here" : `Go there (:restore ${place.name})`}`,
    accessibilityInformation: {
      label: place.current ? `${spoken}, you are here` : spoken,
    },
    iconPath: icon,
    command: { command: "urdb.restore", title: "Go to This Moment", arguments: [place.name] },
  });
}

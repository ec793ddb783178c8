import * as vscode from "vscode";
import type { PageRequest } from "../../webview/messages";
import { Observer } from "../observer";
import { move } from "../requests";
import { loadPage } from "../webviewPage";
import { pageState } from "./pageState";

const VIEW = "urdb.timeline";
const OPENED = "timelineOpened";
const BODY = `
  <header>
    <div id="ticks" aria-hidden="true"></div>
    <input id="slider" type="range" step="any" value="100" aria-label="Position in the run" disabled>
    <span id="when" aria-hidden="true"></span>
  </header>
  <div id="rows" role="listbox" tabindex="0" aria-label="Checkpoints and visited stops"></div>`;

/**
 * A slider over the run, above the checkpoints and the visited stops. They share one webview,
 * because a laptop's side bar has no room for two more views. The page's code is in `webview`.
 */
export class TimelineView implements vscode.WebviewViewProvider, vscode.Disposable {
  private readonly registrations: vscode.Disposable;
  private view?: vscode.WebviewView;

  constructor(
    private readonly observer: Observer,
    private readonly extension: vscode.Uri,
    memory: vscode.Memento,
  ) {
    this.registrations = vscode.Disposable.from(
      vscode.window.registerWebviewViewProvider(VIEW, this),
      observer.onDidChange(() => {
        // VS Code adds the view collapsed. Open it once, then leave that to the user.
        if (observer.active?.timeline && !memory.get(OPENED)) {
          void memory.update(OPENED, true);
          void vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
        }
        this.update();
      }),
    );
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const { webview } = view;
    this.view = view;
    loadPage(webview, this.extension, { name: "timeline", title: "Timeline", body: BODY });
    webview.onDidReceiveMessage((request: PageRequest) => this.answer(request));
    view.onDidDispose(() => {
      this.view = undefined;
    });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async answer(request: PageRequest): Promise<void> {
    if (request.kind === "focus") {
      this.view?.show();
    } else if (request.kind === "ready" || !(await move(request.kind, request.arguments))) {
      this.update();
    }
  }

  private update(): void {
    const { timeline, moving = true } = this.observer.active ?? {};
    void this.view?.webview.postMessage(pageState(timeline, moving));
  }
}

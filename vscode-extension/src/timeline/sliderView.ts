import * as vscode from "vscode";
import { Observer } from "../observer";
import { move } from "../requests";
import { joined, when, where, which } from "./placeText";

const VIEW = "urdb.slider";
const OPENED = "sliderOpened";

/** A slider over the whole run. The page is in `webview`; this feeds it and makes its moves. */
export class SliderView implements vscode.WebviewViewProvider, vscode.Disposable {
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
    const script = vscode.Uri.joinPath(this.extension, "out/webview");
    const style = vscode.Uri.joinPath(this.extension, "media");
    const { webview } = view;
    this.view = view;
    webview.options = { enableScripts: true, localResourceRoots: [script, style] };
    webview.html = page(
      webview.cspSource,
      webview.asWebviewUri(vscode.Uri.joinPath(script, "slider.js")),
      webview.asWebviewUri(vscode.Uri.joinPath(style, "slider.css")),
    );
    webview.onDidReceiveMessage((message: SliderRequest) => this.answer(message));
    view.onDidDispose(() => {
      this.view = undefined;
    });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async answer(message: SliderRequest): Promise<void> {
    if (message.kind === "focus") {
      this.view?.show();
    } else if (message.kind === "ready" || !(await move("seek", { position: message.position }))) {
      this.update();
    }
  }

  private update(): void {
    const { timeline, moving = true } = this.observer.active ?? {};
    const here = timeline?.current;
    const state: SliderState = {
      moving,
      position: here?.position,
      when: here ? when(here) : "",
      place: here ? joined([here.function, where(here), ...which(here)]) : "",
      marks: timeline?.marks.flatMap(({ position }) => position ?? []) ?? [],
    };
    void this.view?.webview.postMessage(state);
  }
}

function page(origin: string, script: vscode.Uri, style: vscode.Uri): string {
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src ${origin}; style-src ${origin}">
    <link rel="stylesheet" href="${style.toString()}">
    <title>Position in the run</title>
  </head>
  <body>
    <div id="marks" aria-hidden="true"></div>
    <input id="slider" type="range" min="0" max="100" step="any" value="100"
      aria-label="Position in the run" disabled>
    <div id="scale" aria-hidden="true"><span>Start</span><b id="when"></b><span>Present</span></div>
    <div id="place"></div>
    <script src="${script.toString()}"></script>
  </body>
</html>`;
}

import * as vscode from "vscode";
import type { TableRequest } from "../../webview/tableMessages";
import { Observer, Run } from "../observer";
import { List } from "../protocol";
import { travel } from "../requests";
import { loadPage } from "../webviewPage";
import { Asker, Asking } from "./asker";
import { ListQuestion } from "./listQuestions";
import { openView, setContext } from "./panel";
import { Table } from "./table";

const VIEW = "urdb.table";
const HAS_TABLE = "urdb.hasTable";
/** Each update plots the whole list again, so rows that come quickly go together. */
const BETWEEN_UPDATES_MS = 100;
const BODY = `
  <header>
    <span id="heading"></span>
    <span id="status" role="status"></span>
    <button id="action" hidden></button>
  </header>
  <p id="refusal" role="alert"></p>
  <div id="notes"></div>
  <main>
    <div id="scroller">
      <table id="grid" role="grid" tabindex="0" hidden>
        <thead><tr id="columns"></tr></thead>
        <tbody aria-hidden="true"><tr id="above"></tr></tbody>
        <tbody id="rows"></tbody>
        <tbody aria-hidden="true"><tr id="below"></tr><tr id="widths"></tr></tbody>
      </table>
    </div>
    <div id="plot" hidden>
      <span id="most"></span>
      <svg id="area" role="img" viewBox="0 0 100 100" preserveAspectRatio="none">
        <path id="line"/><path id="mark"/>
      </svg>
      <span id="least"></span>
    </div>
  </main>`;

interface Shown {
  run: Run;
  table: Table;
  asking?: Asking<List>;
}

/** The Answers view: the latest list of hits, calls or changes. The page's code is in `webview`. */
export class TableView implements vscode.WebviewViewProvider, vscode.Disposable {
  private readonly registrations: vscode.Disposable;
  private view?: vscode.WebviewView;
  private shown?: Shown;
  /** How many rows the page has. Absent until its script runs. */
  private sent?: number;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly observer: Observer,
    private readonly asker: Asker,
    private readonly extension: vscode.Uri,
  ) {
    this.registrations = vscode.Disposable.from(
      vscode.window.registerWebviewViewProvider(VIEW, this, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      observer.onDidEndRun((run) => {
        if (run === this.shown?.run) {
          this.shown = undefined;
          void setContext(HAS_TABLE, false);
        }
      }),
    );
  }

  async ask(question: ListQuestion): Promise<void> {
    const run = this.observer.active?.run;
    if (!run) {
      return;
    }
    const earlier = this.shown?.asking;
    const shown = { run, table: new Table(question) };
    this.shown = shown;
    this.sent &&= 0;
    void openView(VIEW, HAS_TABLE);
    await earlier?.cancel();
    await this.fetchPage(shown);
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    this.sent = undefined;
    loadPage(view.webview, this.extension, { name: "table", title: "Answers", body: BODY });
    view.webview.onDidReceiveMessage((request: TableRequest) => this.obey(request));
    view.onDidDispose(() => {
      this.view = undefined;
    });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.registrations.dispose();
  }

  private async obey(request: TableRequest): Promise<void> {
    const { shown } = this;
    switch (request.kind) {
      case "ready":
        this.sent = 0;
        this.update();
        break;
      case "focus":
        this.view?.show();
        break;
      case "cancel":
        await shown?.asking?.cancel();
        break;
      case "more":
        if (shown?.table.hasMore) {
          await this.fetchPage(shown);
        }
        break;
      case "travel": {
        const name = shown?.table.nameOf(request.row);
        if (shown && name) {
          // The move would otherwise wait for the rest of the answer.
          await shown.asking?.cancel();
          await travel(shown.run.session, name);
        }
      }
    }
  }

  private async fetchPage(shown: Shown): Promise<void> {
    if (shown !== this.shown) {
      return;
    }
    const { run, table } = shown;
    shown.asking = this.asker.ask(
      run.session,
      table.question.command,
      table.beginPage(),
      (rows) => {
        table.add(rows);
        this.timer ??= setTimeout(() => {
          this.update();
        }, BETWEEN_UPDATES_MS);
      },
    );
    this.update();
    table.endPage(await shown.asking.outcome);
    this.update();
  }

  private update(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.view && this.shown && this.sent !== undefined) {
      const state = this.shown.table.state(this.sent);
      this.sent += state.rows.length;
      void this.view.webview.postMessage(state);
    }
  }
}

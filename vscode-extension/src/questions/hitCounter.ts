import * as vscode from "vscode";
import { Observer, Run } from "../observer";
import { HitCounts } from "../protocol";
import { LANGUAGES } from "../source/codeOnly";
import { withoutLinks } from "../text";
import { Asker } from "./asker";
import { CountMargin } from "./countMargin";
import { RunCounts } from "./runCounts";

/** Counting may replay, which holds up the next step. So it waits until the user has paused. */
const QUIET_MS = 500;
const TOO_SLOW = "Hit counts are off: this run is too long to count every line.";

/** Keeps the counts of the visible files up to date, while the user has them switched on. */
export class HitCounter implements vscode.Disposable {
  private readonly margin = new CountMargin();
  private readonly runs = new WeakMap<Run, RunCounts>();
  private readonly said = new Set<string>();
  private readonly registrations: vscode.Disposable;
  private isOn = false;
  private isCounting = false;
  private drawnRun?: Run;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly observer: Observer,
    private readonly asker: Asker,
  ) {
    this.registrations = vscode.Disposable.from(
      this.margin,
      vscode.commands.registerCommand("urdb.toggleHitCounts", () => {
        this.isOn = !this.isOn;
        this.said.clear();
        this.counts()?.forget();
        this.draw();
        this.schedule(0);
      }),
      observer.onDidChange(() => {
        this.follow();
      }),
      observer.onDidEndRun(() => {
        this.said.clear();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => {
        this.draw();
        this.schedule(QUIET_MS);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const isEdit = contentChanges.length > 0 && isSource(document);
        if (isEdit && this.counts()?.markEdited(document.uri.fsPath)) {
          this.draw();
        }
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.registrations.dispose();
  }

  private counts(): RunCounts | undefined {
    const run = this.observer.active?.run;
    if (run && !this.runs.has(run)) {
      this.runs.set(run, new RunCounts());
    }
    return run && this.runs.get(run);
  }

  private follow(): void {
    const { run, timeline, moving } = this.observer.active ?? {};
    if (timeline && !moving) {
      this.counts()?.stoppedAt(timeline);
    }
    if (run !== this.drawnRun) {
      this.draw();
    }
    this.schedule(QUIET_MS);
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.isOn) {
      this.timer = setTimeout(() => void this.countNextFile(), delay);
    }
  }

  private async countNextFile(): Promise<void> {
    const { run, moving } = this.observer.active ?? {};
    const counts = this.counts();
    const path = vscode.window.visibleTextEditors
      .filter(({ document }) => isSource(document))
      .map(({ document }) => document.uri.fsPath)
      .find((each) => counts?.isWanted(each));
    if (!run || !counts || !path || moving || this.isCounting) {
      return;
    }
    this.isCounting = true;
    const outcome = await this.asker.ask<HitCounts>(run.session, "hitCounts", { source: { path } })
      .outcome;
    this.isCounting = false;
    if (outcome.kind === "answered" && outcome.answer.counted) {
      counts.learn(path, outcome.answer);
    } else if (outcome.kind === "answered") {
      // It would take as long again at every stop.
      this.isOn = false;
      this.sayOnce(TOO_SLOW);
    } else if (outcome.kind === "refused" && this.isStillAt(run)) {
      counts.learn(path);
      this.sayOnce(`No hit counts: ${outcome.message}`);
    }
    this.draw();
    this.schedule(QUIET_MS);
  }

  private isStillAt(run: Run): boolean {
    return this.observer.active?.run === run && !this.observer.active.moving;
  }

  private sayOnce(message: string): void {
    if (!this.said.has(message)) {
      this.said.add(message);
      void vscode.window.showInformationMessage(withoutLinks(message));
    }
  }

  private draw(): void {
    this.drawnRun = this.observer.active?.run;
    const counts = this.isOn ? this.counts() : undefined;
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      this.margin.draw(editor, isSource(document) ? counts?.of(document.uri.fsPath) : undefined);
    }
  }
}

/** An old version in a diff has the same path, under another scheme. */
function isSource({ uri, languageId }: vscode.TextDocument): boolean {
  return uri.scheme === "file" && languageId in LANGUAGES;
}

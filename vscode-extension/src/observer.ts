import * as vscode from "vscode";
import { DEBUG_TYPE, Timeline } from "./protocol";

interface Message {
  event?: string;
  command?: string;
  success?: boolean;
  arguments?: { context?: string; expression?: string };
}

/** One run of the program. A restart keeps the debug session, but no name of a stop outlasts it. */
export interface Run {
  readonly session: vscode.DebugSession;
}

/** What is known of one debug session. */
export interface Observed {
  run: Run;
  moving: boolean;
  timeline?: Timeline;
  /** VS Code has no API for the Watch view, but evaluates all of it at each stop. */
  watches: Set<string>;
}

/** Follows the messages of each debug session, and asks for the timeline when it may have changed. */
export class Observer implements vscode.Disposable {
  private readonly sessions = new Map<string, Observed>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly ended = new vscode.EventEmitter<Run>();
  private readonly registrations = vscode.Disposable.from(
    this.changed,
    this.ended,
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => {
      this.changed.fire();
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      const observed = this.sessions.get(session.id);
      this.sessions.delete(session.id);
      if (observed) {
        this.ended.fire(observed.run);
      }
      this.changed.fire();
    }),
  );

  readonly onDidChange = this.changed.event;
  readonly onDidEndRun = this.ended.event;

  get active(): Observed | undefined {
    return this.sessions.get(vscode.debug.activeDebugSession?.id ?? "");
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const observed: Observed = { run: { session }, moving: true, watches: new Set() };
    this.sessions.set(session.id, observed);
    let typedCommand = false;
    return {
      onWillReceiveMessage: ({
        command,
        arguments: { context, expression = "" } = {},
      }: Message) => {
        if (command === "evaluate" && context === "watch") {
          observed.watches.add(expression);
        }
        typedCommand ||= command === "evaluate" && expression.trimStart().startsWith(":");
      },
      onDidSendMessage: ({ event, command, success }: Message) => {
        if (command === "restart" && success) {
          const { run } = observed;
          observed.run = { session };
          this.ended.fire(run);
        } else if (event === "continued") {
          observed.moving = true;
          observed.watches.clear();
          this.changed.fire();
        } else if (event === "stopped") {
          observed.moving = false;
          void this.refresh(session, observed);
        } else if (command === "checkpoint" || (command === "evaluate" && typedCommand)) {
          typedCommand = false;
          void this.refresh(session, observed);
        }
      },
    };
  }

  private async refresh(session: vscode.DebugSession, observed: Observed): Promise<void> {
    try {
      observed.timeline = (await session.customRequest("timeline")) as Timeline;
      this.changed.fire();
    } catch {
      // The program has moved on or ended. Its next stop asks again.
    }
  }
}

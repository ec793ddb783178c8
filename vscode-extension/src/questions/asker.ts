import * as vscode from "vscode";
import { DEBUG_TYPE, Entry } from "../protocol";

interface Message {
  seq: number;
  command?: string;
  event?: string;
  body?: { request_seq?: number; rows?: Entry[] };
}

export type Outcome<Answer> =
  | { kind: "answered"; answer: Answer }
  | { kind: "refused"; message: string }
  | { kind: "cancelled" };

/** A question that is under way. */
export interface Asking<Answer> {
  outcome: Promise<Outcome<Answer>>;
  /** Resolves once the adapter is free for another request. */
  cancel(): Promise<void>;
}

interface Pending {
  session: vscode.DebugSession;
  command: string;
  onRows?: (rows: Entry[]) => void;
  seq?: number;
  isCancelled: boolean;
}

/**
 * Asks questions that stream and can be cancelled. Both need the request's number, which
 * `customRequest` keeps to itself, so it is read from the messages.
 */
export class Asker implements vscode.Disposable {
  private readonly pending = new Set<Pending>();
  private readonly registration = vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => this.track(session),
  });

  ask<Answer>(
    session: vscode.DebugSession,
    command: string,
    values: object,
    onRows?: (rows: Entry[]) => void,
  ): Asking<Answer> {
    const question: Pending = { session, command, onRows, isCancelled: false };
    this.pending.add(question);
    const outcome = Promise.resolve(session.customRequest(command, values))
      .then(
        (answer: Answer): Outcome<Answer> => ({ kind: "answered", answer }),
        (refusal: unknown): Outcome<Answer> =>
          question.isCancelled
            ? { kind: "cancelled" }
            : { kind: "refused", message: (refusal as Error).message },
      )
      .finally(() => this.pending.delete(question));
    const cancel = async () => {
      if (this.pending.has(question) && !question.isCancelled) {
        question.isCancelled = true;
        sendCancel(question);
      }
      await outcome;
    };
    return { outcome, cancel };
  }

  dispose(): void {
    this.registration.dispose();
  }

  private track({ id }: vscode.DebugSession): vscode.DebugAdapterTracker {
    const find = (test: (question: Pending) => boolean) =>
      [...this.pending].find((question) => question.session.id === id && test(question));
    return {
      onWillReceiveMessage: ({ seq, command }: Message) => {
        const question = find((each) => each.seq === undefined && each.command === command);
        if (question) {
          question.seq = seq;
          sendCancel(question);
        }
      },
      onDidSendMessage: ({ event, body }: Message) => {
        if (event === "rows") {
          find(({ seq }) => seq === body?.request_seq)?.onRows?.(body?.rows ?? []);
        }
      },
    };
  }
}

/** Only once it is both wanted and possible. With no number it could end one of the user's moves. */
function sendCancel({ session, seq, isCancelled }: Pending): void {
  if (isCancelled && seq !== undefined) {
    // It fails only if the debug session has ended, and the question with it.
    session.customRequest("cancel", { requestId: seq }).then(undefined, () => undefined);
  }
}

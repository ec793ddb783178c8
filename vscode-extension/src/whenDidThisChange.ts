import * as vscode from "vscode";
import { ChangeNote } from "./changeNote";
import { Observer, Run } from "./observer";
import { Change, Place, Subject, Timeline } from "./protocol";
import { request, selectedFrame, travel } from "./requests";
import { registerOnExpression } from "./targets";
import { withoutLinks } from "./text";

const COMMANDS = {
  title: "When Did This Change?",
  onVariable: "urdb.whenDidThisChange",
  onSelection: "urdb.whenDidSelectionChange",
};

/** Where a question was asked, in terms that outlast a move. A frame's id does not. */
interface Origin {
  run: Run;
  stop: string;
  threadId?: number;
  depth: number;
}

/** Sends the expression that the user means to `reverseWatch`, and shows what it finds. */
export function registerWhenDidThisChange(observer: Observer, note: ChangeNote): vscode.Disposable {
  async function search(subject: Subject, frame = selectedFrame()): Promise<void> {
    const origin = subject.follow ? undefined : await originOf(observer, frame);
    const change = await request<Change>("reverseWatch", { ...subject, ...frame });
    if (!change) {
      return;
    }
    const isNoted = change.found && (await note.show(currentPlace(), subject.expression, change));
    const description = withoutLinks(change.description);
    if (origin && change.rebound) {
      void vscode.window
        .showInformationMessage(description, "Follow the Object")
        .then((chosen) => chosen && followFrom(origin, subject.expression));
    } else if (!isNoted) {
      void vscode.window.showInformationMessage(description);
    }
  }

  /** The expression names the user's object only where it was asked about. */
  async function followFrom({ run, stop, threadId, depth }: Origin, expression: string) {
    if (observer.active?.run !== run) {
      void vscode.window.showErrorMessage("That question was about another run of the program.");
    } else if (await travel(run.session, stop)) {
      const frameId = (await frameIds(threadId))[depth];
      await search({ expression, follow: "object" }, { threadId, frameId });
    }
  }

  return registerOnExpression(observer, COMMANDS, search);
}

async function originOf(
  observer: Observer,
  { threadId, frameId }: ReturnType<typeof selectedFrame>,
): Promise<Origin | undefined> {
  const { run, timeline } = observer.active ?? {};
  const stop = timeline?.current?.name;
  if (!run || !stop) {
    return undefined;
  }
  const depth = frameId === undefined ? 0 : (await frameIds(threadId)).indexOf(frameId);
  return { run, stop, threadId, depth };
}

async function frameIds(threadId: number | undefined): Promise<number[]> {
  const stack = await request<{ stackFrames: { id: number }[] }>("stackTrace", { threadId });
  return stack?.stackFrames.map(({ id }) => id) ?? [];
}

async function currentPlace(): Promise<Place | undefined> {
  return (await request<Timeline>("timeline"))?.current;
}

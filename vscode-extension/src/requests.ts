import * as vscode from "vscode";
import { DEBUG_TYPE } from "./protocol";
import { withoutLinks } from "./text";

/** Asks the active debug session, about the selected thread and frame. A refusal is shown. */
export async function request<Answer>(
  command: string,
  values: object = {},
): Promise<Answer | undefined> {
  return (await send(command, values))?.answer as Answer | undefined;
}

/** A request with no answer. Returns whether it was accepted. */
export async function move(command: string, values: object = {}): Promise<boolean> {
  return (await send(command, values)) !== undefined;
}

async function send(command: string, values: object): Promise<{ answer: unknown } | undefined> {
  const session = vscode.debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) {
    return undefined;
  }
  const selected = vscode.debug.activeStackItem;
  const frameId = selected instanceof vscode.DebugStackFrame ? selected.frameId : undefined;
  const where = { threadId: selected?.threadId, frameId };
  try {
    return { answer: await session.customRequest(command, { ...where, ...values }) };
  } catch (refusal) {
    void vscode.window.showErrorMessage(withoutLinks((refusal as Error).message));
    return undefined;
  }
}

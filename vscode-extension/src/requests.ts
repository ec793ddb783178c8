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

/** Goes to a stop that this debug session has named, whether or not it is the active one. */
export async function travel(session: vscode.DebugSession, name: string): Promise<boolean> {
  return (await send("restore", { name }, session)) !== undefined;
}

export function selectedFrame(): { threadId?: number; frameId?: number } {
  const selected = vscode.debug.activeStackItem;
  const frameId = selected instanceof vscode.DebugStackFrame ? selected.frameId : undefined;
  return { threadId: selected?.threadId, frameId };
}

async function send(
  command: string,
  values: object,
  session = vscode.debug.activeDebugSession,
): Promise<{ answer: unknown } | undefined> {
  if (session?.type !== DEBUG_TYPE) {
    return undefined;
  }
  try {
    return { answer: await session.customRequest(command, { ...selectedFrame(), ...values }) };
  } catch (refusal) {
    void vscode.window.showErrorMessage(withoutLinks((refusal as Error).message));
    return undefined;
  }
}

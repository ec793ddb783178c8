import * as vscode from "vscode";
import { registerAdapter } from "./adapter";
import { ChangeNote } from "./changeNote";
import { InlineValues } from "./inlineValues";
import { registerLaunchConfigurations } from "./launchConfigurations";
import { registerMoves } from "./moves";
import { Observer } from "./observer";
import { ProgramChooser } from "./programs/programChooser";
import { registerQuestions } from "./questions/commands";
import { registerRecordings } from "./recordings";
import { showStatusItem } from "./statusItem";
import { registerTestLenses } from "./tests/testLenses";
import { TimelineView } from "./timeline/timelineView";
import { registerWhenDidThisChange } from "./whenDidThisChange";

export function activate(context: vscode.ExtensionContext): void {
  const observer = new Observer();
  const note = new ChangeNote(observer);
  const programs = new ProgramChooser(context.workspaceState);
  context.subscriptions.push(
    observer,
    note,
    programs,
    new InlineValues(note),
    new TimelineView(observer, context.extensionUri, context.workspaceState),
    showStatusItem(observer),
    registerAdapter(context.asAbsolutePath("server/bin/urdb")),
    registerLaunchConfigurations(programs),
    registerMoves(),
    registerQuestions(observer, context.extensionUri),
    registerRecordings(),
    registerTestLenses(),
    registerWhenDidThisChange(observer, note),
  );
}

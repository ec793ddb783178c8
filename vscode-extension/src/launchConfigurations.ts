import { dirname, isAbsolute } from "node:path";
import * as vscode from "vscode";
import { DEBUG_TYPE } from "./protocol";
import { selectedPython } from "./pythonEnvironment";

interface Launch extends vscode.DebugConfiguration {
  program?: string;
  module?: string;
  cwd?: string;
  debugger?: string;
  runtimeExecutable?: string;
}

const CURRENT_FILE: Launch = {
  type: DEBUG_TYPE,
  request: "launch",
  name: "URDB: current file",
  program: "${file}",
};
const C_SOURCE = /\.(c|cc|cpp|cxx|h|hh|hpp)$/i;

/** Makes F5 work without a launch.json, and fills in what only the editor knows. */
export function registerLaunchConfigurations(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_folder, launch) =>
        launch.request ? launch : { ...launch, ...CURRENT_FILE },
      resolveDebugConfigurationWithSubstitutedVariables: complete,
    }),
    vscode.debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      { provideDebugConfigurations: () => [CURRENT_FILE] },
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
  );
}

async function complete(
  folder: vscode.WorkspaceFolder | undefined,
  given: Launch,
): Promise<Launch | undefined> {
  const launch = { ...given };
  if (launch.program && C_SOURCE.test(launch.program)) {
    launch.program = await askForExecutable(launch.program);
    if (!launch.program) {
      return undefined;
    }
  }
  launch.cwd ??= folder?.uri.fsPath ?? folderOf(launch.program);
  if (isPython(launch)) {
    launch.runtimeExecutable ??= await selectedPython(folder?.uri);
  }
  return launch;
}

function folderOf(program = ""): string | undefined {
  return isAbsolute(program) ? dirname(program) : undefined;
}

function isPython(launch: Launch): boolean {
  return launch.debugger
    ? launch.debugger === "pdb"
    : Boolean(launch.module ?? launch.program?.toLowerCase().endsWith(".py"));
}

async function askForExecutable(source: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: "Choose the executable, built with -g",
    openLabel: "Debug",
    defaultUri: vscode.Uri.file(dirname(source)),
  });
  return chosen?.[0]?.fsPath;
}

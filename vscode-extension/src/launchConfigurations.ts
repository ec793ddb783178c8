import { basename, dirname, isAbsolute, resolve } from "node:path";
import * as vscode from "vscode";
import { C_SOURCE, ProgramChooser } from "./programs/programChooser";
import { DEBUG_TYPE } from "./protocol";
import { selectedPython } from "./pythonEnvironment";
import { testLaunch } from "./tests/testLaunch";

interface Launch extends vscode.DebugConfiguration {
  program?: string;
  module?: string;
  cwd?: string;
  debugger?: string;
  runtimeExecutable?: string;
  /** Asks for a test runner. In a URI, unlike a path, VS Code finds no `${variable}` to replace. */
  __tests?: { uri: string; names: string[] };
  recording?: string;
  /** The URI of a recording, for the same reason. */
  __recording?: string;
}

const CURRENT_FILE: Launch = {
  type: DEBUG_TYPE,
  request: "launch",
  name: "URDB: current file",
  program: "${file}",
};

/** Debugs the test with these names, or with none the whole file, which need not have tests. */
export function launchOfTests(file: vscode.Uri, names: string[]): Launch {
  const __tests = { uri: file.toString(), names };
  return { type: DEBUG_TYPE, request: "launch", name: "URDB: test", __tests };
}

function launchOfOpenFile(): Launch {
  const file = vscode.window.activeTextEditor?.document.uri;
  return file?.scheme === "file"
    ? { ...launchOfTests(file, []), name: CURRENT_FILE.name }
    : CURRENT_FILE;
}

/** Makes F5 work without a launch.json, and fills in what only the editor knows. */
export function registerLaunchConfigurations(programs: ProgramChooser): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_folder, launch) =>
        launch.request ? launch : { ...launch, ...launchOfOpenFile() },
      resolveDebugConfigurationWithSubstitutedVariables: async (folder, launch) =>
        complete(folder, await withTestRunner(withRecording(launch)), programs),
    }),
    vscode.debug.registerDebugConfigurationProvider(
      DEBUG_TYPE,
      { provideDebugConfigurations: () => [CURRENT_FILE] },
      vscode.DebugConfigurationProviderTriggerKind.Dynamic,
    ),
  );
}

function withRecording({ __recording, ...launch }: Launch): Launch {
  return __recording ? { ...launch, recording: vscode.Uri.parse(__recording).fsPath } : launch;
}

async function withTestRunner({ __tests, ...launch }: Launch): Promise<Launch> {
  if (!__tests) {
    return launch;
  }
  const { names } = __tests;
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(__tests.uri));
  const path = document.uri.fsPath;
  const folder = vscode.workspace.getWorkspaceFolder(document.uri)?.uri;
  const python = path.endsWith(".py") ? await selectedPython(folder) : undefined;
  const text = document.getText();
  const keys = await testLaunch({ path, text, names, workspace: folder?.fsPath, python });
  if (!keys) {
    return { ...launch, program: path };
  }
  const name = `URDB: ${names.at(-1) ?? basename(path)}`;
  return { ...launch, name, runtimeExecutable: python, ...keys };
}

async function complete(
  folder: vscode.WorkspaceFolder | undefined,
  given: Launch,
  programs: ProgramChooser,
): Promise<Launch | undefined> {
  const launch = { ...given };
  if (launch.program && C_SOURCE.test(launch.program)) {
    const source = resolve(launch.cwd ?? folder?.uri.fsPath ?? "", launch.program);
    launch.program = await programs.programFor(source, launch.runtimeExecutable);
    if (!launch.program) {
      return undefined;
    }
  }
  launch.cwd ??= folder?.uri.fsPath ?? folderOf(launch.program ?? launch.recording);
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
    ? launch.debugger.endsWith("pdb")
    : Boolean(launch.module ?? launch.program?.toLowerCase().endsWith(".py"));
}

import * as vscode from "vscode";
import { ChangeNote } from "./changeNote";
import { DEBUG_TYPE } from "./protocol";
import { LANGUAGES } from "./source/codeOnly";
import { variableUses } from "./source/variableUses";
import { inlineTexts } from "./inlineTexts";

interface Scope {
  variablesReference: number;
  expensive: boolean;
  presentationHint?: string;
}

/**
 * Shows values at the ends of lines. The provider exists only while URDB is the active debugger,
 * because VS Code changes how it treats every debugger of a language that has one.
 */
export class InlineValues implements vscode.InlineValuesProvider, vscode.Disposable {
  private readonly updates = vscode.debug.onDidChangeActiveDebugSession((session) => {
    this.registration?.dispose();
    this.registration =
      session?.type === DEBUG_TYPE
        ? vscode.languages.registerInlineValuesProvider(Object.keys(LANGUAGES), this)
        : undefined;
  });
  private registration?: vscode.Disposable;

  constructor(private readonly note: ChangeNote) {}

  async provideInlineValues(
    document: vscode.TextDocument,
    _visible: vscode.Range,
    { frameId, stoppedLocation }: vscode.InlineValueContext,
  ): Promise<vscode.InlineValue[]> {
    const session = vscode.debug.activeDebugSession;
    const language = LANGUAGES[document.languageId];
    if (session?.type !== DEBUG_TYPE || !language) {
      return [];
    }
    const values = await valuesIn(session, frameId);
    const noted = await this.note.lineIn(document);
    const uses = variableUses(document.getText(), language, stoppedLocation.start.line);
    return inlineTexts(
      uses.filter(({ line }) => line !== noted),
      values,
    ).map(
      ({ line, column, text }) =>
        new vscode.InlineValueText(new vscode.Range(line, column, line, column), text),
    );
  }

  dispose(): void {
    this.registration?.dispose();
    this.updates.dispose();
  }
}

/** By name. The first scope that has a name hides the others. */
async function valuesIn(
  session: vscode.DebugSession,
  frameId: number,
): Promise<Map<string, string>> {
  try {
    const { scopes } = (await session.customRequest("scopes", { frameId })) as { scopes: Scope[] };
    const answers = (await Promise.all(
      scopes
        .filter(({ expensive, presentationHint }) => !expensive && presentationHint !== "registers")
        .map(({ variablesReference }) =>
          session.customRequest("variables", { variablesReference }),
        ),
    )) as { variables: { name: string; value: string }[] }[];
    const variables = answers.flatMap((answer) => answer.variables);
    return new Map(variables.reverse().map(({ name, value }) => [name, value]));
  } catch {
    // The program has moved on. Its next stop asks again.
    return new Map();
  }
}

import { codeOnly, Language } from "./codeOnly";
import { startOfFunction } from "./functionLines";

const CALLED = /(?<![\w$@%])([A-Za-z_]\w*(?:::~?\w+)*)\s*\(/g;
const KEYWORD =
  /^(?:if|elif|elsif|elseif|unless|for|foreach|while|switch|return|sizeof|my|in|not)$/;
const DEFINED: Record<Language, RegExp> = {
  python: /^\s*(?:async\s+)?def\s+(\w+)/,
  c: /([\w:~]+)\s*\(/,
  perl: /\bsub\b\s*([\w:]*)/,
  octave: /\bfunction\s+(?:[^=(\n]*=\s*)?(\w+)/,
};

/** The function whose name the cursor is on, or else the one that it is in. */
export function functionAt(
  text: string,
  language: Language,
  cursor: { line: number; character: number },
): string | undefined {
  const code = codeOnly(text, language);
  const lines = code.split("\n");
  for (const { 1: name = "", index } of lines[cursor.line]?.matchAll(CALLED) ?? []) {
    const isAtCursor = index <= cursor.character && cursor.character <= index + name.length;
    if (isAtCursor && !KEYWORD.test(name)) {
      return name;
    }
  }
  const first = startOfFunction(cursor.line, code, language);
  return first === undefined
    ? undefined
    : DEFINED[language].exec(lines.slice(first).join("\n"))?.[1] || undefined;
}

/** Finds the names that may be variables, in the lines that have led to a stop. */

import { codeOnly, Language } from "./codeOnly";
import { linesUpTo } from "./functionLines";

export interface Use {
  /** As the Variables view names it. */
  name: string;
  line: number;
  column: number;
}

/** Each name once for each line. Lines count from 0. */
export function variableUses(text: string, language: Language, stop: number): Use[] {
  const code = codeOnly(text, language);
  const lines = code.split("\n");
  const unset = language === "c" ? C_DECLARATION.exec(lines[stop] ?? "")?.[1] : undefined;
  return linesUpTo(stop, code, language).flatMap((line) =>
    NAMES[language](lines[line] ?? "")
      .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
      .filter(({ name }) => name !== unset)
      .map((use) => ({ ...use, line })),
  );
}

/** Until its declaration has run, a variable holds whatever was on the stack. */
const C_DECLARATION =
  /^\s*(?!(?:return|else|delete|throw|goto|case|do|co_\w+)\b)(?:[\w:]+(?:<[^=;]*>)?[\s*&]+)+(\w+)\s*[=;({[]/;

type Name = Omit<Use, "line">;

const NAME = String.raw`(?<!\p{ID_Continue})[_\p{ID_Start}]\p{ID_Continue}*(?!\p{ID_Continue})`;
const names = (pattern: string) => {
  const expression = new RegExp(pattern, "gu");
  return (line: string): Name[] =>
    [...line.matchAll(expression)].map(({ 0: name, index }) => ({ name, column: index }));
};

const pythonNames = names(String.raw`(?<!\.\s*)${NAME}(?!\s*\()`);
const KEYWORD_ARGUMENT = /(?<=(?:^|[(,])\s*)\w+(?==[^=])/g;

const NAMES: Record<Language, (line: string) => Name[]> = {
  python: (line) =>
    pythonNames(
      /\bdef\b/.test(line) || !/[(,]/.test(line)
        ? line
        : line.replace(KEYWORD_ARGUMENT, (name) => " ".repeat(name.length)),
    ),
  c: names(String.raw`(?<!(?:\.|->|::|\b(?:struct|union|enum|class)\s)\s*)${NAME}(?!\s*::)`),
  perl: perlNames,
  octave: names(String.raw`(?<![.@])${NAME}`),
};

/** `$a[0]` is of `@a`, and `$h{k}` of `%h`. */
function perlNames(line: string): Name[] {
  return [
    ...line.matchAll(/(?<cast>[$@%])?(?<sigil>\$#|[$@%])(?<word>[A-Za-z_]\w*)(?<next>[[{]|::)?/g),
  ]
    .filter(({ groups }) => groups?.next !== "::")
    .map(({ groups: { cast, sigil = "", word = "", next = "" } = {}, index }) => {
      const container = cast ? undefined : { "[": "@", "{": "%" }[next];
      return { name: (container ?? sigil.replace("$#", "@")) + word, column: index };
    });
}

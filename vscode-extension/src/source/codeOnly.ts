/** Hides comments and strings, so that a search for names or brackets finds only code. */

export type Language = "python" | "c" | "perl" | "octave";

/** By VS Code's names. It takes a `.m` file for Objective-C unless an extension knows better. */
export const LANGUAGES: Partial<Record<string, Language>> = {
  python: "python",
  c: "c",
  cpp: "c",
  perl: "perl",
  octave: "octave",
  matlab: "octave",
  "objective-c": "octave",
};

const anyOf = (...patterns: RegExp[]) =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "gm");

const NOT_CODE: Record<Language, RegExp> = {
  python: anyOf(
    /#.*/,
    /(?:\b[rbuftRBUFT]{1,2})?(?<long>"""|''')(?:\\[^]|[^\\])*?\k<long>/,
    /(?:\b[rbuftRBUFT]{1,2})?(?<short>["'])(?:\\[^]|[^\\\n])*?\k<short>/,
  ),
  c: anyOf(
    /\/\/.*|\/\*[^]*?\*\//,
    /^[ \t]*#(?:\\\r?\n|.)*/,
    /\b(?:u8|[uUL])?R"(?<tag>\w*)\([^]*?\)\k<tag>"/,
    /(?:\b(?:u8|[uUL]))?"(?:\\[^]|[^\\"\n])*"/,
    /(?<!\w)(?:u8|[uUL])?'(?:\\.|[^\\'\n])+'/,
  ),
  perl: anyOf(
    /(?<!\$)#.*/,
    /^=[a-z][^]*?(?:^=cut.*|(?![^]))|^__(?:END|DATA)__[^]*/,
    /<<~?["']?(?<end>[A-Za-z_]\w*)["']?[^]*?^[ \t]*\k<end>$/,
    /(?<!\$)(?<quote>["'`])(?:\\[^]|[^\\])*?\k<quote>/,
    /(?<![\w$@%&>{-])(?:q[qwr]?|m)\s*(?:\((?:[^()]|\([^()]*\))*\)|\{(?:[^{}]|\{[^{}]*\})*\}|\[[^\]]*\])/,
    /(?<![\w$@%&>{-])(?:q[qwr]?|m)(?<once>[/|!#])(?:\\[^]|[^\\])*?\k<once>/,
    /(?<![\w$@%&>{-])(?:s|tr|y)(?<twice>[/|!#])(?:(?:\\[^]|[^\\])*?\k<twice>){2}/,
    /\/(?<=(?:[~(,{]|\b(?:split|if|unless|and|or|grep))\s*\/)(?:\\.|[^\\/\n])*\//,
  ),
  octave: anyOf(
    /^[ \t]*[%#]\{[ \t]*$[^]*?^[ \t]*[%#]\}/,
    /(?:[%#]|\.\.\.).*/,
    /"(?:\\.|[^\\"\n])*"/,
    // After a value, a quote transposes.
    /(?<![\w)\]}.'])'(?:''|[^'\n])*'/,
  ),
};

/** Every character of code keeps its line and column. */
export function codeOnly(text: string, language: Language): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(NOT_CODE[language], (hidden) => hidden.replace(/[^\n]/g, " "));
}

/** Gives the line, from 0, of any offset in the text. */
export function lineFinder(text: string): (offset: number) => number {
  const ends = [...text.matchAll(/\n/g)].map(({ index }) => index);
  return (offset) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = (ends[middle] ?? 0) < offset ? [middle + 1, high] : [low, middle];
    }
    return low;
  };
}

/** Finds the lines that belong to the function in which a program has stopped. */

import { Language, lineFinder } from "./codeOnly";
import { pythonBlocks } from "./pythonBlocks";

/** Lines, from 0. A stop before `body` is in the code that defines the function. */
interface Span {
  first: number;
  body: number;
  last: number;
}

/** From the function's header to the stop, without the functions that are defined inside it. */
export function linesUpTo(stop: number, code: string, language: Language): number[] {
  const spans = FUNCTIONS[language](code).sort((a, b) => a.first - b.first);
  const around = spans.filter(({ body, last }) => body <= stop && stop <= last);
  const first = around.at(-1)?.first ?? 0;
  const others = spans.filter((span) => !around.includes(span) && span.first >= first);
  return Array.from({ length: stop - first + 1 }, (_, index) => first + index).filter(
    (line) => !others.some((span) => span.first <= line && line <= span.last),
  );
}

/** The first line of the innermost function that holds this line, in its header or its body. */
export function startOfFunction(
  line: number,
  code: string,
  language: Language,
): number | undefined {
  return FUNCTIONS[language](code)
    .filter(({ first, last }) => first <= line && line <= last)
    .sort((a, b) => a.first - b.first)
    .at(-1)?.first;
}

const C_CONTAINER = /\b(?:namespace|class|struct|union|enum|extern)\b[^()]*$/;
const C_LAMBDA = /(?:[=(,]|\breturn)\s*\[[^\]]*\]\s*(?:\([^]*\))?[^()=]*$/;

const FUNCTIONS: Record<Language, (code: string) => Span[]> = {
  python: pythonBlocks,
  c: (code) =>
    bracedFunctions(code, (header, nested) =>
      nested ? C_LAMBDA.test(header) : !C_CONTAINER.test(header),
    ),
  perl: (code) => bracedFunctions(code, (header) => /(?<![$@%])\bsub\b/.test(header)),
  octave: octaveFunctions,
};

function bracedFunctions(
  code: string,
  opensFunction: (header: string, nested: boolean) => boolean,
): Span[] {
  const lineOf = lineFinder(code);
  const spans: Span[] = [];
  const open: (Span | undefined)[] = [];
  let headerStart = 0;
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    if (mark === "{") {
      const header = code.slice(headerStart, index).trimStart();
      const nested = open.some(Boolean);
      // The line that opens a closure is also a statement of the function around it.
      const body = lineOf(index) + (nested ? 1 : 0);
      const span = { first: lineOf(index - header.length), body, last: Infinity };
      open.push(opensFunction(header, nested) ? span : undefined);
    } else if (mark === "}") {
      const span = open.pop();
      const last = lineOf(index);
      if (span && span.body <= last) {
        spans.push({ ...span, last });
      }
    }
    headerStart = index + 1;
  }
  return spans;
}

const OCTAVE_OPENER = /^(?:function|if|for|parfor|while|switch|try|do|unwind_protect)$/;
const OCTAVE_CLOSER =
  /^(?:until|end(?:function|if|for|parfor|while|switch|_try_catch|_unwind_protect)?)$/;

/** A function ends with its `end`, or where the next begins. */
function octaveFunctions(code: string): Span[] {
  const lineOf = lineFinder(code);
  const spans: Span[] = [];
  let current: Span | undefined;
  let [blocks, brackets] = [0, 0];
  for (const { 0: token, index } of code.matchAll(/[()[\]{}]|(?<![.\w])\w+/g)) {
    const line = lineOf(index);
    brackets += Number("([{".includes(token)) - Number(")]}".includes(token));
    if (token === "function") {
      if (current) {
        current.last = line - 1;
      }
      current = { first: line, body: line, last: Infinity };
      spans.push(current);
      [blocks, brackets] = [1, 0];
    } else if (current && brackets === 0) {
      blocks += Number(OCTAVE_OPENER.test(token)) - Number(OCTAVE_CLOSER.test(token));
      if (blocks === 0) {
        current.last = line;
        current = undefined;
      }
    }
  }
  return spans;
}

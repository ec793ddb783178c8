import { codeOnly, Language } from "./codeOnly";

/** Splits `a, f(b, c) if d` into expressions and a condition, as the console's `hits` does. */
export function expressionList(
  typed: string,
  language: Language,
): { expressions: string[]; condition: string } {
  const commas: number[] = [];
  const ifs: number[] = [];
  let depth = 0;
  const marks = /[,()[\]{}]|(?<!\S)(?:if|else)(?![^\s(])/g;
  for (const { 0: mark, index } of codeOnly(typed, language).matchAll(marks)) {
    depth += Number("([{".includes(mark)) - Number(")]}".includes(mark));
    if (depth === 0 && mark === ",") {
      commas.push(index);
    } else if (depth === 0 && mark === "if") {
      ifs.push(index);
    } else if (depth === 0 && mark === "else") {
      // That `if` was part of one of Python's expressions.
      ifs.pop();
    }
  }
  const end = ifs[0] ?? typed.length;
  const cuts = [-1, ...commas.filter((comma) => comma < end)];
  return {
    expressions: cuts
      .map((cut, index) => typed.slice(cut + 1, cuts[index + 1] ?? end).trim())
      .filter(Boolean),
    condition: typed.slice(end + "if".length).trim(),
  };
}

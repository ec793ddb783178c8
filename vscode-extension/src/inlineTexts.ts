import { Use } from "./source/variableUses";
import { onOneLine } from "./text";

const LONGEST_VALUE = 40;
/** A longer value is shown only once, nearest to the stop. */
const LONGEST_REPEATED = 20;
/** Python's functions, classes, modules and plain objects, and what gdb cannot show. */
const SAYS_NOTHING = /^<(?:function|class|module|built-in|bound method|optimized out|.* at 0x)/;

/** What to write at the ends of lines, for the uses whose variables are worth showing. */
export function inlineTexts(uses: Use[], values: Map<string, string>): (Use & { text: string })[] {
  const latest = new Map(uses.map((use) => [use.name, use]));
  return uses.flatMap((use) => {
    const value = values.get(use.name);
    if (!value || SAYS_NOTHING.test(value)) {
      return [];
    }
    const text = `${use.name} = ${onOneLine(value, LONGEST_VALUE)}`;
    return value.length > LONGEST_REPEATED && latest.get(use.name) !== use ? [] : { ...use, text };
  });
}

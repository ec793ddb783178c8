/** Puts the chain that `why` gives into the words of a tree. */

import { Chain, Link } from "../protocol";
import { onOneLine } from "../text";

const LONGEST_PART = 80;
const BY_BISECTION = "Bisection found this change, so there may be a later one.";

export interface WhyItem {
  /** A value whose change was found, one at which the chain ends, or a remark. */
  kind: "change" | "end" | "note";
  label: string;
  description: string;
  tooltip: string;
  /** For `restore`. */
  name?: string;
  children: WhyItem[];
}

export function whyItems(chain: Chain): WhyItem[] {
  return [valueItem(chain), ...chain.notes.map(noteItem)];
}

function valueItem({ expression, value, note = "", change }: Link): WhyItem {
  const label = `${onOneLine(expression, LONGEST_PART)} = ${onOneLine(value, LONGEST_PART)}`;
  const whole = `${expression} = ${value}`;
  if (!change) {
    return { kind: "end", label, description: note, tooltip: `${whole}\n${note}`, children: [] };
  }
  const place = `${change.source.name}:${change.line} in ${change.function}`;
  const before = change.before === undefined ? "" : `It was ${change.before}`;
  return {
    kind: "change",
    label,
    description: [place, onOneLine(change.statement, 2 * LONGEST_PART)].filter(Boolean).join(": "),
    tooltip: [whole, before, place, change.statement].filter(Boolean).join("\n"),
    name: change.name,
    children: [
      ...(change.exact ? [] : [noteItem(BY_BISECTION)]),
      ...change.inputs.map(valueItem),
      ...change.notes.map(noteItem),
    ],
  };
}

function noteItem(note: string): WhyItem {
  return { kind: "note", label: note, description: "", tooltip: note, children: [] };
}

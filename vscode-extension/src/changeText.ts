import { Change } from "./protocol";
import { onOneLine } from "./text";

const LONGEST_PART = 60;

/** A change in one line, for the note beside its statement. */
export function changeText(expression: string, change: Change): string {
  const short = (text: string) => onOneLine(text, LONGEST_PART);
  const doubt = change.exact ? "" : " (there may be a later change)";
  if (!change.difference) {
    return `${short(expression)}: ${short(change.before)} → ${short(change.after)}${doubt}`;
  }
  // An index or a member reads as part of a plain name: stock['washer']: 51 → '114'.
  const continues = /^[[{.]/.test(change.difference) && /^[\w.]+$/.test(expression);
  const difference = onOneLine(change.difference, 2 * LONGEST_PART);
  return `${short(expression)}${continues ? "" : ": "}${difference}${doubt}`;
}

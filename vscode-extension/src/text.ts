/** Keeps the user's text plain where VS Code would read markup in it. */

import { stripVTControlCharacters } from "node:util";

const ZERO_WIDTH_SPACE = "\u200b";

/** A notification turns `[label](command:name)` into a link that runs the command. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", `]${ZERO_WIDTH_SPACE}(`);
}

/** A quick pick, or a view's message, turns `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", `$${ZERO_WIDTH_SPACE}(`);
}

export function onOneLine(text: string, most: number): string {
  const characters = Array.from(text.replace(/\s+/g, " "));
  return characters.length > most
    ? characters.slice(0, most - 1).join("") + "…"
    : characters.join("");
}

/** As in 10,000. */
export function grouped(count: number): string {
  return count.toLocaleString("en");
}

/** A line of output, without the colours and other orders that it has for a terminal. */
export function withoutControls(text: string): string {
  return stripVTControlCharacters(text)
    .replaceAll("\t", "    ")
    .replace(/\p{Cc}/gu, " ")
    .trimEnd();
}

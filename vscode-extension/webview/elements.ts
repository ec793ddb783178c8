import type { Row } from "./messages";

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function create(tag: string, className: string, text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** A row as a screen reader says it. */
export function spoken({ label, details, when }: Row): string {
  return [label, ...details, when].filter(Boolean).join(", ");
}

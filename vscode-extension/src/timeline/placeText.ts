/** The words that tell one moment from another. */

import { Place } from "../protocol";

/** Only the two ends are 0% and 100%. */
export function percent(position: number): string {
  const rounded = Math.round(position * 100);
  return `${position > 0 && position < 1 ? Math.min(99, Math.max(1, rounded)) : rounded}%`;
}

export function where({ source, line }: Place): string {
  return source ? `${source.name}:${line}` : "";
}

export function when({ present, position }: Place): string {
  if (present) {
    return "present";
  }
  return position === undefined ? "" : percent(position);
}

/** Which time the line runs, and in which thread. */
export function which({ pass, thread }: Place): string[] {
  return [pass === undefined ? "" : `pass ${pass}`, thread ?? ""].filter(Boolean);
}

export function joined(parts: string[], separator = " · "): string {
  return parts.filter(Boolean).join(separator);
}

/** What the extension and the Timeline's page tell each other. */

export interface Row {
  /** For `restore`. */
  name: string;
  kind: "mark" | "current" | "present" | "stop";
  label: string;
  details: string[];
  when: string;
  /** From 0 to 1. */
  position?: number;
}

export interface PageState {
  moving: boolean;
  here?: Row;
  rows: Row[];
}

export type Move =
  | { kind: "seek"; arguments: { position: number } }
  | { kind: "restore"; arguments: { name: string } };

export type PageRequest = Move | { kind: "ready" } | { kind: "focus" };

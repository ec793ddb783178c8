/** What the extension and the page of the Answers view tell each other. */

export interface TableRow {
  place: string;
  thread: number;
  cells: string[];
  /** Whether the last cell is an error. */
  failed: boolean;
  note: string;
}

/** A step line in a square of 100 by 100, whose columns are equally wide. */
export interface Plot {
  path: string;
  least: string;
  most: string;
  columns: number;
  /** 1 if the first column is the value before the first row, else 0. */
  lead: number;
}

export interface TableState {
  heading: string;
  columns: string[];
  /** The page keeps this many of its rows, and adds `rows` to them. */
  kept: number;
  rows: TableRow[];
  showsThreads: boolean;
  status: string;
  notes: string[];
  refusal: string;
  action?: "cancel" | "more";
  plot?: Plot;
}

export type TableRequest =
  { kind: "travel"; row: number } | { kind: "cancel" | "more" | "ready" | "focus" };

/** The answers to URDB's own requests. docs/protocol.md describes them. */

export const DEBUG_TYPE = "urdb";

export interface Place {
  name: string;
  function: string;
  source?: { name: string; path: string };
  line: number;
  current: boolean;
  present: boolean;
  /** Absent while the program has only ever had one. */
  thread?: string;
  /** 1 for the first time that the line ran. */
  pass?: number;
  /** From 0 at the first stop to 1 at the present. */
  position?: number;
}

export interface Timeline {
  marks: Place[];
  stops: Place[];
  current?: Place;
  inPast: boolean;
}

export interface Change {
  found: boolean;
  before: string;
  after: string;
  /** What changed inside a container. */
  difference?: string;
  exact: boolean;
  description: string;
}

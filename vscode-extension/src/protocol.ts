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
  /** The part of the expression that came to name another object. */
  rebound?: string;
  exact: boolean;
  description: string;
}

/** What a question about a value is about. With no `follow`, the text is read afresh at each stop. */
export interface Subject {
  expression: string;
  follow?: "object";
}

/** A stop in an answer. `restore` takes its name. */
export interface Stop {
  name: string;
  threadId: number;
  source: { name: string; path: string };
  line: number;
}

/** A hit, a call or a change. */
export interface Entry extends Stop {
  note?: string;
  values?: string[];
  parameters?: string[];
  arguments?: string[];
  result?: string;
  error?: string;
  before?: string;
  after?: string;
}

export interface List {
  total: number;
  notes: string[];
}

/** A value, and the change that gave it. Without one, `note` says why the chain ends. */
export interface Link {
  expression: string;
  value: string;
  note?: string;
  change?: Stop & {
    function: string;
    statement: string;
    before?: string;
    exact: boolean;
    notes: string[];
    inputs: Link[];
  };
}

export interface Chain extends Link {
  notes: string[];
}

export interface HitCounts {
  lines: { line: number; count: number }[];
  counted: boolean;
}

export interface OutputLine {
  name: string;
  text: string;
  future: boolean;
}

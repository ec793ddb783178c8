/** The questions whose answer is a list: what each asks, and what its columns hold. */

import { basename } from "node:path";
import { Entry, Subject } from "../protocol";

/** Each row of hits or calls may take some milliseconds. */
const PAGE = 200;
/** The most that the adapter gives in one answer. */
const LARGEST_PAGE = 10_000;

export interface ListQuestion {
  command: "hits" | "calls" | "history";
  values: object;
  heading: string;
  noun: string;
  columns: string[];
  cells(entry: Entry): string[];
  pageSize: number;
  /** A history is bound to the moment when it is asked for, so it has no later page. */
  hasLaterPages: boolean;
}

export function hitsOf(
  path: string,
  line: number,
  expressions: string[],
  condition: string,
): ListQuestion {
  return {
    command: "hits",
    values: { source: { path }, line, expressions, condition },
    heading: withCondition(`Hits of ${basename(path)}:${line}`, condition),
    noun: "hit",
    columns: expressions,
    cells: ({ values = [] }) => expressions.map((_, index) => values[index] ?? ""),
    pageSize: PAGE,
    hasLaterPages: true,
  };
}

export function callsOf(name: string, condition: string): ListQuestion {
  return {
    command: "calls",
    values: { function: name, condition },
    heading: withCondition(`Calls of ${name}`, condition),
    noun: "call",
    columns: ["Arguments", "Result"],
    cells: (call) => [
      argumentsOf(call),
      call.error === undefined ? (call.result ?? "") : `failed: ${call.error}`,
    ],
    pageSize: PAGE,
    hasLaterPages: true,
  };
}

export function historyOf(subject: Subject, frame: object): ListQuestion {
  return {
    command: "history",
    values: { ...subject, ...frame },
    heading: `History of ${subject.expression}`,
    noun: "change",
    columns: ["Before", "After"],
    cells: ({ before = "", after = "" }) => [before, after],
    pageSize: LARGEST_PAGE,
    hasLaterPages: false,
  };
}

function withCondition(heading: string, condition: string): string {
  return condition ? `${heading} if ${condition}` : heading;
}

/** Perl's have no names but their places in `@_`. */
function argumentsOf({ parameters = [], arguments: values = [] }: Entry): string {
  return values
    .map((value, index) => {
      const name = parameters[index];
      return name && !name.startsWith("$_[") ? `${name} = ${value}` : value;
    })
    .join(", ");
}

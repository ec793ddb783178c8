/** Puts the timeline into the words that tell one moment from another. */

import type { PageState, Row } from "../../webview/messages";
import { Place, Timeline } from "../protocol";

export function pageState(timeline: Timeline | undefined, moving: boolean): PageState {
  const { marks = [], stops = [], current } = timeline ?? {};
  return {
    moving,
    here: current && stopRow(current),
    rows: [...marks.map(markRow), ...stops.map(stopRow)],
  };
}

function markRow(mark: Place): Row {
  return { ...row(mark, mark.name, [where(mark), ...which(mark)]), kind: "mark" };
}

function stopRow(stop: Place): Row {
  return stop.source ? row(stop, where(stop), which(stop)) : row(stop, stop.function, which(stop));
}

function row(place: Place, label: string, details: string[]): Row {
  const { name, position, present, current } = place;
  return {
    name,
    kind: current ? "current" : present ? "present" : "stop",
    label,
    details: details.filter(Boolean),
    when: present ? "present" : position === undefined ? "" : percent(position),
    position,
  };
}

function where({ source, line }: Place): string {
  return source ? `${source.name}:${line}` : "";
}

/** A narrow view cuts off the end, so what differs most comes first. */
function which(place: Place): string[] {
  const { pass, thread = "", source } = place;
  return [pass === undefined ? "" : `pass ${pass}`, thread, source ? place.function : ""];
}

/** Only the two ends are 0% and 100%. */
function percent(position: number): string {
  const rounded = Math.round(position * 100);
  return `${position > 0 && position < 1 ? Math.min(99, Math.max(1, rounded)) : rounded}%`;
}

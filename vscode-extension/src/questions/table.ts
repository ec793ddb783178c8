import type { TableRow, TableState } from "../../webview/tableMessages";
import { Entry, List } from "../protocol";
import { grouped } from "../text";
import type { Outcome } from "./asker";
import { ListQuestion } from "./listQuestions";
import { plotOf } from "./plot";

/** What is known so far of the answer to one question. */
export class Table {
  private readonly entries: Entry[] = [];
  private list?: List;
  /** Of the latest page. Absent while that is on its way. */
  private outcome?: Outcome<List>;

  constructor(readonly question: ListQuestion) {}

  /** Returns the arguments that ask for the next page. */
  beginPage(): object {
    this.outcome = undefined;
    return { ...this.question.values, start: this.entries.length, count: this.question.pageSize };
  }

  add(entries: Entry[]): void {
    this.entries.push(...entries);
  }

  endPage(outcome: Outcome<List>): void {
    this.outcome = outcome;
    if (outcome.kind === "answered") {
      this.list = { total: outcome.answer.total, notes: outcome.answer.notes };
    }
  }

  nameOf(row: number): string | undefined {
    return this.entries[row]?.name;
  }

  get hasMore(): boolean {
    const { entries, list, outcome, question } = this;
    if (!outcome || !question.hasLaterPages) {
      return false;
    }
    return list ? entries.length < list.total : outcome.kind === "cancelled" || entries.length > 0;
  }

  /** For a page that already has the first `kept` rows. */
  state(kept: number): TableState {
    const { entries, outcome, question } = this;
    return {
      heading: question.heading,
      columns: question.columns,
      kept,
      rows: entries.slice(kept).map((entry) => this.row(entry)),
      showsThreads: entries.some(({ threadId }) => threadId !== entries[0]?.threadId),
      status: this.status(),
      notes: this.notes(),
      refusal: outcome?.kind === "refused" ? outcome.message : "",
      action: outcome ? (this.hasMore ? "more" : undefined) : "cancel",
      plot: plotOf(entries),
    };
  }

  private row(entry: Entry): TableRow {
    return {
      place: `${entry.source.name}:${entry.line}`,
      thread: entry.threadId,
      cells: this.question.cells(entry),
      failed: entry.error !== undefined,
      note: entry.note ?? "",
    };
  }

  private status(): string {
    const shown = this.entries.length;
    const total = this.list?.total ?? 0;
    const found = shown < total ? `${grouped(shown)} of ${this.some(total)}` : this.some(shown);
    switch (this.outcome?.kind) {
      case undefined:
        return shown === 0 ? "Searching…" : `${found} so far…`;
      case "cancelled":
        return `Cancelled after ${found}`;
      case "refused":
        return shown === 0 ? "" : found;
      case "answered":
        return found;
    }
  }

  private notes(): string[] {
    const { entries, list, question } = this;
    const isCutOff = list && !question.hasLaterPages && entries.length < list.total;
    const cutOff = isCutOff ? [`Only the first ${this.some(entries.length)} can be listed.`] : [];
    return [...(list?.notes ?? []), ...cutOff];
  }

  private some(count: number): string {
    return `${grouped(count)} ${this.question.noun}${count === 1 ? "" : "s"}`;
  }
}

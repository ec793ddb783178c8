import { byId, create } from "./elements.js";
import { onListKeys } from "./keys.js";
import type { TableRow, TableState } from "./tableMessages";

const NONE = -1;
/** In pixels, as in table.css. */
const ROW_HEIGHT = 22;
/** Rows drawn beyond each edge, so that scrolling shows no gap. */
const SPARE_ROWS = 30;

interface Listener {
  selected(row: number): void;
  chosen(row: number): void;
}

/**
 * The rows of an answer. A click or Enter chooses one. Only those in sight are drawn, since laying
 * out thousands takes longer than finding them.
 */
export class Grid {
  private readonly scroller = byId("scroller");
  private readonly table = byId("grid");
  private readonly body = byId("rows");
  private readonly drawn = new Map<number, HTMLElement>();
  private rows: TableRow[] = [];
  private selected = NONE;

  constructor(private readonly listener: Listener) {
    onListKeys(this.table, {
      step: (rows) => {
        this.select(Math.max(0, Math.min(this.rows.length - 1, this.selected + rows)));
      },
      enter: () => {
        this.choose(Math.max(0, this.selected));
      },
    });
    const draw = this.draw.bind(this);
    this.scroller.addEventListener("scroll", draw);
    new ResizeObserver(draw).observe(this.scroller);
  }

  show({ heading, columns, kept, rows, showsThreads }: TableState): void {
    if (kept === 0) {
      byId("columns").replaceChildren(
        create("th", "number", "#"),
        create("th", "place", "Line"),
        create("th", "thread", "Thread"),
        ...columns.map((column) => cell("th", "value", column)),
        create("td", "note"),
      );
      this.rows = [];
      this.table.ariaLabel = heading;
      this.select(NONE);
    }
    this.rows.push(...rows);
    this.table.hidden = this.rows.length === 0;
    this.table.ariaRowCount = String(this.rows.length + 1);
    this.table.classList.toggle("threads", showsThreads);
    // An unseen row of each column's longest text keeps the widths steady while scrolling.
    byId("widths").replaceChildren(...cells(widest(this.rows), this.rows.length));
    this.draw();
  }

  choose(row: number): void {
    if (this.rows[row]) {
      this.select(row);
      this.listener.chosen(row);
    }
  }

  private select(index: number): void {
    const { scroller } = this;
    const top = index * ROW_HEIGHT;
    // The header covers one row's height.
    const lowestScroll = top + 2 * ROW_HEIGHT - scroller.clientHeight;
    this.selected = index;
    scroller.scrollTop = Math.min(top, Math.max(lowestScroll, scroller.scrollTop));
    this.draw();
    this.table.setAttribute("aria-activedescendant", this.drawn.get(index)?.id ?? "");
    this.listener.selected(index);
  }

  /** Rows that stay keep their elements, or a click that is under way would be lost. */
  private draw(): void {
    const { scrollTop, clientHeight } = this.scroller;
    const clamp = (row: number) => Math.max(0, Math.min(this.rows.length, Math.floor(row)));
    const first = clamp(scrollTop / ROW_HEIGHT - SPARE_ROWS);
    const end = clamp((scrollTop + clientHeight) / ROW_HEIGHT + SPARE_ROWS);
    for (const [index, element] of this.drawn) {
      if (index < first || index >= end) {
        element.remove();
        this.drawn.delete(index);
      }
    }
    this.rows.slice(first, end).forEach((row, offset) => {
      const index = first + offset;
      let element = this.drawn.get(index);
      if (!element) {
        element = this.line(row, index);
        this.drawn.set(index, element);
        this.body.insertBefore(element, this.body.children[offset] ?? null);
      }
      element.ariaSelected = index === this.selected ? "true" : null;
    });
    byId("above").style.height = `${first * ROW_HEIGHT}px`;
    byId("below").style.height = `${(this.rows.length - end) * ROW_HEIGHT}px`;
  }

  private line(row: TableRow, index: number): HTMLElement {
    const element = create("tr", row.failed ? "failed" : "");
    element.id = `row-${index}`;
    element.ariaRowIndex = String(index + 2);
    element.append(...cells(row, index + 1));
    element.addEventListener("click", () => {
      this.choose(index);
    });
    return element;
  }
}

function cells(row: TableRow, number: number): HTMLElement[] {
  return [
    create("td", "number", String(number)),
    cell("td", "place", row.place),
    create("td", "thread", String(row.thread)),
    ...row.cells.map((text) => cell("td", "value", text)),
    create("td", "note", row.note),
  ];
}

/** The column may cut its text off, so the tooltip has all of it. */
function cell(tag: string, className: string, text: string): HTMLElement {
  return Object.assign(create(tag, className, text), { title: text });
}

function widest(rows: TableRow[]): TableRow {
  const longest = (text: (row: TableRow) => string) =>
    rows.map(text).reduce((a, b) => (b.length > a.length ? b : a), "");
  return {
    place: longest(({ place }) => place),
    thread: 0,
    cells: rows[0]?.cells.map((_, column) => longest((row) => row.cells[column] ?? "")) ?? [],
    failed: false,
    note: longest(({ note }) => note),
  };
}

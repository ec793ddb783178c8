import { byId, create, spoken } from "./elements.js";
import { onListKeys } from "./keys.js";
import type { Move, Row } from "./messages";

/** The checkpoints and the visited stops. A click or Enter travels to one. */
export class RowList {
  private readonly list = byId("rows");
  private rows: Row[] = [];
  private selected = 0;

  constructor(private readonly travel: (move: Move) => void) {
    onListKeys(this.list, {
      step: (rows) => {
        this.select(this.selected + rows);
      },
      enter: () => {
        const row = this.rows[this.selected];
        if (row) {
          this.restore(row);
        }
      },
    });
  }

  show(rows: Row[]): void {
    // Drawing the same rows again would lose the selection, and a click that is under way.
    if (JSON.stringify(rows) !== JSON.stringify(this.rows)) {
      this.rows = rows;
      this.list.replaceChildren(...rows.map((row, index) => this.option(row, index)));
      this.select(rows.findIndex(({ kind }) => kind === "current"));
    }
  }

  private restore({ name }: Row): void {
    this.travel({ kind: "restore", arguments: { name } });
  }

  private select(index: number): void {
    this.list.children[this.selected]?.setAttribute("aria-selected", "false");
    this.selected = Math.max(0, Math.min(this.rows.length - 1, index));
    const option = this.list.children[this.selected];
    option?.setAttribute("aria-selected", "true");
    option?.scrollIntoView({ block: "nearest" });
    this.list.setAttribute("aria-activedescendant", option?.id ?? "");
  }

  private option(row: Row, index: number): HTMLElement {
    const isHere = row.kind === "current";
    const option = create("div", `row ${row.kind}`);
    option.id = `row-${index}`;
    option.role = "option";
    option.ariaLabel = spoken(row) + (isHere ? ", you are here" : "");
    option.title = `${spoken(row)}\n${isHere ? "You are here" : `Go there (:restore ${row.name})`}`;
    option.append(
      create("i", "icon"),
      create("span", "label", row.label),
      create("span", "details", row.details.join(" · ")),
      create("span", "when", row.when),
    );
    option.addEventListener("click", () => {
      this.select(index);
      this.restore(row);
    });
    return option;
  }
}

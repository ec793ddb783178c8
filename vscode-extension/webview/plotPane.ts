import { byId } from "./elements.js";
import type { Plot } from "./tableMessages";

/** Draws a number's history. A click chooses the change under the pointer. */
export class PlotPane {
  private plot?: Plot;
  private marked = -1;

  constructor(choose: (row: number) => void) {
    const area = byId("area");
    area.addEventListener("click", ({ clientX }) => {
      if (this.plot) {
        const { columns, lead } = this.plot;
        const { left, width } = area.getBoundingClientRect();
        const column = Math.min(columns - 1, Math.floor(((clientX - left) / width) * columns));
        choose(Math.max(0, column - lead));
      }
    });
  }

  show(plot: Plot | undefined): void {
    this.plot = plot;
    byId("plot").hidden = !plot;
    if (plot) {
      byId("line").setAttribute("d", plot.path);
      byId("most").textContent = plot.most;
      byId("least").textContent = plot.least;
      byId("area").ariaLabel = `Plot of the values, from ${plot.least} to ${plot.most}`;
      this.mark(this.marked);
    }
  }

  /** A negative row takes the mark away. */
  mark(row: number): void {
    this.marked = row;
    const { columns = 1, lead = 0 } = this.plot ?? {};
    const x = ((row + lead) / columns) * 100;
    byId("mark").setAttribute("d", row < 0 ? "" : `M${x} 0V100`);
  }
}

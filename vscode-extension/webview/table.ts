/** The page of the Answers view: it joins the table and the plot to the extension. */

import { byId, create } from "./elements.js";
import { Grid } from "./grid.js";
import { keepFocusAfter } from "./keys.js";
import { PlotPane } from "./plotPane.js";
import type { TableRequest, TableState } from "./tableMessages";

declare function acquireVsCodeApi(): { postMessage(request: TableRequest): void };

const extension = acquireVsCodeApi();
const plot = new PlotPane((row) => {
  grid.choose(row);
});
const grid = new Grid({
  selected: (row) => {
    plot.mark(row);
  },
  chosen: (row) => {
    extension.postMessage({ kind: "travel", row });
  },
});
const button = byId("action");
let action: TableState["action"];

window.addEventListener("message", ({ data: state }: MessageEvent<TableState>) => {
  action = state.action;
  button.hidden = !action;
  button.textContent = action === "cancel" ? "Cancel" : "Show More";
  byId("heading").textContent = byId("heading").title = state.heading;
  byId("status").textContent = state.status;
  byId("refusal").textContent = state.refusal;
  byId("notes").replaceChildren(...state.notes.map((note) => create("p", "", note)));
  plot.show(state.plot);
  grid.show(state);
});

button.addEventListener("click", () => {
  if (action) {
    extension.postMessage({ kind: action });
  }
});

keepFocusAfter(
  ({ defaultPrevented, key }) => defaultPrevented && key === "Enter",
  () => {
    extension.postMessage({ kind: "focus" });
  },
);

extension.postMessage({ kind: "ready" });

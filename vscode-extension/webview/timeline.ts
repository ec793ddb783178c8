/** The Timeline's page: it joins the slider and the rows to the extension. */

import { keepFocusAfter } from "./keys.js";
import type { Move, PageRequest, PageState } from "./messages";
import { RowList } from "./rowList.js";
import { Slider } from "./slider.js";

declare function acquireVsCodeApi(): { postMessage(request: PageRequest): void };

const extension = acquireVsCodeApi();
const slider = new Slider(travel);
const rows = new RowList(travel);

let moving = true;
/** Whether the move under way began here. */
let travelling = false;
/** Asked for during that move, and made when it ends. */
let next: Move | undefined;

function travel(move: Move): void {
  if (travelling) {
    next = move;
  } else if (!moving) {
    travelling = true;
    extension.postMessage(move);
  }
}

window.addEventListener("message", ({ data: state }: MessageEvent<PageState>) => {
  moving = state.moving;
  travelling &&= moving;
  if (next && !moving) {
    travel(next);
    next = undefined;
  }
  document.body.classList.toggle("moving", moving);
  rows.show(state.rows);
  slider.show(state, travelling);
});

keepFocusAfter(
  ({ defaultPrevented, key }) =>
    (document.activeElement?.id === "slider" && /^(Arrow|Page|Home|End)/.test(key)) ||
    (defaultPrevented && key === "Enter"),
  () => {
    extension.postMessage({ kind: "focus" });
  },
);

extension.postMessage({ kind: "ready" });

/** The Timeline's page: it joins the slider and the rows to the extension. */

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
/** VS Code gives the editor the focus at each stop. After a travel by key it is taken back. */
let keyed: Element | null = null;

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

window.addEventListener("keydown", ({ defaultPrevented, key }) => {
  const isSliderKey = document.activeElement?.id === "slider" && /^(Arrow|Page|Home|End)/.test(key);
  keyed = isSliderKey || (defaultPrevented && key === "Enter") ? document.activeElement : null;
});
window.addEventListener("pointerdown", () => {
  keyed = null;
});
window.addEventListener("blur", () => {
  if (keyed) {
    extension.postMessage({ kind: "focus" });
  }
});
window.addEventListener("focus", () => {
  (keyed as HTMLElement | null)?.focus();
  keyed = null;
});

extension.postMessage({ kind: "ready" });

/** The slider's page. It is a plain script, so that it needs no bundler. */

declare function acquireVsCodeApi(): { postMessage(request: SliderRequest): void };

(() => {
  const extension = acquireVsCodeApi();
  const element = (id: string) => document.getElementById(id) as HTMLElement;
  const slider = element("slider") as HTMLInputElement;

  let state: SliderState = { moving: true, when: "", place: "", marks: [] };
  /** While the user holds the thumb or a key, the thumb is theirs. */
  let heldBy: "pointer" | "key" | undefined;
  /** Where the last travel by key began. */
  let keyedFrom: number | undefined;
  /** A release that came during a move, and waits for its end. */
  let waiting = false;
  /** VS Code gives the editor the focus at each stop. After a travel by key it is taken back. */
  let keepsFocus = false;

  function setThumb(percent: number): void {
    slider.valueAsNumber = percent;
    slider.style.setProperty("--filled", `${percent}%`);
  }

  function preview(): void {
    setThumb(slider.valueAsNumber);
    element("when").textContent = `${Math.round(slider.valueAsNumber)}%`;
  }

  function travel(): void {
    waiting = state.moving;
    if (!waiting) {
      state.moving = true;
      extension.postMessage({ kind: "seek", position: slider.valueAsNumber / 100 });
    }
  }

  function show(): void {
    const { position, moving, when, place, marks } = state;
    slider.disabled = position === undefined;
    document.body.classList.toggle("moving", moving);
    element("marks").replaceChildren(...marks.map(tick));
    if (moving || heldBy || position === undefined) {
      return;
    }
    // Stops may lie further apart than a key's step. Snapping back would then undo every press.
    if (position !== keyedFrom) {
      keyedFrom = undefined;
      setThumb(position * 100);
    }
    element("when").textContent = position < 1 ? when : "";
    element("place").textContent = place;
    slider.setAttribute("aria-valuetext", `${when}, ${place.replaceAll(" · ", ", ")}`);
  }

  function tick(position: number): HTMLElement {
    const mark = document.createElement("i");
    mark.style.left = `${position * 100}%`;
    return mark;
  }

  slider.addEventListener("pointerdown", () => {
    [heldBy, keyedFrom, keepsFocus] = ["pointer", undefined, false];
  });
  slider.addEventListener("keydown", ({ key }) => {
    keepsFocus = /^(Arrow|Page|Home$|End$)/.test(key);
    heldBy = keepsFocus ? "key" : heldBy;
  });
  slider.addEventListener("input", preview);
  // A screen reader sets the value with neither key nor pointer.
  slider.addEventListener("change", () => {
    if (!heldBy) {
      travel();
    }
  });
  for (const release of ["pointerup", "pointercancel", "keyup"]) {
    slider.addEventListener(release, () => {
      if (heldBy) {
        keyedFrom = heldBy === "key" ? state.position : undefined;
        heldBy = undefined;
        travel();
      }
    });
  }
  window.addEventListener("blur", () => {
    if (keepsFocus && !heldBy) {
      keepsFocus = false;
      extension.postMessage({ kind: "focus" });
    }
    heldBy = undefined;
  });
  window.addEventListener("focus", () => {
    slider.focus();
  });
  window.addEventListener("message", ({ data }: MessageEvent<SliderState>) => {
    state = data;
    if (waiting) {
      travel();
    }
    show();
  });
  extension.postMessage({ kind: "ready" });
})();

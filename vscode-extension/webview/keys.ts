/** The keyboard, as every page uses it. */

const PAGE = 10;
const STEPS: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -PAGE,
  PageDown: PAGE,
  Home: -Infinity,
  End: Infinity,
};

export function onListKeys(
  list: HTMLElement,
  { step, enter }: { step: (rows: number) => void; enter: () => void },
): void {
  list.addEventListener("keydown", (event) => {
    const { key, altKey, ctrlKey, metaKey } = event;
    const rows = STEPS[key];
    if (altKey || ctrlKey || metaKey || !(rows || key === "Enter")) {
      return;
    }
    event.preventDefault();
    if (rows) {
      step(rows);
    } else {
      enter();
    }
  });
}

/** VS Code gives the editor the focus at each stop. After a travel by key it is taken back. */
export function keepFocusAfter(
  travels: (event: KeyboardEvent) => boolean,
  askForFocus: () => void,
): void {
  let keyed: Element | null = null;
  window.addEventListener("keydown", (event) => {
    keyed = travels(event) ? document.activeElement : null;
  });
  window.addEventListener("pointerdown", () => {
    keyed = null;
  });
  window.addEventListener("blur", () => {
    if (keyed) {
      askForFocus();
    }
  });
  window.addEventListener("focus", () => {
    (keyed as HTMLElement | null)?.focus();
    keyed = null;
  });
}

import { byId, create, spoken } from "./elements.js";
import type { Move, PageState } from "./messages";

/** Shows the position in the run, and travels to where the thumb is let go. */
export class Slider {
  private readonly input = byId("slider") as HTMLInputElement;
  /** While the user holds the thumb or a key, the thumb is theirs. */
  private heldBy?: "pointer" | "key";
  private isMoved = false;
  private position?: number;
  /** Where the last travel by key began. */
  private keyedFrom?: number;

  constructor(private readonly travel: (move: Move) => void) {
    const on = (events: string[], listener: () => void) => {
      for (const event of events) {
        this.input.addEventListener(event, listener);
      }
    };
    on(["pointerdown"], () => (this.heldBy = "pointer"));
    on(["keydown"], () => (this.heldBy = "key"));
    on(["input"], () => {
      this.isMoved = true;
      this.draw(this.input.valueAsNumber, `${Math.round(this.input.valueAsNumber)}%`);
      // A screen reader sets the value with neither key nor pointer.
      if (!this.heldBy) {
        this.release();
      }
    });
    on(["pointerup", "pointercancel", "keyup", "blur"], () => {
      this.release();
    });
  }

  show({ here, rows, moving }: PageState, travelling: boolean): void {
    const marks = rows.flatMap(({ kind, position }) => (kind === "mark" ? (position ?? []) : []));
    byId("ticks").replaceChildren(...marks.map(tick));
    this.position = here?.position;
    this.input.disabled = this.position === undefined || (moving && !travelling);
    if (!here || this.position === undefined || travelling || this.isMoved) {
      return;
    }
    // Stops may lie further apart than a key's step. Snapping back would then undo every press.
    if (this.position !== this.keyedFrom) {
      this.keyedFrom = undefined;
    }
    this.draw(
      this.keyedFrom === undefined ? this.position * 100 : this.input.valueAsNumber,
      here.when,
    );
    this.input.setAttribute("aria-valuetext", spoken(here));
  }

  private release(): void {
    if (this.isMoved) {
      this.keyedFrom = this.heldBy === "key" ? this.position : undefined;
      this.travel({ kind: "seek", arguments: { position: this.input.valueAsNumber / 100 } });
    }
    this.heldBy = undefined;
    this.isMoved = false;
  }

  private draw(percent: number, when: string): void {
    this.input.valueAsNumber = percent;
    this.input.style.setProperty("--filled", `${percent}%`);
    byId("when").textContent = when;
  }
}

function tick(position: number): HTMLElement {
  const mark = create("i", "tick");
  mark.style.left = `${position * 100}%`;
  return mark;
}

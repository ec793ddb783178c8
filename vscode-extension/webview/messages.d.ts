/** What the extension and the slider's page tell each other. */

interface SliderState {
  moving: boolean;
  /** From 0 to 1. Absent before the first stop. */
  position?: number;
  when: string;
  place: string;
  /** The checkpoints' positions. */
  marks: number[];
}

type SliderRequest = { kind: "ready" } | { kind: "focus" } | { kind: "seek"; position: number };

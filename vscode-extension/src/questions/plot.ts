import type { Plot } from "../../webview/tableMessages";

/** gdb writes a `char` as its number and then its letter. */
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?(?=$| '.+'$)/i;

/** A value's history as a step line, if it is mostly numbers. Any other value leaves a gap. */
export function plotOf(changes: { before?: string; after?: string }[]): Plot | undefined {
  const first = numberIn(changes[0]?.before);
  const columns = [...(first ? [first] : []), ...changes.map(({ after }) => numberIn(after))];
  const numbers = columns.flatMap((column) => column ?? []);
  if (numbers.length < 2 || numbers.length * 2 <= columns.length) {
    return undefined;
  }
  const least = numbers.reduce((a, b) => (b.value < a.value ? b : a));
  const most = numbers.reduce((a, b) => (b.value > a.value ? b : a));
  // In halves, since the distance between two doubles may be too large for one.
  const belowMost = (value: number) => most.value / 2 - value / 2;
  const range = belowMost(least.value);
  const x = (column: number) => percent(column / columns.length);
  const steps = columns.map((column, index) => {
    if (!column) {
      return "";
    }
    const y = percent(range === 0 ? 0.5 : belowMost(column.value) / range);
    return `${columns[index - 1] ? `V${y}` : `M${x(index)} ${y}`}H${x(index + 1)}`;
  });
  return {
    path: steps.join(""),
    least: least.text,
    most: most.text,
    columns: columns.length,
    lead: first ? 1 : 0,
  };
}

function numberIn(shown = ""): { text: string; value: number } | undefined {
  const text = NUMBER.exec(shown)?.[0];
  return text && Number.isFinite(Number(text)) ? { text, value: Number(text) } : undefined;
}

function percent(part: number): number {
  return Math.round(part * 10_000) / 100;
}

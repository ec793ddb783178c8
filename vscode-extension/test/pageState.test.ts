import assert from "node:assert/strict";
import { test } from "node:test";
import { Place } from "../src/protocol";
import { pageState } from "../src/timeline/pageState";

const PLACE: Place = {
  name: "@1",
  function: "ship",
  source: { name: "stock.py", path: "/stock.py" },
  line: 8,
  current: false,
  present: false,
};

function rows(...stops: Partial<Place>[]) {
  const timeline = { marks: [], stops: stops.map((stop) => ({ ...PLACE, ...stop })), inPast: true };
  return pageState(timeline, false).rows;
}

test("Stops on one line differ by pass and thread, where those are known", () => {
  assert.deepEqual(
    rows({ pass: 2, thread: "worker" }, {}).map(({ label, details }) => [label, ...details]),
    [
      ["stock.py:8", "pass 2", "worker", "ship"],
      ["stock.py:8", "ship"],
    ],
  );
});

test("Only the ends of the run are 0% and 100%", () => {
  const stops = [0, 0.001, 0.5, 0.999].map((position) => ({ position }));
  assert.deepEqual(
    rows(...stops, { position: 1, present: true }).map(({ when }) => when),
    ["0%", "1%", "50%", "99%", "present"],
  );
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { Entry } from "../src/protocol";
import { callsOf, historyOf, hitsOf } from "../src/questions/listQuestions";
import { plotOf } from "../src/questions/plot";
import { Table } from "../src/questions/table";

const source = { name: "a.py", path: "/a.py" };
const entry = (fields: Partial<Entry> = {}): Entry => ({
  name: "@r1",
  threadId: 1,
  source,
  line: 3,
  ...fields,
});
const answered = (total: number, ...notes: string[]) =>
  ({ kind: "answered", answer: { total, notes } }) as const;
const changes = (...values: string[]) =>
  values.slice(1).map((after, index) => ({ before: values[index], after }));

test("Rows show as they come, and the next page starts after the last one that came", () => {
  const table = new Table(hitsOf("/a.py", 3, ["i"], ""));
  const summary = () => [table.state(0).status, table.state(0).action];
  table.beginPage();
  assert.deepEqual(summary(), ["Searching…", "cancel"]);
  table.add([entry({ values: ["0"] })]);
  assert.deepEqual(summary(), ["1 hit so far…", "cancel"]);
  table.endPage({ kind: "cancelled" });
  assert.deepEqual(summary(), ["Cancelled after 1 hit", "more"]);

  assert.equal((table.beginPage() as { start: number }).start, 1);
  table.add([entry({ name: "@r2", values: ["1"] })]);
  table.endPage(answered(1200));
  assert.deepEqual(summary(), ["2 of 1,200 hits", "more"]);
  assert.deepEqual(
    table.state(1).rows.map(({ cells }) => cells),
    [["1"]],
  );
  assert.equal(table.nameOf(1), "@r2");
});

test("A history has no later page, and says what it leaves out", () => {
  const table = new Table(historyOf({ expression: "n" }, {}));
  table.add([entry(), entry()]);
  table.endPage(answered(5, "The oldest past is left out."));
  const { action, notes } = table.state(0);
  assert.equal(action, undefined);
  assert.deepEqual(notes, [
    "The oldest past is left out.",
    "Only the first 2 changes can be listed.",
  ]);
});

test("Threads are shown once there are two", () => {
  const table = new Table(hitsOf("/a.py", 3, [], ""));
  table.add([entry({ threadId: 2 })]);
  assert.equal(table.state(0).showsThreads, false);
  table.add([entry({ threadId: 3 })]);
  assert.equal(table.state(1).showsThreads, true);
});

test("A call shows its arguments, and its result, its error or why it has neither", () => {
  const table = new Table(callsOf("f", ""));
  table.add([
    entry({ parameters: ["a", "b"], arguments: ["1", "2"], result: "3" }),
    entry({ parameters: ["$_[0]"], arguments: ["1"], error: "died" }),
    entry({ note: "It has not returned." }),
  ]);
  assert.deepEqual(
    table.state(0).rows.map(({ cells, failed, note }) => [...cells, failed, note]),
    [
      ["a = 1, b = 2", "3", false, ""],
      ["1", "failed: died", true, ""],
      ["", "", false, "It has not returned."],
    ],
  );
});

test("A plot starts with the value before the first change, and has the largest on top", () => {
  assert.deepEqual(plotOf(changes("0", "1e1", "-10.0", "5")), {
    path: "M0 50H25V0H50V100H75V25H100",
    least: "-10.0",
    most: "1e1",
    columns: 4,
    lead: 1,
  });
});

test("What is no number leaves a gap in a plot", () => {
  const plot = plotOf(changes("<unset>", "97 'a'", "nan", "98 'b'", "99 'c'"));
  assert.equal(plot?.path, "M0 100H25M50 50H75V0H100");
  assert.equal(plot.lead, 0);
});

test("A plot takes equal values, and the ends of a double's range", () => {
  assert.equal(plotOf(changes("1", "1.0"))?.path, "M0 50H50V50H100");
  assert.equal(plotOf(changes("-1.7e308", "1.7e308"))?.path, "M0 100H50V0H100");
});

test("Texts, addresses and a lone number have no plot", () => {
  for (const values of [["'1'", "'2'"], ["0x0", "0x10"], ["None", "1"], ["1e999", "2e999"], []]) {
    assert.equal(plotOf(changes(...values)), undefined);
  }
});

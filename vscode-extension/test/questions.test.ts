import assert from "node:assert/strict";
import { test } from "node:test";
import { Timeline } from "../src/protocol";
import { RunCounts } from "../src/questions/runCounts";
import { WhyItem, whyItems } from "../src/questions/whyItems";
import { Language } from "../src/source/codeOnly";
import { expressionList } from "../src/source/expressionList";
import { functionAt } from "../src/source/functionAt";
import { withoutControls } from "../src/text";

test("Expressions part at commas outside brackets and strings, and end at a lone if", () => {
  assert.deepEqual(expressionList("f(a, b), 'x, if y', c if d else e, if i in (1, 2)", "python"), {
    expressions: ["f(a, b)", "'x, if y'", "c if d else e"],
    condition: "i in (1, 2)",
  });
  assert.deepEqual(expressionList("',', diff", "c").expressions, ["','", "diff"]);
  assert.deepEqual(expressionList("$#a, $if", "perl").expressions, ["$#a", "$if"]);
  assert.deepEqual(expressionList("if(n)", "c"), { expressions: [], condition: "(n)" });
});

test("The function at the cursor is the one that is named there, or else the one around it", () => {
  const cases: [Language, string, string | undefined][] = [
    ["python", "def outer():\n    return a.in|ner(1)", "inner"],
    ["python", "class A:\n    def outer(self):\n        i|f (x): pass", "outer"],
    ["python", "def f(): pass\nx| = 'g()'", undefined],
    ["c", "static int\nBox::size(int n) {\n  return |n;\n}", "Box::size"],
    ["perl", "sub total {\n  my |$sum;\n}", "total"],
    ["octave", "function [a, b] = split(x)\n  a| = x;\nend", "split"],
  ];
  for (const [language, marked, name] of cases) {
    const before = marked.slice(0, marked.indexOf("|")).split("\n");
    const cursor = { line: before.length - 1, character: before.at(-1)?.length ?? 0 };
    assert.equal(functionAt(marked.replace("|", ""), language, cursor), name, marked);
  }
});

test("The tree of a chain shows each doubt, and each place where it breaks off", () => {
  const lines = (items: WhyItem[]): string[] =>
    items.flatMap(({ label, description, children }) => [
      [label, description].filter(Boolean).join(" | "),
      ...lines(children).map((line) => `  ${line}`),
    ]);
  const items = whyItems({
    expression: "a",
    value: "2",
    notes: ["The oldest past is left out."],
    change: {
      name: "@r1",
      threadId: 1,
      source: { name: "a.py", path: "/a.py" },
      line: 4,
      function: "f",
      statement: "a = b +\n  g()",
      exact: false,
      notes: ["g is library code."],
      inputs: [{ expression: "b", value: "1", note: "It never changed." }],
    },
  });
  assert.deepEqual(lines(items), [
    "a = 2 | a.py:4 in f: a = b + g()",
    "  Bisection found this change, so there may be a later one.",
    "  b = 1 | It never changed.",
    "  g is library code.",
    "The oldest past is left out.",
  ]);
});

const stop = (name: string, inPast: boolean): Timeline => ({
  marks: [],
  stops: [],
  inPast,
  current: { name, function: "f", line: 1, current: true, present: !inPast },
});
const COUNTED = { lines: [{ line: 1, count: 2 }], counted: true };

test("Counts are asked for again only when the present has advanced", () => {
  const counts = new RunCounts();
  counts.stoppedAt(stop("@1", false));
  counts.learn("a.c", COUNTED);
  counts.stoppedAt(stop("@2", true));
  counts.stoppedAt(stop("@1", false));
  assert.deepEqual([counts.isWanted("a.c"), counts.isWanted("b.c")], [false, true]);
  counts.stoppedAt(stop("@3", false));
  assert.equal(counts.isWanted("a.c"), true);
});

test("An edited file has no counts", () => {
  const counts = new RunCounts();
  counts.learn("a.c", COUNTED);
  assert.equal(counts.of("a.c")?.get(1), 2);
  counts.markEdited("a.c");
  assert.equal(counts.of("a.c"), undefined);
});

test("A line of output loses its colours, and keeps its indentation", () => {
  assert.equal(withoutControls("\t\u001b[31mFAILED\u001b[0m a\rb\r"), "    FAILED a b");
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { changeText } from "../src/changeText";
import { onOneLine, withoutIcons, withoutLinks } from "../src/text";

test("Markup is broken up, and reads the same", () => {
  const text = "handlers[0](command:quit) + $(bug)";
  const plain = withoutIcons(withoutLinks(text));
  assert.doesNotMatch(plain, /[\]$]\(/);
  assert.equal(plain.replaceAll("\u200b", ""), text);
});

test("A long value is cut between characters, on one line", () => {
  assert.equal(onOneLine("a\n  b", 3), "a b");
  assert.equal(onOneLine("😀😀😀😀", 3), "😀😀…");
});

test("The note shows a difference in place of the two whole values", () => {
  const change = { found: true, before: "[]", after: "['nut']", exact: true, description: "" };
  const difference = "[0] = 'nut' is added";
  assert.equal(changeText("parts", change), "parts: [] → ['nut']");
  assert.equal(changeText("parts", { ...change, difference }), "parts[0] = 'nut' is added");
  assert.equal(changeText("a + b", { ...change, difference }), "a + b: [0] = 'nut' is added");
});

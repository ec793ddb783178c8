/** The questions about the past, and each view of their answers. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFiles } from "../scratch";
import { scenario } from "./scenario";
import { Workbench } from "./workbench";

const MARKUP = "<b>x</b> $(bug) [y](command:z) **w**";

const TILL = `def tax(net):
    return net // 10

label = "${MARKUP}"
total = 0
for net in (100, 250, -400, 900):
    gross = net + tax(net)
    total += gross
    print(label, total)
receipt = (total, label)
print("done")
`;

const ORDERS = `from dataclasses import dataclass
@dataclass
class Order:
    customer: str
    price: int

def discount(order):
    if order.customer == "b":
        order.price -= 30
def check(price):
    assert price > 0
def report(groups):
    for orders in groups.values():
        check(orders[0].price)
everything = [Order("a", 50), Order("b", 20)]
for each in everything:
    discount(each)
report({each.customer: [each] for each in everything})
`;

/** `noise` rises in every pass, so its history is far too long to wait for. */
const SPIN = `long noise;

int main(void) {
  for (int i = 0; i < 450; i++) {
    for (int j = 0; j < 400000; j++) {
      noise += 1;
    }
    noise += i;
  }
  return 0;
}
`;

async function runTo(code: Workbench, file: string, line: number): Promise<void> {
  await code.open(file);
  await code.toggleBreakpoint(line);
  await code.startDebugging();
  await code.showsStop(line);
  await makeRoom(code);
}

async function makeRoom(code: Workbench): Promise<void> {
  await code.timeline.sliderSays("present");
  for (const view of ["Timeline", "Watch", "Breakpoints"]) {
    await code.collapse(view);
  }
}

scenario(
  "Counts, hits, calls, history, why and output lead to their moments, and markup stays text",
  (folder) => {
    writeFiles(folder, { "till.py": TILL });
  },
  async (code) => {
    const { page, answers } = code;
    await runTo(code, "till.py", 11);
    await code.run("URDB: Toggle Hit Counts");
    const counts = { 1: "1", 2: "4", 4: "1", 5: "1", 6: "5", 7: "4", 8: "4", 9: "4", 10: "1" };
    await code.showsCounts({ ...counts, 11: "1" });

    await code.putCursor(8);
    await code.run("URDB: Show Hits of This Line");
    await code.answer("Hits of till.py:8", `max(net, 0), 1 // total, "${MARKUP}"`);
    await answers.shows("Hits of till.py:8", "4 hits");
    assert.deepEqual(await answers.cells(2), ["3", "till.py:8", "0", "0", `'${MARKUP}'`]);
    assert.match((await answers.cells(0))[3] ?? "", /^<ZeroDivisionError/);
    await answers.frame.getByRole("columnheader", { name: MARKUP }).waitFor();
    await answers.rows.nth(1).click();
    await code.showsStop(8, { net: "250" });
    await code.screenshot("hits");
    for (const net of ["-400", "900"]) {
      await answers.grid.press("ArrowDown");
      await page.keyboard.press("Enter");
      await code.showsStop(8, { net });
      await answers.frame.locator("#grid:focus").waitFor();
    }

    await code.putCursor(7, 20);
    await page.keyboard.press("Shift+F10");
    await code.chooseFromMenu("Show Calls of Function");
    await page.locator(".quick-input-title", { hasText: "Calls of a Function" }).waitFor();
    assert.equal(await page.locator(".quick-input-box input").inputValue(), "tax");
    await code.answer("Calls of a Function", "tax if net > 100");
    await answers.shows("Calls of tax if net > 100", "2 calls");
    assert.deepEqual(await answers.cells(0), ["1", "till.py:2", "net = 250", "25"]);
    await answers.rows.first().click();
    await code.showsStop(2, { net: "250" });
    await code.screenshot("calls");

    await code.run("URDB: Go to the Present");
    await code.showsStop(11);
    await code.variable("total").click({ button: "right" });
    await code.chooseFromMenu("Show History of Value");
    await answers.shows("History of total", "5 changes");
    assert.deepEqual(await answers.cells(3), ["4", "till.py:8", "385", "-55"]);
    assert.match((await answers.plot.getAttribute("aria-label")) ?? "", /from -55 to 935/);
    // The middle of the plot is the third of five changes.
    await answers.plot.click();
    await code.showsStop(8, { total: "110" });
    await code.screenshot("history");

    await code.run("URDB: Go to the Present");
    await code.showsStop(11);
    await code.putCursor(10);
    await page.keyboard.press("Control+Shift+ArrowRight");
    await page.keyboard.press("Shift+F10");
    await code.chooseFromMenu("Why This Value?");
    await code.panelItem(`receipt = (935, '${MARKUP}')`).waitFor();
    await code.panelItem("total = 935").click();
    await code.showsStop(8, { total: "-55" });
    await code.screenshot("why");

    await code.run("URDB: Show Program Output");
    const future = code.panelItem("not yet printed");
    await future.filter({ hasText: `${MARKUP} 935` }).waitFor();
    assert.equal(await future.count(), 1);
    await code.panelItem(`${MARKUP} 385`).click();
    await code.showsStop(9, { total: "385" });
    await future.filter({ hasText: "385" }).waitFor();
    assert.equal(await future.count(), 3);
    await code.screenshot("output");

    await code.toggleBreakpoint(5);
    await code.click("Restart");
    await code.showsStop(5);
    await code.showsCounts({ 1: "1", 4: "1", 5: "1" });
    for (const name of ["Answers", "Why"]) {
      await page.getByRole("tab", { name }).waitFor({ state: "hidden" });
    }
    await code.run("URDB: Show Program Output");
    await page.getByText("The program has printed nothing.").waitFor();
    await code.run("URDB: Why This Value?");
    await code.answer("Why This Value?", "{}[label]");
    const refusal = page.locator(".part.panel .message", { hasText: "KeyError" });
    assert.ok((await refusal.innerText()).replaceAll("\u200b", "").includes(MARKUP));
    await code.run("URDB: Show History of Value");
    await code.answer("Show History of Value", "label");
    await answers.shows("History of label", "1 change");
    await code.stop();
    await code.showsCounts({});
    assert.deepEqual(await code.notices(), []);
  },
);

scenario(
  "A variable's menu follows the object, and a typed expression offers to",
  (folder) => {
    writeFiles(folder, { "orders.py": ORDERS });
  },
  async (code) => {
    const selectReport = async () => {
      await code.view("Call Stack").getByText("report", { exact: true }).click();
      await code.variable("orders").waitFor();
    };
    await code.open("orders.py");
    await code.startDebugging();
    await code.showsStop(11);
    await makeRoom(code);
    await selectReport();
    await code.variable("orders").click();
    await code.variable("0").click();
    await code.variable("price").click({ button: "right" });
    await code.chooseFromMenu("When Did This Change?");
    await code.showsStop(9);
    await code.showsNote("orders[0].price: 20 → -10");

    await code.run("URDB: Go to the Present");
    await code.showsStop(11);
    await selectReport();
    await code.click("When Did This Change?");
    await code.answer("When Did This Change?", "orders[0].price");
    await code.showsStop(13);
    await code.showsNote("orders[0].price: 50 → -10");
    await code.showsNotice("What changes is which object");
    await code.screenshot("rebound");
    await code.page.getByRole("button", { name: "Follow the Object" }).click();
    await code.showsStop(9);
    await code.showsNote("orders[0].price: 20 → -10");
  },
);

scenario(
  "C: long answers come in pages, stream, and keep their rows when cancelled",
  (folder) => {
    writeFiles(folder, { "spin.c": SPIN });
    execFileSync("cc", ["-g", "-o", "spin", "spin.c"], { cwd: folder });
  },
  async (code) => {
    const { page, answers } = code;
    await runTo(code, "spin.c", 10);
    await code.lineNumber(8).click({ button: "right" });
    await code.chooseFromMenu("Show Hits of This Line");
    await code.answer("Hits of spin.c:8", "i");
    for (const status of ["200 of 450 hits", "400 of 450 hits"]) {
      await answers.shows("Hits of spin.c:8", status);
      await answers.click("Show More");
    }
    await answers.shows("Hits of spin.c:8", "450 hits");
    await answers.grid.press("End");
    assert.deepEqual(await answers.cells(449), ["450", "spin.c:8", "449"]);

    await code.putCursor(2);
    await code.run("URDB: Show History of Value");
    await code.answer("Show History of Value", "noise");
    await answers.shows("History of noise", /so far/);
    await code.screenshot("streaming");
    await answers.click("Cancel");
    await answers.shows("History of noise", /^Cancelled after [\d,]+ changes/);
    await answers.rows.nth(2).click();
    await code.showsStop(6, { i: "0", j: "2" });

    await code.run("URDB: Show Calls of Function");
    await code.answer("Calls of a Function", "nowhere");
    await answers.frame.getByRole("alert").getByText("nowhere").waitFor();
    assert.equal(await answers.rows.count(), 0);
    await code.run("URDB: Toggle Hit Counts");
    await code.showsNotice("Hit counts are off");
    await code.screenshot("refused-question");
    await code.stop();
    await page.getByRole("tab", { name: "Answers" }).waitFor({ state: "hidden" });
  },
);

import assert from "node:assert/strict";
import { scenario, withInventory, withLinkedList } from "./scenario";

scenario(
  "Python: F5, the reverse buttons, When Did This Change? and the timeline",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.toggleBreakpoint(27);
    await code.startDebugging();
    await code.showsStop(27, { day: "1" });
    await code.collapse("Watch");
    for (const day of ["2", "3"]) {
      await code.click("Continue");
      await code.showsStop(27, { day });
    }
    await code.showsStatus("At the present");

    await code.click("Step Back");
    await code.showsStop(26, { day: "3" });
    await code.showsStatus("In the past");
    await code.click("Reverse Step Into");
    await code.showsStop(16, { count: "3" });
    await code.click("Reverse Step Out");
    await code.showsStop(25, { day: "3" });
    await code.click("Reverse");
    await code.showsStop(27, { day: "2" });

    await code.variable("day").click({ button: "right" });
    await code.chooseFromMenu("When Did This Change?");
    await code.showsStop(24, { day: "1" });
    await code.showsNote("day: 1 → 2");
    await code.screenshot("python-change");

    await code.timeline.row("inventory.py:16").click();
    await code.showsStop(16, { count: "3", item: "'washer'" });
    await code.showsNote(undefined);
    await code.page.locator(".statusbar-item", { hasText: "In the past" }).click();
    await code.showsStop(27, { day: "3" });
    await code.showsStatus("At the present");
    await code.click("Stop");
    await code.view("Timeline").waitFor({ state: "hidden" });
  },
);

scenario(
  "C: F5, the reverse keys, a data breakpoint both ways and a checkpoint",
  withLinkedList,
  async (code) => {
    await code.open("linked_list.c");
    await code.toggleBreakpoint(38);
    await code.startDebugging();
    await code.showsStop(38, { value: "1" });
    await code.collapse("Watch");
    for (const value of ["2", "3"]) {
      await code.click("Continue");
      await code.showsStop(38, { value });
    }
    await code.clickIn("Timeline", "Add Checkpoint");
    await code.answer("Add Checkpoint", "third push");

    await code.click("Step Back");
    await code.showsStop(36, { value: "3" });
    await code.click("Reverse");
    await code.showsStop(38, { value: "2" });
    await code.page.keyboard.press("Shift+Alt+F11");
    await code.showsStop(20, { count: "1" });

    await code.variable("count").click({ button: "right" });
    await code.chooseFromMenu("When Did This Change?");
    await code.showsStop(18, { count: "0" });
    await code.showsNote("count: 0 → 1");
    await code.screenshot("c-change");

    await code.variable("count").click({ button: "right" });
    await code.chooseFromMenu("Break on Value Change");
    await code.view("Breakpoints").getByText("count", { exact: true }).waitFor();
    await code.click("Continue");
    await code.showsStop(17, { count: "1" });
    await code.click("Reverse");
    await code.showsStop(18, { count: "0" });

    await code.page.keyboard.press("Control+Shift+F11");
    await code.showsStop(36, { value: "2" });
    await code.page.keyboard.press("Shift+Alt+F10");
    await code.showsStop(43, { value: "2" });

    await code.timeline.row("linked_list.c:20").click();
    await code.showsStop(20, { count: "1" });
    await code.timeline.row("third push").click();
    await code.showsStop(38, { value: "3" });
  },
);

scenario(
  "From the crash to its cause, by a watch and by a selection",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.startDebugging();
    await code.page.locator(".exception-widget", { hasText: "TypeError" }).waitFor();
    await code.screenshot("crash");

    await code.clickIn("Watch", "Add Expression");
    await code.view("Watch").locator("input").fill('stock["washer"]');
    await code.page.keyboard.press("Enter");
    await code.view("Watch").locator(".value", { hasText: "'114'" }).waitFor();
    await code.clickIn("Watch", "When Did This Change?");
    await code.pick('stock["washer"]');
    await code.showsStop(14, { count: "63" });
    await code.showsNote(`stock["washer"]: 51 → '114'`);
    await code.screenshot("cause");

    await code.putCursor(3);
    await code.page.keyboard.press("Control+Shift+ArrowRight");
    await code.page.keyboard.press("Shift+Alt+W");
    await code.showsStop(8, { item: "'nut'", count: "6" });
    await code.clickIn("Timeline", "Undo Last Move");
    await code.showsStop(14, { count: "63" });

    await code.click("When Did This Change?");
    await code.answer("When Did This Change?", "len(shipped) +");
    await code.showsNotice("SyntaxError");
    await code.showsStop(14, { count: "63" });
  },
);

scenario(
  "Run Back to Cursor, from both menus and the palette; a refusal is shown once",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.toggleBreakpoint(28);
    await code.startDebugging();
    await code.showsStop(28, { day: "7" });

    await code.putCursor(16);
    await code.page.keyboard.press("Shift+F10");
    await code.chooseFromMenu("Run Back to Cursor");
    await code.showsStop(16, { count: "6" });
    await code.lineNumber(9).click({ button: "right" });
    await code.chooseFromMenu("Run Back to Cursor");
    await code.showsStop(9, { item: "'nut'", count: "5" });

    await code.putCursor(14);
    await code.run("URDB: Run Back to Cursor");
    await code.showsNotice("inventory.py:14");
    await code.screenshot("refusal");
    await code.showsStop(9, { item: "'nut'", count: "5" });
    assert.equal((await code.notices()).length, 1);
  },
);

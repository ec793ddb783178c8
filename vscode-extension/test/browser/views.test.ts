/** What the adapter gives to VS Code's own views. */

import assert from "node:assert/strict";
import { scenario, withInventory, withLinkedList } from "./scenario";

scenario(
  "C: the returned value, and registers and disassembly in the past",
  withLinkedList,
  async (code) => {
    const { page } = code;
    await code.open("linked_list.c");
    await code.toggleBreakpoint(19);
    await code.startDebugging();
    await code.showsStop(19, { count: "0" });
    await code.collapse("Watch");
    await code.click("Continue");
    await code.showsStop(19, { count: "1" });
    await code.click("Step Out");
    await code.variable("length() returned").getByText("1", { exact: true }).waitFor();
    await code.screenshot("returned");

    await code.click("Reverse");
    await code.showsStop(19, { count: "1" });
    await code.showsStatus("In the past");
    await code.view("Variables").getByText("Registers").click();
    await code.variable("rax").waitFor();
    await code.view("Call Stack").getByText("length", { exact: true }).click({ button: "right" });
    await code.chooseFromMenu("Open Disassembly View");
    const here = page.locator(".disassembly-view .monaco-list-row", {
      has: page.locator(".codicon-debug-stackframe"),
    });
    // `return count` loads the result, and the line that calls `length` begins with the call.
    await here.filter({ hasText: /mov.*eax/ }).waitFor();
    await code.screenshot("disassembly");
    await code.click("Reverse Step Out");
    await here.filter({ hasText: /call.*length/ }).waitFor();
    assert.deepEqual(await code.notices(), []);
  },
);

scenario(
  "After a crash the error is in the console, and Continue keeps the past",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.startDebugging();
    await code.showsStop(20);
    await code.showsInConsole("TypeError: unsupported operand");
    await code.click("Continue");
    await code.view("Call Stack").getByText("Paused at the end of the program").waitFor();
    await code.timeline.sliderSays("present");
    await code.screenshot("after-crash");
    await code.putCursor(14);
    await code.run("URDB: Run Back to Cursor");
    await code.showsStop(14, { count: "63" });
  },
);

scenario(
  "A move that cannot be made says so, whoever asked for it",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.toggleBreakpoint(1);
    await code.startDebugging();
    await code.showsStop(1);
    await code.clickIn("Timeline", "Undo Last Move");
    await code.dismissNotice("no move has been made");
    for (const button of ["Step Back", "Reverse Step Into", "Reverse Step Out", "Reverse"]) {
      await code.click(button);
      await code.dismissNotice("There is no earlier stop.");
      await code.showsStop(1);
    }
  },
);

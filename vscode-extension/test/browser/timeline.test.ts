import assert from "node:assert/strict";
import { writeFiles } from "../scratch";
import { scenario, withInventory } from "./scenario";

scenario(
  "The slider travels on release, by pointer and by key, and follows other moves",
  withInventory,
  async (code) => {
    const { page, timeline } = code;
    const { slider } = timeline;
    await code.open("inventory.py");
    await code.toggleBreakpoint(28);
    await code.startDebugging();
    await code.showsStop(28, { day: "7" });
    await timeline.sliderSays("present");

    await slider.hover();
    const box = await slider.boundingBox();
    assert.ok(box);
    await page.mouse.move(box.x + box.width - 6, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 5 });
    await timeline.frame.getByText("50%").waitFor();
    await code.showsStatus("At the present");
    await page.mouse.up();
    await code.showsStatus("In the past");
    await timeline.sliderSays("%");
    assert.ok(Math.abs(Number(await slider.inputValue()) - 50) < 5);
    assert.equal(await timeline.row("inventory.py").count(), 2);

    await slider.press("Home");
    await code.showsStop(1);
    await timeline.sliderSays(" 0%");
    // The editor takes the focus at each stop, and the slider must have it back for the next key.
    await timeline.frame.locator("#slider:focus").waitFor();
    await page.keyboard.press("End");
    await code.showsStop(28, { day: "7" });

    await code.click("Step Back");
    await timeline.sliderSays("inventory.py:24, pass 8");
    await code.click("Step Back");
    await timeline.sliderSays("inventory.py:27, pass 7");
    assert.ok(Number(await slider.inputValue()) < 100);
    await code.clickIn("Timeline", "Add Checkpoint");
    await code.answer("Add Checkpoint", "<b>last</b> order");
    await timeline.frame.getByText("<b>last</b> order").waitFor();
    await code.screenshot("slider");

    await timeline.frame.getByRole("listbox").press("ArrowDown");
    await page.keyboard.press("Enter");
    await code.showsStop(24);
  },
);

scenario(
  "The timeline's rows name their thread and pass",
  (folder) => {
    writeFiles(folder, {
      "work.py": `import threading

def work():
    for turn in range(2):
        print(turn)

for name in ("ann", "bob"):
    thread = threading.Thread(target=work, name=name)
    thread.start()
    thread.join()
`,
    });
  },
  async (code) => {
    await code.open("work.py");
    await code.toggleBreakpoint(5);
    await code.startDebugging();
    for (const row of [/pass 1, ann/, /pass 2, ann/]) {
      await code.timeline.row(row).waitFor();
      await code.click("Continue");
    }
    await code.timeline.row(/bob.*you are here/).waitFor();
    await code.screenshot("threads");
    await code.timeline.row(/pass 2, ann/).click();
    await code.showsStop(5, { turn: "1" });
  },
);

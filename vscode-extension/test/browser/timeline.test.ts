import assert from "node:assert/strict";
import { copyExample, scenario } from "./scenario";

scenario(
  "The slider travels on release, by pointer and by key, and follows other moves",
  (folder) => {
    copyExample("inventory.py", folder);
  },
  async (code) => {
    const { page } = code;
    const slider = code.webview().getByRole("slider", { name: "Position in the run" });
    const says = (text: string) =>
      slider.and(code.webview().locator(`[aria-valuetext*="${text}"]`)).waitFor();
    await code.open("inventory.py");
    await code.toggleBreakpoint(28);
    await code.startDebugging();
    await code.showsStop(28, { day: "7" });
    await code.collapse("Watch");
    await says("present, main, inventory.py:28");

    await slider.hover();
    const box = await slider.boundingBox();
    assert.ok(box);
    await page.mouse.move(box.x + box.width - 7, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 5 });
    await code.webview().getByText("50%").waitFor();
    await code.showsStatus("At the present");
    await page.mouse.up();
    await code.showsStatus("In the past");
    await says("pass");
    assert.ok(Math.abs(Number(await slider.inputValue()) - 50) < 5);
    assert.equal(await code.timelineEntry("inventory.py").count(), 2);

    await slider.press("Home");
    await code.showsStop(1);
    await says("0%");
    // The editor takes the focus at each stop, and the slider must have it back for the next key.
    await code.webview().locator("#slider:focus").waitFor();
    await page.keyboard.press("End");
    await code.showsStop(28, { day: "7" });

    await code.click("Step Back");
    await says("inventory.py:24, pass 8");
    await code.click("Step Back");
    await says("inventory.py:27, pass 7");
    assert.ok(Number(await slider.inputValue()) < 100);
    await code.timelineEntry("pass 7").waitFor();
    await code.screenshot("slider");
  },
);

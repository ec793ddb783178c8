/** Takes the pictures of the README and the walkthrough, and checks that the extension shows its own. */

import { Locator } from "playwright-core";
import { scenario, withInventory } from "./scenario";

scenario(
  "One stop shows inline values, the note, the timeline and the slider",
  withInventory,
  async (code) => {
    const { page } = code;
    await page.setViewportSize({ width: 1320, height: 620 });
    await code.open("inventory.py");
    await code.startDebugging();
    await code.showsStop(20);
    for (const view of ["Watch", "Breakpoints"]) {
      await code.collapse(view);
    }
    await page.keyboard.press("Control+j");
    for (const [line, values] of [
      [16, { count: "6" }],
      [16, { count: "5" }],
      [25, { day: "5" }],
    ] as const) {
      await code.putCursor(line);
      await code.run("URDB: Run Back to Cursor");
      await code.showsStop(line, values);
    }
    await code.clickIn("Timeline", "Go to the Present");
    await code.showsStop(20);
    await code.click("When Did This Change?");
    await code.answer("When Did This Change?", 'stock["washer"]');
    await code.showsStop(14, { count: "63" });
    await code.showsNote(`stock["washer"]: 51 → '114'`);
    await code.showsInline({ 12: "item = 'washer', count = 63", 13: "count = 63" });
    await code.timeline.sliderSays("inventory.py:14, pass 1");
    await page.mouse.move(900, 560);
    await page.locator(".workbench-hover").waitFor({ state: "hidden" });

    await code.screenshot("overview");
    await code.picture("vscode", page.locator(".monaco-workbench"));
    await code.picture("timeline", code.view("Timeline"));
    await code.picture("change", code.lineNumber(11), { width: 720, height: 133 });
  },
);

async function isLoaded(picture: Locator): Promise<void> {
  await picture.evaluate((image: HTMLImageElement) => image.decode());
}

scenario(
  "The extension's page and its walkthrough show their pictures",
  () => undefined,
  async (code) => {
    const { page } = code;
    await page.keyboard.press("Control+Shift+x");
    await page.locator(".extension-list-item", { hasText: "URDB Time-Travel" }).click();
    await isLoaded(page.locator('.extension-editor img.icon[src*="urdb.png"]'));
    const readme = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    for (const text of ["failed assertion", "before and after", "its slider"]) {
      await isLoaded(readme.getByAltText(text));
    }
    await code.screenshot("extension-page");

    await code.run("Welcome: Open Walkthrough");
    await page.locator(".quick-input-box input").fill("URDB");
    await code.pick("Get Started with URDB");
    await isLoaded(page.getByAltText("failed assertion"));
    await code.screenshot("walkthrough");
    for (const [step, text] of [
      ["Ask when a value changed", "before and after"],
      ["Travel through the run", "its slider"],
    ] as const) {
      await page.getByRole("heading", { name: step }).click();
      await isLoaded(page.getByAltText(text));
    }
  },
);

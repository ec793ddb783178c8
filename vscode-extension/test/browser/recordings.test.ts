import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { scenario, withInventory } from "./scenario";

const urdb = join(__dirname, "../../../../urdb");

scenario(
  "A click on a recording opens it at its error, in the source as it was",
  (folder) => {
    withInventory(folder);
    const run = spawnSync(urdb, ["record", "-o", "failed ${run}.urdb", "inventory.py"], {
      cwd: folder,
    });
    assert.equal(run.status, 1);
    rmSync(join(folder, "inventory.py"));
  },
  async (code) => {
    await code.page.locator(".explorer-folders-view").getByText("failed ${run}.urdb").click();
    await code.showsNotice("executable code");
    await code.showsStop(20);
    await code.page.locator(".view-line", { hasText: "sum(stock.values())" }).waitFor();
    await code.page.locator(".tab", { hasText: ".urdb" }).waitFor({ state: "detached" });
    await code.toggleBreakpoint(14);
    await code.click("Reverse");
    await code.showsStop(14, { item: "'washer'" });
    await code.screenshot("recording");
  },
);

/** Starts VS Code for the test file that imports this, and gives each scenario a window. */

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Browser, BrowserContext, chromium } from "playwright-core";
import { CodeServer } from "./codeServer";
import { Workbench } from "./workbench";

const { CODE_SERVER = "", URDB_VSIX = "" } = process.env;
const skip = !(CODE_SERVER && URDB_VSIX) && "run scripts/test-editors --browser";
const extension = join(__dirname, "../../..");
const scratch = mkdtempSync(join(tmpdir(), "urdb vscode "));
export const server = new CodeServer(CODE_SERVER, join(scratch, "home"));
let browser: Browser | undefined;
let profile: BrowserContext;
let address: string;

before(async () => {
  if (skip) {
    return;
  }
  const python = join(scratch, "python.vsix");
  execFileSync(
    join(extension, "node_modules/.bin/vsce"),
    ["package", "--no-dependencies", "--allow-missing-repository", "--skip-license", "-o", python],
    { cwd: join(extension, "test/python-extension") },
  );
  server.install(URDB_VSIX, python);
  address = await server.start();
  browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  profile = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    colorScheme: "dark",
  });
  profile.setDefaultTimeout(60_000);
  await profile.request.post(`${address}login`, { form: { password: server.password } });
});

after(async () => {
  await browser?.close();
  await server.stop();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

/** Runs a scenario in a window of its own, on a new folder that `prepare` fills. */
export function scenario(
  title: string,
  prepare: (folder: string) => void,
  play: (code: Workbench, folder: string) => Promise<void>,
): void {
  test(title, { skip }, async () => {
    const folder = join(mkdtempSync(join(scratch, "workspace ")), "examples");
    mkdirSync(folder);
    server.setMachineSettings({});
    prepare(folder);
    const page = await profile.newPage();
    const code = new Workbench(page);
    try {
      await code.load(address, folder);
      await play(code, folder);
    } catch (failure) {
      await code.screenshot(`failed ${title}`);
      throw failure;
    } finally {
      await page.close();
    }
  });
}

export function copyExample(name: string, folder: string): void {
  copyFileSync(join(extension, "../examples", name), join(folder, name));
}

export function withInventory(folder: string): void {
  copyExample("inventory.py", folder);
}

export function withLinkedList(folder: string): void {
  copyExample("linked_list.c", folder);
  execFileSync("cc", ["-g", "-o", "list", "linked_list.c"], { cwd: folder });
}

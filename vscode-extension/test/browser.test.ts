import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Browser, BrowserContext, chromium } from "playwright-core";
import { CodeServer } from "./codeServer";
import { Workbench } from "./workbench";

const { CODE_SERVER = "", URDB_VSIX = "" } = process.env;
const skip = !(CODE_SERVER && URDB_VSIX) && "run scripts/test-editors --browser";
const extension = join(__dirname, "../..");
const scratch = mkdtempSync(join(tmpdir(), "urdb vscode "));
const server = new CodeServer(CODE_SERVER, join(scratch, "home"));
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
  profile = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  profile.setDefaultTimeout(60_000);
  await profile.request.post(`${address}login`, { form: { password: server.password } });
});

after(async () => {
  await browser?.close();
  await server.stop();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

/** Runs a scenario in a window of its own, on a new folder that `prepare` fills. */
function scenario(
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

function copyExample(name: string, folder: string): void {
  copyFileSync(join(extension, "../examples", name), join(folder, name));
}

scenario(
  "Python: F5, the reverse buttons, When Did This Change? and the timeline",
  (folder) => {
    copyExample("inventory.py", folder);
  },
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

    await code.timelineEntry("inventory.py:16").click();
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
  (folder) => {
    copyExample("linked_list.c", folder);
    execFileSync("cc", ["-g", "-o", "list", "linked_list.c"], { cwd: folder });
  },
  async (code, folder) => {
    await code.open("linked_list.c");
    await code.toggleBreakpoint(38);
    await code.startDebugging();
    // Once it has listed the folder, the dialog overwrites what was typed.
    await code.page.locator(".quick-input-list").getByText("list", { exact: true }).waitFor();
    await code.answer("Choose the executable", join(folder, "list"));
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

    await code.timelineEntry("linked_list.c:20").click();
    await code.showsStop(20, { count: "1" });
    await code.timelineEntry("third push").click();
    await code.showsStop(38, { value: "3" });
  },
);

scenario(
  "From the crash to its cause, by a watch and by a selection",
  (folder) => {
    copyExample("inventory.py", folder);
  },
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
  "A launch.json: the selected Python, input from the terminal, the console and the log",
  (folder) => {
    execFileSync("python3", ["-m", "venv", "--without-pip", join(folder, "selected env")]);
    writeFileSync(
      join(folder, "ask.py"),
      'import os, sys\nenv = os.path.basename(sys.prefix)\nname = input("Name? ")\nprint(name)\n',
    );
    const launch = { type: "urdb", request: "launch", name: "Ask", program: "ask.py" };
    mkdirSync(join(folder, ".vscode"));
    writeFileSync(
      join(folder, ".vscode/launch.json"),
      JSON.stringify({ configurations: [{ ...launch, console: "integratedTerminal" }] }),
    );
    server.setMachineSettings({ "urdb.protocolLog": join(folder, "protocol log.txt") });
  },
  async (code, folder) => {
    await code.open("ask.py");
    await code.toggleBreakpoint(4);
    await code.startDebugging();
    await code.page.locator(".xterm-rows", { hasText: "Name?" }).waitFor();
    await code.page.locator(".xterm-screen").click();
    await code.page.keyboard.type("$(nobody)\n");
    await code.showsStop(4, { env: "'selected env'", name: "'$(nobody)'" });

    await code.run("Debug Console: Focus on Debug Console View");
    await code.page.keyboard.type(":reverse-n");
    await code.page.locator(".suggest-widget").getByText("reverse-next").click();
    await code.page.keyboard.press("Enter");
    await code.showsStop(3);
    await code.click("Step Over");
    await code.showsStop(4, { name: "'$(nobody)'" });
    assert.match(readFileSync(join(folder, "protocol log.txt"), "utf8"), /:reverse-next/);
  },
);

scenario(
  "Without Java, F5 on a Perl or an Octave file says how to get it",
  (folder) => {
    writeFileSync(join(folder, "hello.pl"), 'print "hello\\n";\n');
    writeFileSync(join(folder, "hello.m"), 'disp("hello")\n');
    server.setMachineSettings({ "urdb.javaHome": folder });
  },
  async (code) => {
    for (const file of ["hello.pl", "hello.m"]) {
      await code.open(file);
      await code.startDebugging();
      const dialog = code.page.getByRole("dialog").filter({ hasText: "Install Java 17 or later" });
      await dialog.waitFor();
      await code.screenshot("no-java");
      await dialog.getByRole("button", { name: "Cancel" }).click();
    }
  },
);

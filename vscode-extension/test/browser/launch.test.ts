import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { copyExample, scenario, server } from "./scenario";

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

scenario(
  "C: F5 asks for the program only if it cannot tell, and remembers it",
  (folder) => {
    copyExample("linked_list.c", folder);
    mkdirSync(join(folder, "build"));
  },
  async (code, folder) => {
    const build = (name: string, ...flags: string[]) =>
      execFileSync("cc", [...flags, "-o", name, "../linked_list.c"], {
        cwd: join(folder, "build"),
      });
    async function runs(name: string): Promise<void> {
      await code.showsStop(42);
      await code.evaluate("program_name");
      await code.showsInConsole(`"${name}"`);
      await code.stop();
      await code.open("linked_list.c");
    }
    const named = (name: string) => {
      writeFileSync(join(folder, "build/name.h"), `const char program_name[] = "${name}";`);
      build(name, "-g", "-include", "name.h");
    };
    build("bare");
    await code.open("linked_list.c");
    await code.toggleBreakpoint(42);
    await code.startDebugging();
    await code.page.locator(".quick-input-title", { hasText: "with -g" }).waitFor();
    await code.page.locator(".quick-input-list").getByText("build", { exact: true }).waitFor();
    await code.screenshot("no-program");
    await code.page.keyboard.press("Escape");

    named("first");
    named("second");
    await code.open("linked_list.c");
    await code.startDebugging();
    await code.page.locator(".quick-input-list-entry", { hasText: "build/second" }).waitFor();
    await code.screenshot("programs");
    await code.pick("build/first");
    await runs("first");
    await code.startDebugging();
    await runs("first");

    await code.run("URDB: Choose the Program for This File");
    await code.page.locator(".quick-input-title", { hasText: "Choose the program" }).waitFor();
    await code.pick("build/second");
    await code.showsNotice("now debugs build/second");
    await code.startDebugging();
    await runs("second");

    rmSync(join(folder, "build/second"));
    await code.startDebugging();
    await runs("first");
  },
);

import { ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SETTINGS = {
  "window.autoDetectColorScheme": true,
  "workbench.startupEditor": "none",
  "workbench.reduceMotion": "on",
  "workbench.layoutControl.enabled": false,
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "remote.autoForwardPorts": false,
  "terminal.integrated.gpuAcceleration": "off",
  "window.commandCenter": false,
};

/** A code-server on a loopback port, with all of its state in one folder. */
export class CodeServer {
  readonly password = randomUUID();
  private process?: ChildProcess;

  constructor(
    private readonly installation: string,
    private readonly home: string,
  ) {
    mkdirSync(join(home, "data", "User"), { recursive: true });
    mkdirSync(join(home, "data", "Machine"));
    writeFileSync(join(home, "data", "User", "settings.json"), JSON.stringify(SETTINGS));
  }

  setMachineSettings(settings: object): void {
    writeFileSync(join(this.home, "data", "Machine", "settings.json"), JSON.stringify(settings));
  }

  install(...extensions: string[]): void {
    const flags = extensions.flatMap((vsix) => ["--install-extension", vsix]);
    execFileSync(process.execPath, this.command(flags), { env: this.environment() });
  }

  /** Returns its address. */
  async start(): Promise<string> {
    const server = spawn(
      process.execPath,
      this.command([
        "--bind-addr=127.0.0.1:0",
        "--disable-telemetry",
        "--disable-update-check",
        "--disable-workspace-trust",
        "--disable-proxy",
      ]),
      { env: this.environment(), stdio: ["ignore", "pipe", "ignore"], detached: true },
    );
    this.process = server;
    return new Promise((resolve, reject) => {
      let printed = "";
      server.stdout.on("data", (chunk: Buffer) => {
        printed += chunk.toString();
        const address = /listening on (http:\S+\/)/.exec(printed)?.[1];
        if (address) {
          resolve(address);
        }
      });
      server.on("exit", () => {
        reject(new Error(`code-server ended:\n${printed}`));
      });
    });
  }

  async stop(): Promise<void> {
    if (this.process?.pid && this.process.exitCode === null) {
      // The whole group: extension hosts outlive their server for hours.
      process.kill(-this.process.pid);
      await once(this.process, "exit");
    }
  }

  private command(flags: string[]): string[] {
    return [
      join(this.installation, "node_modules/code-server/out/node/entry.js"),
      `--config=${join(this.home, "config.yaml")}`,
      `--user-data-dir=${join(this.home, "data")}`,
      ...flags,
    ];
  }

  private environment(): NodeJS.ProcessEnv {
    return { ...process.env, HOME: this.home, PASSWORD: this.password, EXTENSIONS_GALLERY: "{}" };
  }
}

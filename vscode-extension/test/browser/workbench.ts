import { join } from "node:path";
import { Locator, Page } from "playwright-core";
import { AnswersView } from "./answersView";
import { TimelineView } from "./timelineView";

/** One VS Code window, in the words of its user. Each `shows` waits until it is true. */
export class Workbench {
  readonly timeline: TimelineView;
  readonly answers: AnswersView;

  constructor(readonly page: Page) {
    this.timeline = new TimelineView(page);
    this.answers = new AnswersView(page);
  }

  async load(address: string, folder: string): Promise<void> {
    await this.page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    await this.page.waitForFunction(
      () => performance.getEntriesByName("code/didLoadExtensions").length,
    );
    // F5 and F9 are lost until debuggers are known. That also adds the Debug Console's tab.
    await this.page.locator('[id="status.forwardedPorts"]').click();
    await this.page.getByRole("tab", { name: "Debug Console" }).waitFor();
    await this.page.keyboard.press("Control+j");
  }

  async open(file: string): Promise<void> {
    await this.page.keyboard.press("Control+p");
    await this.page.locator(".quick-input-box input").fill(file);
    await this.pick(file);
    await this.page.locator(`.monaco-editor[data-uri$="${file}"] .view-line`).first().waitFor();
  }

  async run(command: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${command}`);
    await this.pick(command);
  }

  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list-entry", { hasText: label }).first().click();
  }

  async answer(title: string, text: string): Promise<void> {
    await this.page.locator(".quick-input-title", { hasText: title }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async toggleBreakpoint(line: number): Promise<void> {
    await this.putCursor(line);
    await this.page.keyboard.press("F9");
    await this.page.locator(".glyph-margin-widgets .codicon-debug-breakpoint").first().waitFor();
  }

  async putCursor(line: number, column = 1): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.pick(`Go to line ${line}`);
  }

  /** F5 with no launch.json. */
  async startDebugging(): Promise<void> {
    await this.page.keyboard.press("F5");
  }

  async click(button: string): Promise<void> {
    const labelled = new RegExp(`^${literally(button)}( \\(|$)`);
    await this.page.locator(".debug-toolbar").getByLabel(labelled).click();
  }

  async stop(): Promise<void> {
    await this.click("Stop");
    await this.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  }

  async evaluate(expression: string): Promise<void> {
    await this.run("Debug Console: Focus on Debug Console View");
    await this.page.keyboard.insertText(expression);
    await this.page.keyboard.press("Enter");
  }

  /** For this window only: the system's colour scheme decides the theme. */
  async useTheme(theme: "dark" | "light"): Promise<void> {
    await this.page.emulateMedia({ colorScheme: theme });
    await this.page.locator(`.monaco-workbench.${theme === "dark" ? "vs-dark" : "vs"}`).waitFor();
  }

  async clickIn(view: string, button: string): Promise<void> {
    await this.view(view).locator(".pane-header").hover();
    await this.view(view).getByRole("button", { name: button }).click();
  }

  async chooseFromMenu(item: string): Promise<void> {
    // A menu ignores clicks in its first moments, but not keys.
    await this.page.getByRole("menuitem", { name: item }).hover();
    await this.page.keyboard.press("Enter");
  }

  view(title: string): Locator {
    return this.page.locator(".pane", {
      has: this.page.locator(".pane-header .title", { hasText: new RegExp(`^${title}$`, "i") }),
    });
  }

  async expand(view: string): Promise<void> {
    await this.setExpanded(view, true);
  }

  async collapse(view: string): Promise<void> {
    await this.setExpanded(view, false);
  }

  variable(name: string): Locator {
    return this.view("Variables").locator(".monaco-list-row", {
      has: this.page.locator(".name", { hasText: new RegExp(`^${literally(name)}( =|:)?\\s*$`) }),
    });
  }

  /** An item of the tree that the panel shows. */
  panelItem(text: string): Locator {
    return this.page.locator(".part.panel").getByRole("treeitem").filter({ hasText: text });
  }

  lineNumber(line: number): Locator {
    return this.page.locator(".line-numbers", { hasText: new RegExp(`^${line}$`) });
  }

  lenses(): Locator {
    return this.page.locator(".codelens-decoration a", { hasText: "with URDB" });
  }

  /** All that the notification centre holds. */
  async notices(): Promise<string[]> {
    await this.run("Notifications: Show Notifications");
    const centre = this.page.locator(".notifications-center.visible");
    await centre.waitFor();
    const texts = await centre.locator(".notification-list-item-message").allTextContents();
    await this.run("Notifications: Clear All Notifications");
    return texts;
  }

  /** Checks the editor's highlighted line, and the Variables view. */
  async showsStop(line: number, values: Record<string, string> = {}): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const top = (element?: Element | null) => element?.getBoundingClientRect().top;
      const number = [...document.querySelectorAll(".line-numbers")].find(
        (each) => each.textContent === String(wanted),
      );
      return number && top(number) === top(document.querySelector(".debug-top-stack-frame-line"));
    }, line);
    for (const [name, value] of Object.entries(values)) {
      await this.variable(name).locator(".value").getByText(value, { exact: true }).waitFor();
    }
  }

  async showsStatus(text: string): Promise<void> {
    await this.page.locator(".statusbar-item", { hasText: text }).waitFor();
  }

  async showsNotice(text: string): Promise<void> {
    await this.page.locator(".notification-toast", { hasText: text }).waitFor();
  }

  async dismissNotice(text: string): Promise<void> {
    const toast = this.page.locator(".notification-toast", { hasText: text });
    await toast.hover();
    await toast.getByRole("button", { name: "Clear Notification" }).click();
    await toast.waitFor({ state: "detached" });
  }

  async showsInConsole(text: string): Promise<void> {
    await this.page.locator(".repl .monaco-list-row", { hasText: text }).first().waitFor();
  }

  /** Checks the values at the ends of lines. No other visible line may have any. */
  async showsInline(values: Record<number, string>): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const top = (element: Element) => element.getBoundingClientRect().top;
      const numbers = [...document.querySelectorAll(".line-numbers")];
      const shown: Record<string, string> = {};
      for (const line of document.querySelectorAll(".view-line")) {
        const number = numbers.find((each) => top(each) === top(line))?.textContent;
        const parts = [...line.querySelectorAll(".debug-inline-value")];
        if (number && parts.length > 0) {
          shown[number] = parts
            .map((part) => part.textContent)
            .join("")
            .replace(/\s/g, " ");
        }
      }
      return JSON.stringify(shown) === wanted;
    }, JSON.stringify(values));
  }

  /** The note is a style's content, not text in the page. */
  async showsNote(text: string | undefined): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const note = [...document.querySelectorAll(".view-line span")]
        .map((span) => getComputedStyle(span, "::after").content)
        .find((content) => content.includes("→"));
      // On a busy machine the search may end by bisection, which the note then adds.
      return note?.replace(/ \(there may.*\)/, "") === (wanted && JSON.stringify(wanted));
    }, text);
  }

  /** Checks the hit counts, by line. No other visible line may have one. */
  async showsCounts(counts: Record<number, string>): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const top = (element: Element) => element.getBoundingClientRect().top;
      const numbers = [...document.querySelectorAll(".line-numbers")];
      const shown = [...document.querySelectorAll(".view-line span")].flatMap((span) => {
        const count = /([\d,]+)×/.exec(getComputedStyle(span, "::before").content)?.[1];
        const line = span.closest(".view-line") ?? span;
        return count ? [[numbers.find((each) => top(each) === top(line))?.textContent, count]] : [];
      });
      return JSON.stringify(Object.fromEntries(shown)) === wanted;
    }, JSON.stringify(counts));
  }

  /** One in each theme. */
  async screenshot(name: string): Promise<void> {
    for (const theme of ["light", "dark"] as const) {
      await this.useTheme(theme);
      const path = join(__dirname, "../../screenshots", `${name}-${theme}.png`);
      await this.page.screenshot({ path });
    }
  }

  /** For the README and the walkthrough: the top left of a part of the window. */
  async picture(
    name: string,
    part: Locator,
    size?: { width: number; height: number },
  ): Promise<void> {
    const box = await part.boundingBox();
    const path = join(__dirname, "../../screenshots/pictures", `${name}.png`);
    await this.page.screenshot({ path, clip: box ? { ...box, ...size } : undefined });
  }

  private async setExpanded(view: string, wanted: boolean): Promise<void> {
    const header = this.view(view).locator(".pane-header");
    if ((await header.getAttribute("aria-expanded")) !== String(wanted)) {
      await header.locator(".title").click();
    }
  }
}

function literally(text: string): string {
  return text.replace(/[^\w\s]/g, "\\$&");
}

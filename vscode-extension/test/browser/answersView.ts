import { FrameLocator, Locator, Page } from "playwright-core";

/** The page inside the Answers view. It must be the only webview, so collapse the Timeline first. */
export class AnswersView {
  readonly frame: FrameLocator;
  readonly grid: Locator;
  readonly rows: Locator;
  readonly plot: Locator;

  constructor(page: Page) {
    this.frame = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.grid = this.frame.getByRole("grid");
    this.rows = this.grid.locator("#rows tr");
    this.plot = this.frame.getByRole("img", { name: "Plot" });
  }

  async shows(heading: string, status: string | RegExp): Promise<void> {
    await this.frame.getByText(heading, { exact: true }).waitFor();
    await this.frame.getByRole("status").getByText(status, { exact: true }).waitFor();
  }

  async click(button: string): Promise<void> {
    await this.frame.getByRole("button", { name: button }).click();
  }

  /** What can be seen of a row, from 0. */
  async cells(index: number): Promise<string[]> {
    const row = this.grid.locator(`#row-${index}`);
    await row.waitFor();
    const texts = await row.locator("td:visible").allTextContents();
    return texts.filter(Boolean);
  }
}

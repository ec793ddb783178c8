import { FrameLocator, Locator, Page } from "playwright-core";

/** The page inside the Timeline view, found by roles as a screen reader finds it. */
export class TimelineView {
  readonly frame: FrameLocator;
  readonly slider: Locator;

  constructor(page: Page) {
    this.frame = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.slider = this.frame.getByRole("slider", { name: "Position in the run" });
  }

  row(text: string | RegExp): Locator {
    return this.frame.getByRole("option", { name: text });
  }

  async sliderSays(text: string): Promise<void> {
    await this.slider.and(this.frame.locator(`[aria-valuetext*="${text}"]`)).waitFor();
  }
}

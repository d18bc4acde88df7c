import { chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { findProgram } from "./tools.js";

/** Use it as `describe.skipIf(!chromiumPath)`. */
export const chromiumPath = process.env.CHROMIUM ?? findProgram(["chromium", "chromium-browser", "google-chrome"]);

/** Starts a browser for the tests around it. The result opens a page and records its requests and errors. */
export function useBrowser() {
  const started = {};
  beforeAll(async () => {
    const args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];
    started.browser = await chromium.launch({ executablePath: chromiumPath, args });
  });
  afterAll(() => started.browser?.close());
  return async (url, options = {}) => {
    const page = await started.browser.newPage({ viewport: { width: 1360, height: 820 }, ...options });
    const [requests, errors] = [[], []];
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(url);
    return { page, requests, errors };
  };
}

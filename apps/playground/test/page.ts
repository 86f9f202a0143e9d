import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findChromium, launchChromium } from "../../../scripts/checks/chromium.js";
import type { buildSite } from "./site.js";

const PATIENCE = 90_000;

export const hasChromium = findChromium() !== undefined;
if (!hasChromium) {
  process.stderr.write("Skipping the playground's tests: put Chromium on PATH, or name it in CHROMIUM.\n");
}

/** Keeps a site and a browser for the suite, and returns what opens a fresh page. */
export function useSite(start: typeof buildSite) {
  let site: Awaited<ReturnType<typeof buildSite>>;
  let browser: Awaited<ReturnType<typeof launchChromium>>;
  beforeAll(async () => {
    site = await start();
    browser = await launchChromium();
  }, 2 * PATIENCE);
  afterAll(async () => {
    await browser?.close();
    await site?.close();
  }, PATIENCE);

  // The test fails if the page throws, loads twice, or asks anything of another origin.
  return async (device = {}) => {
    const page = await browser.newPage(device);
    page.setDefaultTimeout(PATIENCE);
    const faults = [];
    const { origin } = new URL(site.url);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => new URL(request.url()).origin === origin || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(site.url);
    page.on("load", () => faults.push("the page was loaded again"));
    return page;
  };
}

export const expectText = (page, selector) =>
  expect.poll(() => page.innerText(selector), { timeout: PATIENCE });

export const finished = (page) => page.locator("#figures[aria-busy=false]").waitFor({ state: "attached" });

export const choose = (page, name, content, chooser = "#file") =>
  page.setInputFiles(chooser, { name, mimeType: "text/plain", buffer: Buffer.from(content) });

export async function drop(page, selector, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent(selector, "drop", { dataTransfer });
}

export async function download(page, ending) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`a[download$="${ending}"]`)]);
  return readFileSync(await file.path(), "utf8");
}

/** The rows of the table under a caption, without its head. */
export async function rowsOf(page, caption) {
  const rows = page.locator(`figure:has(figcaption:has-text("${caption}")) tr:has([scope=row])`);
  return (await rows.allInnerTexts()).map((row) => row.trim().replace(/\s+/g, " "));
}

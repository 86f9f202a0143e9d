import puppeteer from "puppeteer-core";
import { expect, it, onTestFinished } from "vitest";
import { findOnPath } from "../../../scripts/checks/chromium.js";
import { buildSite } from "./site.js";

const executablePath = process.env.FIREFOX || findOnPath(["firefox-esr", "firefox"]);

it.skipIf(!executablePath)("runs the demo, a projection and a repair in Firefox", async () => {
  const site = await buildSite();
  onTestFinished(site.close);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 90_000 });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const expectText = (selector) =>
    expect.poll(() => page.$eval(selector, (node) => node.textContent), { timeout: 60_000 });
  await page.goto(site.url);

  await expectText("#projection-value").toBe("(0.400, −0.600)");
  await page.click("#sample-plan");
  await expectText("#figures").toMatch(/optimal.*objective420.*What moved in the scalar variables/s);
  await page.click("#repair");
  await expectText("#figures").toMatch(/Found the nearest correlation matrix.*was -0\.7/s);
});

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { maxCut } from "@sdproj/fixtures";
import { readCsdpSolution, readMatrixCsv, readSdpa, writeSdpa } from "sdproj";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { findChromium } from "../../../scripts/checks/chromium.js";
import { openSite } from "./site.js";

const PATIENCE = 90_000;
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

/** Maximize X11 + X22 with trace 1: the least-norm optimum is diag(1/2, 1/2, 0). */
const SDPA = "1\n1\n3\n1\n0 1 1 1 1\n0 1 2 2 1\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n";
/** Minimize x + y with x + y >= 2: the least-norm optimum is (1, 1). */
const mps = (x) => `NAME\nROWS\n N c\n G r\nCOLUMNS\n ${x} c 1 r 1\n y c 1 r 1\nRHS\n b r 2\nENDATA\n`;

const hasBrowser = findChromium() !== undefined;
if (!hasBrowser) {
  process.stderr.write("Skipping the playground's tests: put Chromium on PATH, or name it in CHROMIUM.\n");
}

describe.skipIf(!hasBrowser)("the playground", () => {
  let site: Awaited<ReturnType<typeof openSite>>;
  beforeAll(async () => {
    site = await openSite();
  }, 2 * PATIENCE);
  afterAll(() => site?.close(), PATIENCE);

  /** A fresh page. The test fails if the page throws, or asks anything of another origin. */
  async function open(device = {}) {
    const page = await site.browser.newPage(device);
    page.setDefaultTimeout(PATIENCE);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(site.url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(site.url);
    return page;
  }

  const expectText = (page, selector) => expect.poll(() => page.innerText(selector), { timeout: PATIENCE });
  const choose = (page, name, content) =>
    page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
  const finished = (page) => page.locator("#run[aria-busy=false]").waitFor();
  const onScreen = (page, u, v) =>
    page.$eval(
      "#scene",
      (scene, [x, y]) => new DOMPoint(x, y).matrixTransform(scene.getScreenCTM()).toJSON(),
      [100 * u, -100 * v],
    );

  async function download(page, extension) {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.click(`a[download$="${extension}"]`),
    ]);
    return readFileSync(await file.path(), "utf8");
  }

  it("moves the projection with the target, while the central path's end stays", async () => {
    const page = await open();
    await expectText(page, "#projection-value").toBe("(0.400, −0.600)");
    await expectText(page, "#central-value").toMatch(/^\(/);
    const centralEnd = await page.innerText("#central-value");

    const [from, to] = [await onScreen(page, 1.1, -0.6), await onScreen(page, 1, 1)];
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 20 });
    await page.mouse.up();
    await expectText(page, "#projection-value").toBe("(0.400, 0.400)");
    expect(await page.innerText("#demo-status")).toMatch(/^optimal/);
    expect(await page.innerText("#central-value")).toBe(centralEnd);
    for (const path of ["#central-path", "#regularized-path"]) {
      expect(await page.$eval(path, (line) => line.points.length)).toBeGreaterThan(3);
    }
  });

  it("moves the target by the keyboard, and leaves an optimal target where it is", async () => {
    const page = await open();
    await page.focus("#target");
    for (const key of ["Left", "Left", "Left", "Left", "Up"]) await page.keyboard.press(`Shift+Arrow${key}`);
    await expectText(page, "#target-value").toBe("(0.100, −0.350)");
    await expectText(page, "#projection-value").toBe("(0.100, −0.350)");
  });

  it("projects a gzipped file, draws the result and offers it for download", async () => {
    const page = await open();
    await choose(page, "disc.dat-s.gz", gzipSync(SDPA));
    await finished(page);
    expect(await page.innerText(".status")).toBe("optimal");
    expect(await page.locator("#figures figcaption").allInnerTexts()).toEqual(
      expect.arrayContaining(["Convergence", "Entries of X", "Eigenvalues of X"]),
    );
    const { X } = readCsdpSolution(await download(page, "disc-least-norm.sol"), readSdpa(SDPA));
    expect([...X[0]]).toEqual([0.5, 0, 0, 0, 0.5, 0, 0, 0, 0].map((value) => expect.closeTo(value, 6)));
    expect(await download(page, ".html")).toContain("Eigenvalues of S");
  });

  it("takes a dropped file, and keeps its names as text", async () => {
    const page = await open();
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "<b>plan</b>.mps"));
      return transfer;
    }, mps("<b>x</b>"));
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await finished(page);
    expect(await page.innerText("#run-title")).toBe("<b>plan</b>.mps");
    expect(await page.innerText("#figures")).toContain("<b>x</b>");
    expect(await page.locator("#run b").count()).toBe(0);
    const [, y] = /^y,(.*)$/m.exec(await download(page, ".csv"));
    expect(Number(y)).toBeCloseTo(1, 6);
  });

  it("repairs a pasted matrix and keeps its labels", async () => {
    const page = await open();
    await page.fill("#matrix", "\t<b>a</b>\tb\tc\n<b>a</b>\t1\t1\t0\nb\t1\t1\t1\nc\t0\t1\t1");
    await page.click("#correlation button");
    await finished(page);
    expect(await page.locator("#run b").count()).toBe(0);
    const { values, labels } = readMatrixCsv(await download(page, ".csv"));
    expect(labels).toEqual(["<b>a</b>", "b", "c"]);
    expect(values[0]).toEqual([1, 0.7607, 0.1573].map((value) => expect.closeTo(value, 4)));
  });

  it("names the line at fault, and then proves a problem infeasible", async () => {
    const page = await open();
    await choose(page, "bad.dat-s", SDPA.replace("0 1 2 2 1", "0 1 2 2 <b>"));
    await expectText(page, "#error").toMatch(/line 6.*<b>/);
    await choose(page, "infeasible.dat-s", SDPA.replace("3\n1\n", "3\n-1\n"));
    await expectText(page, ".status").toBe("primal infeasible");
    expect(await page.innerText("#error")).toBe("");
    expect(JSON.parse(await download(page, ".json"))).toHaveProperty("certificate");
  });

  it("shows progress, and gives the best point so far when cancelled", async () => {
    const page = await open();
    // Clicking from inside the page, as the first plot arrives, leaves the run no time to finish.
    await page.evaluate(() => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector("#figures figure")) return;
        observer.disconnect();
        document.querySelector("#cancel").click();
      });
      observer.observe(document.querySelector("#figures"), { childList: true });
    });
    await choose(page, "cut.dat-s", writeSdpa(maxCut({ seed: 1, size: 400 })));
    await finished(page);
    expect(await page.innerText(".status")).toBe("aborted");
    expect(await page.locator("#downloads a").count()).toBe(3);
  });

  it("fits a phone, and follows a tap", async () => {
    const page = await open(PHONE);
    const { x, y } = await onScreen(page, 1, 1);
    await page.touchscreen.tap(x, y);
    await expectText(page, "#projection-value").toBe("(0.400, 0.400)");
    await page.tap("#sample");
    await finished(page);
    expect(await page.innerText(".summary")).toMatch(/^optimal.*objective\s+16\s/s);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
  });
});

import { describe, expect, it } from "vitest";
import { expectText, finished, hasChromium, useSite } from "./page.js";
import { buildSite } from "./site.js";

const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

describe.skipIf(!hasChromium)("the demo", () => {
  const open = useSite(buildSite);
  const onScreen = (page, u, v) =>
    page.$eval(
      "#scene",
      (scene, [x, y]) => new DOMPoint(x, y).matrixTransform(scene.getScreenCTM()).toJSON(),
      [100 * u, -100 * v],
    );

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

  it("lets a finger drag the target, and scroll the page from anywhere else", async () => {
    const page = await open({ ...PHONE, viewport: { width: 740, height: 360 } });
    const touch = await page.context().newCDPSession(page);
    async function swipe(from, to) {
      await touch.send("Input.dispatchTouchEvent", {
        type: "touchStart",
        touchPoints: [{ x: from.x, y: from.y }],
      });
      for (const share of [0.25, 0.5, 0.75, 1]) {
        const point = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [point] });
      }
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    }
    await page.$eval("#scene", (scene) => scene.scrollIntoView());
    const top = await page.evaluate(() => scrollY);

    await swipe(await onScreen(page, 1.1, -0.6), await onScreen(page, 1, 1));
    await expectText(page, "#projection-value").toBe("(0.400, 0.400)");
    expect(await page.evaluate(() => scrollY)).toBe(top);

    const target = await page.innerText("#target-value");
    await swipe(await onScreen(page, -1, -1), await onScreen(page, -1, 1));
    await page.waitForFunction((before) => scrollY > before + 100, top);
    expect(await page.innerText("#target-value")).toBe(target);
  });
});

import { describe, expect, it } from "vitest";
import { expectText, hasChromium, useSite } from "./page.js";
import { coldSite } from "./site.js";

describe.skipIf(!hasChromium)("the development server", () => {
  const open = useSite(coldSite);

  it("gives a result at the first try, and keeps the input", async () => {
    const page = await open();
    await page.fill("#matrix", "1,2\n2,1");
    await page.click("#repair");
    await expectText(page, "#progress").toBe("Finished.");
    expect(await page.innerText(".status")).toBe("optimal");
    expect(await page.inputValue("#matrix")).toBe("1,2\n2,1");
  });
});

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, preview } from "vite";
import { launchChromium } from "../../../scripts/checks/chromium.js";

/** Builds the page as it would be published, serves it from a subfolder and starts a browser. */
export async function openSite() {
  const outDir = mkdtempSync(join(tmpdir(), "sdproj-playground-"));
  const settings = { root: join(import.meta.dirname, ".."), logLevel: "error", build: { outDir } } as const;
  await build(settings);
  const server = await preview({ ...settings, base: "/sub/", preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium();
  return {
    browser,
    url: String(server.resolvedUrls?.local[0]),
    async close() {
      await browser.close();
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}

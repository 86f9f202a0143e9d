import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { build, createServer, preview } from "vite";
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from "vitest";
import { launchChromium } from "../checks/chromium.js";
import { expectDisc } from "./expect-disc.js";

const MAX_GZIPPED_BYTES = 250_000;
const HOST = { host: "127.0.0.1", port: 0 };

const everything = inject("everything");
const fiveLines = readFileSync(join(everything, "five-lines.js"), "utf8");
const inWorker = fiveLines
  .replace(", project }", " }")
  .replace(
    "\n",
    '\nimport { createWorkerSolver } from "sdproj/worker";\nconst { project } = createWorkerSolver();\n',
  );

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** A site with one script and no Vite settings. */
function site(name: string, script: string): { root: string; logLevel: "warn"; configFile: false } {
  const root = join(everything, name);
  mkdirSync(root);
  writeFileSync(join(root, "index.html"), '<!doctype html><script type="module" src="./main.js"></script>');
  writeFileSync(join(root, "main.js"), script);
  return { root, logLevel: "warn", configFile: false };
}

async function bodyOf(url: string | undefined): Promise<string> {
  const page = await browser.newPage();
  const failure = new Promise<never>((_, reject) => page.on("pageerror", reject));
  await page.goto(String(url));
  return Promise.race([page.locator("body", { hasText: "status" }).innerText({ timeout: 60_000 }), failure]);
}

describe.each([
  ["main-thread", fiveLines],
  ["worker", inWorker],
])("a Vite program that projects on the %s", (name, script) => {
  it("runs in Chromium when built", async () => {
    const settings = site(`built-${name}`, script);
    await build(settings);
    const server = await preview({ ...settings, preview: HOST });
    onTestFinished(() => server.close());
    expectDisc(await bodyOf(server.resolvedUrls?.local[0]), "wasm");
  });

  it("runs in Chromium from the development server", async () => {
    const server = await createServer({ ...site(`served-${name}`, script), server: HOST });
    onTestFinished(() => server.close());
    await server.listen();
    expectDisc(await bodyOf(server.resolvedUrls?.local[0]), "wasm");
  });
});

it("keeps all of sdproj, wasm included, within its size limit", async () => {
  const settings = site("whole", 'import * as sdproj from "sdproj";\nglobalThis.sdproj = sdproj;');
  await build(settings);
  const assets = join(settings.root, "dist", "assets");
  const bytes = readdirSync(assets).reduce(
    (sum, file) => sum + gzipSync(readFileSync(join(assets, file))).length,
    0,
  );
  console.log(`sdproj weighs ${bytes} bytes gzipped.`);
  expect(bytes).toBeLessThanOrEqual(MAX_GZIPPED_BYTES);
});

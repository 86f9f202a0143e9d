import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, createServer, preview } from "vite";

const SETTINGS = { root: join(import.meta.dirname, ".."), logLevel: "error" } as const;
const ADDRESS = { host: "127.0.0.1", port: 0 };

/** Builds the page as it would be published, and serves it from a subfolder. */
export function buildSite() {
  return serve(async (outDir) => {
    await build({ ...SETTINGS, build: { outDir } });
    return preview({ ...SETTINGS, build: { outDir }, base: "/sub/", preview: ADDRESS });
  });
}

/** The server of `npm run playground` as a fresh clone starts it, with nothing cached. */
export function coldSite() {
  return serve(async (cacheDir) => (await createServer({ ...SETTINGS, cacheDir, server: ADDRESS })).listen());
}

async function serve(start) {
  const folder = mkdtempSync(join(tmpdir(), "sdproj-playground-"));
  const server = await start(folder);
  return {
    url: String(server.resolvedUrls?.local[0]),
    async close() {
      await server.close();
      rmSync(folder, { recursive: true });
    },
  };
}

// Makes `npm install git+...` work. Git gives npm only the root package, so that package carries the real
// ones, installed from their tarballs under standalone/, and its `exports` and `bin` forward to them.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { packTarballs } from "./tarballs.mjs";
import { npm, ROOT, readManifest } from "./tools.mjs";

// Not dist/: TypeScript takes two files with the same package name, version and path for one.
const folder = join(ROOT, "standalone");

/** @param {Record<string, string>} files */
function write(files) {
  for (const [name, text] of Object.entries(files))
    writeFileSync(join(folder, name), `${text}\n`, { mode: 0o755 });
}

/**
 * @param {string} name
 * @param {string} specifier
 */
function forward(name, specifier) {
  const all = `export * from "${specifier}";`;
  const required = `module.exports = require("${specifier}");`;
  write({ [`${name}.js`]: all, [`${name}.d.ts`]: all, [`${name}.cjs`]: required, [`${name}.d.cts`]: all });
}

const underPnpm = process.env.npm_config_user_agent?.startsWith("pnpm/");
if (!underPnpm) {
  const tarballs = await packTarballs();
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  // A manifest of its own stops "sdproj" from resolving to the root package, which has that name too.
  write({ "package.json": '{ "type": "module" }' });
  await npm(
    [
      "install",
      "--no-save",
      "--no-audit",
      "--no-fund",
      "--prefer-offline",
      `--prefix=${folder}`,
      ...tarballs,
    ],
    folder,
  );
  forward("index", "sdproj");
  forward("worker", "sdproj/worker");
  forward("openblas", "sdproj/openblas");
  forward("queue", "@sdproj/queue");
  const program = readManifest(join(ROOT, "apps", "cli")).bin.sdproj;
  write({ "cli.js": `#!/usr/bin/env node\nimport "./${posix.join("node_modules/@sdproj/cli", program)}";` });
}

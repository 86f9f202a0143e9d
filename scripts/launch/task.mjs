// Runs one of the workspace's tools on an up-to-date build: `task.mjs vitest run`. With none, builds in full.
import { join } from "node:path";
import { build } from "./build.mjs";
import { ROOT, readManifest, run } from "./tools.mjs";

const [tool, ...args] = process.argv.slice(2);
await build(tool ? "bundle" : "build");
if (tool) {
  const folder = join(ROOT, "node_modules", tool);
  const { bin } = readManifest(folder);
  await run(process.execPath, [join(folder, bin[tool] ?? bin), ...args], { stdio: "inherit" });
}

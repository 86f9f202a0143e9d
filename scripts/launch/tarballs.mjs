import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "./build.mjs";
import { pnpm, ROOT } from "./tools.mjs";

/**
 * Packs every published package into `tarballs/`, as the registry would serve it.
 * @returns {Promise<string[]>} The tarballs' paths.
 */
export async function packTarballs() {
  const folder = join(ROOT, "tarballs");
  await build("build");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const published = ["--filter=./packages/*", "--filter=!@sdproj/fixtures", "--filter=@sdproj/cli"];
  await pnpm([...published, "--reporter=silent", "pack", "--pack-destination", folder]);
  return readdirSync(folder).map((name) => join(folder, name));
}

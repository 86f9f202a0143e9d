import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, inject, it } from "vitest";
import { publishedPackages, slug, workspacePackages } from "../checks/packages.js";
import { pnpm, ROOT } from "../launch/tools.mjs";
import { run } from "./project.js";

it("versions and packs a release whose packages name each other's new versions", async () => {
  const copy = join(inject("scratch"), "release");
  await run(ROOT, "git", "clone", "--quiet", ROOT, copy);
  for (const { folder } of workspacePackages()) {
    const dist = join(folder, "dist");
    if (existsSync(dist)) cpSync(dist, join(copy, relative(ROOT, dist)), { recursive: true });
  }
  await pnpm(["--dir", copy, "install", "--frozen-lockfile", "--prefer-offline", "--reporter=silent"]);
  const bumps = publishedPackages().map(({ manifest }) => `"${manifest.name}": minor\n`);
  writeFileSync(join(copy, ".changeset", "trial.md"), `---\n${bumps.join("")}---\n\nA trial release.\n`);

  await run(copy, join(copy, "node_modules", ".bin", "changeset"), "version");
  await pnpm([
    "--dir",
    copy,
    "--recursive",
    "--reporter=silent",
    "pack",
    "--pack-destination",
    join(copy, "tarballs"),
  ]);

  const released = workspacePackages(copy).filter(({ manifest }) => !manifest.private);
  const versions = Object.fromEntries(released.map(({ manifest }) => [manifest.name, manifest.version]));
  for (const { manifest } of publishedPackages()) {
    const { name } = manifest;
    expect(versions[name]).not.toBe(manifest.version);
    const file = join("tarballs", `${slug(name)}-${versions[name]}.tgz`);
    const packed = JSON.parse(await run(copy, "tar", "-xzOf", file, "package/package.json"));
    for (const [other, range] of Object.entries({ ...packed.dependencies, ...packed.optionalDependencies })) {
      if (other in versions) expect(range).toBe(`^${versions[other]}`);
    }
  }
});

import { describe, expect, it } from "vitest";
import { entryPoints, publishedPackages } from "../checks/packages.js";
import { ROOT } from "../launch/tools.mjs";
import { run, tarball, tool } from "./project.js";

describe.each(publishedPackages())("$manifest.name", (item) => {
  const file = tarball(item.manifest.name);

  it("ships its licence and README, and no tests", async () => {
    const files = (await run(ROOT, "tar", "-tzf", file)).split("\n");
    expect(files).toEqual(expect.arrayContaining(["package/LICENSE", "package/README.md"]));
    expect(files.filter((name) => name.includes(".test."))).toEqual([]);
  });

  it("passes publint", () => run(ROOT, tool("publint", "scripts"), "run", "--strict", file));

  if (entryPoints(item).length > 0) {
    it("passes attw", () =>
      run(ROOT, tool("attw", "scripts"), "--profile", "node16", "--no-definitely-typed", file));
  }
});

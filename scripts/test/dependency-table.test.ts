import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dependencyFaults } from "../checks/dependency-table.js";

function faults(name, dependencies, source = "") {
  const root = mkdtempSync(join(tmpdir(), "sdproj-table-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "apps"));
  const manifest = {
    name: `@sdproj/${name}`,
    dependencies: Object.fromEntries(dependencies.map((d) => [d, "*"])),
  };
  const files = {
    "tsconfig.json": JSON.stringify({
      compilerOptions: { baseUrl: ".", paths: { "@sdproj/*": ["./packages/*/src/index.ts"] } },
    }),
    "packages/projector/src/index.ts": "export type A = 1;",
    "packages/openblas/src/index.ts": "export const b = 1;",
    [`packages/${name}/package.json`]: JSON.stringify(manifest),
    [`packages/${name}/src/index.ts`]: source,
    [`packages/${name}/src/files.ts`]: 'import type { Stats } from "node:fs";\nawait import("node:os");',
  };
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  return dependencyFaults(root);
}

it("finds nothing against the dependency table in this repository", async () => {
  expect(await dependencyFaults()).toEqual([]);
});

it("refuses a solver that depends on a backend", async () => {
  expect(await faults("ipm", ["@sdproj/eigen-wasm"])).toEqual(["ipm may not depend on eigen-wasm"]);
});

it.each([
  ['import type { A } from "@sdproj/projector";', "not among its dependencies"],
  ['await import("@sdproj/projector");', "not among its dependencies"],
  ['import "left-pad";', "not among its dependencies"],
  ['export * from "../../projector/src/index.js";', "reaches out of its package"],
  ['import "node:fs";', "needs Node on the main path"],
])("refuses %s", async (source, fault) => {
  expect(await faults("ipm", ["@sdproj/model"], source)).toEqual([expect.stringContaining(fault)]);
});

it("refuses a browser package that loads one for Node", async () => {
  const found = await faults("sdproj", ["@sdproj/openblas"], 'export * from "@sdproj/openblas";');
  expect(found).toEqual([expect.stringContaining("needs Node on the main path")]);
});

it("refuses a package that the table does not know", async () => {
  expect(await faults("extra", [])).toEqual(["extra is not in the dependency table"]);
});

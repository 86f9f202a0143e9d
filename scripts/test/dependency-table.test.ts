import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { dependencyFaults } from "../checks/dependency-table.js";

function faults(name, dependencies, sources) {
  const root = mkdtempSync(join(tmpdir(), "sdproj-table-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "apps"));
  const manifest = {
    name: `@sdproj/${name}`,
    dependencies: Object.fromEntries(dependencies.map((d) => [d, "*"])),
  };
  for (const [file, text] of Object.entries({ "package.json": JSON.stringify(manifest), ...sources })) {
    const path = join(root, "packages", name, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return dependencyFaults(root);
}

it("finds nothing against the dependency table in this repository", () => {
  expect(dependencyFaults()).toEqual([]);
});

it("refuses a solver that depends on a backend", () => {
  expect(faults("ipm", ["@sdproj/eigen-wasm"], {})).toEqual(["ipm: may not depend on @sdproj/eigen-wasm"]);
});

it.each([
  ['import type { A } from "@sdproj/projector";', "not among its dependencies"],
  ['await import("@sdproj/fixtures/planted");', "not among its dependencies"],
  ['export * from "../../projector/src/index.js";', "reaches out of its package"],
  ['export * from "./files.js";', "imports node:fs on the main path"],
])("refuses %s", (source, fault) => {
  const sources = { "src/index.ts": source, "src/files.ts": 'import "node:fs";' };
  expect(faults("ipm", ["@sdproj/model"], sources)).toEqual([expect.stringContaining(fault)]);
});

it("refuses a package that the table does not know", () => {
  expect(faults("extra", [], {})).toEqual(["extra is not in the dependency table"]);
});

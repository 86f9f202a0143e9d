import { readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** Bundled, since resolving and loading them one by one would take longer than solving a small problem. */
const OWN = ["central-path", "io", "ipm", "linalg", "model", "projector"];
/** The folders of the other projects' code that ends up in the bundle. */
const BUNDLED = [
  "node_modules/commander",
  "../../packages/io/node_modules/pako",
  "../../packages/io/node_modules/papaparse",
];

export default defineConfig({
  entry: { sdproj: "src/main.ts", worker: "src/batch/worker.ts" },
  format: "esm",
  target: "node20",
  clean: true,
  removeNodeProtocol: false,
  external: ["@sdproj/openblas"],
  noExternal: ["commander", ...OWN.map((name) => `@sdproj/${name}`)],
  esbuildOptions(options) {
    // From their sources, the packages split into what `solve` needs and what can load later.
    options.alias = Object.fromEntries(
      OWN.map((name) => [`@sdproj/${name}`, `../../packages/${name}/src/index.ts`]),
    );
  },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  async onSuccess() {
    const notices = BUNDLED.map(
      (folder) => `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/LICENSE`, "utf8")}`,
    );
    writeFileSync("dist/NOTICES.txt", notices.join("\n\n"));
  },
});

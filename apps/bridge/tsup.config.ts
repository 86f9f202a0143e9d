import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

const WASM = "../../packages/eigen-wasm";
const manifest = (folder: string): { version: string; files: string[] } =>
  JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));

// The wheel carries all of dist: one script with the wasm inside it, its version, and the licences of what it holds.
export default defineConfig({
  entry: { bridge: "src/main.ts" },
  format: "cjs",
  target: "node20",
  clean: true,
  noExternal: [/sdproj/],
  async onSuccess() {
    writeFileSync("dist/VERSION", manifest("../../packages/sdproj").version);
    copyFileSync("../../LICENSE", "dist/LICENSE");
    for (const notice of manifest(WASM).files.filter((file) => file !== "dist")) {
      copyFileSync(`${WASM}/${notice}`, `dist/${notice}`);
    }
  },
});

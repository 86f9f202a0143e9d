// For every package that has no such file of its own.
import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { compact } from "./scripts/compact/compact.js";

export default defineConfig({
  minifySyntax: true,
  esbuildPlugins: [
    {
      name: "compact",
      setup(build) {
        build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
          contents: compact(readFileSync(path, "utf8")),
          loader: "ts",
        }));
      },
    },
  ],
});

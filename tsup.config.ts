// For every package that has no such file of its own.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

const LOOPS = "src/compiled-loops.ts";

export default defineConfig({
  // A user's bundler folds fewer constants than Terser does. Names and lines stay, for stack traces.
  minify: "terser",
  terserOptions: {
    mangle: false,
    // Inlining a function would make a closure at each call.
    compress: { passes: 2, inline: false, reduce_funcs: false },
    format: { beautify: true, comments: "some", preserve_annotations: true },
  },
  // As a file of its own, eigen-wasm's compiled loops can be left out by the "browser" field. See docs/kernels.md.
  esbuildPlugins: [
    {
      name: "separate loops",
      setup(build) {
        if (build.initialOptions.define?.TSUP_FORMAT !== '"esm"') return;
        build.onResolve({ filter: /^\.\/compiled-loops\.js$/ }, ({ path }) => ({ path, external: true }));
      },
    },
  ],
  async onSuccess() {
    if (!existsSync(LOOPS)) return;
    writeFileSync(
      "dist/compiled-loops.js",
      readFileSync(LOOPS, "utf8").replace(": Record<string, string>", ""),
    );
    writeFileSync("dist/no-compiled-loops.js", "export const COMPILED_LOOPS = {};\n");
  },
});

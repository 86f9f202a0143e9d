// For every package that has no such file of its own.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

const KERNELS = "src/kernels-wasm.ts";

export default defineConfig({
  // A user's bundler folds fewer constants than Terser does. Names and lines stay, for stack traces.
  minify: "terser",
  terserOptions: {
    mangle: false,
    // Inlining a function would make a closure at each call.
    compress: { passes: 2, inline: false, reduce_funcs: false },
    format: { beautify: true, comments: "some", preserve_annotations: true },
  },
  // As a file of its own, the kernels' compiled form can be left out by the "browser" field. See docs/kernels.md.
  esbuildPlugins: [
    {
      name: "separate kernels",
      setup(build) {
        if (build.initialOptions.define?.TSUP_FORMAT !== '"esm"') return;
        build.onResolve({ filter: /^\.\/kernels-wasm\.js$/ }, ({ path }) => ({ path, external: true }));
      },
    },
  ],
  async onSuccess() {
    if (!existsSync(KERNELS)) return;
    writeFileSync("dist/kernels-wasm.js", readFileSync(KERNELS, "utf8").replace(": string", ""));
    writeFileSync("dist/no-kernels.js", 'export const KERNELS_WASM = "";\n');
  },
});

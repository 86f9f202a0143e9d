import { defineConfig } from "tsup";

const worker = (name: string): string => `src/worker/${name}.ts`;
const loadable = { index: "src/index.ts", openblas: "src/openblas.ts", node: worker("node") };

export default defineConfig({
  entry: {
    ...loadable,
    web: worker("web"),
    "node-thread": worker("node-thread"),
    "web-thread": worker("web-thread"),
  },
  format: ["esm", "cjs"],
  dts: { entry: loadable },
  clean: true,
  removeNodeProtocol: false,
  // Gives the CommonJS build an import.meta.url to find its thread by.
  shims: true,
  esbuildOptions(options, { format }) {
    // Threads and browsers always load the ES modules.
    if (format === "cjs") options.entryPoints = loadable;
  },
});

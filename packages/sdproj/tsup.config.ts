import { defineConfig } from "tsup";

const worker = (name: string): string => `src/worker/${name}.ts`;
const loadable = { index: "src/index.ts", openblas: "src/openblas.ts", node: worker("node") };
/** Threads and browsers always load these as ES modules, and nobody imports them for their types. */
const internal = {
  web: worker("web"),
  "node-thread": worker("node-thread"),
  "web-thread": worker("web-thread"),
};

export default defineConfig(({ dts }) => ({
  entry: { ...loadable, ...internal },
  dts: dts !== false && { entry: loadable },
  format: ["esm", "cjs"],
  external: ["@sdproj/openblas"],
  removeNodeProtocol: false,
  // Gives the CommonJS build an import.meta.url to find its thread by.
  shims: true,
  esbuildOptions(options, { format }) {
    if (format === "cjs") options.entryPoints = loadable;
  },
}));

import { defineConfig } from "tsup";

const index = "src/index.ts";

export default defineConfig(({ dts }) => ({
  entry: { index, "sandbox-main": "src/worker/sandbox-main.ts", "call-runner": "src/calls/runner.ts" },
  dts: dts !== false && { entry: { index } },
  format: ["esm", "cjs"],
  removeNodeProtocol: false,
  // Gives the CommonJS build an import.meta.url to find the sandbox by.
  shims: true,
  esbuildOptions(options, { format }) {
    // A sandbox always loads ES modules.
    if (format === "cjs") options.entryPoints = { index };
  },
}));

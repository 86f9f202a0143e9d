import { defineConfig } from "tsup";

export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  clean: true,
  esbuildOptions(options, { format }) {
    // Starting Node's loader of ES modules for koffi would take longer than loading OpenBLAS.
    if (format === "cjs") options.supported = { "dynamic-import": false };
  },
});

import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the built page be served from any folder.
  base: "./",
  // Vite's scan does not enter workers. A dependency that it meets later reloads the page, and the input is lost.
  optimizeDeps: { entries: ["index.html", "src/workbench/worker.ts"] },
  // The page holds the workbench's worker.
  build: { chunkSizeWarningLimit: 2000 },
});

import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Tests run on the sources, so one module can be tested without a build.
    alias: [
      { find: /^sdproj$/, replacement: `${packages}/sdproj/src/index.ts` },
      { find: /^@sdproj\/([^/]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@sdproj\/([^/]+)\/(.+)$/, replacement: `${packages}/$1/src/$2/index.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "{examples,scripts}/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

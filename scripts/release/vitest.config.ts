import { defineConfig } from "vitest/config";

/** These checks use the packed packages from outside the checkout, as a user would. They need the registry. */
export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.check.ts"],
    globalSetup: "setup.ts",
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});

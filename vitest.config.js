import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    exclude: ["**/node_modules/**"],
    globalSetup: "tests/support/setup.ts",
    // Each test builds real programs, and some install packages.
    testTimeout: 240_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    // Loading ESLint and TypeScript anew for each file would take a third of the time.
    isolate: false,
  },
});

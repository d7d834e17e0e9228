import { defineConfig } from "vitest/config";

/** The tests of the rules run once more under each of these, and have to pass unchanged. */
const VARIANTS = {
  unfiltered: { CONTAINER_TYPES_FILTERS: "off" },
  tsgo: { BACKEND: "tsgo" },
};

const shared = {
  // Each test builds real programs, and some install packages.
  testTimeout: 240_000,
  hookTimeout: 600_000,
  maxWorkers: 2,
  // Loading ESLint and TypeScript anew for each file would take a third of the time.
  isolate: false,
};

/** @type {(name: string, include: string[], env?: Record<string, string>) => import("vitest/config").TestProjectConfiguration} */
const project = (name, include, env = {}) => ({
  test: { ...shared, name, include, env: { CONTAINER_TYPES_ERRORS: "throw", ...env } },
});

export default defineConfig({
  test: {
    globalSetup: "tests/support/setup.ts",
    projects: [
      project("all", ["tests/**/*.test.ts"]),
      ...Object.entries(VARIANTS).map(([name, env]) => project(name, ["tests/rules/*.test.ts"], env)),
    ],
  },
});

import { configDefaults, defineConfig } from "vitest/config";

/** The tests of the rules run once more under each of these, and have to pass unchanged. */
const VARIANTS = {
  unfiltered: { CONTAINER_TYPES_FILTERS: "off" },
  tsgo: { BACKEND: "tsgo", CONTAINER_TYPES_HELPERS: "all" },
};

/** These install packages or start processes, so `npm test` leaves them to `npm run test:slow`. */
const SLOW = ["tests/{baseline,command,components,docs,fix,libraries,native,package}/**/*.test.ts"];

const shared = {
  // Each test builds real programs, and some install packages.
  testTimeout: 240_000,
  hookTimeout: 600_000,
  maxWorkers: 2,
  // Loading ESLint and TypeScript anew for each file would take a third of the time.
  isolate: false,
};

/** @type {(name: string, files: { include: string[], exclude?: string[] }, env?: Record<string, string>) => import("vitest/config").TestProjectConfiguration} */
const project = (name, files, env = {}) => ({
  test: { ...shared, name, ...files, env: { CONTAINER_TYPES_ERRORS: "throw", ...env } },
});

export default defineConfig({
  test: {
    globalSetup: "tests/support/setup.ts",
    projects: [
      project("quick", { include: ["tests/**/*.test.ts"], exclude: [...configDefaults.exclude, ...SLOW] }),
      project("slow", { include: SLOW }),
      project("all-helpers", { include: ["tests/sites/*.test.ts"] }, { CONTAINER_TYPES_HELPERS: "all" }),
      ...Object.entries(VARIANTS).map(([name, env]) =>
        project(name, { include: ["tests/rules/*.test.ts"] }, env),
      ),
    ],
  },
});

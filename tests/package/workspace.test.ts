import path from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeFiles } from "../support/folders.js";
import { command, eslint, HOME, pack, pinned, run, typedConfig, VERSIONS } from "./user.js";

const { tarball } = await pack();

const tsconfig = (...references) => ({
  compilerOptions: {
    strict: true,
    module: "nodenext",
    composite: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
  references: references.map((name) => ({ path: `../${name}` })),
});

const policies = {
  packets: { container: { from: "package", package: "@shop/wire", name: "Packet" }, allow: "string" },
  jobs: { container: { from: "file", path: "packages/wire/src/index.ts", name: "Queue" }, plain: "json" },
};
const config = (parserOptions, more = {}) =>
  typedConfig(
    parserOptions,
    `{ ignores: ["**/dist"] }, ${JSON.stringify({ settings: { "container-types": { policies: { ...policies, ...more } } } })}`,
  );

test("in a pnpm workspace, the root's policies match a sibling's containers, and libraries are known", async () => {
  const folder = makeFolder(HOME, {
    "package.json": {
      type: "module",
      devDependencies: {
        "eslint-plugin-container-types": `file:${tarball}`,
        eslint: VERSIONS.eslint,
        typescript: VERSIONS.typescript,
        "typescript-eslint": VERSIONS["typescript-eslint"],
      },
    },
    "pnpm-workspace.yaml": "packages: [packages/*]",
    "eslint.config.js": config({ projectService: true }),
    "packages/wire/package.json": { name: "@shop/wire", type: "module", exports: "./dist/index.js" },
    "packages/wire/tsconfig.json": tsconfig(),
    "packages/wire/src/index.ts": "export class Packet<T> { field?: T } export class Queue<T> { job?: T }",
    "packages/app/package.json": {
      name: "@shop/app",
      type: "module",
      dependencies: { "@shop/wire": "workspace:*", tinyqueue: "3.0.0", "@types/lodash-es": "4.17.12" },
    },
    "packages/app/tsconfig.json": tsconfig("wire"),
    "packages/app/src/main.ts": `import { Packet, Queue } from "@shop/wire";
      import { sortBy } from "lodash-es";
      import TinyQueue from "tinyqueue";
      export const packet = new Packet<Date>();
      export const queue = new Queue<{ at: Date }>();
      export const sorted = sortBy([{ at: { day: 1 } }], "at");
      export const heap = new TinyQueue([{ id: 1 }]);
      export const sound = [new Packet<string>(), new Queue<{ at: string }>(), new TinyQueue([1])];`,
  });
  const reportsUnder = (prefix) =>
    [
      "4 allowed-types",
      "5 require-plain-data",
      "6 require-comparable-elements",
      "7 require-comparable-elements",
    ].map((report) => `${prefix}src/main.ts:${report}`);
  const registry = (await run(folder, "npm", "config", "get", "registry")).trim();
  await run(
    folder,
    "npx",
    "--yes",
    ...pinned("pnpm"),
    "install",
    "--no-frozen-lockfile",
    "--registry",
    registry,
  );
  expect(await eslint(folder)).toEqual(reportsUnder("packages/app/"));
  expect(await eslint(path.join(folder, "packages/app"))).toEqual(reportsUnder(""));

  // `UserRow` is in one package alone, and `Absent` in none.
  writeFiles(folder, {
    "packages/app/src/rows.ts": "export class UserRow<T> { field?: T }",
    "doctor.config.js": config(
      { projectService: true },
      { rows: { container: ["UserRow", "Absent"], deny: "Date" } },
    ),
  });
  const doctor = await command(folder, "doctor", "--json", "--config", "doctor.config.js");
  expect(JSON.parse(doctor.stdout).policies).toMatchObject([
    { name: "packets", sites: 2, failing: 1, findings: [] },
    { name: "jobs", sites: 2, failing: 1, findings: [] },
    { name: "rows", findings: ['The container "Absent" matches nothing.'] },
  ]);
  expect(doctor.code).toBe(1);

  // With `project`, a sibling is seen through the declarations that it emits.
  await run(folder, "npx", "tsc", "--build", "packages/app");
  writeFiles(folder, { "eslint.config.js": config({ project: true }) });
  expect(await eslint(folder)).toEqual(reportsUnder("packages/app/"));
});

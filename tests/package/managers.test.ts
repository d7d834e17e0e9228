import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import { SORT } from "../support/command.js";
import { makeFolder, ROOT } from "../support/folders.js";
import { bin, command, HOME, pack, pinned, run, TSCONFIG } from "./user.js";

const NAME = "eslint-plugin-container-types";
const registry = (await run(ROOT, "npm", "config", "get", "registry")).trim();
const through = (name) => ["npx", "--yes", "--package", ...pinned(name)];

const SOURCES = {
  "a tarball": `file:${(await pack()).tarball}`,
  "a git URL": await repositoryOfWorkingTree(),
};

/** pnpm and bun build a package from git only if the project allows it. */
const MANAGERS = {
  npm: { add: ["npm", "install"] },
  pnpm: {
    add: [...through("pnpm"), "pnpm", "add"],
    manifest: { pnpm: { onlyBuiltDependencies: [`${NAME}@${SOURCES["a git URL"]}`] } },
  },
  "Yarn 1": { add: [...through("yarn"), "yarn", "--registry", registry, "add"] },
  "Yarn 4": {
    add: [...through("@yarnpkg/cli-dist"), "yarn", "add"],
    files: {
      ".yarnrc.yml": {
        nodeLinker: "node-modules",
        npmRegistryServer: registry,
      },
    },
  },
  bun: { add: [...through("bun"), "bun", "add"], manifest: { trustedDependencies: [NAME] } },
};

async function repositoryOfWorkingTree() {
  // Yarn does not decode a space in a URL.
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "repository-"));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  const repository = path.join(folder, "plugin.git");
  const tracked = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of tracked.split("\0").filter((name) => name && fs.existsSync(path.join(ROOT, name))))
    fs.cpSync(path.join(ROOT, file), path.join(repository, file));
  const git = (...args) =>
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args);
  await git("init");
  await git("add", ".");
  await git("commit", "--message", "Copy the working tree");
  return `git+${pathToFileURL(repository).href}#${(await git("rev-parse", "HEAD")).trim()}`;
}

const CASES = [
  ...Object.keys(MANAGERS).map((manager) => [manager, "a tarball"]),
  // Yarn 4 takes no `file:` URL of a repository.
  ...["npm", "pnpm", "Yarn 1", "bun"].map((manager) => [manager, "a git URL"]),
];

test.for(CASES)(
  "%s installs it from %s, and the project keeps its own tsc",
  { timeout: 600_000 },
  async ([manager, source]) => {
    const { add, manifest, files } = MANAGERS[manager];
    const folder = makeFolder(HOME, {
      "package.json": { private: true, ...manifest },
      "tsconfig.json": TSCONFIG,
      "src/a.ts": SORT,
      ...files,
    });
    await run(folder, ...add, "-D", "typescript@5.8.2", `${NAME}@${SOURCES[source]}`);
    expect(await command(folder, "check", "--compiler", "7")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("require-comparable-elements"),
      stderr: "",
    });
    expect((await bin(folder, "tsc", "--version")).stdout).toContain("Version 5.8.2");
  },
);

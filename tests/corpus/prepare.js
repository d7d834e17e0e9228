import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { APPLICATIONS } from "./applications.js";
import { CORPUS } from "./workspace.js";

const SOURCE_FILE = /\.([cm]?[jt]sx?|json|vue|svelte|prisma|html)$/;
const REGISTRY_RANGE = /^(npm:@?[^@]+@)?[\^~>=]*\d/;
/** What only builds, tests or lints an application has no part in its types. */
const TOOL =
  /eslint|oxlint|prettier|babel|webpack|storybook|histoire|cypress|^@electron-forge|^@reforged|lint-roller|^electron-(builder|rebuild)|^@electron\/rebuild/;

/** pnpm asks the registry for many packages at once, which takes a fraction of npm's time. */
const INSTALL = [
  ...["--yes", "pnpm@10.34.10", "install", "--ignore-scripts", "--no-lockfile", "--loglevel=error"],
  ...["--config.node-linker=hoisted"],
];
const UNAVAILABLE =
  /No matching version found for (@?[^@\s]+)|No versions available for (\S+)\.|ago\) of (\S+) does not meet|^(\S+) is not in the npm registry/m;

const git = (repository, args, options) =>
  execFileSync("git", ["-C", repository, ...args], { maxBuffer: 2 ** 30, ...options });

export const applicationFolderOf = (name) => path.join(CORPUS, "applications", name);

/** `CHECKOUTS` names a folder of clones, each called as its application is, which spares the download. */
function repositoryOf(name) {
  const local = process.env.CHECKOUTS && path.resolve(process.env.CHECKOUTS, name);
  if (local && fs.existsSync(local)) return local;
  const { repository, commit } = APPLICATIONS[name];
  const clone = path.join(CORPUS, "clones", name);
  fs.mkdirSync(clone, { recursive: true });
  git(clone, ["init", "--quiet", "--bare"]);
  git(clone, ["fetch", "--quiet", "--depth=1", `https://github.com/${repository}.git`, commit]);
  return clone;
}

function checkOut(repository, commit, folder) {
  const options = { env: { ...process.env, GIT_INDEX_FILE: path.join(folder, ".index") }, encoding: "utf8" };
  git(repository, ["read-tree", commit], options);
  const files = git(repository, ["ls-files", "-z"], options).split("\0");
  const input = files.filter((file) => SOURCE_FILE.test(file)).join("\0");
  try {
    git(repository, [`--work-tree=${folder}`, "checkout-index", "--force", "-z", "--stdin"], {
      ...options,
      input,
    });
  } catch {
    console.warn(`${repository} lacks some files, which are left out.`);
  }
}

function manifestsIn(folder, workspaces = []) {
  const expand = (pattern) => {
    const parent = path.join(folder, path.dirname(pattern));
    return pattern.endsWith("*")
      ? fs.readdirSync(parent).map((each) => path.join(parent, each))
      : path.join(folder, pattern);
  };
  return [folder, ...workspaces.flatMap(expand)]
    .filter((home) => fs.existsSync(path.join(home, "package.json")))
    .map((home) => ({ home, ...JSON.parse(fs.readFileSync(path.join(home, "package.json"), "utf8")) }));
}

/** A version that the registry lacks is replaced by the nearest in time, and a package that it lacks is left out. */
function installWhatExists(cwd, dependencies, flags, overrides = {}) {
  fs.writeFileSync(path.join(cwd, "package.json"), JSON.stringify({ dependencies, pnpm: { overrides } }));
  const { status, stdout, stderr } = spawnSync("npx", [...INSTALL, ...flags], { cwd, encoding: "utf8" });
  if (status === 0) return;
  const [, name] = UNAVAILABLE.exec(stdout)?.filter(Boolean) ?? [];
  const { [name]: range, ...others } = dependencies;
  if (!name || (!range && overrides[name] === "-")) throw new Error(stdout + stderr);
  console.warn(`${name} is not to be had as it is asked for.`);
  if (range === "*") installWhatExists(cwd, others, flags, overrides);
  else if (range) installWhatExists(cwd, { ...others, [name]: "*" }, flags, overrides);
  else installWhatExists(cwd, dependencies, flags, { ...overrides, [name]: name in overrides ? "-" : "*" });
}

/** Whatever its package manager, an application gets the versions that were the newest on the day of its commit. */
function installDependencies(folder, manifests, date, { unpublished, generate, versions }) {
  const own = manifests.filter(({ name, home }) => name && home !== folder);
  const dependencies = Object.fromEntries(
    manifests
      .flatMap((each) => Object.entries({ ...each.devDependencies, ...each.dependencies, ...versions }))
      .filter(([name, range]) => REGISTRY_RANGE.test(range) && !TOOL.test(name) && !unpublished?.test(name))
      .filter(([name]) => !own.some((each) => each.name === name)),
  );
  const staging = fs.mkdtempSync(path.join(CORPUS, "install-"));
  installWhatExists(staging, dependencies, [
    `--config.auto-install-peers=${generate?.[0] === "svelte-kit"}`,
    `--config.minimum-release-age=${Math.round((Date.now() - Date.parse(date)) / 60_000)}`,
  ]);
  fs.renameSync(path.join(staging, "node_modules"), path.join(folder, "node_modules"));
  fs.rmSync(staging, { recursive: true });
  for (const { name, home } of own) {
    const link = path.join(folder, "node_modules", name);
    fs.rmSync(link, { recursive: true, force: true });
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(home, link, "junction");
  }
}

function generateTypes(folder, command) {
  // Prisma would download its engines, which the types do not need.
  const unused = process.execPath;
  const env = {
    ...process.env,
    PRISMA_SCHEMA_ENGINE_BINARY: unused,
    PRISMA_QUERY_ENGINE_LIBRARY: unused,
    CHECKPOINT_DISABLE: "1",
    DATABASE_URL: "postgresql://localhost/unused",
    NUXT_TELEMETRY_DISABLED: "1",
  };
  execFileSync("npx", ["--no-install", ...command], { cwd: folder, env, stdio: "inherit" });
}

export function prepareApplication(name) {
  const { commit, workspaces, build, generate, generateIn = "." } = APPLICATIONS[name];
  const folder = applicationFolderOf(name);
  const stamp = path.join(folder, ".prepared");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === commit) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const repository = repositoryOf(name);
  checkOut(repository, commit, folder);
  const date = git(repository, ["log", "-1", "--format=%cI", commit], { encoding: "utf8" }).trim();
  installDependencies(folder, manifestsIn(folder, workspaces), date, APPLICATIONS[name]);
  if (build) generateTypes(folder, ["tsc", "--project", build, "--noCheck"]);
  if (generate) generateTypes(path.join(folder, generateIn), generate);
  fs.writeFileSync(stamp, commit);
}

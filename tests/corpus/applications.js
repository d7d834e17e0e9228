import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { CORPUS } from "./workspace.js";

const PRISMA = ["prisma", "generate", "--no-engine"];

/**
 * `sources` are the folders that are linted, each under the application's own tsconfig. `workspaces` are the
 * packages beside the root whose dependencies they need. `generate` is the command that writes its types.
 */
export const APPLICATIONS = {
  excalidraw: {
    repository: "excalidraw/excalidraw",
    commit: "4872083c044491b6d5c96ae134a75464f96d6831",
    sources: ["packages", "excalidraw-app"],
    workspaces: ["excalidraw-app", "packages/*"],
  },
  outline: {
    repository: "outline/outline",
    commit: "d77dcdf853868c5d5fe125c895c9b71f0eff5c68",
    sources: ["app", "plugins", "server", "shared"],
  },
  playwright: {
    repository: "microsoft/playwright",
    commit: "d4e1023f6c03a8dced50eb3db88c2217e7c1a86a",
    sources: ["packages"],
    ignores: ["packages/extension", "packages/playwright-core/src/tools/skills"],
    workspaces: ["packages/*"],
  },
  joplin: {
    repository: "laurent22/joplin",
    commit: "db966f919ea51f5f32fa454a10c7a64957a4e9de",
    sources: ["packages/app-desktop", "packages/lib"],
    workspaces: ["packages/app-desktop", "packages/lib", "packages/renderer", "packages/utils"],
    unpublished: /^@joplin\//,
  },
  umami: {
    repository: "umami-software/umami",
    commit: "c0ea3aefbee7a3429ee2f824b06dc4a9dbe0b7e1",
    sources: ["src"],
  },
  docmost: {
    repository: "docmost/docmost",
    commit: "549cf7c0053bb4f4c3c4e08d588b1f0c69297daf",
    sources: ["apps/server/src", "apps/client/src"],
    workspaces: ["apps/*", "packages/*"],
  },
  vikunja: {
    repository: "go-vikunja/vikunja",
    commit: "762dc4ebe6f3fbff15d90a0a119f0c6a4720e033",
    sources: ["frontend/src"],
    workspaces: ["frontend"],
  },
  "netlify-cli": {
    repository: "netlify/cli",
    commit: "88ece2915554fbb121d69143fa4799b7559d2cdd",
    sources: ["src"],
  },
  algorithms: {
    repository: "TheAlgorithms/TypeScript",
    commit: "19b4ced86c99815f142d4a46a028f55487b8038a",
    sources: ["."],
  },
  overseerr: {
    repository: "sct/overseerr",
    commit: "46a9b244efd81e0e70a16a851252114bc2d3c2ca",
    sources: ["server", "src"],
  },
  feishin: {
    repository: "jeffvli/feishin",
    commit: "98b84095926f28812f840c4d7f6669bbc9160448",
    sources: ["src"],
  },
  "workout-cool": {
    repository: "Snouzy/workout-cool",
    commit: "77f25a922b51be7d96bd051c5d2096959f0d61a8",
    sources: ["app", "src"],
    generate: PRISMA,
  },
  "chat-ui": {
    repository: "huggingface/chat-ui",
    commit: "c100c162fcc3e2347a5b716a4f8b79ea8ead25b2",
    sources: ["src"],
    generate: ["svelte-kit", "sync"],
    hasSvelte: true,
    ignores: ["**/.well-known/**"],
  },
  "vscode-pr": {
    repository: "microsoft/vscode-pull-request-github",
    commit: "849821a34981608ca9705439e458ffe5527fe480",
    sources: ["src"],
  },
  focalboard: {
    repository: "mattermost/focalboard",
    commit: "de5e5cc4141f14f69bf0e5666383997b81f851d6",
    sources: ["webapp/src"],
    workspaces: ["webapp"],
  },
  unleash: {
    repository: "Unleash/unleash",
    commit: "ceeb5a9ca6d0beb0cabf041d6a27ffd2d6501859",
    sources: ["src/lib"],
  },
  hedgedoc: {
    repository: "hedgedoc/hedgedoc",
    commit: "d706c2b2adc9c066125d08936b9f416ba911ef4e",
    sources: ["backend/src", "frontend/src"],
    workspaces: ["backend", "frontend", "commons", "database"],
  },
  spliit: {
    repository: "spliit-app/spliit",
    commit: "edcf11ea1485ef42797728d0dcc97735ea51b547",
    sources: ["src"],
  },
  fiddle: {
    repository: "electron/fiddle",
    commit: "9ca8f1ab1d783a835078c49c8a7009e82a10c6e4",
    sources: ["src"],
  },
  "it-tools": {
    repository: "CorentinTh/it-tools",
    commit: "07eea0f484c0e4d1224aba51285323ec3c7ee4d3",
    sources: ["src"],
  },
  papermark: {
    repository: "mfts/papermark",
    commit: "7ff2e657ed09b56f0afcc863a5db52d0debd2e6a",
    sources: ["app", "components", "ee", "lib", "pages"],
    generate: [...PRISMA, "--schema", "prisma/schema"],
  },
  koel: {
    repository: "koel/koel",
    commit: "41cab99feeaf59b139699403fdfd41f0a280fb39",
    sources: ["resources/assets"],
  },
  lnreader: {
    repository: "LNReader/lnreader",
    commit: "3af24f08154e9d202c11f4fa027aa75d29e17dab",
    sources: ["src"],
  },
  darkreader: {
    repository: "darkreader/darkreader",
    commit: "58ef40406a377ba130cbb10aad313f60fe8ef922",
    sources: ["src"],
  },
  "appwrite-console": {
    repository: "appwrite/console",
    commit: "3ee4f7572504e8048ae5635144d8ac13e395706f",
    sources: ["src"],
    generate: ["svelte-kit", "sync"],
  },
};

/** Adds an application for this run and its workers, from `owner/name@commit`, with `:folder` if its sources are not in `src`. */
export function addApplication(text) {
  const [, repository, commit, sources = "src"] = /^(.+\/.+)@([\da-f]{40})(?::(.+))?$/.exec(text) ?? [];
  if (!repository)
    throw new Error(
      `${text} is no part, no application of the corpus, and no owner/name@commit with a full hash.`,
    );
  const name = path.basename(repository);
  APPLICATIONS[name] = { repository, commit, sources: sources.split(",") };
  process.env.APPLICATION = text;
  return name;
}

if (process.env.APPLICATION) addApplication(process.env.APPLICATION);

const SOURCE_FILE = /\.([cm]?[jt]sx?|json|vue|svelte|prisma|html)$/;
const REGISTRY_RANGE = /^(npm:@?[^@]+@)?[\^~>=]*\d/;
/** What only builds, tests or lints an application has no part in its types. */
const TOOL =
  /eslint|oxlint|prettier|babel|webpack|storybook|histoire|cypress|^@electron-forge|^@reforged|lint-roller|^electron-(builder|rebuild)|^@electron\/rebuild/;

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

/** Whatever its package manager, an application gets the versions that npm would have given it on the day of its commit. */
function installDependencies(folder, manifests, date, { unpublished, generate: runsTools }) {
  const own = manifests.slice(1).filter(({ name }) => name);
  const dependencies = Object.fromEntries(
    manifests
      .flatMap((each) => Object.entries({ ...each.devDependencies, ...each.dependencies }))
      .filter(([name, range]) => REGISTRY_RANGE.test(range) && !TOOL.test(name) && !unpublished?.test(name))
      .filter(([name]) => !own.some((each) => each.name === name)),
  );
  const staging = fs.mkdtempSync(path.join(CORPUS, "install-"));
  fs.writeFileSync(path.join(staging, "package.json"), JSON.stringify({ dependencies }));
  const flags = [
    "--ignore-scripts",
    "--legacy-peer-deps",
    ...(runsTools ? [] : ["--omit=optional"]),
    "--no-audit",
    "--loglevel=error",
  ];
  execFileSync("npm", ["install", ...flags, `--before=${date}`], { cwd: staging, stdio: "inherit" });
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
  };
  execFileSync("npx", ["--no-install", ...command], { cwd: folder, env, stdio: "inherit" });
}

export function prepareApplication(name) {
  const { commit, workspaces, generate } = APPLICATIONS[name];
  const folder = applicationFolderOf(name);
  const stamp = path.join(folder, ".prepared");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === commit) return;
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const repository = repositoryOf(name);
  checkOut(repository, commit, folder);
  const date = git(repository, ["log", "-1", "--format=%cI", commit], { encoding: "utf8" }).trim();
  installDependencies(folder, manifestsIn(folder, workspaces), date, APPLICATIONS[name]);
  if (generate) generateTypes(folder, generate);
  fs.writeFileSync(stamp, commit);
}

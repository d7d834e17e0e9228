// What a user has to do so that a missing file or module is there.

import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { globSync } from "tinyglobby";
import { firstDefined, remember } from "../collections.js";
import { foldersUpFrom } from "../compiler/origin.js";
import { NAMESPACE } from "../manifest.js";
import { dependencyOn, folderWith, installedVersionOf, packageOfModule } from "./packages.js";

export interface Remedy {
  commands: readonly string[];
  /** Where they are to be run. */
  folder: string;
  /** Why, where the commands do not say it. */
  reason?: string;
}

interface Generator {
  package: string;
  command: string;
  /** The folder that it writes a tsconfig to. */
  output?: string;
  /** The modules that have no types until it has run. */
  modules?: RegExp;
  /** A module that resolves all the same, with this export as `any`, and the extension of what it is generated from. */
  placeholder?: { module: string; name: string; input: string };
}

export const GENERATORS: readonly Generator[] = [
  {
    package: "@sveltejs/kit",
    command: "svelte-kit sync",
    output: ".svelte-kit",
    modules: /^\$(app|env|lib)\b|\/\$types(\.js)?$/,
  },
  {
    package: "nuxt",
    command: "nuxt prepare",
    output: ".nuxt",
    modules: /^#(app|components|imports)\b/,
  },
  { package: "astro", command: "astro sync", output: ".astro", modules: /^astro:/ },
  { package: "wxt", command: "wxt prepare", output: ".wxt", modules: /^#imports$/ },
  { package: "@quasar/app-vite", command: "quasar prepare", output: ".quasar" },
  { package: "nitropack", command: "nitro prepare", output: ".nitro" },
  { package: "@react-router/dev", command: "react-router typegen", modules: /\/\+types\b/ },
  {
    package: "prisma",
    command: "prisma generate",
    modules: /(^@|[./])prisma\b|\/generated\/client\b/,
    placeholder: { module: "@prisma/client", name: "PrismaClient", input: ".prisma" },
  },
];

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

function installFor(start: string): Remedy {
  const pnp = process.versions.pnp ? undefined : folderWith(".pnp.cjs", start);
  if (pnp !== undefined)
    return {
      commands: [`yarn ${NAMESPACE} check`],
      folder: pnp,
      reason: "under Yarn's Plug'n'Play, only a command that Yarn starts can find packages",
    };
  const locked = firstDefined(foldersUpFrom(start), (folder) =>
    firstDefined(Object.entries(LOCK_FILES), ([name, manager]) =>
      fs.existsSync(path.join(folder, name)) ? { commands: [`${manager} install`], folder } : undefined,
    ),
  );
  return locked ?? { commands: ["npm install"], folder: folderWith("package.json", start) ?? start };
}

const isMissing = (name: string, folder: string): boolean =>
  dependencyOn(name, folder) !== undefined && installedVersionOf(name, folder) === undefined;

function running(generator: Generator, folder: string): Remedy {
  const install = isMissing(generator.package, folder) ? installFor(folder).commands : [];
  return { commands: [...install, `npx ${generator.command}`], folder };
}

/** For a tsconfig that does not exist. `wanted` is its path, or the module by which a tsconfig in `folder` extends it. */
export function remedyForConfig(wanted: string, folder: string): Remedy | undefined {
  const parts = wanted.split(/[\\/]/);
  const generated = firstDefined(GENERATORS, (generator) => {
    const index = parts.lastIndexOf(generator.output ?? "/");
    return index < 0 ? undefined : running(generator, path.resolve(folder, parts.slice(0, index).join("/")));
  });
  const isInPackage = path.isAbsolute(wanted) ? parts.includes("node_modules") : packageOfModule(wanted);
  return generated ?? (isInPackage ? installFor(folder) : undefined);
}

const filesOfRepository = new Map<string, string[]>();

/** The package of the repository that has a file with an extension, which may be another than that of `folder`. */
function packageWith(extension: string, folder: string): string {
  const root = folderWith(".git", folder) ?? folder;
  const file = remember(filesOfRepository, root, () =>
    globSync(`**/*${extension}`, { cwd: root, ignore: "**/node_modules/**", absolute: true }),
  )[0];
  return folderWith("package.json", file === undefined ? folder : path.dirname(file)) ?? folder;
}

/** For a module that has no types where a file in `folder` imports it. */
export function remedyForModule(module: string, folder: string): Remedy | undefined {
  const name = isBuiltin(module) ? "node" : packageOfModule(module);
  const providers = name === undefined ? [] : [name, `@types/${name.replace(/^@(.*)\//, "$1__")}`];
  if (providers.some((each) => isMissing(each, folder))) return installFor(folder);
  return firstDefined(GENERATORS, (generator) => {
    const user = generator.modules?.test(module) ? dependencyOn(generator.package, folder) : undefined;
    const isPlaceholder = generator.placeholder?.module === module;
    if (!user && !isPlaceholder) return undefined;
    const home = user?.folder ?? packageWith(generator.placeholder?.input ?? "", folder);
    return running(generator, home);
  });
}

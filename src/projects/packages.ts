import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { firstDefined } from "../collections.js";
import { foldersUpFrom, readJsonField } from "../compiler/origin.js";

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

/** The nearest folder at or above `start` that has something of this name. */
export function folderWith(name: string, start: string): string | undefined {
  return foldersUpFrom(start).find((folder) => fs.existsSync(path.join(folder, name)));
}

/** `@scope/name/part` is in the package `@scope/name`. A relative path is in none. */
export function packageOfModule(module: string): string | undefined {
  return /^(?:@[^/]+\/)?[^./][^/]*/.exec(module)?.[0];
}

/** The nearest `package.json` that depends on a package, and the versions that it asks for. */
export function dependencyOn(name: string, start: string): { folder: string; range: string } | undefined {
  return firstDefined(foldersUpFrom(start), (folder) =>
    firstDefined(DEPENDENCY_FIELDS, (field) => {
      const ranges = readJsonField(path.join(folder, "package.json"), field) as
        Record<string, unknown> | undefined;
      const range = ranges?.[name];
      return typeof range === "string" ? { folder, range } : undefined;
    }),
  );
}

/** The real folder of a package that a folder's code would load. */
export function installedFolderOf(name: string, start: string): string | undefined {
  const manifest = `${name}/package.json`;
  const home = folderWith(`node_modules/${manifest}`, start);
  try {
    // Plug'n'Play has no `node_modules`, and answers through `require`.
    return process.versions.pnp
      ? path.dirname(createRequire(path.join(start, "package.json")).resolve(manifest))
      : home && fs.realpathSync(path.join(home, "node_modules", name));
  } catch {
    return undefined;
  }
}

/** A package that one of some tools brings, which is all that pnpm shows, or else that the project has itself. */
export function folderOfTool(name: string, start: string, broughtBy: readonly string[]): string | undefined {
  const brought = firstDefined(broughtBy, (tool) => {
    const folder = installedFolderOf(tool, start);
    return folder && installedFolderOf(name, folder);
  });
  return brought ?? installedFolderOf(name, start);
}

export function installedVersionOf(name: string, start: string): string | undefined {
  const folder = installedFolderOf(name, start);
  const version = folder && readJsonField(path.join(folder, "package.json"), "version");
  return folder === undefined ? undefined : typeof version === "string" ? version : "";
}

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

/** The version of a package that a folder's code would load. */
export function installedVersionOf(name: string, start: string): string | undefined {
  const manifest = `${name}/package.json`;
  const home = folderWith(`node_modules/${manifest}`, start);
  try {
    // Plug'n'Play has no `node_modules`, and answers through `require`.
    const file = process.versions.pnp
      ? createRequire(path.join(start, "package.json")).resolve(manifest)
      : home && path.join(home, "node_modules", manifest);
    const version = file && readJsonField(file, "version");
    return file === undefined ? undefined : typeof version === "string" ? version : "";
  } catch {
    return undefined;
  }
}

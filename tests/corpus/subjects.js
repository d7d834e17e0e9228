import { createRequire } from "node:module";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { install, LIBRARIES } from "../support/folders.js";
import { APPLICATIONS } from "./applications.js";
import { applicationFolderOf } from "./prepare.js";
import { folderOf, PACKAGES, parserOptionsFor } from "./workspace.js";

/** The parser for an application's `.vue` or `.svelte` files. */
function configForComponents(folder, components) {
  install(LIBRARIES);
  const outer = createRequire(path.join(LIBRARIES, "package.json"))(`${components}-eslint-parser`);
  // A change of the extensions from one file to the next would load the project anew.
  const parserOptions = { ...parserOptionsFor(folder), parser, extraFileExtensions: [`.${components}`] };
  return { files: [`**/*.{${components},ts,tsx}`], languageOptions: { parser: outer, parserOptions } };
}

/** Where a package or an application lies, and what of it is linted. Any other name is a folder with a `src`. */
export function subjectNamed(name) {
  const application = APPLICATIONS[name];
  if (!application)
    return { folder: name in PACKAGES ? folderOf(name) : name, sources: ["src"], configs: [] };
  const { sources, ignores, components } = application;
  const folder = applicationFolderOf(name);
  return {
    folder,
    sources,
    ignores,
    components,
    configs: [
      ...(ignores ? [{ ignores }] : []),
      ...(components ? [configForComponents(folder, components)] : []),
    ],
  };
}

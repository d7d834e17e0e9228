import { createRequire } from "node:module";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { install, LIBRARIES } from "../support/folders.js";
import { APPLICATIONS } from "./applications.js";
import { applicationFolderOf } from "./prepare.js";
import { folderOf, PACKAGES, parserOptionsFor } from "./workspace.js";

function svelteIn(folder) {
  install(LIBRARIES);
  const svelte = createRequire(path.join(LIBRARIES, "package.json"))("svelte-eslint-parser");
  const parserOptions = { ...parserOptionsFor(folder), parser, extraFileExtensions: [".svelte"] };
  return { files: ["**/*.svelte", "**/*.ts"], languageOptions: { parser: svelte, parserOptions } };
}

/** Where a package or an application lies, and what of it is linted. Any other name is a folder with a `src`. */
export function subjectNamed(name) {
  const application = APPLICATIONS[name];
  if (!application)
    return { folder: name in PACKAGES ? folderOf(name) : name, sources: ["src"], configs: [] };
  const { sources, ignores, hasSvelte } = application;
  const folder = applicationFolderOf(name);
  return {
    folder,
    sources,
    ignores,
    configs: [...(ignores ? [{ ignores }] : []), ...(hasSvelte ? [svelteIn(folder)] : [])],
  };
}

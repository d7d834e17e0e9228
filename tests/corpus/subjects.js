import { APPLICATIONS, applicationFolderOf } from "./applications.js";
import { folderOf, PACKAGES } from "./workspace.js";

/** Where a package or an application lies, and what of it is linted. Any other name is a folder with a `src`. */
export function subjectNamed(name) {
  const application = APPLICATIONS[name];
  if (!application)
    return { folder: name in PACKAGES ? folderOf(name) : name, sources: ["src"], configs: [] };
  const { sources, ignores } = application;
  return { folder: applicationFolderOf(name), sources, configs: ignores ? [{ ignores }] : [] };
}

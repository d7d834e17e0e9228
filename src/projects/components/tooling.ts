import fs from "node:fs";
import path from "node:path";
import { firstDefined } from "../../collections.js";
import { foldersUpFrom } from "../../compiler/origin.js";

/** `NODE_PATH` is left out, since the project's own tools do not come from there. */
export function packageFolder(from: string, name: string): string | undefined {
  const found = foldersUpFrom(from)
    .map((folder) => path.join(folder, "node_modules", name))
    .find((folder) => fs.existsSync(path.join(folder, "package.json")));
  return found && fs.realpathSync(found);
}

/** The folder of a package that one of the project's tools brings, which is all that pnpm shows, or that the project has itself. */
export function toolFolder(
  configPath: string,
  name: string,
  broughtBy: readonly string[],
): string | undefined {
  const project = path.dirname(configPath);
  return (
    firstDefined(broughtBy, (tool) => {
      const folder = packageFolder(project, tool);
      return folder && packageFolder(folder, name);
    }) ?? packageFolder(project, name)
  );
}

import fs from "node:fs";
import path from "node:path";
import { folderWith } from "../../../projects/packages.js";
import { isInside } from "../selection.js";

/** The folder from which GitHub and code scanning count paths. */
export function repositoryRootOf(cwd: string): string {
  const given = process.env.GITHUB_WORKSPACE;
  const real = given && fs.existsSync(given) ? fs.realpathSync(given) : undefined;
  const workspace = real !== undefined && isInside(real, cwd) ? real : undefined;
  // A workflow may check the repository out into a folder of its workspace.
  const isCheckout = workspace !== undefined && fs.existsSync(path.join(workspace, ".git"));
  return isCheckout ? workspace : (folderWith(".git", cwd) ?? workspace ?? cwd);
}

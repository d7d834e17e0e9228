import { toList } from "../../collections.js";
import type { Request } from "./command.js";
import { eslintWorkspace } from "./eslint-workspace.js";
import { requireExisting } from "./paths.js";
import { showProgress } from "./terminal.js";
import type { Workspace } from "./workspace.js";

export async function openWorkspace(request: Request, paths: readonly string[]): Promise<Workspace> {
  requireExisting(request.cwd, [...paths, ...toList(request.config)]);
  showProgress("Reading the project…");
  return eslintWorkspace(request);
}

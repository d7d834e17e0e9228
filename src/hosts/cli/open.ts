import fs from "node:fs";
import path from "node:path";
import { toList } from "../../collections.js";
import type { Config } from "../../engine/config.js";
import { NAMESPACE } from "../../manifest.js";
import type { Request } from "./command.js";
import { type ConfigSource, findConfigFile, loadConfigFile, ownConfigSource } from "./config-source.js";
import { eslintConfigSource, findESLintConfig, readFlatConfigs } from "./eslint-config.js";
import { eslintWorkspace } from "./eslint-workspace.js";
import { requireExisting } from "./paths.js";
import { ProjectWorkspace } from "./project-workspace.js";
import { showProgress } from "./terminal.js";
import { UsageError } from "./usage-error.js";
import type { Workspace } from "./workspace.js";
import { foldersUpFrom } from "../../compiler/origin.js";
import { BASELINE_FILE } from "./baseline.js";

/** An ESLint config that cannot be loaded counts only if it names the plugin. One in TypeScript is ESLint's to load. */
async function usesPlugin(file: string): Promise<boolean> {
  if (fs.readFileSync(file, "utf8").includes(NAMESPACE)) return true;
  return (
    file.endsWith("js") &&
    loadConfigFile(file).then(
      (loaded) => readFlatConfigs(loaded).usesPlugin,
      () => false,
    )
  );
}

/** `--config`, else the plugin's own config file, else an ESLint config that uses the plugin, else `recommended`. */
async function openConfig({ cwd, config }: Request): Promise<ConfigSource> {
  const file = config === undefined ? findConfigFile(cwd) : path.resolve(cwd, config);
  if (file === undefined) {
    const found = findESLintConfig(cwd);
    return found !== undefined && (await usesPlugin(found))
      ? eslintConfigSource(cwd, found)
      : ownConfigSource(
          {},
          foldersUpFrom(cwd).find((each) => fs.existsSync(path.join(each, BASELINE_FILE))) ?? cwd,
        );
  }
  const loaded = path.basename(file).includes("eslint") ? undefined : await loadConfigFile(file);
  if (path.basename(file).includes("eslint") || readFlatConfigs(loaded).isFlat)
    return eslintConfigSource(cwd, file);
  if (loaded === undefined) throw new UsageError(`${path.basename(file)} has no default export.`);
  return ownConfigSource(loaded as Config, config === undefined ? path.dirname(file) : cwd);
}

/** Under an ESLint config its parser gives the programs, and so components have their types too, unless a flag asks for others. */
export async function openWorkspace(request: Request, paths: readonly string[]): Promise<Workspace> {
  requireExisting(request.cwd, [...paths, ...toList(request.config), ...(request.projects ?? [])]);
  showProgress("Reading the project…");
  const source = await openConfig(request);
  return source.eslint && !request.projects && request.compiler.asked === undefined
    ? eslintWorkspace(request.cwd, source, source.eslint)
    : new ProjectWorkspace(request, source);
}

export async function openProjects(request: Request): Promise<ProjectWorkspace> {
  requireExisting(request.cwd, [...request.operands, ...toList(request.config), ...(request.projects ?? [])]);
  showProgress("Reading the project…");
  return new ProjectWorkspace(request, await openConfig(request));
}

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { toList } from "../../collections.js";
import { JAVASCRIPT_FILE } from "../../projects/find.js";
import type { ProjectConfig } from "../../projects/tsconfig.js";
import { ESLINT_CONFIG_NAMES, OWN_CONFIG_NAMES } from "./config/names.js";
import { isInside } from "./selection.js";

/** The paths that a command of Git prints. Outside a repository, or without Git, there are none. */
function askGit(cwd: string, args: readonly string[], input = ""): string[] {
  const { stdout, error } = spawnSync("git", args, { cwd, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return error ? [] : stdout.split("\0").filter(Boolean);
}

/** Hidden folders are not searched, as most hold output. What Git tracks there is the team's own. */
export function hiddenFilesIn(cwd: string, pattern: RegExp): string[] {
  return askGit(cwd, ["ls-files", "-z", "--", ":(glob)**/.*/**"])
    .filter((each) => pattern.test(path.basename(each)))
    .map((each) => path.resolve(cwd, each))
    .filter((each) => fs.existsSync(each));
}

export const hiddenSourcesIn = (cwd: string): string[] => hiddenFilesIn(cwd, /(?<!\.d)\.([cm]?ts|tsx)$/);

/** Of some files that no project has, those that a team would miss: not a build's output, and not a tool's config. */
export function worthNaming(
  files: readonly string[],
  projects: readonly ProjectConfig[],
  cwd: string,
): string[] {
  const outputs = projects.flatMap(({ parsed, path: config }) =>
    [...toList(parsed?.options.outDir), ...toList(parsed?.options.declarationDir)]
      .map((each) => path.resolve(each))
      .filter((each) => !isInside(each, config)),
  );
  const isToolConfig = (file: string): boolean =>
    [...OWN_CONFIG_NAMES, ...ESLINT_CONFIG_NAMES].includes(path.basename(file)) ||
    (/\.conf(ig)?\.[cm]?js$/.test(file) &&
      ["package.json", "tsconfig.json"].some((name) => fs.existsSync(path.join(path.dirname(file), name))));
  const isEmitted = (file: string): boolean =>
    outputs.some((each) => isInside(each, file)) ||
    (JAVASCRIPT_FILE.test(file) && fs.existsSync(file.replace(/js(x?)$/, "ts$1")));
  const left = files.filter((file) => !isToolConfig(file) && !isEmitted(file));
  const ignored = new Set(
    left.length > 0 ? askGit(cwd, ["check-ignore", "--stdin", "-z"], left.join("\0")) : [],
  );
  return left.filter((file) => !ignored.has(file));
}

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { toList } from "../../collections.js";
import { JAVASCRIPT_FILE } from "../../projects/find.js";
import type { ProjectConfig } from "../../projects/tsconfig.js";
import { ESLINT_CONFIG_NAMES, OWN_CONFIG_NAMES } from "./config/names.js";
import { isInside } from "./selection.js";

/** Those that Git ignores. Outside a repository, or without Git, there are none. */
function ignoredByGit(files: readonly string[], cwd: string): Set<string> {
  if (files.length === 0) return new Set();
  const options = { cwd, input: files.join("\0"), encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { stdout, error } = spawnSync("git", ["check-ignore", "--stdin", "-z"], options);
  return new Set(error ? [] : stdout.split("\0"));
}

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
    /\.conf(ig)?\.[cm]?js$/.test(file);
  const isEmitted = (file: string): boolean =>
    outputs.some((each) => isInside(each, file)) ||
    (JAVASCRIPT_FILE.test(file) && fs.existsSync(file.replace(/js(x?)$/, "ts$1")));
  const left = files.filter((file) => !isToolConfig(file) && !isEmitted(file));
  const ignored = ignoredByGit(left, cwd);
  return left.filter((file) => !ignored.has(file));
}

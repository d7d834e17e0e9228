import fs from "node:fs";
import path from "node:path";
import type { ESLint, Linter } from "eslint";
import { firstDefined, memoize, toList } from "../../collections.js";
import { foldersUpFrom } from "../../compiler/origin.js";
import { isTable } from "../../constraints/schemas.js";
import { type ConfigEntry, POLICY_RULE } from "../../engine/config.js";
import { ruleNamed } from "../../engine/presets.js";
import { manifest, NAMESPACE } from "../../manifest.js";
import { settingsOf } from "../eslint/run.js";
import {
  type ConfigSource,
  type FileConfig,
  loadConfigFile,
  policyNamesIn,
  rulesAmong,
} from "./config-source.js";

function prefixIn({ plugins = {} }: Linter.Config): string | undefined {
  return Object.keys(plugins).find((each) => plugins[each]?.meta?.name === manifest.name);
}

export function resolvedConfigFor(eslint: ESLint, file: string): Promise<Linter.Config | undefined> {
  return eslint.calculateConfigForFile(file) as Promise<Linter.Config | undefined>;
}

export function fileConfigOf(config: Linter.Config, cwd: string): FileConfig {
  const prefix = prefixIn(config) ?? NAMESPACE;
  const own = Object.entries(config.rules ?? {}).filter(([id]) => id.startsWith(`${prefix}/`));
  return {
    settings: settingsOf(config, cwd),
    ...rulesAmong(
      own.map(([id, entry]) => [id.slice(prefix.length + 1), entry as ConfigEntry["rules"][string]]),
    ),
    prefix,
  };
}

export async function eslintConfigSource(cwd: string, file: string): Promise<ConfigSource> {
  const { ESLint } = await import("eslint");
  const ruleFilter = ({ ruleId }: { ruleId: string }): boolean =>
    ruleId.includes(`/${POLICY_RULE}`) || ruleNamed(path.posix.basename(ruleId)) !== undefined;
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: file === findESLintConfig(cwd) ? undefined : file,
    ruleFilter,
  });
  const read = memoize((config: Linter.Config) => fileConfigOf(config, cwd));
  return {
    root: cwd,
    eslint,
    async configFor(name) {
      const config = await resolvedConfigFor(eslint, name);
      return config && read(config);
    },
    // ESLint's API shows only the policies of a linted file.
    policyNames: async (all) =>
      file.endsWith("js")
        ? policyNamesIn(toList((await loadConfigFile(file)) as Linter.Config[]).flat(), all)
        : [],
  };
}

export function findESLintConfig(cwd: string): string | undefined {
  const names = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((extension) => `eslint.config.${extension}`);
  return firstDefined(foldersUpFrom(cwd), (folder) =>
    names.map((name) => path.join(folder, name)).find((each) => fs.existsSync(each)),
  );
}

/** Whether something that a config file exports is a list of flat configs, and whether one of them has the plugin. */
export function readFlatConfigs(loaded: unknown): { isFlat: boolean; usesPlugin: boolean } {
  const configs = toList(loaded).flat(Infinity).filter(isTable);
  return {
    isFlat: configs.some((each) => ["plugins", "languageOptions", "settings"].some((key) => key in each)),
    usesPlugin: configs.some((each) => prefixIn(each) !== undefined),
  };
}

import type { Linter } from "eslint";
import { minimatch } from "minimatch";
import { RULES } from "../../../../rules/index.js";
import { memoize, toList } from "../../../collections.js";
import { relativePath } from "../../../compiler/locations.js";
import { isTable } from "../../../constraints/schemas.js";
import { optionsOf, type RuleEntry, severityOf } from "../../../engine/config.js";
import { type Preset, rulesOfPreset } from "../../../engine/presets.js";
import { manifest, NAMESPACE } from "../../../manifest.js";
import { isComponent } from "../../../projects/components/frameworks.js";
import { settingsOf } from "../../eslint/run.js";
import { anyFileIn, type ConfigSource, type FileConfig, rulesAmong } from "./source.js";

function prefixIn({ plugins = {} }: Linter.Config): string | undefined {
  return Object.keys(plugins).find((each) => plugins[each]?.meta?.name === manifest.name);
}

const flatConfigsIn = (loaded: unknown): Linter.Config[] => toList(loaded).flat(Infinity).filter(isTable);

export const isFlatConfig = (loaded: unknown): boolean =>
  flatConfigsIn(loaded).some((each) => ["plugins", "languageOptions", "settings"].some((key) => key in each));

export const usesPlugin = (loaded: unknown): boolean =>
  flatConfigsIn(loaded).some((each) => prefixIn(each) !== undefined);

/** ESLint has merged the preset with the rest. So `--preset` sets what presets differ in, and leaves severities and other options. */
function withPreset(entries: FileConfig["entries"], preset: Preset): FileConfig["entries"] {
  const changed = RULES.map(({ name, options = {} }): [string, RuleEntry] => {
    const [entry = "error", ofPreset] = [entries[name], rulesOfPreset(preset).get(name)];
    const others = Object.entries(optionsOf(entry) ?? {}).filter(([key]) => !options[key]?.reports);
    return [
      name,
      ofPreset ? [severityOf(entry) ?? "off", { ...Object.fromEntries(others), ...ofPreset }] : "off",
    ];
  });
  return { ...entries, ...Object.fromEntries(changed) };
}

/** `name` is what errors call the file. */
export async function eslintConfigSource(
  loaded: unknown,
  { file, name, root, preset }: { file: string; name: string; root: string; preset?: Preset },
): Promise<ConfigSource> {
  const { ESLint } = await import("eslint");
  const configs = flatConfigsIn(loaded);
  const eslint = new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig: configs });
  const resolve = (each: string): Promise<Linter.Config | undefined> =>
    eslint.calculateConfigForFile(each) as Promise<Linter.Config | undefined>;
  const read = memoize((config: Linter.Config): FileConfig => {
    const prefix = prefixIn(config);
    const entries = Object.fromEntries(
      Object.entries(config.rules ?? {})
        .filter(([id]) => id.startsWith(`${prefix ?? NAMESPACE}/`))
        .map(([id, entry]) => [id.slice((prefix ?? NAMESPACE).length + 1), entry as RuleEntry]),
    );
    return {
      origin: source,
      written: Object.entries(config.settings ?? {}).filter(([key]) => key.startsWith(NAMESPACE)),
      settings: settingsOf(config, root, name),
      ...rulesAmong(preset && prefix !== undefined ? withPreset(entries, preset) : entries),
      prefix: prefix ?? NAMESPACE,
      reportsUnusedDirectives: severityOf(config.linterOptions?.reportUnusedDisableDirectives) === "error",
      noInlineConfig: config.linterOptions?.noInlineConfig,
    };
  });
  // ESLint has no answer for a file that no entry names. That is not ignored: it is a file with no rule on.
  const everyFile = new ESLint({
    cwd: root,
    overrideConfigFile: true,
    overrideConfig: [{ files: [() => true] as unknown as string[] }, ...configs.filter(isGlobalIgnores)],
  });
  const unconfigured = {};
  const isOurs = (config: Linter.Config): boolean =>
    prefixIn(config) !== undefined || NAMESPACE in (config.settings ?? {});
  const exceptions = configs
    .filter(isOurs)
    .flatMap(({ ignores = [] }) =>
      ignores.filter((each) => typeof (each as unknown) === "string" && !each.startsWith("!")),
    );
  const isExcepted = (each: string): boolean =>
    exceptions.some((pattern) => minimatch(relativePath(root, each), pattern, { dot: true }));
  const source: ConfigSource = {
    file,
    root,
    isESLint: true,
    entries: configs,
    filePatterns: configs
      .filter(isOurs)
      .flatMap(({ files = [], basePath }) =>
        files.length > 0 && basePath === undefined && files.every((each) => typeof each === "string")
          ? { text: files.join(", "), globs: files }
          : [],
      ),
    async configFor(each) {
      if (await everyFile.isPathIgnored(each)) return undefined;
      const own = read((await resolve(each)) ?? unconfigured);
      // ESLint cannot lint a component without a parser for it. The command can, and takes it for TypeScript.
      const isLeftOut = isComponent(each) && Object.keys(own.entries).length === 0 && !isExcepted(each);
      return isLeftOut ? read((await resolve(`${each}.ts`)) ?? unconfigured) : own;
    },
    ignoresFolder: (folder) => everyFile.isPathIgnored(anyFileIn(folder)),
  };
  return source;
}

function isGlobalIgnores(config: Linter.Config): boolean {
  return (
    "ignores" in config && Object.keys(config).every((key) => ["ignores", "name", "basePath"].includes(key))
  );
}
